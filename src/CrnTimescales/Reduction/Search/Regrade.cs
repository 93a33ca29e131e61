using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reduction.Search;

/// <summary>A choice of speeds and sizes for a network.</summary>
/// <param name="Orders">The order of each direction of each reaction, as <see cref="Network.Steps"/> lists them.</param>
/// <param name="Scales">The scale of each species.</param>
internal sealed record Regrade(ImmutableArray<int> Orders, ImmutableArray<int> Scales)
{
    /// <summary>The network with these labels and the same symbols. Its values are dropped, since they belong to its own grading.</summary>
    public Network Apply(Network network)
    {
        var next = 0;
        Kinetics Graded(Kinetics kinetics) => kinetics with { Order = Orders[next++] };
        return network with
        {
            Species = [.. network.Species.Select((species, i) => species with { Scale = Scales[i], Initial = null })],
            Reactions =
            [
                .. network.Reactions.Select(r => r with { Forward = Graded(r.Forward), Backward = r.Backward is null ? null : Graded(r.Backward) }),
            ],
            Charts = [],
        };
    }

    /// <summary>The labels for <c>--fast</c>: a whole reaction where both its directions are fast.</summary>
    public ImmutableArray<string> Fast(Network network) =>
        [
            .. network
                .Steps.Where((_, i) => Orders[i] == 0)
                .GroupBy(step => step.Reaction.Label)
                .Select(group => group.Count() == group.First().Reaction.Steps.Length ? group.Key : group.First().Label),
        ];

    public ImmutableArray<string> Small(Network network) => [.. network.Species.Where((_, i) => Scales[i] > 0).Select(species => species.Name)];

    /// <summary>The first level under this grading, if it attracts and something moves on it.</summary>
    public Level? Try(Network network, Budget budget, long allowance, int depth)
    {
        try
        {
            var chain = budget.Within(allowance, () =>
                ChainBuilder.Build(new GradedField(Apply(network), budget), new ReductionOptions { Levels = 1, Depth = depth })
            );
            budget.Check();
            return chain.Levels.FirstOrDefault(level =>
                level is { Order: not null, Stability.Kind: StabilityKind.Attracting, Choice.Branch.MeetsOrthant: true }
            );
        }
        catch (CrnException)
        {
            // Too large, or a small species under a root: either way it is no candidate.
            return null;
        }
    }
}
