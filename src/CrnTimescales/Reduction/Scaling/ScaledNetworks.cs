using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Reduction.Scaling;

/// <summary>The same equations as a network whose species have other origins and sizes.</summary>
internal static class ScaledNetworks
{
    /// <summary>
    /// The field as a network with its own marks, and with no start. It has no end products, which follow from the
    /// other species and need never come to rest.
    /// </summary>
    public static Network Core(GradedField graded)
    {
        var (network, system) = (graded.Network, graded.System);
        var products = graded.Species.Where(graded.IsEndProduct).Select(graded.Variables.Name).ToHashSet();
        var values = new FileValues(network);
        return new Network
        {
            Species =
            [
                .. network
                    .Species.Select(
                        (one, s) =>
                            one with
                            {
                                Initial = null,
                                DeclaredScale = system.Scales[s],
                                Equation = system.Equations[s],
                            }
                    )
                    .Where(one => !products.Contains(one.Name)),
            ],
            Parameters = [.. system.Parameters.Select(one => one with { Value = values.Of(one.Name) })],

            // A law may still name an end product where it cancels.
            Definitions = [.. products.Select(name => new Definition(name, Expr.One)), .. system.Definitions],
            Reactions = Without(system.Columns, products),
            Eps = network.Eps,
            Split = new() { Absent = network.Split.Absent },
        };
    }

    /// <summary>Each of these species gives way to its distance from a value, which is any real number.</summary>
    public static Network Centred(
        this Network network,
        IReadOnlyDictionary<string, (string Name, Expr Centre)> offsets
    ) =>
        network with
        {
            Species =
            [
                .. network.Species.Zip(
                    network.RightHandSides(),
                    (one, side) =>
                        offsets.TryGetValue(one.Name, out var offset)
                            ? new Species(offset.Name) { DeclaredScale = one.DeclaredScale, Equation = side }
                            : one
                ),
            ],
            Definitions =
            [
                .. offsets.Select(one => new Definition(one.Key, one.Value.Centre + Expr.Symbol(one.Value.Name))),
                .. network.Definitions,
            ],
            Reactions = Without(network.Reactions, [.. offsets.Keys]),
        };

    /// <summary>The network with these sizes, in which eps stands for that root of the old one.</summary>
    public static Network Scaled(this Network network, ImmutableArray<Rational> sizes, int root)
    {
        Expr Raised(Expr formula) => formula.Replace(leaf => leaf.Kind == ExprKind.Eps ? Expr.Power(leaf, root) : null);
        Expr? Optional(Expr? formula) => formula is null ? null : Raised(formula);
        Kinetics Law(Step step) =>
            step.Kinetics with
            {
                Expression = Raised(step.Kinetics.Expression),
                Order = root * step.Order,
            };
        return network with
        {
            Species =
            [
                .. network.Species.Zip(
                    sizes,
                    (one, size) =>
                        one with
                        {
                            DeclaredScale = (int)(size * root).Numerator,
                            Equation = Optional(one.Equation),
                            Volume = Optional(one.Volume),
                        }
                ),
            ],
            Parameters = [.. network.Parameters.Select(one => one with { DeclaredScale = root * one.DeclaredScale })],
            Definitions = [.. network.Definitions.Select(one => one with { Value = Raised(one.Value) })],
            Reactions = [.. network.Reactions.Select(one => one.WithLaws(Law))],
            Eps = root == 1 ? network.Eps : Rational.FromDouble(Math.Pow(network.Eps.ToDouble(), 1.0 / root)),
        };
    }

    private static ImmutableArray<Reaction> Without(ImmutableArray<Reaction> reactions, HashSet<string> species)
    {
        bool IsGone(Participant one) => species.Contains(one.Name);
        return
        [
            .. from reaction in reactions
            where !reaction.Steps[0].Amounts.All(IsGone)
            let written = reaction.Steps.Any(step => step.From.Any(IsGone))
                ? reaction.WithLaws(step => new(step.Rate, IsMassAction: false, step.Order))
                : reaction
            select written with
            {
                Reactants = reaction.Reactants.RemoveAll(IsGone),
                Products = reaction.Products.RemoveAll(IsGone),
            },
        ];
    }
}
