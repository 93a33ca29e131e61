using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>Radau IIA with adaptive steps and dense output, for a system that is smooth between restarts.</summary>
internal sealed class RadauSolver
{
    private const double Safety = 0.85;
    private const double MostGrowth = 8;
    private const double MostShrinkage = 0.1;

    // Growth below this is not worth new factorisations.
    private const double WorthwhileGrowth = 1.2;
    private const int MostRejections = 100;
    private const int FewestLarge = 30;

    // Steps too short to move the clock can cross a layer, but not this many of them.
    private const int MostStalledSteps = 1000;

    private readonly OdeSystem system;
    private readonly Tolerances tolerances;
    private readonly Budget budget;
    private readonly RadauTableau tableau;
    private readonly StageLanes method;
    private readonly HeldLaws laws;
    private readonly RadauStep attempt;
    private readonly StageMatrices matrices;
    private readonly CrossingCheck crossings;
    private readonly double[] weights;
    private readonly LaneMatrix extrapolation;
    private readonly double origin;
    private double[] slope;
    private double[] nextSlope;
    private double[] nextState;
    private double[] lastState;
    private Aligned<Lanes> lastStages;
    private double lastStep;
    private double lastError;
    private double factoredStep;
    private bool needsJacobian;
    private bool hasFreshJacobian;
    private bool canExtrapolate;
    private int stalledSteps;

    // The variable whose rate has been no number since the run last made headway, or -1.
    private int undefined = -1;

    public RadauSolver(OdeSystem system, double time, double[] state, double span, Tolerances tolerances, Budget budget)
    {
        var size = state.Length;
        (this.system, this.tolerances, this.budget, origin) = (system, tolerances, budget, time);
        method = StageLanes.Of(StagesFor(tolerances.Relative, size));
        (tableau, extrapolation) = (method.Tableau, new(new Lanes[method.Tableau.Stages]));
        Scale = new(tolerances, state);
        (laws, attempt) = (new(system.Laws, state, Scale.Weights), new(system, method, Scale, size));
        (State, lastState, nextState, slope, nextSlope) = (
            [.. state],
            [.. state],
            new double[size],
            new double[size],
            new double[size]
        );
        (lastStages, weights, LastTime) = (new(size), new double[tableau.Stages], time);
        matrices = new(laws, method, Scale, tolerances.MayIterate, budget);
        crossings = new(system, state, Scale.Weights);
        Restart(time, state);
        var pace = Vectors.Largest(state) / Vectors.Largest(slope);
        NextStep = Math.Min(1e-4 * span, pace > 0 ? 0.01 * pace : span);
    }

    public double Time { get; private set; }

    /// <summary>Where the last step began.</summary>
    public double LastTime { get; private set; }

    /// <summary>The state at <see cref="Time"/>. The next step overwrites it.</summary>
    public double[] State { get; private set; }

    /// <summary>The length of the next attempt.</summary>
    public double NextStep { get; private set; }

    public long Attempts { get; private set; }

    /// <summary>The attempts in which Newton's method was slow or failed, although the Jacobian was fresh.</summary>
    public long SlowNewtonAttempts { get; private set; }

    /// <summary>Whether the linear systems are solved by iteration at present.</summary>
    public bool Iterates => matrices.Iterates;

    public ErrorScale Scale { get; }

    /// <summary>The variable that moves fastest for its size.</summary>
    public int Fastest => Enumerable.Range(0, State.Length).MaxBy(i => Math.Abs(slope[i]) * Scale.Weights[i]);

    /// <summary>Goes on from a point of the last step at which the equations have changed.</summary>
    public void Restart(double time, double[] state)
    {
        state.CopyTo(State, 0);
        crossings.GoBackTo(State);
        (Time, needsJacobian, hasFreshJacobian, canExtrapolate, lastError) = (time, true, false, false, 0);
        if (!attempt.Evaluate(time, State, slope))
        {
            var name = system.Names[attempt.Undefined];
            throw SolverFailures.Undefined(system.Moment(time), name, slope[attempt.Undefined]);
        }
    }

