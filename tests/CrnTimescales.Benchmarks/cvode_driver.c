/* Follows a model's `rates` and `jacobian`. Runs CVODE's BDF from time 0, and fills one row for each time. */
#include <string.h>
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>

/* A negative width asks for a dense matrix. The result is CVODE's flag. */
int run_cvode(int size, int below, int above, double rtol, double atol, int count, const double *times,
              const double *start, double *rows)
{
    static SUNContext context;
    if (context == NULL) {
        SUNContext_Create(SUN_COMM_NULL, &context);
        SUNContext_ClearErrHandlers(context);
    }

    N_Vector state = N_VNew_Serial(size, context);
    double *values = N_VGetArrayPointer(state), reached;
    memcpy(values, start, size * sizeof *values);
    SUNMatrix matrix = below < 0 ? SUNDenseMatrix(size, size, context) : SUNBandMatrix(size, above, below, context);
    SUNLinearSolver lu = below < 0 ? SUNLinSol_Dense(state, matrix, context) : SUNLinSol_Band(state, matrix, context);
    void *solver = CVodeCreate(CV_BDF, context);
    CVodeInit(solver, rates, 0, state);
    CVodeSStolerances(solver, rtol, atol);
    CVodeSetLinearSolver(solver, lu, matrix);
    CVodeSetJacFn(solver, jacobian);
    CVodeSetMaxNumSteps(solver, 20000);

    int flag = CV_SUCCESS;
    for (int row = 0; row < count && flag >= 0; row++) {
        flag = times[row] > 0 ? CVode(solver, times[row], state, &reached, CV_NORMAL) : CV_SUCCESS;
        memcpy(rows + (size_t)row * size, values, size * sizeof *values);
    }

    CVodeFree(&solver);
    SUNLinSolFree(lu);
    SUNMatDestroy(matrix);
    N_VDestroy(state);
    return flag;
}
