using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Ladders;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Ladders;

/// <summary>The report of <c>crn timescales</c>, which is also a section of an analysis without marks.</summary>
internal sealed class LadderReport(Ladder ladder, bool isFull)
{
    private const int MostNames = 12;

    private readonly UnitSystem? units = ladder.Network.ShownUnits;

    public static Document Of(Ladder ladder, string name, bool isFull) =>
        new($"Timescales of {ladder.Network.Title ?? name}", new LadderReport(ladder, isFull).Blocks(1))
        {
            Concentrations = NetworkPhrases.Concentrations(ladder.Network),
        };

    /// <summary>What an analysis says of it.</summary>
    public static ImmutableArray<Block> Section(Outcome<Ladder>? ladder, bool isFull) =>
        Block.Under(
            new Heading(1, "Timescales at the file's values"),
            ladder switch
            {
                null => [],
                { IsFinished: true } => new LadderReport(ladder.Value, isFull).Blocks(2),
                { Stop.Kind: StopKind.Allowance } =>
                [
                    Paragraph.Of($"The model is large: `crn timescales` lists its modes."),
                ],
                _ => [new Paragraph($"The modes were not found: {ladder.Stop!.Message}.")],
            }
        );

    private ImmutableArray<Block> Blocks(int depth)
    {
        var (snapshots, hasModes) = (ladder.Snapshots, ladder.Snapshots.Any(snapshot => snapshot.Timed.Any()));
        var hasPhases = snapshots is [{ Phase: not null }, _, ..];
        var hasFormulas = snapshots.Any(snapshot => snapshot.Modes.Any(mode => mode.Formula is not null));
        var explosion = ladder.Explosion is { } found ? new ExplosionSection(found, ladder.Network, isFull) : null;
        return Block.Present([
            explosion?.Opening(),
            Summary(hasModes),
            ladder.Stop is { } stop ? new Warning($"The run is cut short: {stop.Message}.") : null,
            LadderChart.Of(ladder),
            hasModes && snapshots.Length > 1 && ladder.Explosion?.Delay is null ? Course(hasPhases) : null,
            .. explosion?.Blocks(depth) ?? [],
            .. hasModes
                ? snapshots.SelectMany(
                    (snapshot, k) =>
                        new SnapshotSection(
                            snapshot,
                            snapshots.ElementAtOrDefault(k - 1),
                            ladder.Network,
                            isFull
                        ).Blocks(depth, hasPhases ? k + 1 : 0)
                )
                : [],
            hasModes
                ? Paragraph.Join(
                    "A mode's time is one over the size of its eigenvalue. If a step with a share of 50% ran 2% "
                        + "faster, the mode would be 1% faster at the same state.",
                    hasFormulas
                        ? "Each formula is derived from the laws, and keeps the terms that lead at its own time "
                            + "of the run. It was checked there against the eigenvalue's size, and against its "
                            + "sensitivity to every constant and species."
                        : null
                )
                : null,
            .. hasModes && ladder.Gaps is not null
                ? Block.Under(new Heading(depth, "What could be reduced"), Reductions(ladder.Gaps.Value))
                : [],
            ladder.Explosion?.Delay is null
                ? null
                : Paragraph.Of(
                    $"`crn reduce --targets ignition,{ladder.Network.Gas!.Temperature}` drops species and "
                        + $"finds steady states that keep this ignition."
                ),
        ]);
    }

    private Paragraph Summary(bool hasModes)
    {
        var run = $"From time 0 to {units.Moment(ladder.Until)}";
        var all = ladder.Snapshots.SelectMany(snapshot => snapshot.Timed).ToList();
        var counts = ladder.Snapshots.Select(snapshot => snapshot.Timed.Count()).ToList();
        var bands = ladder.Snapshots.Select(snapshot => snapshot.Timed.LastOrDefault()?.Band ?? 0).ToList();
        static string Between(List<int> counts, string noun) =>
            counts.Min() == counts.Max()
                ? InDigits(counts[0], noun)
                : $"{Figures.Count(counts.Min())} to {InDigits(counts.Max(), noun)}";
        return Paragraph.Join(
            hasModes
                ? Prose.Of(
                    $"{run}, the model has *{Between(counts, "mode")} in {Between(bands, "band")}*, "
                        + $"with {(all.Count == 1 ? "the time" : "times of")} {Span(all)}"
                        + $"{units.Suffix(Dimension.OfTime)} at the {Agree(counts.Count, "moment")} shown."
                )
                : $"{run}, the model has no mode with a time at the {Agree(counts.Count, "moment")} examined: "
                    + "every eigenvalue of its Jacobian is 0.",
            ladder.Explosion is null ? When("grows", mode => mode.Grows, Modes.Grows) : null,
            When("oscillates", mode => mode.Oscillates, (value, _) => Mode.Turns(value)),
            all.Exists(mode => mode.Dimension == 2) ? "A complex pair counts as one mode." : null,
            ladder.Laws == 0
                ? null
                : $"{Capital(Count(ladder.Laws, "conservation law gives", "conservation laws give"))} no mode"
                    + (ladder.Network.HeatsItself ? ", counting that of the energy." : "."),
            ladder.Absent switch
            {
                [] => null,
                { Length: <= MostNames } few => Prose.Of(
                    $"{Prose.Chemicals(few)} cannot form in this mixture, and "
                        + $"{Agree(few.Length, "is", "are")} left out."
                ),
                var many => $"{Figures.Count(many.Length)} species cannot form in this mixture, and are left out.",
            },
            ladder.InstantModes == 0
                ? null
                : $"The infinitely fast reactions remove {Count(ladder.InstantModes, "more mode")}.",
            ladder.Jumps switch
            {
                [] => ladder.Network.Events.IsEmpty ? null : "No event is executed in this run.",
                [var only] =>
                    $"The state jumps at time {units.Moment(only)}. A mode is one of the flow between events.",
                var jumps =>
                    $"The state makes {Figures.Count(jumps.Length)} jumps, from time {Figures.Precise(jumps[0])} to "
                        + $"{units.Moment(jumps[^1])}. A mode is one of the flow between events.",
            },
            ladder.IsUntilChosen ? Prose.Of($"The end was chosen from the run; `--until` sets another.") : null
        );
    }

