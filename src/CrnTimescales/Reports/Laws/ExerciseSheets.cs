using CrnTimescales.Mechanisms;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Reports.Laws;

/// <summary>The two handouts of an exercise, whose lettered parts match.</summary>
internal sealed class ExerciseSheets(RateLawFindings findings, string name)
{
    private const int LargestRunOn = 30;

    private readonly string title = findings.Given.Title ?? name;

    private ImmutableArray<ExercisePart> Parts =>
        field.IsDefault ? field = Fitting(new ExerciseParts(findings).All()) : field;

    public Document Question() => Handout($"Exercise: {title}", Asked()) with { IsHandout = false };

    public Document Solution() => Handout($"Solution: {title}", Answered(Parts));

    public Document Both() =>
        Handout($"Exercise: {title}", [.. Asked(), new PageBreak(), new Heading(1, "Solution"), .. Answered(Parts)]);

    private static Strong Letter(int place) => new($"({(char)('a' + place)})");

    /// <summary>A column of short equations that nothing cites goes on in the sentence before it.</summary>
    private static ImmutableArray<Block> RunOn(ImmutableArray<Block> blocks) =>
        blocks.Aggregate(
            ImmutableArray<Block>.Empty,
            (written, block) =>
                written is [.. var earlier, Paragraph last]
                && block is Equations { Rows: { Length: > 1 } rows }
                && rows.All(row => row.Number is null && row.Right.Expressions().Sum(one => one.Size) <= LargestRunOn)
                    ?
                    [
                        .. earlier,
                        Paragraph.Of(
                            $"{last.Text} "
                                + $"{Prose.List(rows, row => Formula.Joined(row.Relation, [row.Left, row.Right]))}."
                        ),
                    ]
                    : written.Add(block)
        );

    private Document Handout(string heading, ImmutableArray<Block> blocks) =>
        new(heading, blocks)
        {
            Concentrations = NetworkPhrases.Concentrations(findings.Given),
            HasBracketsInText = true,
            IsHandout = true,
        };

    /// <summary>
    /// The parts that every exercise has, and as many of the others as leave the solution on one page.
    /// </summary>
    private ImmutableArray<ExercisePart> Fitting(ImmutableArray<ExercisePart> all)
    {
        var chosen = all.Where(part => part.Need == ExerciseNeed.Always).ToHashSet();
        foreach (var part in all.Except(chosen).OrderBy(part => part.Need).ToList())
        {
            if (PageFill.FitsOnePage(Handout(title, Answered(all.Where(one => one == part || chosen.Contains(one))))))
            {
                chosen.Add(part);
            }
        }

        return [.. all.Where(chosen.Contains)];
    }

    // A total is not spelt out here, since its members are what the first part asks for.
    private ImmutableArray<Block> Asked() =>
        [
            new Paragraph("Consider this mechanism."),
            .. NamesInPlace.Added(MechanismListing.Of(findings.Mechanism, hasRoles: false), findings),
            .. Parts.Select((part, i) => Paragraph.Join(Letter(i), part.Question)),
        ];

    private ImmutableArray<Block> Answered(IEnumerable<ExercisePart> parts) =>
        NamesInPlace.Added(
            parts.SelectMany(
                (part, i) =>
                    RunOn(part.Answer) is [Paragraph first, .. var rest]
                        ? [Paragraph.Join(Letter(i), first.Text), .. rest]
                        : part.Answer.Prepend(new Paragraph(Letter(i)))
            ),
            findings,
            isInSentence: true
        );
}
