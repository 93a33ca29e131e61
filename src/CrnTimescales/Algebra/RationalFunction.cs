using System.Numerics;
using System.Text;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra;

/// <summary>
/// An immutable quotient in canonical form: a rational number, times a primitive numerator with a positive leading
/// coefficient, over powers of irreducibles that do not divide it. So arithmetic needs trial divisions and no GCD, and
/// only a division has to factor.
/// </summary>
internal sealed class RationalFunction : IEquatable<RationalFunction>
{
    private Polynomial? denominator;
    private ImmutableArray<int> variables;

    /// <summary>Takes parts that are already in canonical form, with factors that the ring has remembered.</summary>
    public RationalFunction(Rational coefficient, Polynomial numerator, ImmutableArray<Factor> denominatorFactors) =>
        (Coefficient, Numerator, DenominatorFactors) = (coefficient, numerator.KnownPrimitive(), denominatorFactors);

    public Ring Ring => Numerator.Ring;

    public Rational Coefficient { get; }

    public Polynomial Numerator { get; }

    /// <summary>In the order of <see cref="Polynomial.Compare"/>.</summary>
    public ImmutableArray<Factor> DenominatorFactors { get; }

    public Polynomial Denominator => denominator ??= FactorLists.Expand(Ring, DenominatorFactors);

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => IsConstant && Coefficient.IsOne;

    public bool IsConstant => DenominatorFactors.IsEmpty && Numerator.IsConstant;

    /// <summary>The terms of the numerator and of the denominator's factors.</summary>
    public int Size
    {
        get
        {
            var size = Numerator.TermCount;
            foreach (var factor in DenominatorFactors)
            {
                size += factor.Base.TermCount;
            }

            return size;
        }
    }

    /// <summary>The variables that occur, ascending.</summary>
    public ImmutableArray<int> Variables
    {
        get
        {
            if (variables.IsDefault)
            {
                var union = Numerator.Variables.AsSpan().ToArray();
                foreach (var factor in DenominatorFactors)
                {
                    union = Layout.Union(union, factor.Base.Variables.AsSpan());
                }

                variables = ImmutableArray.Create(union);
            }

            return variables;
        }
    }

    public static implicit operator RationalFunction(Polynomial polynomial) =>
        new(polynomial.Content, polynomial.PrimitivePart, []);

    public static RationalFunction operator -(RationalFunction a) => a * -Rational.One;

