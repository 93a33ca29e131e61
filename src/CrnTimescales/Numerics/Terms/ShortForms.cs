using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Terms;

/// <summary>Makes formulas short: drops small terms, groups the rest, and uses the model's own names.</summary>
internal sealed class ShortForms(LocalAlgebra algebra)
{
    // No more than this could be written in a line.
    private const int MostTerms = 24;

    private readonly Dictionary<(Piece, double), Monomial> trimmed = [];
    private readonly Dictionary<(Piece, int Names), Monomial> named = [];
    private readonly Dictionary<(Piece, Monomial), Monomial> cleared = [];

    /// <summary>Null if it has a coefficient that is no simple fraction.</summary>
    public static Expr? Written(Monomial formula)
    {
        var below = Enumerable
            .Range(1, 1000)
            .FirstOrDefault(q => Math.Abs((q * formula.Coefficient) - Math.Round(q * formula.Coefficient)) < 1e-9);
        if (below == 0 || Math.Abs(formula.Coefficient) is > 1e9 or (> 0 and < 1e-6))
        {
            return null;
        }

        List<Expr> factors = [new Rational((long)Math.Round(below * formula.Coefficient), below)];
        foreach (var (piece, power) in formula.Factors.OrderBy(factor => Rank(factor.Piece)))
        {
            var parts = piece.Kind == ExprKind.Symbol ? [] : piece.Parts.AsEnumerable();
            parts = piece.Kind == ExprKind.Sum ? parts.OrderByDescending(part => part.Value) : parts;
            List<Expr> written = [.. parts.Select(Written).OfType<Expr>()];
            if (written.Count < parts.Count())
            {
                return null;
            }

            var whole = piece.Kind switch
            {
                ExprKind.Sum => Expr.Sum(written),
                ExprKind.Power => Expr.Power(written[0], written[1]),
                ExprKind.Call => piece.Source!.With(written),
                ExprKind.Number => Numerals.Of(piece.Source!.Value),
                _ => piece.Source!,
            };
            factors.Add(Expr.Power(whole, power));
        }

        return Expr.Product(factors);
    }

    /// <summary>
    /// A sum without the terms that together are less than a share of it, and likewise for the sums within those that
    /// stay. Null if too many are left.
    /// </summary>
    public Monomial? Leading(Monomial[] terms, double share)
    {
        algebra.Budget.Spend(30L * terms.Length);
        var kept = terms.Where(term => double.IsFinite(term.Value)).OrderByDescending(term => term.Weight).ToList();
        var room = share * Math.Abs(kept.Sum(term => term.Value));
        while (kept.Count > 1 && (room -= kept[^1].Weight) >= 0)
        {
            kept.RemoveAt(kept.Count - 1);
        }

        if (kept.Count is 0 or > MostTerms)
        {
            return null;
        }

        // Where terms nearly cancel, each must be kept more exactly than their sum.
        var exactness = Math.Abs(kept.Sum(term => term.Value)) / kept.Sum(term => Math.Abs(term.Value));
        var inner = exactness > 0.3 ? share : share * Math.Pow(10, Math.Floor(Math.Log10(exactness)));
        return Grouped(Monomial.Collect(kept.Select(term => Trimmed(term, inner))));
    }

    /// <summary>The formula with one term dropped from one of its sums, however deep, in each way.</summary>
    public IEnumerable<Monomial> WithOneTermLess(Monomial formula) =>
        formula.Factors.SelectMany(
            factor => WithOneTermLess(factor.Piece),
            (factor, shorter) => formula * (shorter / Monomial.Of(factor.Piece)).Power(factor.Power)
        );

    /// <summary>The same value, with fractions cleared and defined names used wherever that is shorter.</summary>
    public Monomial Named(Monomial formula)
    {
        algebra.Budget.Spend(60L * formula.Factors.Length);
        formula = WithNames(formula);
        var inside = formula.Factors.Aggregate(
            formula.Coefficient * Monomial.One,
            (product, factor) => product * Named(factor.Piece).Power(factor.Power)
        );
        formula = WithNames(inside);
        while (Rearranged(formula).FirstOrDefault(other => other.Length < formula.Length) is { } shorter)
        {
            formula = shorter;
        }

        return formula;
    }

    // Constants come first, as a chemist writes them, and then the rest in the order in which the laws have them.
    private static int Rank(Piece piece) =>
        piece.Kind == ExprKind.Number ? 0
        : piece.Kind != ExprKind.Symbol ? 3
        : piece.IsSpecies ? 2
        : 1;

    private Monomial Named(Piece piece)
    {
        if (piece.Kind != ExprKind.Sum)
        {
            return Monomial.Of(piece);
        }

        // A name that is met later may shorten it further.
        var key = (piece, algebra.Defined.Count);
        return named.TryGetValue(key, out var known) ? known : named[key] = algebra.Sum(piece.Parts.Select(Named));
    }

