using System.Globalization;

namespace CrnTimescales.Solvers.Integration;

/// <summary>Times that differ only by rounding are one instant.</summary>
internal static class Instants
{
    private const int Roundings = 4;

    /// <summary>How far rounding may have put a time off.</summary>
    public static double Width(double time) => Roundings * (Math.BitIncrement(time) - time);

    /// <summary>The short decimal that a time stands for, if there is one: 0.1 + 0.2 is 0.3.</summary>
    public static double Rounded(double time)
    {
        var culture = CultureInfo.InvariantCulture;
        var near = double.IsFinite(time) ? double.Parse(time.ToString("E12", culture), culture) : time;
        return Math.Abs(near - time) <= Width(time) ? near : time;
    }
}
