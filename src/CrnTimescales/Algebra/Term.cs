using System.Numerics;

namespace CrnTimescales.Algebra;

/// <summary>
/// A term of a polynomial. Those that a polynomial hands out have ascending variables and positive exponents.
/// </summary>
internal readonly record struct Term(BigInteger Coefficient, ImmutableArray<(int Variable, int Exponent)> Powers);