    /// <summary>The same sum, with each term multiplied by a factor that is divided out again.</summary>
    private Monomial Cleared(Piece sum, Monomial by) =>
        cleared.TryGetValue((sum, by), out var known)
            ? known
            : cleared[(sum, by)] = algebra.Sum(sum.Parts.Select(part => part * by)) / by;

    // x·(1 + y/x) as x + y, and x·sqrt(y/x) as sqrt(x·y).
    private IEnumerable<Monomial> Rearranged(Monomial formula)
    {
        foreach (var (piece, power) in formula.Factors)
        {
            if (piece.Kind is not (ExprKind.Sum or ExprKind.Power))
            {
                continue;
            }

            algebra.Budget.Spend(100L * piece.Parts.Length);
            Monomial? rest = null;
            foreach (
                var shared in piece
                    .Parts.SelectMany(part => part.Factors)
                    .Where(factor => factor.Piece.Value > 0 && formula.PowerOf(factor.Piece) * factor.Power * power < 0)
                    .Distinct()
            )
            {
                algebra.Budget.Spend(100 + (20L * formula.Factors.Length));
                rest ??= formula * Monomial.Of(piece, -power);
                var by = Monomial.Of(shared.Piece, -Math.Sign(shared.Power));
                if (piece.Kind == ExprKind.Sum)
                {
                    yield return rest * Cleared(piece, by).Power(power);
                }
                else if (piece.Parts[1] is { Factors: [], Coefficient: 0.5 } half)
                {
                    yield return rest * (algebra.Power(piece.Parts[0] * by * by, half) / by).Power(power);
                }
            }
        }
    }

    private IEnumerable<Monomial> WithOneTermLess(Piece piece) =>
        piece.Kind switch
        {
            ExprKind.Sum => piece.Parts.SelectMany(
                (part, k) =>
                    WithOneTermLess(part)
                        .Prepend(0 * part)
                        .Select(other => algebra.Sum([.. piece.Parts[..k], other, .. piece.Parts[(k + 1)..]]))
            ),
            ExprKind.Power => WithOneTermLess(piece.Parts[0]).Select(basis => algebra.Power(basis, piece.Parts[1])),
            _ => [],
        };

    private Monomial WithNames(Monomial formula)
    {
        algebra.Budget.Spend(5L * algebra.Defined.Count);
        foreach (var name in algebra.Defined)
        {
            var body = name.Parts[0];
            if (
                body.Factors.Length > 0
                && double.IsNormal(name.Value)
                && formula.PowerOf(body.Factors[0].Piece) is not 0 and var power
            )
            {
                var times = power / body.Factors[0].Power;
                var other = formula * (Monomial.Of(name) / body).Power(times);

                // A name must not bring in what the formula does not have.
                var isWithin = body.Factors.All(factor => formula.PowerOf(factor.Piece) != 0);
                formula = isWithin && other.Length < formula.Length ? other : formula;
            }
        }

        return formula;
    }

    private Monomial Trimmed(Monomial term, double share) =>
        term.Factors.Aggregate(
            term.Coefficient * Monomial.One,
            (product, factor) => product * Trimmed(factor.Piece, share).Power(factor.Power)
        );

    private Monomial Trimmed(Piece piece, double share)
    {
        if (piece.Kind is not (ExprKind.Sum or ExprKind.Power))
        {
            return Monomial.Of(piece);
        }

        if (!trimmed.TryGetValue((piece, share), out var known))
        {
            trimmed[(piece, share)] = known =
                piece.Kind == ExprKind.Sum
                    ? Leading(piece.Parts, share) ?? Monomial.Of(piece)
                    : algebra.Power(Trimmed(piece.Parts[0], share), piece.Parts[1]);
        }

        return known;
    }

    // Takes out the factor that saves most, again and again. Equal brackets then show as a common factor.
    private Monomial Grouped(Monomial[] terms)
    {
        if (terms.Length < 3)
        {
            return algebra.Sum(terms);
        }

        algebra.Budget.Spend(200L * terms.Length);
        var (best, count) = terms
            .SelectMany(term => term.Factors, (_, factor) => (factor.Piece, Sign: Math.Sign(factor.Power)))
            .CountBy(factor => factor)
            .Where(shared => shared.Value < terms.Length)
            .OrderByDescending(shared => (shared.Value - 1) * shared.Key.Piece.Length)
            .FirstOrDefault();
        if (count < 2)
        {
            return algebra.Sum(terms);
        }

        var sides = terms.ToLookup(term => Math.Sign(term.PowerOf(best.Piece)) == best.Sign);
        return algebra.Sum([Grouped([.. sides[true]]), Grouped([.. sides[false]])]);
    }
}
