using CrnTimescales.Expressions;

namespace CrnTimescales.Numerics.Terms;

/// <summary>Derivatives as sums of monomials, in which V/(K + S) - V·S/(K + S)² has become V·K/(K + S)².</summary>
internal sealed class LocalSlopes(LocalAlgebra algebra)
{
    private const int MostTermsOverADenominator = 60;
    private const int MostTermsMultipliedOut = 4;

    private readonly Dictionary<(Piece, Piece), Monomial[]> known = [];

    /// <summary>
    /// Short sums of positive terms are multiplied out, since the k1 of -(k1 + k2)·A may have to cancel another. So is
    /// a difference if a term then merges, as in r·(1 - x/K) - r·x/K.
    /// </summary>
    public Monomial[] Of(Expr formula, string species)
    {
        var slope = Of(algebra.Of(formula), algebra.Of(Expr.Symbol(species)).Factors[0].Piece);
        return Monomial.Collect(slope.SelectMany(term => MultipliedOut(term, slope)));
    }

    private static Monomial[] MultipliedOut(Monomial term, Monomial[] all)
    {
        var sums = term
            .Factors.Where(factor =>
                factor is { Power: 1, Piece: { Kind: ExprKind.Sum, Parts.Length: <= MostTermsMultipliedOut } }
            )
            .ToList();
        return sums.Select(sum => Array.ConvertAll(sum.Piece.Parts, part => term * Monomial.Of(sum.Piece, -1) * part))
                .FirstOrDefault(terms =>
                    terms.Any(all.Contains) || (sums.Count == 1 && terms.All(one => one.Value * term.Value >= 0))
                )
            ?? [term];
    }

    private static Monomial[] Terms(Piece piece) =>
        piece.Kind == ExprKind.Sum ? piece.Parts
        : piece is { Kind: ExprKind.Symbol, Parts: [var body] } ? [.. LocalAlgebra.Opened(body)]
        : [Monomial.Of(piece)];

    private Monomial[] Of(Monomial term, Piece variable)
    {
        var moving = term
            .Factors.Select(factor => (factor.Piece, factor.Power, Slope: Of(factor.Piece, variable)))
            .Where(factor => factor.Slope.Length > 0)
            .ToList();
        Monomial[] ByProductRule(int k, Monomial rest) =>
            Array.ConvertAll(moving[k].Slope, slope => moving[k].Power * rest * slope);
        var plain = Monomial.Collect(
            moving.SelectMany((factor, k) => ByProductRule(k, term * Monomial.Of(factor.Piece, -1)))
        );
        algebra.Budget.Spend(100L * (plain.Length + 1));
        var size = moving.Aggregate((double)plain.Length, (count, factor) => count * Terms(factor.Piece).Length);
        if (moving.Count < 2 || size > MostTermsOverADenominator)
        {
            return plain;
        }

        // The quotient rule's numerator, multiplied out, is taken if something in it cancels.
        var outside = moving.Aggregate(term, (rest, factor) => rest * Monomial.Of(factor.Piece, -1));
        var products = moving
            .SelectMany(
                (_, k) =>
                    moving
                        .Where((_, other) => other != k)
                        .Aggregate(
                            ByProductRule(k, outside),
                            (sum, factor) => Monomial.Product(sum, Terms(factor.Piece))
                        )
            )
            .ToList();
        var combined = Monomial.Collect(products);
        var cancels =
            combined.Sum(one => Math.Abs(one.Coefficient)) < products.Sum(one => Math.Abs(one.Coefficient)) - 1e-9;
        return cancels ? combined : plain;
    }

    private Monomial[] Of(Piece piece, Piece variable)
    {
        if (piece.Parts.Length == 0)
        {
            return piece == variable ? [Monomial.One] : [];
        }

        if (!known.TryGetValue((piece, variable), out var slope))
        {
            var inner = piece.Parts.Select(part => Of(part, variable)).ToList();
            known[(piece, variable)] = slope = Monomial.Collect(
                inner.SelectMany((terms, k) => terms.Length == 0 ? [] : Monomial.Product(terms, [Outer(piece, k)]))
            );
        }

        return slope;
    }

    // The derivative of a piece by one of its parts.
    private Monomial Outer(Piece piece, int part) =>
        piece switch
        {
            { Kind: ExprKind.Power, Parts: [var basis, var exponent] } => Monomial.Of(piece)
                * (part == 0 ? exponent / basis : algebra.Call(Expr.Call(Function.Log, 1), basis)),
            { Kind: ExprKind.Call, Source: { } call } => algebra.Of(
                Derivatives.Slope(call.Function, call.Arguments[0])
            ),
            _ => Monomial.One,
        };
}
