using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Conservation;

/// <summary>The constant vectors along which the species' amounts move.</summary>
internal static class Directions
{
    // A product that would open into more terms stays whole. That can hide a law, and never invents one.
    private const int MostTerms = 256;

    /// <summary>One for each reaction, and for each distinct term of its yields and of the equations.</summary>
    public static IEnumerable<Dictionary<int, Rational>> Of(Network network)
    {
        var index = network
            .Species.Index()
            .Where(species => species.Item.Equation is null)
            .ToDictionary(s => s.Item.Name, s => s.Index);
        var yields = new Yields(network);
        var ofReactions = network
            .Reactions.SelectMany(reaction => yields.Of(reaction.Steps[0]))
            .Select(part =>
                part.Change.Where(change => index.ContainsKey(change.Name))
                    .ToDictionary(change => index[change.Name], change => change.Coefficient)
            );
        return index.Count == network.Species.Length ? ofReactions
            : IsOnlyHeated(network) ? ofReactions.Append(new() { [index.Count] = 1 })
            : ofReactions.Concat(OfEquations(network));
    }

    /// <summary>A vector of formulas as a sum of columns of numbers, each times a monomial of its own.</summary>
    public static List<(Dictionary<int, Rational> Column, Expr Factor)> Columns(IReadOnlyList<Expr> formulas)
    {
        var columns = new OrderedDictionary<Monomial, Dictionary<int, Rational>>();
        foreach (var (row, terms) in formulas.Fold<Dictionary<Monomial, Rational>>(Expand).Index())
        {
            foreach (var (monomial, coefficient) in terms)
            {
                columns.TryAdd(monomial, []);
                columns[monomial][row] = coefficient;
            }
        }

        return
        [
            .. columns.Select(column =>
                (column.Value, Expr.Product(column.Key.Powers.Select(power => Expr.Power(power.Key, power.Value))))
            ),
        ];
    }

    // The temperature of a gas is in no linear law, and its equation is long.
    private static bool IsOnlyHeated(Network network) =>
        network.Species is [.. var others, { Equation.IsZero: false } last]
        && last.Name == network.Gas?.Temperature
        && others.All(one => one.Equation is null);

    private static List<Dictionary<int, Rational>> OfEquations(Network network)
    {
        var definitions = network.ExpandedDefinitions();
        var variables = network.Species.Index().Where(species => species.Item.Equation is not null).ToList();
        var sides = variables
            .ConvertAll(variable => (variable.Item.Volume ?? Expr.One) * network.Graded.EquationOf(variable.Item)!)
            .Replace(leaf => leaf.Kind == ExprKind.Symbol ? definitions.GetValueOrDefault(leaf.Name) : null);
        return Columns([.. sides])
            .ConvertAll(part => part.Column.ToDictionary(entry => variables[entry.Key].Index, entry => entry.Value));
    }

    private static Dictionary<Monomial, Rational> Expand(Expr node, Dictionary<Monomial, Rational>[] operands)
    {
        switch (node.Kind)
        {
            case ExprKind.Number:
                return Collect<Monomial>([new(new([]), node.Value)]);
            case ExprKind.Sum:
                return Collect(operands.SelectMany(operand => operand));
            case ExprKind.Product when operands.Count(operand => operand.Count > 1) <= 1 || IsSmall(operands):
                return operands.Aggregate(Multiply);
            case ExprKind.Power when node.Arguments[1] is { IsNumber: true, Value: { IsInteger: true } power }:
                if (operands[0].Count == 1 && operands[0].First() is { Value.IsOne: true, Key: var basis })
                {
                    return new()
                    {
                        [new(basis.Powers.ToDictionary(entry => entry.Key, entry => entry.Value * power))] = 1,
                    };
                }

                var copies =
                    power.Sign > 0 && power <= 8
                        ? Enumerable.Repeat(operands[0], (int)power.Numerator).ToArray()
                        : null;
                return copies is not null && IsSmall(copies)
                    ? copies.Aggregate(Multiply)
                    : Atom(node.Arguments[0], power);
            default:
                return Atom(node, 1);
        }
    }

    private static Dictionary<Monomial, Rational> Atom(Expr atom, Rational power) =>
        new() { [new(new() { [atom] = power })] = 1 };

    private static bool IsSmall(Dictionary<Monomial, Rational>[] factors) =>
        factors.Aggregate(1.0, (terms, factor) => terms * factor.Count) <= MostTerms
        && factors.All(factor =>
            factor.Values.All(number => number.Numerator.GetBitLength() + number.Denominator.GetBitLength() < 4096)
        );

    private static Dictionary<Monomial, Rational> Multiply(
        Dictionary<Monomial, Rational> a,
        Dictionary<Monomial, Rational> b
    ) =>
        Collect(
            from x in a
            from y in b
            select KeyValuePair.Create(new Monomial(Collect(x.Key.Powers.Concat(y.Key.Powers))), x.Value * y.Value)
        );

    private static Dictionary<T, Rational> Collect<T>(IEnumerable<KeyValuePair<T, Rational>> entries)
        where T : notnull =>
        entries
            .AggregateBy(entry => entry.Key, Rational.Zero, (sum, entry) => sum + entry.Value)
            .Where(entry => !entry.Value.IsZero)
            .ToDictionary();

    /// <summary>A product of powers, equal to any other with the same factors in any order.</summary>
    private sealed record Monomial(Dictionary<Expr, Rational> Powers)
    {
        public bool Equals(Monomial? other) =>
            other is not null
            && Powers.Count == other.Powers.Count
            && Powers.All(entry => other.Powers.GetValueOrDefault(entry.Key) == entry.Value);

        public override int GetHashCode() =>
            Powers.Aggregate(0, (hash, entry) => hash ^ HashCode.Combine(entry.Key, entry.Value));
    }
}
