using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Implied;

/// <summary>
/// One run of a model with <see cref="ImpliedVariables"/>, which it fills in before each use. The solver's own state
/// has their integrals in those places, so that its steps follow them even where no rate does.
/// </summary>
internal sealed class ImpliedSystem : OdeSystem
{
    // A step that read its own past is repeated until it agrees with that to this share of the allowed error.
    private const double Agreement = 0.5;
    private const int MostRepeats = 5;

    // Below this share of a step, a delay is better read off a straight line than off the last step's continuation.
    private const double ShortDelay = 0.2;

    // An unknown that starts at 0 has no size yet, and the steps would follow its rounding errors, as those of
    // exp(z) - 1. Its integral, which only steers them, therefore grows at this pace besides.
    private const double Pace = 1e-5;
    private const double Zero = 1e-14;

    private static readonly double[] Checked = [0.3, 0.7, 1];

    private readonly NumericModel model;
    private readonly TapeSystem inner;
    private readonly History history;
    private readonly Stage[] stages;
    private readonly LagReader[] lags;
    private readonly int own;
    private readonly int[] unknowns;
    private readonly int[] sizeless;
    private ImpliedJacobian? jacobian;
    private double[] anchor;
    private double lastStep;
    private double jumpTime = double.NaN;
    private (double Time, ImpliedGroup Group)? lost;

    /// <param name="model">One with implied variables.</param>
    /// <param name="inner">Its equations as they stand on the tape.</param>
    public ImpliedSystem(NumericModel model, TapeSystem inner)
    {
        (this.model, this.inner, anchor, own) = (model, inner, [.. model.Initial], model.Implied[0].Start);
        history = new([.. model.Initial], model.Implied.Sum(group => group.Lags.Length));
        stages = [.. model.Implied.Select(StageOf)];
        lags = [.. stages.SelectMany(stage => stage.Lags)];
        unknowns = [.. model.Implied.Where(group => group.Lags.IsEmpty).SelectMany(Places)];
        sizeless = Array.FindAll(unknowns, i => Math.Abs(model.Initial[i]) < Zero);
        var laws = Enumerable.Range(0, model.Laws.RowCount).Select(model.Laws.Row);
        Laws = SparseMatrix.FromRows(anchor.Length, laws.Where(law => law.All(entry => entry.Key < own)));
        TimeSuffix = inner.TimeSuffix;
    }

    public override IReadOnlyList<string> Names => inner.Names;

    public override SparseMatrix? Laws { get; }

    public override Switches? Switches => inner.Switches;

    public override bool IsForced => inner.IsForced || lags.Length > 0;

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        var point = Filled(time, state, anchor, isHeld: true);
        inner.Evaluate(time, point, slope);
        point.AsSpan(own).CopyTo(slope[own..]);
        foreach (var i in sizeless)
        {
            slope[i] += Pace;
        }

        foreach (var lag in lags)
        {
            foreach (var (species, value) in lag.Places)
            {
                // A value that is not needed while it lies ahead must not stop the run.
                slope[value] = double.IsNaN(point[value]) ? point[species] : point[value];
            }
        }

        var exists = true;
        foreach (var rate in slope)
        {
            exists &= double.IsFinite(rate);
        }

        return exists;
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        var partial = inner.Jacobian(time, Filled(time, state, anchor, isHeld: true));
        if (jacobian?.Partial != partial)
        {
            jacobian = new(partial, own, unknowns, [.. lags.SelectMany(lag => lag.Places)]);
        }