    // Between the snapshots, only modes that are fast enough to matter to the run are counted.
    private string? When(string verb, Func<Mode, bool> holds, Func<Complex, double, bool> holdsOfValue)
    {
        var times = ladder
            .Samples.Where(modes =>
                modes
                    .Values.Where((value, k) => modes.Rate(k) * ladder.Until > 1 && holdsOfValue(value, modes.Rate(0)))
                    .Any()
            )
            .Select(modes => modes.Time)
            .Union(ladder.Snapshots.Where(snapshot => snapshot.Modes.Any(holds)).Select(snapshot => snapshot.Time))
            .ToList();
        var all = ladder
            .Samples.Select(modes => modes.Time)
            .Union(ladder.Snapshots.Select(snapshot => snapshot.Time))
            .Count();
        return times.Count == 0 ? null
            : times.Count == 1 ? $"A mode {verb} at time {units.Moment(times[0])}."
            : times.Count == all ? $"A mode {verb} at every time sampled."
            : $"A mode {verb} at {Figures.Count(times.Count)} of the {Figures.Count(all)} times sampled, "
                + $"between {Figures.Precise(times.Min())} and {units.Moment(times.Max())}.";
    }

    private static string Span(IEnumerable<Mode> modes) =>
        (Figures.Write(modes.Min(mode => mode.Time), 2), Figures.Write(modes.Max(mode => mode.Time), 2))
            is var (least, most)
        && least == most
            ? least
            : $"{least} to {most}";

    private Table Course(bool hasPhases)
    {
        IEnumerable<Prose> Row(Snapshot snapshot, int k) =>
            [
                .. hasPhases ? [Figures.Count(k + 1)] : Array.Empty<Prose>(),
                snapshot.Phase is { } phase
                    ? $"{Figures.Precise(phase.From)} to "
                        + $"{Figures.Precise(phase.To)}{(phase.IsMixed ? ", changing" : "")}"
                    : Figures.Precise(snapshot.Time),
                string.Join(
                    "; ",
                    snapshot
                        .Timed.GroupBy(mode => mode.Band, (_, band) => $"{Figures.Count(band.Count())} at {Span(band)}")
                        .DefaultIfEmpty("none")
                ),
                Figures.Count(snapshot.Modes.Count(mode => mode.Grows)),
                Figures.Count(snapshot.Modes.Count(mode => mode.Oscillates)),
            ];
        return Table.Of(
            [
                .. hasPhases ? ["Phase"] : Array.Empty<Prose>(),
                units.Headed("Run", Dimension.OfTime),
                units.Headed("Modes and times, by band", Dimension.OfTime),
                "Grow",
                "Oscillate",
            ],
            ladder.Snapshots.Select(Row)
        );
    }

    private IEnumerable<Block> Reductions(ImmutableArray<LastingGap> gaps)
    {
        var until = $"--until {Figures.Write(ladder.Until, 15)}";
        if (gaps.IsEmpty)
        {
            return
            [
                Paragraph.Of(
                    $"No fast modes were seen to keep a gap of 10 through the last three quarters of the run. "
                        + $"A reduction may still hold: `crn suggest {until}` searches for one."
                ),
            ];
        }

        return
        [
            new Bullets([.. gaps.Select(Reduction)]),
            Paragraph.Join(
                $"That was measured at {Figures.Count(ladder.Samples.Length)} times, and no reduced model was run.",
                ladder.Network.AllExpressions().Nodes().Contains(Expr.Time)
                    ? "The gaps leave out the inputs: a mode follows only those that change more slowly than it decays."
                    : null,
                gaps.All(gap => gap.Species.IsEmpty && gap.Reactions.IsEmpty)
                    ? null
                    : Prose.Of($"`crn compare {until}` with such an option measures its error."),
                Prose.Of($"`crn suggest {until}` searches for the best split.")
            ),
        ];
    }

    private Prose Reduction(LastingGap gap)
    {
        var when = gap.From == 0 ? "Throughout" : $"From time {units.Moment(gap.From)} on";
        var modes =
            gap.Count == 1
                ? "the fastest direction decays"
                : $"the {Figures.Count(gap.Count)} fastest directions decay";
        ImmutableArray<string> fast = [.. gap.Species, .. gap.Reactions];
        var option = new CodeSpan(SplitOptions.Option("--fast", fast));
        var unit = Math.Pow(10, Math.Floor(Math.Log10(gap.Gap)) - 1);
        return Prose.Join(
            $"{when}, {modes} at least {Figures.Write(Math.Floor(gap.Gap / unit) * unit, 2)} times faster "
                + "than the rest move.",
            fast.IsEmpty ? null
                : fast.Length > MostNames && !isFull
                    ? Prose.Of($"`--full` names {InDigits(fast.Length, "candidate")} for `--fast`.")
                : gap.Species.IsEmpty
                    ? Prose.Of($"Try the {Agree(fast.Length, "reaction")} behind that as fast: {option}.")
                : Prose.Of($"Try a steady state: {option}.")
        );
    }
}
