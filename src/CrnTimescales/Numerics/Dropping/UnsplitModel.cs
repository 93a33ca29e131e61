using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>A network as a reduced model in which nothing is fast, with its initial values as parameters.</summary>
internal static class UnsplitModel
{
    /// <param name="network">What dropping has left.</param>
    /// <param name="size">
    /// If given, each conservation law gives one species, and this is how well each will bear being a difference.
    /// Otherwise every species keeps its equation, and every reaction stays as it was written.
    /// </param>
    /// <param name="budget">For the start.</param>
    public static ReducedModel Of(Network network, Func<int, double>? size, Budget budget)
    {
        var (builder, set) = (new ReducedModelBuilder(network, new(budget)), network.EventTargets());
        List<ConservationLaw> laws =
        [
            .. network
                .ConservationLaws()
                .Where(law => size is not null && !law.Weights.Support.Any(i => set.Contains(network.Species[i].Name))),
        ];
        var gone = builder.AddLaws(laws);
        foreach (var (species, value) in Solved(network, laws.FindAll(law => law.Weights.Support.Length > 1), size!))
        {
            gone.Add(species);
            builder.Eliminate(network.Species[species], value);
        }

        var variables = network
            .Species.Where((_, i) => !gone.Contains(i))
            .OrderBy(one => one.IsStepwise && set.Contains(one.Name))
            .ToList();
        variables.ForEach(one => builder.AddVariable(one, Expr.Symbol(one.Name)));
        var names = gone.Select(i => network.Species[i].Name).ToHashSet();
        bool IsGone(Participant one) => names.Contains(one.Name);
        builder.Reactions.AddRange(
            from one in network.Reactions
            where !one.Steps[0].Amounts.All(IsGone)
            select one.Reactants.Concat(one.Products).Any(IsGone)
                ? ReducedModelBuilder.WithSides(one, one.Reactants.RemoveAll(IsGone), one.Products.RemoveAll(IsGone))
                : one
        );
        var model = builder.Finish(fastModes: 0, Truncation.Leading(network), timeShift: 0);
        model = model with
        {
            Network = model.Network with { Events = network.Events },
            Stepped = network.SetOnlyByEvents().Count(),
        };
        var writer = new StartWriter(model, budget, atZero: []);
        return writer
            .Write([.. writer.Variables.Select(Expr.Symbol).Select(writer.OfFull)], StartKind.Copied)
            .WithoutUnitEps();
    }

    /// <summary>Gaussian elimination. A species' value may name those that later laws give.</summary>
    private static IEnumerable<(int Species, Expr Value)> Solved(
        Network network,
        List<ConservationLaw> laws,
        Func<int, double> size
    )
    {
        Expr Volume(int i) => network.Species[i].Volume ?? Expr.One;
        var rows = laws.ConvertAll(law => (Weights: law.Weights.Entries.ToDictionary(), Total: Expr.Symbol(law.Name)));
        for (var k = 0; k < rows.Count; k++)
        {
            var (weights, total) = rows[k];
            var pivot = weights.Keys.Order().MaxBy(size);
            var others = weights
                .Where(one => one.Key != pivot)
                .OrderBy(one => one.Key)
                .Select(one => -one.Value * Volume(one.Key) * Expr.Symbol(network.Species[one.Key].Name));
            yield return (pivot, Expr.Sum(others.Prepend(total)) / (weights[pivot] * Volume(pivot)));
            for (var later = k + 1; later < rows.Count; later++)
            {
                if (rows[later].Weights.GetValueOrDefault(pivot) / weights[pivot] is { IsZero: false } factor)
                {
                    var sums = rows[later]
                        .Weights.Concat(weights.Select(one => KeyValuePair.Create(one.Key, -factor * one.Value)))
                        .AggregateBy(one => one.Key, Rational.Zero, (sum, one) => sum + one.Value);
                    rows[later] = (
                        sums.Where(one => !one.Value.IsZero).ToDictionary(),
                        rows[later].Total - (factor * total)
                    );
                }
            }
        }
    }
}
