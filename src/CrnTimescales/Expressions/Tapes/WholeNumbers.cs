namespace CrnTimescales.Expressions.Tapes;

/// <summary>
/// log(1000)/log(10) and 1000^(1/3) are whole numbers that rounding leaves just short, where a floor or a comparison
/// would be out by one. A result that is within its own rounding error of a whole number is taken for it.
/// </summary>
internal static class WholeNumbers
{
    public const double Unit = 2.3e-16;

    // Beyond this a few rounding errors are no longer a negligible share of 1.
    private const double Largest = 1e12;

    /// <summary>The nearest whole number, if the value is within so many rounding errors of it.</summary>
    public static double ToWhole(double value, double errors = 1.5) =>
        Math.Round(value) is var whole
        && Math.Abs(value - whole) <= errors * Unit * Math.Abs(whole)
        && Math.Abs(whole) < Largest
            ? whole
            : value;

    /// <summary>The error in an exponent such as 1/3 is multiplied by the logarithm of the result.</summary>
    public static double Power(double basis, double exponent)
    {
        var result = Math.Pow(basis, exponent);
        return result > 1.5 && !double.IsInteger(exponent) ? ToWhole(result, 1 + (Math.ILogB(result) / 2.0)) : result;
    }

    /// <summary>A function of a constant, such as sin(pi/6) or exp(log(3)), whose argument has been rounded.</summary>
    public static double OfConstant(Function function, double argument, double result) =>
        function switch
        {
            Function.Exp when argument > 0.5 => ToWhole(result, 1 + argument),
            Function.Sin
            or Function.Cos
            or Function.Tan
                when Math.Abs(argument) is > 0.5 and < 1e6
                    && Math.Abs(result - (Math.Round(2 * result) / 2)) <= 2 * Unit * Math.Abs(argument) => (
                Math.Round(2 * result) / 2
            ) + 0.0,
            _ => result,
        };
}
