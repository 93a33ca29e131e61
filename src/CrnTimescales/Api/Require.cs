using System.Runtime.CompilerServices;

namespace CrnTimescales;

/// <summary>The checks of options at the public edge. An option that is not given passes.</summary>
internal static class Require
{
    public static void Positive(double? value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new ArgumentOutOfRangeException(name, value, "It must be a positive number.");
        }
    }

    public static void FromOneTo(int most, int? value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value ?? 1, 1, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value ?? 1, most, name);
    }
}
