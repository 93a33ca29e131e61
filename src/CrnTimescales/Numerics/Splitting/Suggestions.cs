using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>A split that met the tolerance.</summary>
/// <param name="Candidate">The split and its measured error.</param>
/// <param name="Dimension">The directions that still move.</param>
/// <param name="Gap">The spectral gap after its fast modes, or NaN.</param>
/// <param name="Reactions">Those that are fast, or that carry much of a fast species' decay.</param>
internal sealed record Suggestion(Candidate Candidate, int Dimension, double Gap, ImmutableArray<string> Reactions);

/// <summary>What the search for splits finds for a network with numbers.</summary>
/// <param name="Network">The network as it was given.</param>
/// <param name="Splits">The best first.</param>
internal sealed record Suggestions(Network Network, ImmutableArray<Suggestion> Splits)
{
    /// <summary>The errors are measured from this time on.</summary>
    public double Start { get; init; }

    public double Until { get; init; }

    /// <summary>Null without events.</summary>
    public Measures.JumpMargins? Margins { get; init; }

    /// <summary>Whether the end comes from the run, and not from the user.</summary>
    public bool IsUntilChosen { get; init; }

    public double Tolerance { get; init; }

    /// <inheritdoc cref="SearchOptions.Coverage"/>
    public Ranges.Coverage Coverage { get; init; } = Ranges.Coverage.Whole;

    /// <summary>The directions in which the full model moves.</summary>
    public int Dimension { get; init; }

    /// <summary>The most modes that a spectral gap sets apart, and that gap.</summary>
    public (int Modes, double Gap)? Fast { get; init; }

    /// <summary>What judged the splits, if that was by their formulas.</summary>
    public Stepwise.FormulaTrials? Formulas { get; init; }

    /// <summary>How many reduced models were run.</summary>
    public int Tried { get; init; }

    /// <summary>Why there is no split, and what to try. Null if there is one.</summary>
    public Stop? Obstacle { get; init; }

    /// <summary>Reasons to trust the splits less than their errors suggest, as clauses.</summary>
    public ImmutableArray<string> Cautions { get; init; } = [];

    /// <summary>The first split, or else the obstacle.</summary>
    public Outcome<Suggestion> Best => Obstacle is null ? Splits[0] : Obstacle;
}
