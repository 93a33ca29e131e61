using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>A sum of steps in which the intermediates cancel.</summary>
internal sealed record OverallReaction(
    ImmutableArray<Participant> Reactants,
    ImmutableArray<Participant> Products,
    bool IsReversible
);

internal static class OverallReactions
{
    /// <summary>
    /// Independent overall reactions of which every steady flux is a sum, those of the target first. None where steps
    /// with whole amounts do not tell all: under equations, symbolic yields, or steps with an empty side.
    /// </summary>
    public static ImmutableArray<OverallReaction> Of(RateLaw law)
    {
        var (mechanism, graded) = (law.Mechanism, law.Mechanism.Network.Graded);
        if (
            graded.Equations.Any(one => one is not null)
            || graded.Steps.Any(step => step.From.IsEmpty || step.To.IsEmpty || graded.PartsOf(step).Count() > 1)
        )
        {
            return [];
        }

        var arrows = graded
            .Reactions.SelectMany(reaction =>
                (reaction.IsReversible ? [1, -1] : (int[])[1]).Select(sign =>
                    (
                        IsBackward: sign < 0,
                        reaction.IsReversible,
                        Change: reaction.Steps[0].Change.ToDictionary(one => one.Name, one => sign * one.Coefficient)
                    )
                )
            )
            .ToList();
        var names = arrows.SelectMany(arrow => arrow.Change.Keys).Distinct().ToList();
        Vector Net(Vector route) =>
            FluxCone.Sparse(
                names.Select(name =>
                    route.Aggregate(
                        Rational.Zero,
                        (sum, one) => sum + (one.Value * arrows[one.Key].Change.GetValueOrDefault(name))
                    )
                )
            );

        // A pool that leaks uses up its carrier.
        var balances = mechanism
            .Unknowns.Where(i => !mechanism.Pools.Any(pool => pool.Carrier == i && !pool.Sinks.IsEmpty))
            .Select(i => FluxCone.Sparse(arrows.Select(arrow => arrow.Change.GetValueOrDefault(mechanism.NameOf(i)))));
        var target = names.IndexOf(mechanism.NameOf(law.Target));
        var nets = FluxCone
            .Rays(arrows.Count, balances, [], mechanism.Budget)
            .Select(route =>
                (Net: Net(route), Backward: route.Keys.Count(j => arrows[j].IsBackward), Steps: route.Keys)
            )
            .Where(route => route.Net.Count > 0)
            .OrderBy(route => (!route.Net.ContainsKey(target), route.Backward, route.Net.Count, route.Steps.Count()))
            .Select(route =>
                (Net: ExtremeRays.Primitive(route.Net), IsReversible: route.Steps.All(j => arrows[j].IsReversible))
            )
            .ToList();

        // Other steps may undo a route, as a phosphatase undoes a kinase.
        bool IsUndone(Vector net) =>
            nets.Exists(other =>
                other.Net.Count == net.Count && net.All(one => other.Net.GetValueOrDefault(one.Key) == -one.Value)
            );
        ImmutableArray<Participant> Side(Vector net, int sign) =>
            [
                .. net.Where(one => one.Value.Sign == sign)
                    .Select(one => new Participant(names[one.Key], one.Value.Abs())),
            ];
        ImmutableArray<OverallReaction> overall =
        [
            .. RationalMatrix
                .Independent(nets.Select(route => route.Net), mechanism.Budget)
                .Select(i => new OverallReaction(
                    Side(nets[i].Net, -1),
                    Side(nets[i].Net, 1),
                    nets[i].IsReversible || IsUndone(nets[i].Net)
                )),
        ];
        return overall.Any(one => one.Reactants.IsEmpty || one.Products.IsEmpty) ? [] : overall;
    }
}
