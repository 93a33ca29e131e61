using CrnTimescales.Reduction.Identifiability;

namespace CrnTimescales;

/// <summary>
/// What a leading flow or a rate law can tell of the constants. Conserved totals count as constants, and <c>const</c>
/// species as concentrations. "Determined" is local: finitely many other values may fit as well.
/// </summary>
public sealed class ConstantCombinations
{
    internal ConstantCombinations(Combinations found, int level = 1)
    {
        Generators = [.. found.Generators.Select(one => one.ToString())];
        (Level, IsShortest, Constants, Absent) = (level, found.IsShortest, found.Constants, found.Absent);
        (Determined, WithKnownTotals, WithVariedTotals) = (
            found.Determined,
            found.WithKnownTotals,
            found.WithVariedTotals
        );
    }

    /// <summary>The place in the chain of the manifold that the flow is on, from 1. For a rate law it is 1.</summary>
    public int Level { get; }

    /// <summary>
    /// The combinations, as infix text. No change of the constants that keeps them all changes the flow.
    /// </summary>
    public IReadOnlyList<string> Generators { get; }

    /// <summary>Whether fewer would not do. Otherwise no constant is listed as determined.</summary>
    public bool IsShortest { get; }

    /// <summary>The parameters and totals that the flow holds.</summary>
    public IReadOnlyList<string> Constants { get; }

    /// <summary>Those that it determines alone.</summary>
    public IReadOnlyList<string> Determined { get; }

    /// <summary>The further parameters that it determines once the totals are known.</summary>
    public IReadOnlyList<string> WithKnownTotals { get; }

    /// <summary>And those that need experiments at several known totals.</summary>
    public IReadOnlyList<string> WithVariedTotals { get; }

    /// <summary>The parameters of the full model that drop out altogether.</summary>
    public IReadOnlyList<string> Absent { get; }
}
