using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Symbols;

internal enum AtomKind
{
    Root,
    Power,
    Exp,
    Log,
    Sin,
    Cos,
    Arctan,
}

/// <summary>A function that is not rational, which the algebra treats as one more variable.</summary>
/// <param name="Kind">The function.</param>
/// <param name="Argument">Its argument, or the base of a root or a power.</param>
/// <param name="Exponent">For a root 1/q, and for a power a single term that is no number.</param>
internal sealed record Atom(AtomKind Kind, RationalFunction Argument, RationalFunction? Exponent = null)
{
    public bool IsPositive => Kind is AtomKind.Root or AtomKind.Power or AtomKind.Exp;

    /// <summary>Whether it fails to be smooth where its argument vanishes.</summary>
    public bool IsSingularAtZero => Kind is AtomKind.Root or AtomKind.Power or AtomKind.Log;

    public int RootDegree => (int)Exponent!.Coefficient.Denominator;

    public double Evaluate(Func<int, double> value)
    {
        var x = Argument.Evaluate(value);
        return Kind switch
        {
            AtomKind.Root or AtomKind.Power => Math.Pow(x, Exponent!.Evaluate(value)),
            AtomKind.Exp => Math.Exp(x),
            AtomKind.Log => Math.Log(x),
            AtomKind.Sin => Math.Sin(x),
            AtomKind.Cos => Math.Cos(x),
            _ => Math.Atan(x),
        };
    }
}
