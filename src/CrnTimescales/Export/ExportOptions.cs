using CrnTimescales.Language;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Export;

/// <summary>Which reduced model to write, and what it is held to.</summary>
internal sealed record ExportOptions
{
    /// <summary>
    /// As <see cref="Numerics.Reduced.Truncation"/> counts it. Null is the default, or for a split that is searched
    /// for, that of the shortest model.
    /// </summary>
    public int? Order { get; init; }

    public int Level { get; init; } = 1;

    /// <summary>The end of the run on which the model is measured. Null leaves it unmeasured.</summary>
    public double? Until { get; init; }

    public double Tolerance { get; init; } = SearchOptions.DefaultTolerance;

    /// <summary>The ranges and the species over which the tolerance must be met.</summary>
    public Coverage Coverage { get; init; } = Coverage.Whole;

    /// <inheritdoc cref="SearchOptions.FitsWeights"/>
    public bool FitsWeights { get; init; }

    /// <summary>Whether the format can solve for the manifold in numbers.</summary>
    public bool MayBeImplicit { get; init; }

    /// <summary>Whether it does so by algebraic rules, in .crn or SBML.</summary>
    public bool WritesRules { get; init; }

    /// <summary>Whether it holds only a gas's species and reactions, in units of its own.</summary>
    public bool IsMechanism { get; init; }

    /// <summary>Null for code. Any other file must be one that our own readers take back, with room to spare.</summary>
    public FileLimits? FileLimits =>
        MayBeImplicit && !WritesRules
            ? null
            : new(
                SbmlLimits.Stoichiometry,
                Limits.ExpandedSizeOfFile / 2,
                Limits.ExpandedSize / 2,
                2 * Limits.ExpandedDepth / 3,
                Limits.Degree,
                WritesRules ? Networks.AlgebraicRule.Most : 0
            );

    public int OrderOrDefault => Order ?? ReducedOptions.DefaultOrder;
}
