using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Ladders;
using CrnTimescales.Numerics.Terms;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Ladders;

/// <summary>The modes at one time: a table, and then their formulas.</summary>
/// <param name="snapshot">The modes.</param>
/// <param name="before">The one before, whose modes are not repeated unless the report is full.</param>
/// <param name="network">The model.</param>
/// <param name="isFull">Whether every mode is listed.</param>
internal sealed class SnapshotSection(Snapshot snapshot, Snapshot? before, Network network, bool isFull)
{
    private const int MostModes = 16;
    private const int MostNames = 3;
    private const double LeastCause = 0.1;

    private readonly UnitSystem? units = network.ShownUnits;

    /// <summary>A species, or the temperature of a gas.</summary>
    public static Prose Variable(string name, GasReactor? gas) =>
        name == gas?.Temperature ? Expr.Symbol(name) : (Prose)new Chemical(name);

    public IEnumerable<Block> Blocks(int depth, int place)
    {
        var timed = snapshot.Timed.Select((mode, k) => (Number: k + 1, Mode: mode)).ToList();
        var news = timed.FindAll(one => isFull || before?.Modes.Any(earlier => IsAlike(earlier, one.Mode)) != true);
        var listed = isFull
            ? news
            :
            [
                .. news.OrderBy(one => Priority(one.Mode, timed))
                    .Take(before is null ? MostModes : MostModes / 2)
                    .OrderBy(one => one.Number),
            ];
        var at = network.HeatsItself
            ? $"time {ExplosionSection.Time(snapshot.Time)} s and "
                + $"{ExplosionSection.Kelvins(snapshot.Temperature!.Value)} K"
            : $"time {units.Moment(snapshot.Time)}";
        var (same, cut) = (timed.Count - news.Count, news.Count - listed.Count);
        var (bare, neutral) = (listed.FindAll(one => one.Mode.Formula is null), snapshot.Modes.Length - timed.Count);
        var defective = listed.FindAll(one => one.Mode.IsDefective);
        static Prose Numbers(List<(int Number, Mode Mode)> modes) =>
            Prose.Of($"{Agree(modes.Count, "mode")} {Prose.List(modes, one => Figures.Count(one.Number))}");
        return Block.Present(
            new Heading(depth, place > 0 ? $"Phase {Figures.Count(place)}, at {at}" : $"At {at}"),
            Table.Of(
                ["Mode", "Band", units.Headed("Time", Dimension.OfTime), "Moves", "Set by"],
                listed.Select(one => Cells(one.Number, one.Mode))
            ),
            new Equations([
                .. listed
                    .Where(one => one.Mode.Formula is not null)
                    .Select(one => Formula(one.Number, one.Mode.Formula!)),
            ]),
            Paragraph.Join(
                bare.Count == 0
                    ? null
                    : Prose.Of(
                        $"No short formula was found for "
                            + $"{Numbers(bare)}{(snapshot.IsOutOfWork ? ", within the limit on work" : "")}."
                    ),
                defective.Count == 0
                    ? null
                    : Prose.Of(
                        $"The eigenvalue of {Numbers(defective)} is repeated and lacks an eigenvector, so the "
                            + $"shares are those of the group's mean."
                    ),
                same == 0
                    ? null
                    : $"{Capital(Count(same, listed.Count > 0 ? "other mode" : "mode"))} "
                        + $"{Agree(same, "is", "are")} much as at time {units.Moment(before!.Time)}.",
                cut == 0 ? null : Prose.Of($"`--full` lists {Count(cut, "more mode")}."),
                neutral == 0
                    ? null
                    : $"{Capital(Count(neutral, "direction has", "directions have"))} no time: the eigenvalue "
                        + $"is 0, or lost in rounding errors."
            )
        );
    }

    private static bool IsAlike(Mode a, Mode b) =>
        a.Time / b.Time is > 0.8 and < 1.25
        && (a.Grows, a.Oscillates) == (b.Grows, b.Oscillates)
        && Equals(a.Formula?.Expression, b.Formula?.Expression)
        && a.Species[0].Name == b.Species[0].Name;

    // What grows or oscillates, then the ends of each band, and then the slowest, which an experiment sees.
    private static (int, double) Priority(Mode mode, List<(int Number, Mode Mode)> all)
    {
        var band = all.FindAll(one => one.Mode.Band == mode.Band).ConvertAll(one => one.Mode);
        var isNotable =
            (mode.Grows || mode.Oscillates)
            && all.Count(one => (one.Mode.Grows || one.Mode.Oscillates) && one.Mode.Time > mode.Time) < MostModes / 3;
        return (
            isNotable ? 0
            : ReferenceEquals(mode, band[0]) || ReferenceEquals(mode, band[^1]) ? 1
            : 2,
            -mode.Time
        );
    }

    private static Prose Few(List<Prose> items, int count) =>
        new([
            .. items.Take(MostNames).SelectMany((item, k) => k == 0 ? item.Parts : [new Plain(", "), .. item.Parts]),
            .. count > MostNames ? [new Plain(", ...")] : Array.Empty<Inline>(),
        ]);

    // An equation ends in a species, which a bare number after it could be taken to belong to.
    private static Prose Named(Cause cause, double share)
    {
        var figure = Figures.Write(Math.Round(100 * share), 4);
        var percent = cause.Step?.Reaction.Gas is null ? $" {figure}%" : $": {figure}%";
        return cause.Step is null
            ? Prose.Of($"{new TimeDerivative(cause.Label)}{percent}")
            : Prose.Of($"{new StepName(cause.Label)}{percent}");
    }

    private IEnumerable<Prose> Cells(int number, Mode mode)
    {
        var period = $"period {Figures.Short(2 * Math.PI / mode.Value.Imaginary)}";
        var kind = (mode.Grows, mode.Oscillates) switch
        {
            (true, true) => $", grows, {period}",
            (true, false) => ", grows",
            (false, true) => $", {period}",
            _ => mode.Dimension == 2 ? ", a pair" : "",
        };
        List<Prose> species = [.. mode.Moved.Select(name => Variable(name, network.Gas))];
        List<Prose> causes =
        [
            .. mode
                .Causes.Where((one, k) => k == 0 || Math.Abs(one.Share) >= LeastCause)
                .Select(one => Named(one.Cause, one.Share)),
        ];
        return
        [
            Figures.Count(number),
            Figures.Count(mode.Band),
            Figures.Short(mode.Time) + kind,
            Few(species, species.Count),
            Few(causes, causes.Count),
        ];
    }

    // The value is the formula's own, as a time, so that it can be held against the table.
    private static Equation Formula(int number, LocalFormula formula) =>
        new(
            new Sequence([Expr.One, new Sign("/"), new Notation("tau", Figures.Write(number, 9))]),
            new Sequence([
                formula.Expression,
                new Sign("="),
                Expr.One,
                new Sign("/"),
                Numerals.Of(Rational.Parse(Figures.Short(1 / formula.Value))),
            ]),
            "≈"
        );
}
