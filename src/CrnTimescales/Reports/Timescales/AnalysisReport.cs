using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Verification;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The report of <c>crn analyse</c>: the answer in plain words, and then the detail.</summary>
internal static class AnalysisReport
{
    /// <param name="findings">The analysis.</param>
    /// <param name="name">What to call a network without a title.</param>
    /// <param name="isFull">Whether long formulas are written out.</param>
    /// <param name="numbers">What the file's values add, to stand straight after the answer.</param>
    public static Document Of(Findings findings, string name, bool isFull, IEnumerable<Block>? numbers = null)
    {
        var network = findings.Network;
        return new Document(network.Title ?? $"Timescales: {name}", [.. Blocks(findings, isFull, numbers ?? [])])
        {
            Concentrations = NetworkPhrases.Concentrations(network),
            HatSuffix = new ScaledNames(findings).Suffix,
        };
    }

    public static string Remedy(Findings findings) =>
        findings.Stop!.Kind == StopKind.Cancelled
            ? "allow more time, or ask for less"
            : findings.Stop.Remedy
                ?? (findings.Options.Form == SeriesForm.Expanded ? "name the parts that repeat with --compact, " : "")
                    + "put in the file's values with --numeric, "
                    + "ask for less with --order, --fibre-order or --levels, or raise --max-terms";

    private static List<Block> Blocks(Findings findings, bool isFull, IEnumerable<Block> numbers)
    {
        if (findings.Verdict == Verdict.Undecided)
        {
            return
            [
                new Paragraph(
                    Prose.Join(
                        $"The exact analysis is undecided: {findings.Stop!.Message}.",
                        English.Sentence(Remedy(findings))
                    )
                ),
                .. numbers,
                .. ImplicitSection.Blocks(findings),
            ];
        }

        var words = new Wording(findings, isFull);
        var outlines = findings.Levels.Select(level => new LeadingOrder(words, new(findings, level))).ToList();
        List<Block> blocks =
            findings.Verdict != Verdict.Reduced
                ? [.. new Refusal(words).Blocks(), .. numbers, .. new NetworkSection(words).Blocks()]
                :
                [
                    .. Unfinished(findings),
                    .. new AnswerSection(words, outlines).Blocks(),
                    .. numbers,
                    .. findings.Outline is { } outline && (!isFull || findings.Levels.IsEmpty)
                        ? Summary(words, outline)
                        : Details(words, outlines),
                    .. findings
                        .Levels.Select(level => level.Compact)
                        .Concat(findings.Options.Form == SeriesForm.Compact ? [findings.Unexpanded?.Series] : [])
                        .SelectMany(
                            (series, i) =>
                                series is null ? [] : words.InScaled(new PartsSection(words, series, i + 1).Blocks)
                        ),
                    new Heading(1, "Check"),
                    new Paragraph(Check(findings)),
                ];
        if (words.HasCut)
        {
            blocks.Add(
                Paragraph.Of(
                    $"Long formulas were cut short. `--full` writes them out, and `--format json` always does."
                )
            );
        }

        return blocks;
    }

    private static IEnumerable<Block> Details(Wording words, List<LeadingOrder> leading) =>
        [
            .. new NetworkSection(words).Blocks(),
            .. words
                .Findings.Levels.Zip(leading)
                .SelectMany(level => new LevelSection(words, level.First, level.Second).Blocks()),
            .. new PropositionSection(words).Blocks(),
        ];

    /// <summary>What takes the place of the details, for a network so large that they would hide the answer.</summary>
    private static ImmutableArray<Block> Summary(Wording words, Outline outline)
    {
        var findings = words.Findings;
        var stability = findings.Unexpanded?.Series.Level.Stability ?? findings.Levels[0].Level.Stability;
        return Block.Present([
            .. new NetworkSection(words).Blocks(isBrief: true),
            .. new OutlineSection(words, outline).Validity(stability),
            Paragraph.Join(
                findings.Levels.IsEmpty
                    ? ""
                    : Prose.Of($"`--full` adds the series, the fibres, and the rates that must be far apart."),
                findings.Options.Form == SeriesForm.Compact
                    ? ""
                    : Prose.Of($"`--compact --format json` writes the series to any order, in named parts.")
            ),
        ]);
    }

    private static int LastOrder(Findings findings) =>
        findings.Unexpanded?.Series.Flow.Length - 1 ?? findings.Levels.Min(level => level.LastOrder);

    private static IEnumerable<Block> Unfinished(Findings findings) =>
        findings.Stop is not { } stop
            ? []
            :
            [
                new Warning(
                    Prose.Join(
                        Prose.Of($"The work stopped early, because {stop.Message}."),
                        Prose.Of($"The series are complete through $eps^{LastOrder(findings)}$."),
                        English.Sentence(Remedy(findings))
                    )
                ),
            ];

    private static Prose Check(Findings findings)
    {
        static string How(CheckMethod method) =>
            method switch
            {
                CheckMethod.Modular => "it holds exactly at a random test point, in arithmetic modulo a large prime",
                CheckMethod.FloatingPoint => "it holds to within rounding at a random test point",
                _ => "it was not checked, because no point with positive species was found",
            };
        var checks = findings.Unexpanded is { } only ? [only.Check] : findings.Levels.Select(level => level.Check);
        var methods = checks.Index().GroupBy(level => level.Item, level => level.Index + 1).ToList();
        var which = methods.Exists(group => group.Key == CheckMethod.None)
            ? "Where it can be, a series is"
            : "Every series was";
        return Prose.Join([
            $"{which} put back into the conjugacy equation, for the manifold and for its fibres, "
                + $"by code that shares nothing with the expansion.",
            .. methods.Select(group =>
                methods.Count == 1
                    ? $"At every order, {How(group.Key)}."
                    : Prose.Of($"On manifold {Prose.List(group, number => Figures.Count(number))}, {How(group.Key)}.")
            ),
        ]);
    }
}
