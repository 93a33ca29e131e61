using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

internal enum CurveShape
{
    Hyperbolic,

    /// <summary>The rate grows without bound.</summary>
    Unbounded,

    /// <summary>The rate falls back to zero.</summary>
    Inhibited,

    /// <summary>It levels off, and is no hyperbola.</summary>
    Cooperative,
}

/// <summary>Something that holds always, never, or just where one formula exceeds another.</summary>
internal sealed record Criterion(bool? IsAlways, Expr Larger, Expr Smaller);

/// <summary>The initial rate against one substrate, with the others at any fixed concentrations.</summary>
internal sealed record SubstrateCurve(string Substrate, CurveShape Shape, int Degree)
{
    private const int LargestCriterion = 40;

    /// <summary>The concentration at which the rate is greatest.</summary>
    public Expr? Optimum { get; init; }

    /// <summary>Whether the curve starts by bending upwards.</summary>
    public Criterion? Sigmoid { get; init; }

    /// <summary>Whether it passes through a maximum before it levels off.</summary>
    public Criterion? Overshoot { get; init; }

    public static SubstrateCurve Of(VariableTable variables, LawPrinter printer, RationalFunction rate, int substrate)
    {
        var (a, b) = (rate.Numerator.Coefficients(substrate), rate.Denominator.Coefficients(substrate));
        var shape =
            a.Length > b.Length ? CurveShape.Unbounded
            : a.Length < b.Length ? CurveShape.Inhibited
            : a.Length == 2 ? CurveShape.Hyperbolic
            : CurveShape.Cooperative;
        Criterion? Exceeds(Polynomial larger, Polynomial smaller)
        {
            var sign = variables.ManifestSign(larger - smaller);
            if (sign != 0 || larger.Equals(smaller))
            {
                return new(sign > 0, Expr.Zero, Expr.Zero);
            }

            return
                rate.Size <= LargestCriterion
                && variables.ManifestSign(larger) > 0
                && variables.ManifestSign(smaller) > 0
                && Fraction.Of(printer.Short((RationalFunction)larger / smaller)) is { IsNegative: false } ratio
                ? new(null, Expr.Product(ratio.Above), Expr.Product(ratio.Below))
                : null;
        }

        var isCooperative = shape == CurveShape.Cooperative;
        return new(variables.Name(substrate), shape, b.Length - 1)
        {
            Optimum = Inhibition.SquaredOptimum(rate, substrate) is { } square
                ? Expr.Sqrt(printer.Short(square))
                : null,
            Sigmoid =
                !isCooperative ? null
                : a[1].IsZero ? new(true, Expr.Zero, Expr.Zero)
                : Exceeds(a[2] * b[0], a[1] * b[1]),
            Overshoot = isCooperative && a.Length == 3 ? Exceeds(a[1] * b[2], a[2] * b[1]) : null,
        };
    }
}
