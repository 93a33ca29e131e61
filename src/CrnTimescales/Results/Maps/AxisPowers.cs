using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Maps;

/// <summary>
/// How a formula grows with one quantity: as its power Low where it is small, and High where it is large.
/// </summary>
/// <param name="Low">The power where it is small.</param>
/// <param name="High">The power where it is large.</param>
/// <param name="IsMixed">Whether the formula is anything but one power times a function of the rest.</param>
internal readonly record struct PowerRange(Rational Low, Rational High, bool IsMixed)
{
    public static PowerRange operator +(PowerRange a, PowerRange b) =>
        new(a.Low + b.Low, a.High + b.High, a.IsMixed || b.IsMixed);

    public static PowerRange operator *(Rational power, PowerRange a) => new(power * a.Low, power * a.High, a.IsMixed);

    /// <summary>That of a sum, or of a vector.</summary>
    public static PowerRange Spanning(IEnumerable<PowerRange> parts) =>
        parts
            .DefaultIfEmpty()
            .Aggregate(
                (a, b) =>
                    new(
                        a.Low < b.Low ? a.Low : b.Low,
                        a.High > b.High ? a.High : b.High,
                        a.IsMixed || b.IsMixed || a.Low != b.Low
                    )
            );
}

/// <summary>
/// Reads the power of one small quantity in the formulas of an analysis. A scaled parameter keeps its name, so terms
/// that have the same order of eps can still be told apart.
/// </summary>
internal sealed class AxisPowers(GradedField graded, PlaneAxis axis)
{
    private static readonly PowerRange Once = new(1, 1, false);

    private readonly Dictionary<int, PowerRange> known = [];

    /// <summary>That of the rate at which a field changes its variables.</summary>
    public PowerRange OfField(IEnumerable<int> variables, IEnumerable<RationalFunction> rates) =>
        PowerRange.Spanning(
            variables.Zip(rates).Where(row => !row.Second.IsZero).Select(row => Of(row.Second) + -1 * Of(row.First))
        );

    public PowerRange Of(Term term) =>
        term.Powers.Aggregate(default(PowerRange), (sum, one) => sum + one.Exponent * Of(one.Variable));

    private PowerRange Of(RationalFunction f) =>
        f.DenominatorFactors.Aggregate(Of(f.Numerator), (sum, factor) => sum + -factor.Exponent * Of(factor.Base));

    private PowerRange Of(Polynomial polynomial) => PowerRange.Spanning(polynomial.Terms.Select(Of));

    private PowerRange Of(int variable) =>
        known.TryGetValue(variable, out var range) ? range : known[variable] = Read(variable);

    private PowerRange Read(int variable) =>
        graded.Variables[variable] switch
        {
            { RootOf: var (radicand, degree) } => new Rational(1, degree) * Of(radicand),
            { Atom: { Kind: AtomKind.Root } root } => root.Exponent!.Coefficient * Of(root.Argument),
            { Atom: { } atom } => new(
                0,
                0,
                Of(atom.Argument) != default || (atom.Exponent is { } exponent && Of(exponent) != default)
            ),
            { Role: Role.Total } => OfTotal(graded.Totals.First(total => total.Variable == variable)),
            { Role: Role.Parameter or Role.Species } when axis.Members.Contains(graded.Variables.Name(variable)) =>
                Once,
            _ => default,
        };

    private PowerRange OfTotal(Total total) =>
        PowerRange.Spanning(
            graded.Species.Zip(total.At(0)).Where(one => !one.Second.IsZero).Select(one => Of(one.First))
        );
}