    /// <summary>Takes one step, which ends at the limit or before.</summary>
    public void Step(double limit, double longest = double.PositiveInfinity)
    {
        NextStep = Math.Min(NextStep, longest);
        for (var rejections = 0; ; rejections++)
        {
            budget.Check();
            if (++Attempts > tolerances.MaxSteps)
            {
                var name = system.Names[attempt.WorstVariable];
                throw SolverFailures.TooManySteps(system.Moment(Time), name, tolerances.MaxSteps);
            }

            var (wanted, reaches) = (NextStep, NextStep * 1.05 >= limit - Time);
            var step = reaches ? limit - Time : wanted;
            var error = Try(step);
            SlowNewtonAttempts += hasFreshJacobian && (double.IsNaN(error) || attempt.Contraction > 0.1) ? 1 : 0;
            var share = error <= 1 ? crossings.ShareBeforeBlocked(State, nextState, Time + step, step) : null;
            if (error <= 1 && share is null)
            {
                Accept(step, reaches ? limit : Time + step);
                var growth = Growth(step, error, afterRejection: rejections > 0);
                Scale.Count(attempt.Change, isHeldBack: growth < 2);
                needsJacobian = attempt.Contraction > (system.HasCostlyJacobian ? 0.03 : 1e-3);
                growth = !needsJacobian && growth is > 1 and < WorthwhileGrowth ? 1 : growth;
                NextStep = reaches && growth >= 1 ? Math.Max(wanted, step * growth) : step * growth;
                (lastStep, lastError) = (step, Math.Max(error, 1e-2));
                return;
            }

            undefined = attempt.Undefined >= 0 ? attempt.Undefined : undefined;

            // NaN says that Newton's method failed, perhaps only through an old Jacobian or a wild guess.
            var shrinkage = double.IsNaN(error)
                ? (hasFreshJacobian ? 0.4 : 0.8)
                : Safety * Math.Pow(error, -1.0 / (tableau.Stages + 1));
            NextStep = step * (rejections > 2 ? MostShrinkage : Math.Max(MostShrinkage, shrinkage));
            (needsJacobian, canExtrapolate) = (
                !hasFreshJacobian,
                canExtrapolate && (rejections == 0 || !double.IsNaN(error))
            );
            if (share is not null)
            {
                (NextStep, canExtrapolate) = (step * (share > 0 ? Safety * share.Value : MostShrinkage), false);
                PutBack();
            }

            if (rejections > MostRejections || NextStep < 1e-290)
            {
                throw Failure();
            }
        }
    }

    /// <summary>The state at a time within the last step.</summary>
    public void Interpolate(double time, double[] state)
    {
        if (time >= Time)
        {
            State.CopyTo(state, 0);
            return;
        }

        tableau.ValueWeights((time - LastTime) / lastStep, weights);
        var changes = Lanes.Numbers(lastStages.Span);
        for (var i = 0; i < state.Length; i++)
        {
            state[i] = lastState[i] + Vectors.Dot(weights, changes[(i * Lanes.Count)..]);
        }
    }

    public StepPolynomial LastStep() =>
        new(tableau, (LastTime, Time, lastStep), lastState, State, Scale.Weights, lastStages.Span);

    // A higher order takes fewer and dearer steps, which pays at tighter tolerances. It pays sooner in a large system,
    // since the Jacobian and its factors cost no more.
    private static int StagesFor(double relative, int size) => relative > (size < FewestLarge ? 1e-8 : 1e-6) ? 5 : 7;

