using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Scaling;

namespace CrnTimescales.Results.Maps;

/// <summary>One of the two small quantities, with the parameters or species that have its size.</summary>
internal sealed record PlaneAxis(string Name, ImmutableArray<string> Members)
{
    public const string EpsName = "eps";

    public bool IsEps => Members.IsEmpty;

    public Expr Symbol => IsEps ? Expr.Eps : Expr.Symbol(Name);
}

/// <summary>
/// A network with two small quantities, which gives a graded network for each pair of their orders. If it has marks of
/// its own, their eps has the size of one of the two: of the first, unless eps is itself the second.
/// </summary>
internal sealed class OrderPlane
{
    // A root of a parameter needs orders that it divides.
    private static readonly int[] Multiples = [1, 2, 3, 4, 6];

    private readonly Network unmarked;

    /// <exception cref="InputException">The names are not two that can be small independently.</exception>
    public OrderPlane(Network network, IReadOnlyList<string> names)
    {
        if (names is not [var one, var other] || one == other)
        {
            throw new InputException(
                names.Count == 2
                    ? $"a map needs two different names, and '{names[0]}' is given twice"
                    : $"a map needs two names, and got {(names.Count == 0 ? "none" : string.Join(", ", names))}",
                "name two parameters, as in --map a,d; --small gives any number of them fixed orders"
            );
        }

        GradedField.CheckSize(network);
        (Network, First, Second) = (network, AxisOf(network, one), AxisOf(network, other));
        if (First.Members.Intersect(Second.Members).FirstOrDefault() is { } shared)
        {
            throw new InputException(
                $"'{one}' and '{other}' both set the size of {shared}, so they are not independent",
                "name two that share no species"
            );
        }

        // A chart fits one chain, and the map has several.
        var rest = network.WithSmall(First.Members.Concat(Second.Members), 0) with
        {
            Charts = [],
        };
        HasOwnEps =
            rest.Graded.Scales.Any(scale => scale != 0)
            || !rest.Graded.SmallParameters.IsEmpty
            || rest.Graded.RightHandSides()
                .Concat(rest.Graded.Definitions.Select(d => d.Value))
                .Nodes()
                .Contains(Expr.Eps);
        unmarked = HasOwnEps ? WithSplitAsMarks(rest) : rest;
        Check(First);
        Check(Second);
    }

    public Network Network { get; }

    public PlaneAxis First { get; }

    public PlaneAxis Second { get; }

    /// <summary>Whether anything else is slow or small.</summary>
    public bool HasOwnEps { get; }

    /// <summary>The axis whose size the file's own eps has.</summary>
    public PlaneAxis Carrier => Second.IsEps ? Second : First;

    /// <summary>The other. All that has its size is among its members, so a formula shows its power.</summary>
    public PlaneAxis Counted => Second.IsEps ? First : Second;

    /// <summary>
    /// The network under these orders, or under their least multiple that gives every term a whole order.
    /// </summary>
    /// <exception cref="InputException">There is no such multiple.</exception>
    public (Network Network, OrderPair Orders) At(OrderPair orders)
    {
        foreach (var multiple in Multiples.Select(times => new OrderPair(times * orders.First, times * orders.Second)))
        {
            if (Graded(multiple) is var network && SizeChecks.Refusal(network) is null)
            {
                return (network, multiple);
            }
        }

        var objection = SizeChecks.Refusal(Graded(orders))!;
        throw new InputException(objection.Cause, objection.Remedy);
    }

    /// <summary>The power of the graded network's eps that the file's own eps is.</summary>
    public int OrderOfOwnEps(OrderPair orders) =>
        !HasOwnEps ? 1
        : Second.IsEps ? orders.Second
        : orders.First;

    /// <summary>
    /// The monomial of this order with this power of <see cref="Counted"/>. Neither of the orders is 0.
    /// </summary>
    public PlaneMonomial Monomial(OrderPair orders, int order, Rational power) =>
        Second.IsEps
            ? new(power, (order - power * orders.First) / orders.Second)
            : new((order - power * orders.Second) / orders.First, power);

    /// <summary>The file's value, at time 0 for a species or a total.</summary>
    public double? ValueOf(PlaneAxis axis)
    {
        var values = new FileValues(Network);
        var formula =
            Network.ConservationLaws().FirstOrDefault(law => law.Name == axis.Name)?.Expression ?? axis.Symbol;
        double Leaf(Expr leaf) =>
            leaf.Kind == ExprKind.Eps ? Network.Eps.ToDouble()
            : values.Of(leaf.Name) is { } value ? ExprCompiler.Evaluate(value, _ => double.NaN)
            : double.NaN;
        return ExprCompiler.Evaluate(formula, Leaf) is var number && double.IsFinite(number) ? number : null;
    }

