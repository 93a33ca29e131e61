using CrnTimescales.Mechanisms;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The two handouts of an exercise, whose lettered parts match.</summary>
internal sealed class ExerciseSheets(RateLawFindings findings, string name)
{
    private readonly string title = findings.Given.Title ?? name;

    private ImmutableArray<ExercisePart> Parts => field.IsDefault ? field = new ExerciseParts(findings).All() : field;

    public Document Question() => Handout($"Exercise: {title}", Asked());

    public Document Solution() => Handout($"Solution: {title}", Answered());

    public Document Both() =>
        Handout($"Exercise: {title}", [.. Asked(), new PageBreak(), new Heading(1, "Solution"), .. Answered()]);

    private static Strong Letter(int place) => new($"({(char)('a' + place)})");

    private Document Handout(string heading, ImmutableArray<Block> blocks) =>
        new(heading, blocks)
        {
            Concentrations = NetworkPhrases.Concentrations(findings.Given),
            HasBracketsInText = true,
            IsHandout = true,
        };

    // A total is not spelt out here, since its members are what the first part asks for.
    private ImmutableArray<Block> Asked() =>
        [
            new Paragraph("Consider this mechanism."),
            .. NamesInPlace.Added(MechanismListing.Of(findings.Mechanism, hasRoles: false), findings),
            .. Parts.Select((part, i) => Paragraph.Join(Letter(i), part.Question)),
        ];

    private ImmutableArray<Block> Answered() =>
        NamesInPlace.Added(
            Parts.SelectMany(
                (part, i) =>
                    part.Answer is [Paragraph first, .. var rest]
                        ? [Paragraph.Join(Letter(i), first.Text), .. rest]
                        : part.Answer.Prepend(new Paragraph(Letter(i)))
            ),
            findings
        );
}