    public static RationalFunction operator +(RationalFunction a, RationalFunction b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : Sum(a.Ring, [a, b]);

    public static RationalFunction operator -(RationalFunction a, RationalFunction b) => a + -b;

    public static RationalFunction operator *(Rational scale, RationalFunction a) => a * scale;

    public static RationalFunction operator *(RationalFunction a, Rational scale) =>
        a.IsZero || scale.IsZero ? a.Ring.Zero
        : scale.IsOne ? a
        : new(Checked(a.Coefficient * scale), a.Numerator, a.DenominatorFactors);

    public static RationalFunction operator *(RationalFunction a, RationalFunction b)
    {
        if (a.IsConstant || b.IsConstant)
        {
            return a.IsConstant ? b * a.Coefficient : a * b.Coefficient;
        }

        // Cancelling crosswise first keeps the product small, and leaves it in lowest terms.
        var (left, right) = (a.Numerator, b.Numerator);
        var leftBelow = FactorLists.Cancel(
            ref right,
            a.DenominatorFactors,
            factor => !FactorLists.Contains(b.DenominatorFactors, factor)
        );
        var rightBelow = FactorLists.Cancel(
            ref left,
            b.DenominatorFactors,
            factor => !FactorLists.Contains(a.DenominatorFactors, factor)
        );
        return new RationalFunction(
            Checked(a.Coefficient * b.Coefficient),
            left * right,
            FactorLists.Multiply(leftBelow, rightBelow)
        );
    }

    public static RationalFunction operator /(RationalFunction a, RationalFunction b)
    {
        if (b.IsZero)
        {
            throw new DivideByZeroException();
        }

        if (a.IsZero)
        {
            return a;
        }

        // Factors that both denominators share are dropped before the divisor's is expanded.
        var above = FactorLists.Excess(b.DenominatorFactors, a.DenominatorFactors);
        var below = FactorLists.Excess(a.DenominatorFactors, b.DenominatorFactors);
        var equal = a.Numerator.Equals(b.Numerator);
        var numerator = equal ? a.Ring.OnePolynomial : a.Numerator;
        var divisors = equal ? [] : FactorLists.Cancel(ref numerator, b.Numerator.Factor().Factors, _ => true);
        var coefficient = Checked(a.Coefficient / b.Coefficient);
        return new RationalFunction(
            coefficient,
            numerator * FactorLists.Expand(a.Ring, above),
            FactorLists.Multiply(below, divisors)
        );
    }

    public static RationalFunction Sum(Ring ring, IEnumerable<RationalFunction> terms)
    {
        var sum = new FractionSum(ring);
        foreach (var term in terms)
        {
            sum.Add(term);
        }

        return sum.Total();
    }

    public static RationalFunction SumOfProducts(Ring ring, IEnumerable<(RationalFunction, RationalFunction)> products)
    {
        var sum = new FractionSum(ring);
        foreach (var (a, b) in products)
        {
            sum.Add(a, b);
        }

        return sum.Total();
    }

    public bool Contains(int variable) => Variables.AsSpan().Contains(variable);

    public RationalFunction Pow(int exponent)
    {
        if (exponent is 0 or 1)
        {
            return exponent == 0 ? Ring.One : this;
        }

        Layout.CheckDegree(Math.Abs((long)exponent));
        if (exponent < 0)
        {
            return (Ring.One / this).Pow(-exponent);
        }

        Coefficients.CheckLength((Length(Coefficient) - 1) * exponent);
        return new RationalFunction(
            Coefficient.Pow(exponent),
            Numerator.Pow(exponent),
            FactorLists.Pow(DenominatorFactors, exponent)
        );
    }

    public RationalFunction Derivative(int variable)
    {
        if (!Contains(variable))
        {
            return Ring.Zero;
        }

        // With P the product of the factors f that hold the variable, (N/D)' = (N'·P - N·Σ e·f'·P/f) / (D·P), and no
        // such f cancels.
        var (product, weighted, raised) = (
            Ring.OnePolynomial,
            Ring.ZeroPolynomial,
            DenominatorFactors.AsSpan().ToArray()
        );
        for (var i = 0; i < raised.Length; i++)
        {
            var (factor, exponent) = raised[i];
            if (factor.Contains(variable))
            {
                weighted = ProductSum.Of(
                    Ring,
                    new Product(BigInteger.One, weighted, factor),
                    new Product(exponent, product, factor.Derivative(variable))
                );
                product *= factor;
                raised[i] = new Factor(factor, exponent + 1);
            }
        }

        var derivative = Numerator.Derivative(variable);
        var top = weighted.IsZero
            ? derivative
            : ProductSum.Of(
                Ring,
                new Product(BigInteger.One, derivative, product),
                new Product(BigInteger.MinusOne, Numerator, weighted)
            );
        var numerator = top.PrimitivePart;
        var below = FactorLists.Cancel(
            ref numerator,
            ImmutableArray.Create(raised),
            factor => !factor.Contains(variable)
        );
        return new RationalFunction(Coefficient * top.Content, numerator, below);
    }

    /// <summary>Replaces the variables all at once. Null if the denominator vanishes.</summary>
    public RationalFunction? TrySubstitute(IReadOnlyDictionary<int, RationalFunction> values) =>
        new Substitution(Ring, values).TryApply(this);

    public double Evaluate(Func<int, double> value)
    {
        var result = ScaledDouble.Of(Coefficient) * ScaledDouble.Evaluate(Numerator, value);
        foreach (var (factor, exponent) in DenominatorFactors)
        {
            result /= ScaledDouble.Evaluate(factor, value).Pow(exponent);
        }

        return result.ToDouble();
    }

    /// <summary>The value modulo an odd prime below 2^62, or null if a denominator vanishes there.</summary>
    public ulong? EvaluateModulo(ulong prime, Func<int, ulong> value)
    {
        var modulus = new Modulus(prime);
        var bottom = modulus.Reduce(Coefficient.Denominator);
        foreach (var (factor, exponent) in DenominatorFactors)
        {
            bottom = modulus.Multiply(bottom, modulus.Pow(TermValues.Sum(factor, modulus, value), (ulong)exponent));
        }

        var top = modulus.Multiply(modulus.Reduce(Coefficient.Numerator), TermValues.Sum(Numerator, modulus, value));
        return bottom == 0 ? null : modulus.Multiply(top, modulus.Inverse(bottom));
    }

    /// <summary>
    /// Writes infix: the expanded numerator over the factored denominator. Each variable must be spelt as an atom.
    /// </summary>
    public void AppendTo(StringBuilder text, Func<int, string> spell) =>
        new InfixWriter(piece => text.Append(piece), spell).Write(this);

    public bool Equals(RationalFunction? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && Coefficient == other.Coefficient
            && Numerator.Equals(other.Numerator)
            && FactorLists.AreEqual(DenominatorFactors, other.DenominatorFactors)
        );

    public override bool Equals(object? obj) => Equals(obj as RationalFunction);

    public override int GetHashCode()
    {
        var hash = Numerator.GetHashCode() * 31 + Coefficient.Numerator.GetHashCode();
        foreach (var (factor, exponent) in DenominatorFactors)
        {
            hash = (hash * 31 + factor.GetHashCode()) * 31 + exponent;
        }

        return hash;
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        AppendTo(text, Ring.Name);
        return text.ToString();
    }

    private static long Length(Rational value) =>
        Math.Max(value.Numerator.GetBitLength(), value.Denominator.GetBitLength());

    private static Rational Checked(Rational value)
    {
        Coefficients.CheckLength(Length(value));
        return value;
    }
}
