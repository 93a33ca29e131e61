using CrnTimescales.Reduction;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>What an undecided analysis still knows of the first reduction.</summary>
internal static class ImplicitSection
{
    public static IEnumerable<Block> Blocks(Findings findings) =>
        findings.Implicit is not { } form
            ? []
            :
            [
                new Heading(1, "What is known without solving"),
                new Paragraph("The fastest processes are at rest where"),
                new Equations([.. form.Balances.Select(balance => new Equation(balance.Gain, balance.Loss, "≈"))]),
                new Paragraph(
                    "It is not proved that they bring the state there, or that the variables below then fix it. "
                        + "If both hold, then to leading order"
                ),
                .. OutlineSection.Flow(
                    form.Pools,
                    "A pool is a sum of species that the fastest processes leave alone:"
                ),
                .. new NetworkSection(new Wording(findings, isFull: false)).Blocks(isBrief: true),
            ];
}
