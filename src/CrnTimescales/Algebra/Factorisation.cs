using System.Numerics;

namespace CrnTimescales.Algebra;

/// <summary>
/// A power of a polynomial that is irreducible over the rationals, primitive, and has a positive leading coefficient.
/// </summary>
internal readonly record struct Factor(Polynomial Base, int Exponent);

/// <summary>
/// An integer times powers of distinct irreducibles, in the order of <see cref="Polynomial.Compare"/>: variables come
/// first.
/// </summary>
internal sealed record Factorisation(BigInteger Unit, ImmutableArray<Factor> Factors);
