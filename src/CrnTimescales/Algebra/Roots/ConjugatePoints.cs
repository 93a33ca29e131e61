using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Roots;

/// <summary>
/// Points whose coordinates are rational functions of one number, which runs over the roots of an irreducible
/// polynomial. A polynomial vanishes at all of them or at none.
/// </summary>
/// <param name="Minimal">That polynomial.</param>
/// <param name="Root">Its variable.</param>
/// <param name="Values">Each coordinate, reduced: its numerator and each factor below are of a lower degree.</param>
internal sealed record ConjugatePoints(Polynomial Minimal, int Root, ImmutableDictionary<int, RationalFunction> Values)
{
    /// <summary>Whether a coordinate was chosen freely.</summary>
    public bool IsSample { get; init; }

    private Ring Ring => Minimal.Ring;

    public List<RealPoint> RealPoints() => RealRoot.AllOf(Minimal, Root).ConvertAll(root => new RealPoint(this, root));

    /// <summary>A function of the coordinates as a reduced one of the root. Null at a pole.</summary>
    public RationalFunction? At(RationalFunction f) => At(f, Values);

    /// <summary>A sum of products of reduced functions, reduced again.</summary>
    public RationalFunction Reduced(RationalFunction f)
    {
        // The greatest common divisors of long numbers take time that the products of terms do not show.
        var limbs = f.Numerator.LimbCount + (f.Coefficient.Denominator.GetBitLength() / 64);
        Ring.Budget.Spend(4 * limbs * limbs * f.Size);
        var excess = f.Numerator.Degree(Root) - Minimal.Degree(Root) + 1;
        return f.IsZero || excess <= 0
            ? f
            : (RationalFunction)f.Numerator.PseudoRemainder(Minimal, Root)
                * new RationalFunction(
                    f.Coefficient / ((Rational)Minimal.LeadingCoefficient).Pow(excess),
                    Ring.OnePolynomial,
                    f.DenominatorFactors
                );
    }

    /// <summary>
    /// The points with one more coordinate, a root of an equation whose leading coefficient is not zero.
    /// </summary>
    /// <param name="equation">In that coordinate and the known ones.</param>
    /// <param name="variable">The new coordinate.</param>
    /// <param name="spare">A variable that is in no other use.</param>
    public IEnumerable<ConjugatePoints> Extended(Polynomial equation, int variable, int spare)
    {
        var coefficients = equation.Coefficients(variable).Select(c => At(c)!).ToList();
        if (coefficients is [var constant, var slope])
        {
            return [this with { Values = Values.Add(variable, Reduced(-constant / slope)) }];
        }

        // The norm is the product of s - x - c·t over all solutions (x, t). Each of its factors is one set of
        // conjugates, for which s = x + c·t serves as the root, and the slopes by s and by c give t.
        var (s, c, t) = (Ring.Variable(variable), Ring.Variable(spare), Ring.Variable(Root));
        var sheared = RationalFunction.Sum(Ring, coefficients.Select((one, i) => one * (s - (c * t)).Pow(i))).Numerator;
        var norm = sheared.Contains(Root) ? Minimal.Resultant(sheared, Root) : sheared;
        return norm.Factor().Factors.Select(factor => WithRootOf(factor.Base, variable, spare));
    }

    private ConjugatePoints WithRootOf(Polynomial norm, int variable, int spare)
    {
        for (var shear = 0; ; shear++)
        {
            var chosen = new Dictionary<int, RationalFunction>
            {
                [variable] = Ring.Variable(Root),
                [spare] = Ring.Constant(shear),
            };
            if (((RationalFunction)norm).TrySubstitute(chosen)!.Numerator.Factor().Factors is not [(var minimal, 1)])
            {
                continue;
            }

            var next = this with { Minimal = minimal };
            var old = next.Reduced(
                -next.At(norm.Derivative(spare), chosen)! / next.At(norm.Derivative(variable), chosen)!
            );
            var change = new Dictionary<int, RationalFunction> { [Root] = old };
            return next with
            {
                Values = Values
                    .ToImmutableDictionary(pair => pair.Key, pair => next.At(pair.Value, change)!)
                    .Add(variable, next.Reduced(Ring.Variable(Root) - (Ring.Constant(shear) * old))),
            };
        }
    }

    private RationalFunction? At(RationalFunction f, IReadOnlyDictionary<int, RationalFunction> values)
    {
        RationalFunction Image(Polynomial part) => Reduced(((RationalFunction)part).TrySubstitute(values)!);
        var value = Image(f.Numerator) * f.Coefficient;
        foreach (var (factor, exponent) in f.DenominatorFactors)
        {
            if (Image(factor) is not { IsZero: false } below)
            {
                return null;
            }

            value = Reduced(value * (Ring.One / below).Pow(exponent));
        }

        return value;
    }
}
