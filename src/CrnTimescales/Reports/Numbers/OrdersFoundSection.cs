using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Orders;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The marks that were found from a model's numbers, and the evidence for them.</summary>
internal static class OrdersFoundSection
{
    /// <summary>For the report of an analysis under them.</summary>
    public static ImmutableArray<Block> Blocks(this FoundOrders found) =>
        [
            new Heading(1, "Orders from the numbers"),
            .. Marks(found),
            .. Evidence(found),
            Paragraph.Of($"The marks change no number. `crn convert --auto --to crn` writes them into the file."),
        ];

    /// <summary>For a list of splits, which have one level each.</summary>
    public static ImmutableArray<Block> AsSuggestion(this FoundOrders found) =>
        [
            new Heading(1, "All the orders"),
            .. Marks(found),
            Paragraph.Join(
                $"They give {OrderPhrases.Timescales(found)}.",
                Prose.Of($"`crn analyse --auto` gives the formulas, and holds their rates against the run."),
                found.Dimensions is [_, _, ..] and [.., var last]
                    ? Prose.Of(
                        $"{new CodeSpan($"--auto --level {Figures.Count(found.Dimensions.Length)}")} reduces to the "
                            + $"innermost slow manifold, of dimension {last}."
                    )
                    : null
            ),
        ];

    private static ImmutableArray<Block> Marks(FoundOrders found)
    {
        var network = found.Network;
        return Block.Present(
            Paragraph.Of(
                $"In the run to time {network.ShownUnits.Duration(found.Until)}, the species' sizes and the fluxes at those "
                    + $"sizes were rounded to whole powers of $eps$, which is about {OrderPhrases.Eps(found)}."
            ),
            Bullets.Of([
                .. OrderPhrases
                    .Sizes(network)
                    .Select(size =>
                        Prose.Of($"{English.Capital(OrderPhrases.Size(size.Key))}: {Prose.Chemicals(size)}.")
                    ),
                .. OrderPhrases
                    .Speeds(network)
                    .Select(speed =>
                        Prose.Of($"{English.Capital(Kinetics.Speed(speed.Key))}: {Prose.List(speed, label => label)}.")
                    ),
                OrderPhrases.HasGradedTerms(network)
                    ? Prose.Of($"The terms of the equations and rate laws have their own powers of $eps$.")
                    : null,
            ])
        );
    }

    private static ImmutableArray<Block> Evidence(FoundOrders found)
    {
        var units = found.Network.ShownUnits;
        Prose[] Cells(RateEvidence rate) =>
            [
                Prose.Of($"{Expr.Power(Expr.Eps, rate.Order)}{(found.Hidden.Contains(rate.Order) ? ", hidden" : "")}"),
                rate.Modes == 0 ? "a drift" : English.InDigits(rate.Modes, "mode"),
                units.Measure(rate.Predicted, 0, -1),
                units.Measure(rate.Measured, 0, -1),
                units.Duration(rate.At),
            ];
        return
        [
            Table.Of(["Order", "Compared", "Predicted rate", "Measured rate", "At time"], found.Rates.Select(Cells)),
            Paragraph.Join(
                "A predicted rate comes from the leading formulas, and a measured one from the full model.",
                found.Rates.Any(rate => rate.Modes > 1)
                    ? "Of several modes, the one that agrees least is shown."
                    : null,
                found.Later > 0 ? "What follows a change of scale is not among them." : null,
                found.Rates.Any(rate => rate.Modes == 0)
                    ? "A drift is a variable's speed over its size. It is compared where no eigenvalue gives the pace."
                    : null
            ),
        ];
    }
}
