using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// The matrices shift/h - J of Newton's method for the stages, by whichever is cheaper: their LU, or iteration.
/// Costs are counts of multiplications and never times, so that a run is the same on every machine.
/// </summary>
/// <remarks>
/// The LU's cost is never worked out in full: its ordering gives up once it is dearer than the iteration has been.
/// Slow iteration earns its preconditioner more fill, and a failure four times as much, so that the LU is reached in
/// the end if nothing less will do.
/// </remarks>
internal sealed class StageMatrices(HeldLaws laws, StageLanes method, ErrorScale scale, bool mayIterate, Budget budget)
{
    private const int FewestIterated = 200;

    // An LU within so many multiplications for each entry of the Jacobian is as cheap as a step of quick iteration.
    private const long CheapFill = 100;

    // Products in one solution.
    private const int Slow = 25;
    private const int MostProducts = 200;

    // A new pattern waits until iteration has cost so many times the allowance of fill, which pays for finding it.
    private const long PlanningCost = 20;

    private SparseMatrix? given;
    private SparseMatrix? jacobian;

    // The Jacobian without its links, once their LU has been found too dear.
    private SparseMatrix? eliminated;
    private StageFactors? factors;
    private KrylovStages? krylov;
    private double step;
    private long allowedFill;

    // The LU is known to take more multiplications than this.
    private long leastLuWork;
    private long workSincePlan;
    private bool hasFailed;
    private (int Solutions, int Products) inStep;

    /// <summary>Whether the last factorisation was for iteration.</summary>
    public bool Iterates => krylov is not null;

    /// <summary>Whether a Jacobian has been given since the laws last changed hands.</summary>
    public bool IsCurrent => Iterates || factors?.Fits(factors.Jacobian, laws) == true;

    /// <summary>Takes a Jacobian, whose values are read at each factorisation.</summary>
    public void Use(LinkedMatrix latest)
    {
        if (latest.Bordered != given)
        {
            (given, eliminated) = (latest.Bordered, null);
        }

        if (latest.Links > 0 && eliminated is null && !(latest.Bordered == jacobian && IsCurrent))
        {
            // The iteration knows no links, and is weighed as it would be without them.
            var mostWork =
                latest.Bordered == jacobian || MustFactor(latest.Size)
                    ? long.MaxValue
                    : CheapFill * latest.MostEntries();
            (jacobian, krylov) = (latest.Bordered, null);
            factors = StageFactors.Within(mostWork, latest, laws, method.Shifts);
        }

        if (latest.Links == 0)
        {
            Use(latest.Bordered);
        }
        else if (eliminated is not null || factors is null)
        {
            Use(eliminated = latest.Eliminated(eliminated));
        }
    }

    /// <summary>Factorises for a step of this length, and says whether the matrices are regular.</summary>
    public bool Factor(double length)
    {
        step = length;
        krylov?.Load(step);
        Review();
        var isRegular = krylov?.Factor() ?? factors!.Factor(step);
        hasFailed |= Iterates && !isRegular;
        return isRegular;
    }

    /// <summary>Solves for every mode in place, and says whether it could.</summary>
    public bool Solve(Span<ComplexLanes> modes) => Solve(modes, isReal: false);

    /// <summary>The same for the real matrix alone, and so for two real vectors: the parts of the first lane.</summary>
    public bool SolveReal(Span<ComplexLanes> pair) => Solve(pair, isReal: true);

    // A larger system than the run's own has unknowns without a tolerance.
    private bool MustFactor(int size) => !mayIterate || size < FewestIterated || size != scale.Weights.Length;

    private void Use(SparseMatrix latest)
    {
        if (latest == jacobian && IsCurrent)
        {
            return;
        }

        leastLuWork =
            latest == jacobian || MustFactor(latest.RowCount) ? long.MaxValue : CheapFill * latest.Columns.Length;
        (jacobian, allowedFill, workSincePlan, inStep) = (latest, 0, 0, default);
        factors = StageFactors.Within(leastLuWork, new(latest), laws, method.Shifts);
        krylov = factors is null ? new(latest, laws, method, scale, budget) : null;
        krylov?.Load(1);
        krylov?.Plan(0);
    }

    private bool Solve(Span<ComplexLanes> vector, bool isReal)
    {
        if (krylov is null)
        {
            factors!.Solve(vector);
            return true;
        }

        if (!double.IsFinite(ComplexLanes.WeightedNorm(vector, scale.Weights)))
        {
            return false;
        }

        var isSolved = isReal ? krylov.SolveReal(vector, MostProducts) : krylov.Solve(vector, MostProducts);
        inStep = (inStep.Solutions + 1, inStep.Products + krylov.Products);

        // After a failure the solver tries a shorter step, for which the iteration is easier too.
        hasFailed |= !isSolved;
        return isSolved;
    }

    /// <summary>Weighs the iteration since the last factorisation against more fill, and against the LU.</summary>
    private void Review()
    {
        if (krylov is null || inStep.Solutions == 0)
        {
            return;
        }

        // A factorisation may have served several steps, of about four solutions each.
        var (products, work) = (inStep.Products / inStep.Solutions, inStep.Products * krylov.ProductWork);
        var stepWork = 4 * products * krylov.ProductWork;
        (workSincePlan, inStep) = (workSincePlan + work, default);
        if (!hasFailed && (products < Slow || workSincePlan < PlanningCost * Math.Max(allowedFill, stepWork / 8)))
        {
            return;
        }

        allowedFill = hasFailed ? Math.Max(4 * allowedFill, stepWork / 8) : (allowedFill + (stepWork / 4)) / 2;
        var affordable = allowedFill + stepWork;
        (hasFailed, workSincePlan) = (false, 0);
        if (affordable > leastLuWork)
        {
            leastLuWork = affordable + (affordable / 2);
            factors = StageFactors.Within(leastLuWork, new(jacobian!), laws, method.Shifts);
            krylov = factors is null ? krylov : null;
        }

        krylov?.Plan(allowedFill);
    }
}
