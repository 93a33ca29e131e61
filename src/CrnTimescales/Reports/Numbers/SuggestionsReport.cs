using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Orders;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The report of <c>crn suggest</c> for a network with numbers.</summary>
internal static class SuggestionsReport
{
    public static Document Of(Suggestions found, string name, FoundOrders? orders = null)
    {
        var run = Prose.Join(
            $"From time 0 to {found.Network.ShownUnits.Moment(found.Until)}, the model moves in "
                + $"{InDigits(found.Dimension, "direction")}, "
                + "by the stoichiometry of the terms that act.",
            found.IsUntilChosen ? Prose.Of($"That end was chosen from the run; `--until` sets another.") : null
        );
        var tried =
            found.Tried > 0 ? $" The search ran {InDigits(found.Tried, "reduced model")}, and is not exhaustive." : "";
        run = Prose.Join(run, found.Coverage.Varies ? RangeSection.Ranges(found.Coverage, found.Network) : null);
        var rest = found.Obstacle?.Message is { } why ? [Paragraph.Of($"*No split:* {why}.{tried}")] : Splits(found);
        return new(
            $"Splits of {found.Network.Title ?? name}",
            [new Paragraph(run), .. rest, .. orders?.AsSuggestion() ?? []]
        );
    }

    private static ImmutableArray<Block> Splits(Suggestions found)
    {
        var (first, varies) = (found.Splits[0].Candidate, found.Coverage.Varies);
        var repeat =
            $"--until {Figures.Write(found.Until, 15)} --reduced --pointwise"
            + (
                first.HandOvers is null
                    ? $" --change-over {Figures.Write(first.LateChangeOver ?? found.Start, 15)}"
                    : ""
            );
        return Block.Present([
            found.Fast is var (modes, gap)
                ? new Paragraph(
                    $"A spectral gap of {Gap(gap)} sets {InDigits(modes, "fast mode")} apart. "
                        + "Each gap is the median of times sampled along the run."
                )
                : null,
            .. found.Cautions.Select(clause => new Warning(Sentence(clause))),
            new Paragraph(
                $"{Agree(found.Splits.Length, "This split keeps", "These splits keep")} every species within "
                    + $"{Figures.Percent(found.Tolerance)} of its peak "
                    + $"from time {found.Network.ShownUnits.Moment(found.Start)} on. "
                    + $"That was measured at {Figures.Count(ErrorMeasure.MeasuredTimes)} even times, "
                    + (
                        varies
                            ? "for the model that 'crn reduce' writes as code, run from its own start."
                            : "for these values and this run alone."
                    )
                    + (found.Margins?.Sentence(found.Network.TimeSuffix()) is { } margins ? " " + margins : "")
            ),
            new Table(["Split", "Dimension", "Gap", "Order", "Error", "Largest in"], [.. found.Splits.Select(Cells)]),
            varies
                ? Paragraph.Join([
                    .. first.Written!.Worst!.Method(found.Coverage, wasChosen: false),
                    Prose.Of($"With the same ranges, `--auto` takes the first split."),
                ])
                : Paragraph.Of(
                    $"`--auto` takes the first. `crn reduce --auto` may take another, keep more dimensions or decline, "
                        + $"since it needs formulas, whole weights and a start at time 0. To repeat a measured run, "
                        + $"give `crn simulate` the split's option, its `--order`, and `{repeat}`."
                ),
            first.Fast.Lumps == LumpKind.Fitted && !varies
                ? Paragraph.Of(
                    $"The first has weights that were fitted to this run, and serves only to repeat it. A command that "
                        + $"writes formulas takes whole weights, and `--weights whole` lists those splits."
                )
                : null,
            .. found.Splits.SelectMany((split, index) => Section(split, index, found)),
        ]);
    }

    private static string Gap(double gap) => double.IsNaN(gap) ? "unknown" : Figures.Write(gap, 2);

    private static ImmutableArray<Prose> Cells(Suggestion split, int index) =>
        [
            Figures.Count(index + 1),
            Figures.Count(split.Dimension),
            Gap(split.Gap),
            Figures.Count(split.Candidate.Order),
            Figures.Percent(split.Candidate.Error),
            new Chemical(split.Candidate.WorstSpecies),
        ];

    private static IEnumerable<Block> Section(Suggestion split, int index, Suggestions found)
    {
        var fast = split.Candidate.Fast;
        var kind = fast switch
        {
            { Steps.IsEmpty: false } => "Fast reactions",
            { Lumps: LumpKind.None } => "Steady state",
            { Lumps: LumpKind.Whole } => "Steady state, with lumped totals",
            _ => "Steady state, with fitted totals",
        };
        var role = fast.Steps.IsEmpty ? "Reactions with a fifth or more of a fast species' decay" : "Fast reactions";
        return
        [
            new Heading(1, Prose.Of($"{index + 1}. {kind}")),
            Bullets.Of(
                Prose.Of($"Fast species: {Prose.Chemicals(split.Candidate.Eliminated)}."),
                split.Reactions.IsEmpty
                    ? null
                    : Prose.Of($"{role}: {Prose.List(split.Reactions, label => new CodeSpan(label))}."),
                split.Candidate.Written?.Worst is { } worst
                    ? Prose.Of(
                        $"Its error is the largest at {worst.Samples.Length} points, at {RangeSection.Point(found.Coverage, worst.Point, found.Network)}."
                    )
                    : null
            ),
            new CodeBlock(SplitOptions.Of(split.Candidate)),
        ];
    }
}
