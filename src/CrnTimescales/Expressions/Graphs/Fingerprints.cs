using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions.Graphs;

/// <summary>
/// Values at one random point modulo a prime of 62 bits, where a function that is not rational gives a random value for
/// each argument. By Schwartz and Zippel's lemma, two rational functions of degree d that differ there agree with a
/// chance of about d in 10^18.
/// </summary>
/// <param name="meaningOf">What a symbol stands for, or null if it is a variable.</param>
/// <param name="revisionOf">A number that changes whenever a meaning does.</param>
internal sealed class Fingerprints(Func<Expr, Expr?> meaningOf, Func<int> revisionOf)
{
    private readonly Modulus prime = new(Modulus.FirstPrime);
    private readonly Dictionary<Expr, ulong> leaves = [];
    private readonly Dictionary<Expr, ulong> known = [];
    private int revision;

    public ulong Of(Expr node)
    {
        if (revision != revisionOf())
        {
            known.Clear();
            revision = revisionOf();
        }

        return known.TryGetValue(node, out var print) ? print : known[node] = Compute(node);
    }

    /// <summary>That of a product, which need not be built or remembered.</summary>
    public ulong OfProduct(IEnumerable<Expr> factors) =>
        factors.Aggregate(1UL, (product, factor) => prime.Multiply(product, Of(factor)));

    private ulong Compute(Expr node)
    {
        switch (node.Kind)
        {
            case ExprKind.Number:
                return prime.Multiply(
                    prime.Reduce(node.Value.Numerator),
                    node.Value.IsInteger ? 1 : prime.Inverse(prime.Reduce(node.Value.Denominator))
                );
            case ExprKind.Sum:
                return node.Arguments.Aggregate(0UL, (sum, term) => prime.Add(sum, Of(term)));
            case ExprKind.Product:
                return OfProduct(node.Arguments);
            case ExprKind.Power
                when ExprGraph.WholeNumber(node.Arguments[1]) is { } whole
                    && Of(node.Arguments[0]) is var basis
                    && (basis != 0 || whole > 0):
                return prime.Pow(whole > 0 ? basis : prime.Inverse(basis), (ulong)Math.Abs(whole));
            case ExprKind.Power or ExprKind.Call:
                var seed = (1UL << 63) + (node.Kind == ExprKind.Call ? 1 + (ulong)node.Function : 0);
                return node.Arguments.Aggregate(
                        SplitMix.At(seed),
                        (mixed, argument) => SplitMix.At(mixed + Of(argument))
                    ) % prime.Value;
            default:
                return meaningOf(node) is { } meaning ? Of(meaning)
                    : leaves.TryGetValue(node, out var value) ? value
                    : leaves[node] = SplitMix.At((ulong)leaves.Count + 1) % prime.Value;
        }
    }
}