    private static PlaneAxis AxisOf(Network network, string name) =>
        name == PlaneAxis.EpsName
            ? new(name, [])
            : new(name, [.. SmallNames.Scales(network, [(name, 1)]).Keys.Order(StringComparer.Ordinal)]);

    private static Network WithSplitAsMarks(Network network) =>
        network with
        {
            Species =
            [
                .. network.Species.Select(
                    (one, s) =>
                        one with
                        {
                            DeclaredScale = network.Graded.Scales[s],
                            Equation = network.Graded.Equations[s],
                        }
                ),
            ],
            Parameters = network.Graded.Parameters,
            Definitions = network.Graded.Definitions,
            Reactions = network.Graded.Columns,
            Intermediates = [],
            Split = Split.Declared,
        };

    private void Check(PlaneAxis axis)
    {
        if (axis.IsEps)
        {
            if (!HasOwnEps)
            {
                throw new InputException(
                    "nothing else in this model is slow or small, so eps stands for nothing",
                    "name two of its parameters"
                );
            }

            return;
        }

        var marked = unmarked.WithSmall(axis.Members);
        if (
            SizeChecks.Doubts(marked).FirstOrDefault(doubt => doubt.Name == axis.Name) is { } idle
            && !DependencyOrder
                .Reached(
                    unmarked.Graded.RightHandSides(),
                    name => unmarked.Definitions.FirstOrDefault(d => d.Name == name)?.Value
                )
                .Contains(axis.Name)
        )
        {
            throw new InputException(idle.Cause, idle.Remedy);
        }

        var laws = unmarked
            .Steps.Select(step => step.Rate)
            .Concat(unmarked.Species.Select(one => one.Equation).OfType<Expr>());
        if (laws.Any(law => marked.Graded.Sizes.OrderOf(law) < unmarked.Graded.Sizes.OrderOf(law)))
        {
            throw new InputException(
                $"a rate divides by '{axis.Name}', so it grows without bound as '{axis.Name}' becomes small",
                $"multiply every rate by '{axis.Name}', which changes only the unit of time, or name another parameter"
            );
        }

        At(axis == First ? new(1, 0) : new(0, 1));
    }

    private Network Graded(OrderPair orders) =>
        WithOwnEpsOfOrder(OrderOfOwnEps(orders))
            .WithSmall([
                .. First.Members.Select(name => (name, orders.First)),
                .. Second.Members.Select(name => (name, orders.Second)),
            ]);

    /// <summary>At order 0, the file's eps becomes a constant like any other.</summary>
    private Network WithOwnEpsOfOrder(int order)
    {
        if (order == 1)
        {
            return unmarked;
        }

        var held = unmarked.FreshNames().Take("held");
        var unit = order == 0 ? Expr.Symbol(held) : Expr.Power(Expr.Eps, order);
        Expr? Written(Expr? formula) => formula?.Replace(leaf => leaf.Kind == ExprKind.Eps ? unit : null);
        var network = unmarked with
        {
            Species = [.. unmarked.Species.Select(one => one with { Initial = Written(one.Initial) })],
            Parameters = [.. unmarked.Parameters.Select(one => one with { Value = Written(one.Value) })],
        };
        if (order > 0)
        {
            return network.Scaled([.. network.Species.Select(one => (Rational)one.DeclaredScale)], order);
        }

        Kinetics Law(Step step) =>
            step.Kinetics with
            {
                Expression = Expr.Power(unit, step.Order) * Written(step.Kinetics.Expression)!,
                Order = 0,
            };
        return network with
        {
            Species =
            [
                .. network.Species.Select(one =>
                    one with
                    {
                        DeclaredScale = 0,
                        Equation = Written(one.Equation),
                        Volume = Written(one.Volume),
                    }
                ),
            ],
            Parameters =
            [
                .. network.Parameters.Select(one => one with { DeclaredScale = 0 }),
                new Parameter(held) with
                {
                    Value = (Expr)network.Eps,
                },
            ],
            Definitions = [.. network.Definitions.Select(one => one with { Value = Written(one.Value)! })],
            Reactions = [.. network.Reactions.Select(one => one.WithLaws(Law))],
        };
    }
}
