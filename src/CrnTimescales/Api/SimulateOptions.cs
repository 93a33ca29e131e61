using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales;

/// <summary>The options of <c>crn simulate</c>, with the same defaults.</summary>
public sealed class SimulateOptions : WorkOptions
{
    /// <summary>The end of the run, in the model's time.</summary>
    public required double Until { get; init; }

    /// <summary>The number of rows after the first.</summary>
    public int Steps { get; init; } = SimulationOptions.DefaultSteps;

    /// <summary>Whether the times are spaced by decades, from before the fastest timescale.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>
    /// Species, parameters, definitions, conserved totals or reactions' labels. None means every species.
    /// </summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The solver's.</summary>
    public double RelativeTolerance { get; init; } = Tolerances.DefaultRelative;

    /// <summary>The solver's. Null lets it follow each species' own scale.</summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>Null runs the full model.</summary>
    public ReducedRunChoice? Reduced { get; init; }
}