        double Share(LagReader lag) => lag.Then >= time ? 1 : Math.Max(0, 1 - ((time - lag.Then) / lastStep));
        return jacobian.Evaluate(lags.SelectMany(lag => lag.Places, (lag, _) => Share(lag)));
    }

    public override ReadOnlySpan<double> SwitchInputs(double time, ReadOnlySpan<double> state) => Live(time, state);

    public override double[] Quantities(double time, double[] state) => Live(time, state);

    public override double[] Settled(double time, double[] quantities)
    {
        jumpTime = time;
        return Read(time, quantities);
    }

    /// <summary>The state at a time of the last step, with the implied variables.</summary>
    /// <exception cref="LimitException">A rule has no root there, or a delay looks ahead.</exception>
    public double[] Read(double time, ReadOnlySpan<double> state)
    {
        var point = Live(time, state);
        foreach (var group in model.Implied.Where(group => group.Lags.IsEmpty && double.IsNaN(point[group.Start])))
        {
            throw LostRoot(time, group);
        }

        Array.ForEach(lags, lag => lag.RequirePast(time));
        return point;
    }

    public override void HoldSwitches(double time, ReadOnlySpan<double> state)
    {
        var point = Read(time, state);
        var crossing = lags.Select(lag => lag.OrderOfCrossing(point)).DefaultIfEmpty(int.MaxValue).Min();
        history.Restart(time, point, time == jumpTime || crossing == int.MaxValue ? 0 : crossing);
        anchor = Filled(time, point, point, isHeld: false);
        Array.ForEach(lags, lag => lag.Hold(anchor));
        inner.HoldSwitches(time, anchor);
        foreach (var stage in stages)
        {
            stage.Held.Hold(time, anchor);
        }

        anchor = Filled(time, anchor, anchor, isHeld: true);
    }

    // A ramp in the rates alone would leave a rule's own switch to chatter unseen.
    public override bool ReplaceByRamp(int index, double width) =>
        !stages.Any(stage => stage.Held.Formulas.Switches is { ReadState: true }) && inner.ReplaceByRamp(index, width);

    public override void Step(RadauSolver solver, double limit, double longest)
    {
        var (time, start) = (solver.Time, solver.State.ToArray());
        anchor = Filled(time, start, anchor, isHeld: true);
        foreach (var lag in lags)
        {
            lag.RequirePast(time);
            history.Forecast = time - lag.Then < ShortDelay * lastStep ? null : history.Forecast;
            (longest, lag.HasReadAhead) = (Math.Min(longest, lag.TimeToBreak(time)), false);
        }

        TakeStep(solver, limit, longest);
        for (var repeat = 1; lags.Any(lag => lag.HasReadAhead) && Defect(solver) > Agreement; repeat++)
        {
            var end = repeat % MostRepeats == 0 ? (time + solver.Time) / 2 : solver.Time;
            history.Forecast = solver.LastStep();
            solver.Restart(time, start);
            TakeStep(solver, end, longest);
        }

        if (lags.Length > 0)
        {
            lastStep = solver.Time - time;
            history.Add(solver.LastStep(), solver.Time);
        }
    }

    private static IEnumerable<int> Places(ImpliedGroup group) =>
        Enumerable.Range(group.Start, group.End - group.Start);

    private void TakeStep(RadauSolver solver, double limit, double longest)
    {
        if (Outcome.Of(() => solver.Step(limit, longest)) is { } stop)
        {
            throw lost is var (time, group)
            && Math.Abs(time - solver.Time) <= 1e-9 * Math.Max(solver.Time, 1e-9 * limit)
                ? LostRoot(solver.Time, group)
                : stop.ToException();
        }
    }

    private double Defect(RadauSolver solver)
    {
        var step = solver.LastStep();
        return Checked.Max(share =>
        {
            var time = solver.LastTime + (share * (solver.Time - solver.LastTime));
            var point = Filled(time, step.At(time), anchor, isHeld: true);
            return lags.Max(lag => lag.Defect(step, time, point));
        });
    }

    // Events leave the unknowns themselves in the state, and those are then the nearest guess.
    private double[] Live(double time, ReadOnlySpan<double> state) =>
        Filled(time, state, time == jumpTime ? state : anchor, isHeld: false);

    /// <summary>The state with the implied variables. An unknown without a root is no number.</summary>
    private double[] Filled(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> guess, bool isHeld)
    {
        double[] point = [.. state[..own], .. guess[own..]];
        foreach (var (group, readers, held, live) in stages)
        {
            var solver = isHeld ? held : live;
            if (readers.Length > 0)
            {
                var times = new double[readers.Length];
                if (!isHeld)
                {
                    solver.Hold(time, point);
                }

                solver.Formulas.Evaluate(time, point, times);
                for (var k = 0; k < readers.Length; k++)
                {
                    readers[k].Fill(time, times[k], point, isHeld);
                }

                continue;
            }

            var part = point[..group.End];
            if (!(isHeld ? solver.Follow(time, part) : solver.Search(time, part)))
            {
                part.AsSpan(group.Start).Fill(double.NaN);
                lost = (time, group);
            }

            part.CopyTo(point, 0);
        }

        return point;
    }

    private LimitException LostRoot(double time, ImpliedGroup group) =>
        new(
            $"at time {Moment(time)}, the algebraic rules lose their root for "
                + $"{ImpliedVariables.Listed(Places(group).Select(i => Names[i]))}: it ends there, or they are singular",
            "Stop earlier with --until, or write the rule as a fast differential equation, which can jump."
        );

    private Stage StageOf(ImpliedGroup group)
    {
        var formulas = group.Lags.IsEmpty
            ? Places(group).Select(i => model.Network.Species[i].Equation!).ToList()
            : [.. group.Lags.Select(lag => lag.Time)];
        TapeValue[] Write(TapeBuilder builder) => [.. formulas.Select(model.Compiler(builder, formulas).Compile)];
        RootFollower NewEvaluator() => new(model.Names[..group.End], group.End - group.Start, Write);
        return new(
            group,
            [.. group.Lags.Select(lag => new LagReader(lag, model, history))],
            NewEvaluator(),
            NewEvaluator()
        );
    }

    /// <summary>A group's residuals or earlier times: with their switches held for the solver, and live.</summary>
    private sealed record Stage(ImpliedGroup Group, LagReader[] Lags, RootFollower Held, RootFollower Live);
}
