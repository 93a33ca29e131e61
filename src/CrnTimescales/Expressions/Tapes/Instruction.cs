namespace CrnTimescales.Expressions.Tapes;

/// <summary>A constant times a register. Register 0 always holds 1, so a term in it is a constant.</summary>
internal readonly record struct TapeValue(double Coefficient, int Register)
{
    public static TapeValue Zero => default;

    public static TapeValue One => new(1, 0);

    public bool IsConstant => Register == 0;

    public bool IsZero => Coefficient == 0;

    public static TapeValue Constant(double value) => new(value, 0);

    public TapeValue Times(double factor) => factor * Coefficient == 0 ? Zero : new(factor * Coefficient, Register);
}

internal enum Operation : byte
{
    /// <summary>The sum of the tape's terms A to B, in order.</summary>
    Linear,
    Multiply,
    Divide,
    Power,

    /// <summary>The <see cref="Function"/> numbered C, of A.</summary>
    Smooth,

    /// <summary>A, or the whole number that is within its rounding error.</summary>
    ToWhole,

    /// <summary>A where the truth value C is 1, B where it is 0, and a blend between.</summary>
    Select,

    // These jump. C numbers the switch that may hold the result fixed, or is -1.
    Less,
    LessOrEqual,
    Equal,
    Floor,
}

/// <summary>
/// One step of a tape. It writes the next register, and A, B and C name earlier ones unless the operation says
/// otherwise.
/// </summary>
internal readonly record struct Instruction(Operation Operation, int A, int B = 0, int C = 0)
{
    public bool Jumps => Operation >= Operation.Less;

    /// <summary>
    /// The result of any operation but <see cref="Operation.Linear"/> and <see cref="Operation.Select"/>.
    /// </summary>
    public double Apply(double a, double b) =>
        Operation switch
        {
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Power => b == 0.5 ? Math.Sqrt(a) : WholeNumbers.Power(a, b),
            Operation.ToWhole => WholeNumbers.ToWhole(a),
            Operation.Less => a < b ? 1 : 0,
            Operation.LessOrEqual => a <= b ? 1 : 0,
            Operation.Equal => a == b ? 1 : 0,
            Operation.Floor => Math.Floor(a),
            _ => Smooth((Function)C, a),
        };

    public static double Select(double truth, double a, double b) =>
        truth == 1 ? a
        : truth == 0 ? b
        : (truth * a) + ((1 - truth) * b);

    private static double Smooth(Function function, double u) =>
        function switch
        {
            Function.Exp => Math.Exp(u),
            Function.Log => Math.Log(u),
            Function.Sin => Math.Sin(u),
            Function.Cos => Math.Cos(u),
            Function.Tan => Math.Tan(u),
            Function.Sinh => Math.Sinh(u),
            Function.Cosh => Math.Cosh(u),
            Function.Tanh => Math.Tanh(u),
            Function.Arcsin => Math.Asin(u),
            Function.Arccos => Math.Acos(u),
            Function.Arctan => Math.Atan(u),
            Function.Arcsinh => Math.Asinh(u),
            Function.Arccosh => Math.Acosh(u),
            Function.Arctanh => Math.Atanh(u),
            Function.Factorial => Factorial(u),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };

    private static double Factorial(double whole)
    {
        var product = whole >= 0 ? 1 : double.NaN;
        for (var k = 2; k <= whole && double.IsFinite(product); k++)
        {
            product *= k;
        }

        return product;
    }
}
