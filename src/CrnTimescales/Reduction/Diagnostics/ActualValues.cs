using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>Functions of the scaled variables, as functions of the actual ones.</summary>
internal static class ActualValues
{
    /// <summary>eps^power times f. Where nothing is scaled, named roots keep their names.</summary>
    public static RationalFunction InActual(this GradedField graded, RationalFunction f, int power = 0) =>
        graded.System.SmallParameters.IsEmpty && graded.Species.All(v => graded.Variables[v].Scale == 0)
            ? f * graded.EpsTo(power)
            : graded.WithoutDummyEps(RateLaws.Unscale(graded, f) * graded.EpsTo(power));

    /// <summary>What has the sign and the zeros of f, with no power of eps as a factor.</summary>
    public static RationalFunction ActualCondition(this GradedField graded, RationalFunction f)
    {
        var (actual, eps) = (graded.InActual(f), graded.Variables.Eps);
        return actual.IsZero
            ? actual
            : actual * graded.EpsTo(actual.Denominator.LowestDegree(eps) - actual.Numerator.LowestDegree(eps));
    }
}
