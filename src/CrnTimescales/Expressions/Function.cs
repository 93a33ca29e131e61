namespace CrnTimescales.Expressions;

/// <summary>
/// The functions of SBML's MathML that sums, products and powers cannot express. A reader writes the others through
/// these: a root as a power, sec as 1/cos, a logarithm to a base as a quotient. A truth value is 1 or 0, and any
/// non-zero number is true.
/// </summary>
internal enum Function
{
    Exp,
    Log,
    Abs,
    Floor,
    Ceiling,
    Factorial,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Arcsin,
    Arccos,
    Arctan,
    Arcsinh,
    Arccosh,
    Arctanh,

    // Any number of arguments.
    Min,
    Max,
    And,
    Or,
    Xor,

    // Two arguments. Quotient truncates towards zero, and Rem has the sign of the dividend.
    Quotient,
    Rem,
    Eq,
    Neq,
    Lt,
    Leq,
    Gt,
    Geq,

    Not,

    /// <summary>Value, condition, value, condition, …, and perhaps a last value for when none holds.</summary>
    Piecewise,

    /// <summary>
    /// A formula's value so long ago. Only a full run works it out: on a tape, and as a slope, it is no number.
    /// </summary>
    Delay,

    // No arguments. They are written as calls, pi(), because no name is a built-in constant.
    Pi,
    Infinity,
    NaN,
}
