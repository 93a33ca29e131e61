using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>
/// The opening: how many timescales there are, which are hidden and why, and the leading flow on each.
/// </summary>
internal sealed class AnswerSection(Wording words, List<LeadingOrder> leading)
{
    private readonly Findings findings = words.Findings;

    private OutlineSection? Outline => findings.Outline is { } outline ? new(words, outline) : null;

    public IEnumerable<Block> Blocks() =>
        [
            new Paragraph(Headline()),
            .. Block.Present(Paragraph.Join(SteadyStatePhrases.MeaningOfEps(findings.Network))),
            .. findings.Levels.SelectMany(Warnings).Concat(UnusedCharts()).Select(warning => new Warning(warning)),
            .. new InputSection(words).Blocks(),
            Paragraph.Of($"*Timescale 1*, {words.Duration(0)}. {FirstApproach()}"),
            .. Outline?.Manifold() ?? [leading[0].Manifold()],
            .. findings.Unexpanded is null ? [] : Outline!.Flow().Prepend(Opening(new(1, false), 0)),
            .. findings.Levels.SelectMany(Flow),
            .. new ChainEndSection(words).Blocks(),
        ];

    /// <summary>The flow on a level, and the manifold to which it leads.</summary>
    private IEnumerable<Block> Flow(LevelFindings level, int i) =>
        level.Timescale is not { } timescale
            ? []
            :
            [
                Opening(timescale, i),
                .. i == 0 && Outline is { } outline ? outline.Flow() : [leading[i].Flow()],
                .. findings
                    .Levels.Skip(i + 1)
                    .Take(1)
                    .SelectMany(next =>
                        Block.Present(new Paragraph(Approach(next, "This flow", "s")), leading[i + 1].Manifold())
                    ),
            ];

    private Paragraph Opening(Timescale timescale, int i) =>
        Paragraph.Of(
            $"*Timescale {i + 2}*, {words.Duration(timescale.Order)}{(timescale.IsHidden ? ", hidden" : "")}. "
                + $"To leading order,"
        );

    private Prose Headline()
    {
        var timescales = findings.Timescales.ToList();
        var hidden = findings.Levels.Where(level => level.Timescale?.IsHidden == true).ToList();
        var later = findings.LaterTimescales.ToList();
        var (atLeast, none) = findings.MayContinue() ? ("at least ", "None of these") : ("", "None");
        var places = Prose.List(hidden.Select(level => (Prose)English.Ordinal(level.Level.Number + 1)));
        return Prose.Join([
            Prose.Of(
                $"This network has "
                    + $"{new Strong(atLeast + English.Count(timescales.Count + later.Count, "timescale"))}{Declared()}."
            ),
            hidden.Count > 0 ? Prose.Of($"The {places} {English.Agree(hidden.Count, "is", "are")} *hidden*:")
            : timescales.Count > 1 && !later.Exists(one => one.IsHidden) ? $"{none} is hidden."
            : "",
            hidden.Count > 0 ? HiddenSection.Summary(words, hidden) : null,
            later.Count > 0 ? AfterChanges(later, timescales.Count) : null,
        ]);
    }

    private static Prose AfterChanges(List<LaterTimescale> later, int before)
    {
        var places = Prose.List(later.Select((_, i) => (Prose)English.Ordinal(before + i + 1)));
        var hidden = later.TrueForAll(one => one.IsHidden)
            ? $", and {English.Agree(later.Count, "is", "are")} hidden"
            : "";
        return Prose.Of(
            $"The {places} {English.Agree(later.Count, "appears", "appear")} only after a change of scale{hidden}."
        );
    }

