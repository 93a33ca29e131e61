using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Ladders;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Ladders;

/// <summary>A gas's ignition, and its explosive mode: how fast it grows, what takes part, and what drives it.</summary>
internal sealed class ExplosionSection(Explosion explosion, Network network, bool isFull)
{
    private const int MostVariables = 4;
    private const int MostColumns = 7;
    private const int MostReactions = 14;
    private const double LeastIndex = 0.05;

    private readonly GasReactor gas = network.Gas!;
    private readonly bool isHeld = !network.HeatsItself;

    private readonly List<(int Number, ExplosiveMode Mode)> growing =
    [
        .. from look in explosion.Looks.Index()
        where look.Item.Mode is not null
        select (look.Index + 1, look.Item.Mode),
    ];

    /// <summary>With every digit that it has: the times within a front differ only in their last.</summary>
    public static string Time(double time) => Figures.Write(time, 15);

    public static string Kelvins(double temperature) => Figures.Write(Math.Round(temperature), 6);

    public Paragraph Opening() =>
        Paragraph.Join(
            explosion.Delay is { } delay
                    ? Prose.Of(
                        $"The gas *ignites after {Figures.Write(delay, 4)} s*, when its temperature has risen by "
                            + $"{Kelvins(IgnitionTarget.Rise)} K. It is at "
                            + $"{Kelvins(explosion.Last.Temperature)} K at the end of the run."
                    )
                : isHeld ? $"The gas is held at {Figures.Precise(explosion.Last.Temperature)} K."
                : Prose.Of(
                    $"The gas *does not ignite* within the run: its temperature never rises by "
                        + $"{Kelvins(IgnitionTarget.Rise)} K, "
                        + $"and ends at {Kelvins(explosion.Last.Temperature)} K."
                ),
            explosion.Peak is var (at, rate)
                ? $"Among the times sampled, its explosive mode is fastest {Where(at)}, where it grows e-fold "
                    + $"in {Figures.Short(1 / rate)} s."
                : "It has no explosive mode at any time sampled.",
            explosion switch
            {
                { Peak: null } => null,
                { End: var (after, by) } when Explosion.AreClose(after, by) => $"That mode ends {Where(by)}.",
                { End: var (after, by) } => $"That mode is last seen {Where(after)}, and is gone {Where(by)}.",
                _ => "It still grows at the end of the run.",
            },
            explosion.Pause is { } pause
                ? $"Before its peak it dies away for a while: there is none {Where(pause)}."
                : null
        );

    public ImmutableArray<Block> Blocks(int depth) =>
        growing.Count == 0
            ? []
            : Block.Present([
                new Heading(depth, "The explosive mode"),
                Table.Of(
                    ["Point", "Time (s)", "T (K)", "Growth rate (1/s)", "What takes part"],
                    explosion.Looks.Select(Row)
                ),
                new Paragraph("These reactions drive it (+) or damp it (-) at each point:"),
                .. growing.Chunk(MostColumns).Select(Reactions),
                Paragraph.Join(
                    "The explosive mode is the one that grows fastest.",
                    "A reaction's figure is its part in the growth rate, with both directions together"
                        + $"{(isHeld ? "" : " and with its heat")}, over the sum of the sizes of all such parts.",
                    "That of a variable is its explosion index.",
                    isHeld
                        ? null
                        : Prose.Of(
                            $"Where {Expr.Symbol(gas.Temperature)} leads, the runaway is thermal, and where "
                                + $"radicals do, it is that of a chain."
                        )
                ),
            ]);

    private static string Percent(double index) => Figures.Write(Math.Round(100 * index), 3) + "%";

    private string Where(GasMoment at) =>
        isHeld
            ? $"at time {Figures.Write(at.Time, 4)} s"
            : $"at {Kelvins(at.Temperature)} K (time {Figures.Precise(at.Time)} s)";

    private IEnumerable<Prose> Row((GasMoment At, ExplosiveMode? Mode) look, int k)
    {
        var parts = (look.Mode?.Variables ?? [])
            .Where((one, rank) => rank == 0 || (one.Index >= LeastIndex && (isFull || rank < MostVariables)))
            .SelectMany(
                (one, rank) =>
                    Prose
                        .Of($"{(rank == 0 ? "" : ", ")}{SnapshotSection.Variable(one.Name, gas)} {Percent(one.Index)}")
                        .Parts
            );
        return
        [
            Figures.Count(k + 1),
            Time(look.At.Time),
            Kelvins(look.At.Temperature),
            look.Mode is { Value: var value }
                ? Figures.Short(value.Real) + (value.Imaginary == 0 ? "" : ", a pair")
                : "none",
            new([.. parts]),
        ];
    }

    // Each point's leading reactions get a row before any point's lesser ones do.
    private Table Reactions((int Number, ExplosiveMode Mode)[] points)
    {
        double Index(ExplosiveMode mode, string label) =>
            mode.Reactions.FirstOrDefault(one => one.Label == label).Index;
        static string Signed(double index) => Math.Abs(index) < 0.005 ? "" : (index > 0 ? "+" : "") + Percent(index);
        var labels = points
            .SelectMany(point => point.Mode.Reactions.Index())
            .Where(one => isFull || one.Index == 0 || Math.Abs(one.Item.Index) >= LeastIndex / 2)
            .OrderBy(one => one.Index)
            .Select(one => one.Item.Label)
            .Distinct()
            .Take(isFull ? int.MaxValue : MostReactions)
            .OrderByDescending(label => points.Sum(point => Index(point.Mode, label)));
        return Table.Of(
            ["Reaction", .. points.Select(point => (Prose)Figures.Count(point.Number))],
            labels.Select(label =>
                points.Select(point => (Prose)Signed(Index(point.Mode, label))).Prepend(new StepName(label))
            )
        );
    }
}
