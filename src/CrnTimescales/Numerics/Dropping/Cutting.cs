using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>Makes cuts in a network's formulas. What they leave without a use is still there afterwards.</summary>
internal static class Cutting
{
    /// <param name="network">The network.</param>
    /// <param name="cuts">A species that is both dropped and held is dropped.</param>
    /// <param name="staysZero">Whether a species that is held may be taken as the number 0.</param>
    public static Network Apply(Network network, IEnumerable<Cut> cuts, Func<Species, bool> staysZero)
    {
        var named = cuts.ToLookup(cut => cut.Kind, cut => cut.Name);
        var (dropped, steps) = (named[CutKind.Species].ToHashSet(), named[CutKind.Step].ToHashSet());
        var held = network.Species.IntersectBy(named[CutKind.Hold].Except(dropped), one => one.Name).ToList();
        HashSet<string> zeros = [.. dropped, .. held.Where(staysZero).Select(one => one.Name)];
        HashSet<string> gone = [.. dropped, .. held.Select(one => one.Name)];
        zeros.UnionWith(AbsentRatios(network, dropped.Union(named[CutKind.Steady])));
        Expr AtZero(Expr formula) =>
            !formula.Symbols().Any(zeros.Contains)
                ? formula
                : formula.Fold<Expr>(
                    (node, operands) =>
                        (node.Kind == ExprKind.Symbol && zeros.Contains(node.Name))
                        || (node.Kind == ExprKind.Power && operands is [{ IsZero: true }, { Coefficient.Sign: > 0 }])
                            ? Expr.Zero
                            : node.With(operands)
                );

        var definitions = new List<Definition>();
        foreach (var definition in network.Definitions)
        {
            definitions.Add(definition with { Value = AtZero(definition.Value) });
            zeros.UnionWith(definitions[^1].Value.IsZero && !definition.Value.IsZero ? [definition.Name] : []);
        }

        Reaction? Left(Reaction reaction)
        {
            if (steps.Contains(reaction.Label) || reaction.Steps[0].Amounts.Any(one => dropped.Contains(one.Name)))
            {
                return null;
            }

            var left = reaction.Steps.Where(step => !steps.Contains(step.Label) && !AtZero(step.Rate).IsZero).ToList();
            var rest = left switch
            {
                [] => null,
                [var only] when reaction.Backward is not null => new(reaction.Label, only.From, only.To, only.Kinetics)
                {
                    Gas = reaction.Gas,
                },
                _ => reaction,
            };
            return rest?.WithLaws(step => step.Kinetics with { Expression = AtZero(step.Kinetics.Expression) });
        }

        // A step that is dropped from a gas sets no heat free either.
        ImmutableArray<Reaction> reactions = [.. network.Reactions.Select(Left).OfType<Reaction>()];
        Expr? EquationOf(Species one) =>
            one.Equation is null ? null
            : network.Gas is { } gas && gas.Temperature == one.Name
                ? gas.Heating(reactions, network.Names().Except(zeros))
            : AtZero(one.Equation);

        return network with
        {
            Species =
            [
                .. from one in network.Species
                where !gone.Contains(one.Name)
                select one with
                {
                    Equation = EquationOf(one),
                    Initial = network.Gas is null ? one.Initial : AtZero(one.Initial!),
                },
            ],
            Parameters =
            [
                .. network.Parameters.Select(one =>
                    network.Gas is null || one.Value is null ? one : one with { Value = AtZero(one.Value) }
                ),
                .. from one in held
                where !zeros.Contains(one.Name)
                select new Parameter(one.Name, Expr.Symbol(one.Name))
                {
                    IsFixedSpecies = one.Equation is null,
                    DeclaredScale = one.DeclaredScale,
                },
            ],
            Definitions = [.. definitions],
            Reactions = reactions,
            Events =
            [
                .. network.Events.Select(one =>
                    (one with { Assignments = one.Assignments.RemoveAll(set => gone.Contains(set.Target)) }).Map(AtZero)
                ),
            ],
        };
    }

    // A gas must not offer a ratio in its mixture for a species that cannot start from it.
    private static IEnumerable<string> AbsentRatios(Network network, IEnumerable<string> species) =>
        species
            .Select(name => network.Gas?.Species.GetValueOrDefault(name)?.Ratio)
            .OfType<string>()
            .Intersect(network.Parameters.Where(one => one.Value is { IsZero: true }).Select(one => one.Name));
}
