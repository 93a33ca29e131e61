namespace CrnTimescales.Algebra;

/// <summary>
/// Replaces variables by rational functions, all at once. One object may serve many formulas, which then share powers
/// and denominators.
/// </summary>
internal sealed class Substitution(Ring ring, IReadOnlyDictionary<int, RationalFunction> values)
{
    private readonly Dictionary<Polynomial, RationalFunction> images = [];

    /// <summary>Null if the denominator vanishes.</summary>
    public RationalFunction? TryApply(RationalFunction f)
    {
        if (Replaced(f.Variables).Count == 0)
        {
            return f;
        }

        var (kept, reciprocal) = (new List<Factor>(), ring.Constant(f.Coefficient));
        foreach (var factor in f.DenominatorFactors)
        {
            if (Replaced(factor.Base.Variables).Count == 0)
            {
                kept.Add(factor);
            }
            else if (Shared(factor.Base) is { IsZero: false } image)
            {
                reciprocal *= image.Pow(-factor.Exponent);
            }
            else
            {
                return null;
            }
        }

        return Apply(f.Numerator) * (reciprocal * new RationalFunction(1, ring.OnePolynomial, [.. kept]));
    }

    /// <summary>Collects by one replaced variable after another, as Horner's rule does.</summary>
    private RationalFunction Apply(Polynomial polynomial)
    {
        if (Replaced(polynomial.Variables) is not [var variable, ..])
        {
            return polynomial;
        }

        var sum = new FractionSum(ring);
        foreach (var (power, coefficient) in polynomial.Collect([variable]))
        {
            if (!images.TryGetValue(power, out var image))
            {
                images[power] = image = values[variable].Pow(power.Degree(variable));
            }

            sum.Add(image, image.IsZero ? image : Apply(coefficient));
        }

        return sum.Total();
    }

    private RationalFunction Shared(Polynomial polynomial) =>
        images.TryGetValue(polynomial, out var image) ? image : images[polynomial] = Apply(polynomial);

    private List<int> Replaced(ImmutableArray<int> variables)
    {
        var replaced = new List<int>();
        foreach (var variable in variables)
        {
            if (values.TryGetValue(variable, out var value) && !value.Equals(ring.Variable(variable)))
            {
                replaced.Add(variable);
            }
        }

        return replaced;
    }
}
