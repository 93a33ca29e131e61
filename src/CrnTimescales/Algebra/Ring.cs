using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra;

/// <summary>
/// A table of variables, which may grow while polynomials over it exist, and the irreducible factors met so far.
/// One thread at a time may work in a ring.
/// </summary>
internal sealed class Ring
{
    private readonly List<string> names = [];
    private readonly List<RationalFunction?> variables = [];
    private readonly HashSet<Polynomial> irreducibles = [];
    private readonly List<Polynomial> knownFactors = [];
    private readonly HashSet<Layout> layouts = [];

    public Ring(Budget budget)
    {
        Budget = budget;
        ConstantLayout = LayoutFor([], 0);
        ZeroPolynomial = new Polynomial(this, ConstantLayout, [], []);
        OnePolynomial = new Polynomial(this, ConstantLayout, [0], [1]);
        Zero = new RationalFunction(Rational.Zero, ZeroPolynomial, []);
        One = new RationalFunction(Rational.One, OnePolynomial, []);
    }

    public Budget Budget { get; }

    public int Count => names.Count;

    public RationalFunction Zero { get; }

    public RationalFunction One { get; }

    public Polynomial ZeroPolynomial { get; }

    public Polynomial OnePolynomial { get; }

    public Layout ConstantLayout { get; }

    /// <summary>The irreducible polynomials of more than one term met so far, oldest first.</summary>
    public IReadOnlyList<Polynomial> KnownFactors => knownFactors;

    public int Add(string name)
    {
        names.Add(name);
        variables.Add(null);
        return names.Count - 1;
    }

    public string Name(int variable) => names[variable];

    public RationalFunction Constant(Rational value) =>
        value.IsZero ? Zero : new RationalFunction(value, OnePolynomial, []);

    public RationalFunction Variable(int variable)
    {
        if (variables[variable] is null)
        {
            var layout = LayoutFor([variable], 1);
            variables[variable] = new RationalFunction(
                Rational.One,
                new Polynomial(this, layout, [1UL << layout.Shift(0)], [1]),
                []
            );
        }

        return variables[variable]!;
    }

    /// <summary>
    /// The one object that stands for this irreducible polynomial, so that factors compare by reference.
    /// </summary>
    public Polynomial Remember(Polynomial irreducible)
    {
        if (irreducible.TermCount == 1)
        {
            return Variable(irreducible.Variables[0]).Numerator;
        }

        if (irreducibles.TryGetValue(irreducible, out var known))
        {
            return known;
        }

        irreducibles.Add(irreducible);
        knownFactors.Add(irreducible);
        return irreducible;
    }

    public bool IsKnownFactor(Polynomial polynomial) => irreducibles.Contains(polynomial);

    /// <summary>
    /// The shared layout with the fewest words that holds these variables, which ascend, up to this degree in each.
    /// </summary>
    public Layout LayoutFor(int[] ascending, long degree)
    {
        var layout = new Layout(ascending, degree);
        if (layouts.TryGetValue(layout, out var known))
        {
            return known;
        }

        layouts.Add(layout);
        return layout;
    }
}
