using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>How closely a formula's value is known, from the best.</summary>
internal enum CheckPrecision
{
    Exact,

    /// <summary>With roots or limits.</summary>
    FortyDigits,

    /// <summary>With functions such as exp, which are taken in doubles.</summary>
    NineDigits,
}

/// <summary>A formula's value, with the size of the terms that it came from.</summary>
internal sealed record PointValue(Rational Value, double Size, CheckPrecision Precision)
{
    public bool Vanishes =>
        Value.IsZero
        || (
            Precision != CheckPrecision.Exact
            && Math.Abs(Value.ToDouble()) <= Size * (Precision == CheckPrecision.FortyDigits ? 1e-40 : 1e-9)
        );
}

/// <summary>
/// Evaluates printed formulas in fractions, with a seeded positive number for each name, and 1 for eps. It uses no
/// polynomial, and so shares no arithmetic with the solver.
/// </summary>
internal sealed class ExactPoint(int seed, Budget budget)
{
    private const int RootBits = 256;
    private const int HighestRoot = 24;
    private const int NameBits = 22;
    private const int WorkPerNode = 300;

    private readonly Dictionary<Expr, PointValue?> known = [];
    private ulong drawn = (ulong)seed << 32;

    /// <summary>Null where it has no real value.</summary>
    public PointValue? Of(Expr formula)
    {
        foreach (var node in formula.Nodes().Where(node => !known.ContainsKey(node)))
        {
            budget.Spend(WorkPerNode);
            var operands = node.Arguments.Select(one => known[one]).OfType<PointValue>().ToList();
            known[node] = operands.Count < node.Arguments.Length ? null : Combine(node, operands);
        }

        return known[formula];
    }

    private PointValue? Combine(Expr node, List<PointValue> operands)
    {
        var precision = operands.Select(one => one.Precision).DefaultIfEmpty().Max();
        PointValue Of(Rational value, CheckPrecision own = CheckPrecision.Exact) =>
            new(value, Math.Abs(value.ToDouble()), own > precision ? own : precision);
        return (node.Kind, operands) switch
        {
            (ExprKind.Number, _) => Of(node.Value),
            (ExprKind.Eps, _) => Of(1),
            (ExprKind.Symbol, _) => Of(Draw()),
            (ExprKind.Sum, _) => operands.Aggregate((a, b) => new(a.Value + b.Value, a.Size + b.Size, precision)),
            (ExprKind.Product, _) => operands.Aggregate((a, b) => new(a.Value * b.Value, a.Size * b.Size, precision)),
            (ExprKind.Power, [var basis, { Value: var power }])
                when node.Arguments[1].IsNumber && power.Denominator <= HighestRoot => (
                basis.Vanishes && power.Sign < 0
            ) || (basis.Value.Sign < 0 && !power.IsInteger)
                ? null
            : power.IsInteger ? Of(basis.Value.Pow((int)power.Numerator))
            : Of(Root(basis.Value, (int)power.Denominator).Pow((int)power.Numerator), CheckPrecision.FortyDigits),
            _ => InDoubles(node, operands) is { IsDefined: true } rounded
                ? Of(Rational.FromDouble(rounded.Real), CheckPrecision.NineDigits)
                : null,
        };
    }

    /// <summary>Between 1/4 and 17/4.</summary>
    private Rational Draw() =>
        new((SplitMix.At(drawn++) >> (64 - NameBits)) + (1UL << (NameBits - 4)), 1L << (NameBits - 2));

    private static Rounded InDoubles(Expr node, List<PointValue> operands)
    {
        var names = operands.Select((_, i) => new string('x', i + 1)).ToList();
        return Jet<Rounded>.Evaluate(
            [node.With(names.ConvertAll(Expr.Symbol))],
            1,
            name => Jet<Rounded>.Constant(1, Rounded.From(operands[names.IndexOf(name)].Value))
        )[0][0];
    }

    /// <summary>Newton's method on whole numbers, from above.</summary>
    private static Rational Root(Rational x, int degree)
    {
        var n = (x.Numerator * BigInteger.Pow(x.Denominator, degree - 1)) << (degree * RootBits);
        var root = n.IsZero ? n : BigInteger.One << (int)((n.GetBitLength() / degree) + 1);
        while (
            !root.IsZero
            && (((degree - 1) * root) + (n / BigInteger.Pow(root, degree - 1))) / degree is var next
            && next < root
        )
        {
            root = next;
        }

        return new(root, x.Denominator << RootBits);
    }
}
