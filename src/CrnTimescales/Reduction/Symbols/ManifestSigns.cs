using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>
/// The signs that can be read off a formula, term by term, where every positive variable is above zero.
/// </summary>
internal static class ManifestSigns
{
    /// <summary>
    /// The sign that no term can go against, or 0. The polynomial may still vanish where a real variable does.
    /// </summary>
    public static int WeakSign(this VariableTable variables, Polynomial polynomial)
    {
        var sign = polynomial.IsZero ? 0 : polynomial.LeadingCoefficient.Sign;
        return polynomial.Terms.All(term =>
            term.Coefficient.Sign == sign
            && term.Powers.All(power => power.Exponent % 2 == 0 || variables[power.Variable].IsPositive)
        )
            ? sign
            : 0;
    }

    /// <summary>The strict sign, or 0 if it cannot be read off.</summary>
    public static int ManifestSign(this VariableTable variables, Polynomial polynomial) =>
        polynomial.Terms.Any(term => term.Powers.All(power => variables[power.Variable].IsPositive))
            ? variables.WeakSign(polynomial)
            : 0;

    public static int ManifestSign(this VariableTable variables, RationalFunction f) =>
        f.DenominatorFactors.Aggregate(
            f.Coefficient.Sign * variables.ManifestSign(f.Numerator),
            (sign, factor) => sign * Math.Abs(variables.ManifestSign(factor.Base))
        );

    /// <summary>Whether a polynomial of one sign keeps it on the boundary too, where species may be zero.</summary>
    public static bool NeverVanishes(this VariableTable variables, Polynomial polynomial) =>
        variables.WeakSign(polynomial) != 0
        && polynomial.Terms.Any(term => term.Powers.All(power => variables.NeverVanishes(power.Variable)));

    private static bool NeverVanishes(this VariableTable variables, int variable) =>
        variables[variable] switch
        {
            { Atom.Kind: AtomKind.Exp } => true,
            { Atom: { IsPositive: true } atom } => variables.NeverVanishes(atom.Argument.Numerator),
            var meaning => meaning.IsPositive && meaning.Role is not (Role.Species or Role.Coordinate),
        };
}
