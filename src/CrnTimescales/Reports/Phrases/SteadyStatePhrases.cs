using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Phrases;

/// <summary>What a report says of the grading by intermediates. Each phrase is null without one.</summary>
internal static class SteadyStatePhrases
{
    /// <summary>Where the powers of eps come from, since the user wrote none of them.</summary>
    public static Prose? Grading(Network network)
    {
        static Prose Names(IEnumerable<string> names) => Prose.List(names, name => Prose.Of($"{Expr.Symbol(name)}"));
        var (intermediates, carriers) = (network.Graded.Intermediates, network.Graded.Carriers.ToList());
        if (intermediates.IsEmpty)
        {
            return null;
        }

        var with =
            carriers.Count == 0
                ? null
                : Prose.Of($", with the {English.Agree(carriers.Count, "carrier", "carriers")} {Names(carriers)},");
        var small = Prose.Of(
            $"The {English.Agree(intermediates.Length, "intermediate", "intermediates")} {Names(intermediates)}{with} "
                + $"{English.Agree(intermediates.Length, "is", "are")} taken as small."
        );
        var rates = network.Graded.MarkedOrders.SequenceEqual(network.Graded.Steps.Select(step => step.Order))
            ? null
            : Prose.Of($"The powers of $eps$ in the rates make up for that, so that the fluxes keep their ratios.");
        return Prose.Join(small, rates);
    }

    public static Prose? MeaningOfEps(Network network) =>
        !network.Graded.IsRegraded ? null
        : network.Split.Eps.IsOne
            ? Prose.Of(
                $"The steady state brings in $eps$ to tell the orders apart. The model as written has $eps = 1$, "
                    + $"so its constants decide how far apart the timescales are."
            )
        : Prose.Of(
            $"The steady state changes the orders in $eps$, but no rate at $eps = {Expr.Number(network.Split.Eps)}$: "
                + $"the constants take up the difference."
        );
}