    private double Try(double step)
    {
        if (needsJacobian || !matrices.IsCurrent)
        {
            var jacobian = system.LinkedJacobian(Time, State);
            matrices.Use(jacobian);
            Scale.Observe(jacobian.Bordered, jacobian.Links == 0 ? State : jacobian.Magnitudes(State));
            (needsJacobian, hasFreshJacobian, factoredStep) = (false, true, 0);
        }

        if (step != factoredStep && (factoredStep = matrices.Factor(step) ? step : 0) == 0)
        {
            return double.NaN;
        }

        Guess(step);
        var error = attempt.Solve(Time, State, step, matrices)
            ? attempt.Error(Time, State, slope, step, matrices)
            : double.NaN;
        if (error <= 1)
        {
            Vectors.Sum(nextState, State, attempt.Change);
            laws.Restore(nextState);
            return attempt.Evaluate(Time + step, nextState, nextSlope) ? error : double.NaN;
        }

        return error;
    }

    private void PutBack()
    {
        if (crossings.PutBack(State))
        {
            Scale.Update(State, new double[State.Length], 0);
            laws.Review(Scale.Weights);
            laws.Restore(State);
            Restart(Time, State);
        }
    }

    private void Guess(double step)
    {
        var onwards = extrapolation;
        Span<Lanes> stages = attempt.Stages.Span,
            last = lastStages.Span;
        if (!canExtrapolate || step > MostGrowth * lastStep)
        {
            stages.Clear();
            return;
        }

        tableau.ValueWeights(Lanes.Of(1) + (method.Nodes * (step / lastStep)), onwards.Columns);
        onwards.Columns[^1] -= Lanes.Of(1);
        for (var i = 0; i < stages.Length; i++)
        {
            stages[i] = onwards.Times(ref last[i]);
        }

        laws.RestoreChange(stages);
    }

    private void Accept(double step, double time)
    {
        (lastState, State, nextState) = (State, nextState, lastState);
        (slope, nextSlope, lastStages, attempt.Stages) = (nextSlope, slope, attempt.Stages, lastStages);
        (LastTime, Time, hasFreshJacobian, canExtrapolate) = (Time, time, false, true);
        Scale.Accept(State);
        crossings.SetCeilings(State, Scale.Ceilings);
        laws.Review(Scale.Weights);
        (stalledSteps, undefined) =
            step < 1e-13 * (Time - origin) ? (stalledSteps + 1, undefined) : (stalledSteps / 2, -1);
        if (stalledSteps > MostStalledSteps)
        {
            throw Failure();
        }
    }

    /// <summary>
    /// The usual rule, held back by Gustafsson's prediction where the error is rising, and where Newton's method was
    /// slow.
    /// </summary>
    private double Growth(double step, double error, bool afterRejection)
    {
        var exponent = 1.0 / (tableau.Stages + 1);
        var growth = Safety * Math.Pow(error, -exponent);
        if (lastError > 0)
        {
            growth *= Math.Clamp(step / lastStep * Math.Pow(lastError / error, exponent), 0.5, 1);
        }

        var newton =
            attempt.Iterations > 2
                ? Math.Max(0.7, 0.3 / Math.Sqrt(attempt.Contraction * (attempt.Iterations - 2)))
                : MostGrowth;
        return Math.Min(Math.Min(growth, newton), afterRejection ? 1 : MostGrowth);
    }

    private LimitException Failure()
    {
        // Beside a value that is about to overflow, any other may be the one that cannot be followed.
        var fastest = Array.FindIndex(State, value => Math.Abs(value) > 1e290) is >= 0 and var huge ? huge : Fastest;
        var isBlowUp =
            Math.Abs(State[fastest]) >= Scale.Peaks[fastest]
            && slope[fastest] * Math.Sign(State[fastest]) > 0
            && (
                Math.Abs(State[fastest]) > 1e100
                || (undefined < 0 && stalledSteps > MostStalledSteps && State[fastest] != lastState[fastest])
            );
        return isBlowUp ? SolverFailures.BlowUp(system.Moment(Time), system.Names[fastest])
            : undefined >= 0 ? SolverFailures.Undefined(system.Moment(Time), system.Names[undefined], double.NaN)
            : SolverFailures.Stalled(system.Moment(Time), system.Names[fastest], State[fastest]);
    }
}
