using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

/// <summary>
/// A term as it is read aloud: a sign, the factors above the line, and those below it with their powers made positive.
/// </summary>
internal sealed record Fraction(bool IsNegative, ImmutableArray<Expr> Above, ImmutableArray<Expr> Below)
{
    // A denominator beyond this that divides a power of ten came from a decimal, and reads better as one.
    private const int LargestPlainDenominator = 99;

    public static Fraction Of(Expr term)
    {
        var size = term.Coefficient.Abs();
        var whole = IsDecimal(size);
        List<Expr> above = [whole ? size : (Rational)size.Numerator];
        List<Expr> below = [whole ? Rational.One : (Rational)size.Denominator];
        foreach (var factor in term.Factors.Where(factor => !factor.IsNumber))
        {
            if (
                factor is { Kind: ExprKind.Power, Arguments: [var basis, { IsNumber: true, Value.Sign: < 0 } exponent] }
            )
            {
                var positive = Expr.Power(basis, -exponent);
                below.AddRange(positive.Coefficient.IsOne ? positive.Factors : [positive]);
            }
            else
            {
                above.Add(factor);
            }
        }

        above.RemoveAll(factor => factor.IsOne);
        below.RemoveAll(factor => factor.IsOne);
        return new(term.Coefficient.Sign < 0, above.Count > 0 ? [.. above] : [Expr.One], [.. below]);
    }

    /// <summary>
    /// Whether a number is shown as a decimal, which is then exact. 3/512 is the result of arithmetic, and stays a
    /// fraction.
    /// </summary>
    public static bool IsDecimal(Rational value) =>
        value.Denominator > LargestPlainDenominator
        && (value.Denominator % 5).IsZero
        && Decimals.Exact(value) is not null;
}
