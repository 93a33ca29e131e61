using CrnTimescales.Mechanisms;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The report of <c>crn rate-law</c>, put together from its sections.</summary>
internal static class RateLawDocument
{
    public static Document Of(RateLawFindings findings, string name)
    {
        var answer = new LawAnswer(findings);
        ImmutableArray<Block> blocks =
        [
            .. VerdictSection.Of(findings),
            .. answer.Opening(),
            .. OrdersSection.Of(findings),
            .. EnzymeSection.All(findings),
            .. new LimitsSection(findings).Blocks(),
            .. Determined(findings),
            .. answer.SteadyState(),
            .. answer.Validity(),
            .. ValuesSection.Of(findings),
            .. findings.IsExplained ? DerivationSection.Of(findings) : [],
            .. ContrastSection.Of(findings),
        ];
        return Of(blocks, findings, name);
    }

    /// <summary>The opening alone, which needs nothing but the law.</summary>
    public static Document Preview(RateLawFindings findings, string name) =>
        Of(new LawAnswer(findings).Opening(), findings, name);

    private static Document Of(ImmutableArray<Block> blocks, RateLawFindings findings, string name)
    {
        return new Document(findings.Given.Title ?? name, NamesInPlace.Added(blocks, findings))
        {
            Concentrations = NetworkPhrases.Concentrations(findings.Given),
            HasBracketsInText = true,
        }.Between(findings.Given);
    }

    private static IEnumerable<Block> Determined(RateLawFindings findings) =>
        findings.Combinations is { LosesAny: true, Generators.IsEmpty: false } found
            ?
            [
                new Heading(1, CombinationPhrases.Heading),
                Paragraph.Join(
                    found.Describe("The law", isFull: false),
                    CombinationPhrases.Advice([found], "the rate")
                ),
            ]
            : [];
}
