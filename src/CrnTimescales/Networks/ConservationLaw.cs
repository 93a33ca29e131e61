using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>A linear combination of the species' amounts that never changes.</summary>
/// <param name="Name">The total's name, such as <c>E_total</c>, which no name of the network shares.</param>
/// <param name="Weights">Coprime whole numbers, by species index.</param>
/// <param name="Scale">The lowest scale among its members: the total is of size eps^Scale.</param>
/// <param name="Expression">The sum of weight·volume·species.</param>
internal sealed record ConservationLaw(string Name, SparseWeights Weights, int Scale, Expr Expression)
{
    /// <summary>The index of the species that the total is named after.</summary>
    public int Namesake { get; init; }
}

/// <summary>A vector over the species that stores only what is not zero.</summary>
internal sealed class SparseWeights(IReadOnlyDictionary<int, Rational> entries)
{
    /// <summary>The weights that are not zero, as <see cref="Algebra.RationalMatrix"/> takes them.</summary>
    public IReadOnlyDictionary<int, Rational> Entries { get; } = entries;

    /// <summary>The indices of the members, in rising order.</summary>
    public ImmutableArray<int> Support { get; } = [.. entries.Keys.Order()];

    public bool IsNonNegative => Entries.Values.All(weight => weight.Sign > 0);

    public Rational this[int species] => Entries.GetValueOrDefault(species);
}