    private string Declared()
    {
        var network = findings.Network;
        var speeds = network.Species.Any(s => s.Equation is not null)
            ? 0
            : network.Graded.MarkedOrders.Distinct().Count();
        var small = network.Species.Count(one => network.Graded.ScaleOf(one) > 0 && !network.Graded.IsSteady(one.Name));
        string[] declared =
        [
            speeds > 1 ? English.Count(speeds, network.Split.Orders is null ? "declared speed" : "speed") : "",
            network.Split.FastSpecies is [_, ..] fast ? English.Count(fast.Length, "fast species", "fast species") : "",
            network.Graded.Intermediates is [_, ..] steady ? English.Count(steady.Length, "intermediate") : "",
            small > 0 ? English.Count(small, "small species", "small species") : "",
            network.Graded.SmallParameters.Count is > 0 and var count ? English.Count(count, "small parameter") : "",
        ];
        return string.Join(" and ", declared.Where(part => part.Length > 0)) is { Length: > 0 } list
            ? $", from {list}"
            : "";
    }

    private IEnumerable<Prose> Warnings(LevelFindings found)
    {
        var level = found.Level;
        if (level.Stability.AttractsNowhere || !found.Stability.AttractsSomewhere)
        {
            var flaw = level.Stability.AttractsNowhere
                ? "it does not attract"
                : "it attracts at none of the points sampled";
            yield return Prose.Of(
                $"Manifold {level.Number} is invariant, but {flaw}: "
                    + $"expect a solution to stay near it only if it starts on it."
            );
        }

        if (found.BrokenConditions.ToList() is { Count: > 0 } broken)
        {
            yield return Prose.Of(
                $"The file's values break the condition "
                    + $"{Wording.Inline(broken.Select(words.Condition).Select(words.Positive))}, "
                    + $"so manifold {level.Number} "
                    + $"has a negative concentration, and what is said of its stability does not hold."
            );
        }

        if (found.NegativeSpecies.ToList() is { Count: > 0 } negative)
        {
            yield return Prose.Of(
                $"{words.Names(negative)} {English.Agree(negative.Count, "is", "are")} negative on manifold "
                    + $"{level.Number}, "
                    + $"so no solution with non-negative concentrations lies on it."
            );
        }

        if (!level.Choice.Branch.MeetsOrthant)
        {
            yield return Prose.Of(
                $"No real point without negative species was found on manifold {level.Number}. If there is none, "
                    + $"its formulas describe no solution."
            );
        }

        foreach (var warning in new ChoiceWording(words, level).Warnings())
        {
            yield return warning;
        }
    }

    private IEnumerable<Prose> UnusedCharts() =>
        findings
            .Network.Graded.Charts.Where(chart => chart.Level > findings.Levels.Length + 1)
            .Select(chart =>
                Prose.Of($"The chart for level {chart.Level} was not used, because the chain ends before it.")
            );

    private Prose FirstApproach() =>
        findings.Unexpanded?.Series.Level is { } level
            ? Approach(level.Space.Dimension, level.Stability, isGlobal: false, "The fastest processes", "")
            : Approach(findings.Levels[0], "The fastest processes", "");

    private Prose Approach(LevelFindings level, string subject, string s) =>
        Approach(level.Level.Space.Dimension, level.Stability, level.AttractsGlobally, subject, s);

    private Prose Approach(int dimension, Stability stability, bool isGlobal, string subject, string s)
    {
        var manifold = words.Manifold(dimension);
        return stability switch
        {
            _ when isGlobal => $"{subject} bring{s} the state to {manifold}, where",
            { Kind: StabilityKind.Attracting } => words.Provisos(stability) is { } provided
                ? Prose.Of(
                    $"Provided that {provided}, {char.ToLowerInvariant(subject[0]) + subject[1..]} bring{s} nearby "
                        + $"states to {manifold}, where"
                )
                : $"{subject} bring{s} nearby states to {manifold}, where",
            { AttractsNowhere: false, AttractsSomewhere: true } =>
                $"{subject} bring{s} nearby states to the attracting part of {manifold}, where",
            _ => $"{subject} {(s.Length == 0 ? "are" : "is")} in balance on {manifold}, where",
        };
    }
}
