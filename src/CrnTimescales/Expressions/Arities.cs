namespace CrnTimescales.Expressions;

internal static class Arities
{
    /// <summary>How many arguments the function takes.</summary>
    public static (int Least, int Most) Arity(this Function function) =>
        function switch
        {
            Function.Pi or Function.Infinity or Function.NaN => (0, 0),
            Function.And or Function.Or or Function.Xor => (0, int.MaxValue),
            Function.Min or Function.Max or Function.Piecewise => (1, int.MaxValue),
            (>= Function.Quotient and <= Function.Geq) or Function.Delay => (2, 2),
            _ => (1, 1),
        };
}
