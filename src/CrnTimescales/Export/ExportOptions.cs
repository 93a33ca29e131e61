using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales.Export;

/// <summary>Which reduced model to write, and what it is held to.</summary>
internal sealed record ExportOptions
{
    /// <summary>As <see cref="Numerics.Reduced.Truncation"/> counts it. Null is the default, or for a split that is searched for, the lowest that serves.</summary>
    public int? Order { get; init; }

    public int Level { get; init; } = 1;

    /// <summary>The end of the run on which the model is measured. Null leaves it unmeasured.</summary>
    public double? Until { get; init; }

    public double Tolerance { get; init; } = SearchOptions.DefaultTolerance;

    /// <summary>Whether the format can solve for the manifold in numbers.</summary>
    public bool MayBeImplicit { get; init; }

    public int OrderOrDefault => Order ?? ReducedOptions.DefaultOrder;
}
