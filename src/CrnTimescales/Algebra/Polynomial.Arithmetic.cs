using System.Numerics;
using CrnTimescales.Algebra.Factoring;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Algebra.Modular;

namespace CrnTimescales.Algebra;

internal sealed partial class Polynomial
{
    // Below this, dividing is quicker than looking for a reason not to.
    private const int FilteredDivisionTerms = 24;

    private Polynomial? primitivePart;
    private BigInteger content;
    private Factorisation? factorisation;
    private UnivariateImages? images;
    private List<Polynomial>? powers;

    /// <summary>
    /// The integer that <see cref="PrimitivePart"/> is multiplied by. It has the sign of the leading coefficient.
    /// </summary>
    public BigInteger Content => PrimitivePart.IsZero ? BigInteger.Zero : content;

    /// <summary>This polynomial without its integer content, and with a positive leading coefficient.</summary>
    public Polynomial PrimitivePart
    {
        get
        {
            if (primitivePart is null)
            {
                content = Kernels.Coefficients.Content(this) * LeadingCoefficient.Sign;
                primitivePart = Kernels.Coefficients.Divide(this, content).KnownPrimitive();
            }

            return primitivePart;
        }
    }

    /// <summary>Images modulo a prime, which prove that something does not divide.</summary>
    public UnivariateImages Images => images ??= UnivariateImages.AtFixedPoint(this);

    public static Polynomial operator +(Polynomial a, Polynomial b) => a.IsZero ? b : a.Plus(BigInteger.One, b);

    public static Polynomial operator -(Polynomial a, Polynomial b) => a.Plus(BigInteger.MinusOne, b);

    public static Polynomial operator -(Polynomial a) => a * BigInteger.MinusOne;

    public static Polynomial operator *(Polynomial a, Polynomial b) =>
        a.IsOne ? b
        : b.IsOne ? a
        : ProductSum.Of(a.Ring, new Product(BigInteger.One, a, b));

    public static Polynomial operator *(Polynomial a, BigInteger scale) =>
        scale.IsOne ? a : ProductSum.Of(a.Ring, new Product(scale, a.Ring.OnePolynomial, a));

    public static Polynomial operator *(BigInteger scale, Polynomial a) => a * scale;

    /// <summary>The greatest common divisor over the integers, with a positive leading coefficient.</summary>
    public static Polynomial Gcd(Polynomial a, Polynomial b) => MultivariateGcd.Of(a, b);

    public Polynomial Pow(int exponent)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(exponent);
        Layout.CheckDegree((long)MaxDegree * exponent);
        if (exponent <= 1)
        {
            return exponent == 0 ? Ring.OnePolynomial : this;
        }

        if (TermCount <= 1)
        {
            var root = Pow(exponent / 2);
            return exponent % 2 == 0 ? root * root : root * root * this;
        }

        // For sparse polynomials, one factor at a time beats squaring. Low powers are kept, since denominators ask for
        // them again.
        const int Kept = 32;
        powers ??= [Ring.OnePolynomial, this];
        var known = Math.Min(exponent, powers.Count - 1);
        var power = powers[known];
        while (known++ < exponent)
        {
            power *= this;
            if (known <= Kept)
            {
                powers.Add(power);
            }
        }

        return power;
    }

    /// <summary>The quotient over the integers, or null if there is a remainder.</summary>
    public Polynomial? DivideExactly(Polynomial divisor)
    {
        if (divisor.IsZero)
        {
            throw new DivideByZeroException();
        }

        if (IsZero || divisor.IsOne)
        {
            return this;
        }

        return MultiplicityBound(divisor, 1) == 0 ? null : HeapDivision.Divide(this, divisor);
    }

    /// <summary>
    /// As <see cref="DivideExactly"/> for nonzero operands, where <see cref="MultiplicityBound"/> has already made
    /// success likely.
    /// </summary>
    public Polynomial? Divide(Polynomial divisor)
    {
        foreach (var variable in divisor.Variables)
        {
            if (Degree(variable) < divisor.Degree(variable))
            {
                return null;
            }
        }

        return HeapDivision.Divide(this, divisor);
    }

    /// <summary>
    /// A proved upper bound, at most the limit, on how often the divisor divides this nonzero polynomial.
    /// For a long polynomial it is nearly always exact.
    /// </summary>
    public int MultiplicityBound(Polynomial divisor, int limit)
    {
        foreach (var variable in divisor.Variables)
        {
            limit = Math.Min(limit, Degree(variable) / divisor.Degree(variable));
            if (limit == 0)
            {
                return 0;
            }
        }

        if (divisor.TermCount == 1)
        {
            return limit;
        }

        return TermCount == 1 ? 0
            : TermCount < FilteredDivisionTerms ? limit
            : Images.MultiplicityBound(divisor.Images, limit);
    }

    /// <summary>The complete factorisation over the integers. Zero has the unit 0 and no factors.</summary>
    public Factorisation Factor() => factorisation ??= Factoriser.Factor(this);

    /// <summary>Records what Gauss's lemma already says, which saves a pass over the coefficients.</summary>
    public Polynomial KnownPrimitive()
    {
        (content, primitivePart) = (BigInteger.One, this);
        return this;
    }

    private Polynomial Plus(BigInteger scale, Polynomial other) =>
        other.IsZero
            ? this
            : ProductSum.Of(
                Ring,
                new Product(BigInteger.One, Ring.OnePolynomial, this),
                new Product(scale, Ring.OnePolynomial, other)
            );
}
