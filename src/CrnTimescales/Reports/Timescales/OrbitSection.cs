using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Folds;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The singular orbit from the initial values, and what the full model makes of it.</summary>
internal sealed class OrbitSection(Network network, FoldFindings folds)
{
    private const int MostSpecies = 5;
    private const int Digits = 4;

    private readonly UnitSystem? units = network.ShownUnits;
    private readonly int[] shown = Shown(network, folds);

    public IEnumerable<Prose> Header =>
        shown.Select(i => Prose.Of($"{Symbol(i)}{units.Headed("", units.DimensionOf(network.Species[i].Name))}"));

    public IEnumerable<Prose> Cells(double[] state) => shown.Select(i => (Prose)Value(state, i));

    public IEnumerable<Block?> Blocks()
    {
        if (folds.Orbit is not { } orbit || folds.Points.IsEmpty)
        {
            return [];
        }

        var canard = folds.IsNearCanard
            ? new Warning(
                "An equilibrium lies so near a fold that no spectral gap is left there. This is where canards occur: "
                    + "a small change of a constant can turn rest into small cycles and those into large ones, and "
                    + "the limit does not tell which the model has."
            )
            : null;
        return orbit.CycleLength > 0
            ? [.. Cycle(orbit), canard]
            : [Paragraph.Join(Ending(orbit), orbit.Arcs[^1].End == ArcEnd.Rest ? AtRest() : null), canard];
    }

    /// <summary>Those that differ most among the folds and landing points, for their size.</summary>
    private static int[] Shown(Network network, FoldFindings folds)
    {
        var states = folds
            .Points.Select(point => point.State)
            .Concat(folds.Orbit?.Arcs.Select(arc => arc.Path[0]) ?? [])
            .ToList();
        double Spread(int i) =>
            states.Count == 0
                ? 0
                : (states.Max(at => at[i]) - states.Min(at => at[i]))
                    / (states.Max(at => Math.Abs(at[i])) + double.Epsilon);
        return [.. Enumerable.Range(0, network.Species.Length).OrderByDescending(Spread).Take(MostSpecies).Order()];
    }

    private Expr Symbol(int species) => Expr.Symbol(network.Species[species].Name);

    // The orbit is good to about six digits of each species' size.
    private string Value(double[] state, int i) =>
        folds.Orbit?.Arcs.Max(arc => Math.Abs(arc.Path[0][i])) * 1e-6 > Math.Abs(state[i])
        && network.Species[i].Equation is not null
            ? "0"
            : Figures.Write(state[i], Digits);

    private Prose Place(double[] state) =>
        Prose.List(shown, i => Prose.Of($"{Symbol(i)} = {Value(state, i)}{units.SuffixOf(network.Species[i].Name)}"));

    private string Time(double time) => Figures.Write(time, Digits + 1) + units.Suffix(Dimension.OfTime);

    private IEnumerable<Block?> Cycle(SingularOrbit orbit)
    {
        var cycle = orbit.Cycle;
        yield return Paragraph.Of(
            $"With the file's values, and in the limit $eps → 0$, the run settles on a *singular cycle* of "
                + $"{English.Count(cycle.Length, "slow arc")}. "
                + $"{English.Agree(cycle.Length, "It", "Each")} ends in a regular "
                + $"jump point, from which the fast flow leads to "
                + $"{English.Agree(cycle.Length, "its start", "the next")}."
        );
        yield return Table.Of(
            ["Arc", "Point", .. Header, "Time on the arc"],
            cycle.SelectMany(
                (arc, k) =>
                    new IEnumerable<Prose>[]
                    {
                        [Figures.Count(k + 1), "landing", .. Cells(arc.Path[0]), ""],
                        ["", "fold", .. Cells(arc.Path[^1]), Time(arc.Duration)],
                    }
            )
        );
        var period = folds.Period is { } exact
            ? Prose.Of($"{exact} = {Time(orbit.Period)}")
            : Prose.Of($"{Time(orbit.Period)}, by integration in numbers");
        var range =
            folds.Period?.Symbols().Any() == true ? "The formula holds while the cycle keeps these arcs." : null;
        var opening = Prose.Of($"The period of the singular cycle is {period}.");
        if (folds.IsOscillator)
        {
            var excess = (folds.Measured!.Period!.Value / orbit.Period) - 1;
            yield return Paragraph.Join(
                opening,
                range,
                $"The full model's measured period is {Time(folds.Measured.Period.Value)}, which is "
                    + $"{Figures.Write(100 * Math.Abs(excess), Math.Abs(excess) < 1 ? 2 : 3)}% "
                    + $"{(excess > 0 ? "longer" : "shorter")}.",
                Prose.Of(
                    $"The delay at the folds makes a relative difference of order "
                        + $"{Expr.Power(Expr.Eps, new Rational(2, 3))}."
                )
            );
            yield break;
        }

        yield return Paragraph.Join(opening, range);
        yield return folds.Measured is { } run
            ? new Warning($"The full model does not follow this cycle at these values: {Does(run)}.")
            : new Paragraph("The full model's period was not measured.");
    }

    private string Does(Oscillation run) =>
        $"late in a run to time {units.Moment(run.Until)}, "
        + run switch
        {
            { Swings: false } => "it shows no lasting oscillation",
            { Period: { } period } => $"it oscillates with period {Time(period)}, and "
                + $"{network.Species[run.Species].Name} varies by {Figures.Short(run.Range)}",
            _ => "it swings without a period that could be measured",
        };

    private Prose? AtRest() =>
        folds.Measured switch
        {
            null => null,
            { Swings: false } run => $"The full model agrees: {Does(run)}.",
            var run => Prose.Of($"*The full model does not rest:* {Does(run)}."),
        };

    private Prose Ending(SingularOrbit orbit)
    {
        var (last, jumps) = (orbit.Arcs[^1], orbit.Jumps);
        var landing =
            jumps == 1 && orbit.Arcs is [var first, var second]
                ? Prose.Of($" at time {Time(first.Duration)}, lands at {Place(second.Path[0])},")
                : null;
        var opening = Prose.Of($"In the limit $eps → 0$, the run from the initial values");
        var before =
            jumps == 0
                ? null
                : Prose.Of($" jumps {(jumps == 1 ? "once" : English.Count(jumps, "time"))}{landing} and then");
        var place = Place(last.Path[^1]);
        return last.End switch
        {
            ArcEnd.Rest => Prose.Of(
                $"{opening}{before} comes to rest on an attracting branch, at {place}. So it has no singular cycle."
            ),
            ArcEnd.Hopf => Prose.Of(
                $"{opening}{before} comes to {place}, where a pair of fast modes stops decaying. That is no fold, and "
                    + $"it is followed no further."
            ),
            ArcEnd.Degenerate => Prose.Of(
                $"{opening}{before} comes to {place}, where a fast rate vanishes but there is no regular jump point, "
                    + $"as at a canard point or where branches cross. It is followed no further."
            ),
            ArcEnd.Open => Prose.Of(
                $"{opening}{before} meets no {(jumps > 0 ? "further " : "")}fold in a time of "
                    + $"{Figures.Write(last.Duration, 2)}{units.Suffix(Dimension.OfTime)}, for which it was followed."
            ),
            _ when orbit.IsLost => Prose.Of(
                $"{opening} comes to a fold at {place}, from which the fast flow reaches no attracting point of the "
                    + $"manifold. It may run away, or oscillate. So no singular cycle is given."
            ),
            _ => Prose.Of($"{opening} keeps jumping, and has not closed into a cycle after {jumps} jumps."),
        };
    }
}
