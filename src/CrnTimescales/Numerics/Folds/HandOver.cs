using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Folds;

/// <summary>Where a reduced run leaves its manifold to the full model.</summary>
/// <param name="Time">When.</param>
/// <param name="State">The full model's first state.</param>
/// <param name="Cause">What would have stopped the reduced run soon after.</param>
/// <param name="IsFold">Whether the manifold ends in a fold there.</param>
internal sealed record HandOver(double Time, ImmutableArray<double> State, BreakdownCause Cause, bool IsFold)
{
    /// <summary>
    /// Whether the full model was run over the reduced stretch too, since the reduced state would not do as its start.
    /// </summary>
    public bool IsRerun { get; init; }

    /// <summary>Null if the full model runs to the end.</summary>
    public Resumption? Return { get; init; }

    /// <summary>The middle of the jump at a fold.</summary>
    public Crossing? Jump { get; init; }

    /// <summary>Why, as a phrase that follows a verb.</summary>
    public string Reason =>
        IsFold
            ? "just before a fold"
            : Cause switch
            {
                BreakdownCause.SeriesFails => "where the series fails",
                BreakdownCause.Lost => "where the slow manifold is lost",
                _ => "where the slow manifold loses its attraction",
            };
}

/// <summary>Where a reduced model takes over again.</summary>
/// <param name="Time">When.</param>
/// <param name="State">The full model's last state.</param>
/// <param name="Split">The fast species of another split, or none for the run's own.</param>
/// <param name="IsAsSmall">Whether that model has no more dimensions than the first.</param>
internal sealed record Resumption(
    double Time,
    ImmutableArray<double> State,
    ImmutableArray<FastSpecies> Split,
    bool IsAsSmall
);

/// <summary>Which parts of a run were the reduced model's.</summary>
/// <param name="Start">When it first took over.</param>
/// <param name="Until">How far the run got.</param>
/// <param name="All">In the order of time.</param>
internal sealed record HandOvers(double Start, double Until, ImmutableArray<HandOver> All)
{
    /// <summary>A run of which less is reduced is no reduction.</summary>
    public const double LeastShare = 0.5;

    /// <summary>What the full model has run after events.</summary>
    public CrossedLayers Layers { get; init; }

    /// <summary>The share of the run's time for which a reduced model gives the state.</summary>
    public double ReducedShare => Share((_, _) => true);

    /// <summary>The same without what was run twice, and without the splits that remove less than the first.</summary>
    public double SavedShare => Share((from, to) => from?.IsAsSmall != false && to?.IsRerun != true);

    public int Folds => All.Count(one => one.IsFold);

    public bool IsMostlyFull => (!All.IsEmpty || Layers.Count > 0) && ReducedShare < LeastShare;

    /// <summary>The count and the share, as a clause.</summary>
    public string Summary =>
        "the run hands over to the full model "
        + (All.Length + Layers.Count == 1 ? "once" : $"{Figures.Count(All.Length + Layers.Count)} times")
        + (
            Layers.Count > 0 && All.IsEmpty ? ", to cross the layer after an event"
            : Layers.Count > 0 ? $" ({Figures.Count(Layers.Count)} after an event, {Figures.Count(Folds)} at a fold)"
            : Folds == 0 ? ""
            : Folds < All.Length ? $" ({Figures.Count(Folds)} at a fold)"
            : Folds == 1 ? ", to jump at a fold"
            : ", to jump at folds"
        )
        + $", and is reduced for {Figures.Count((long)(100 * ReducedShare))}% of its time";

    private double Share(Func<Resumption?, HandOver?, bool> counts)
    {
        var (sum, from, last) = (0.0, Start, (Resumption?)null);
        foreach (var next in All)
        {
            sum += counts(last, next) ? next.Time - from : 0;
            (from, last) = (next.Return?.Time ?? Until, next.Return);
        }

        return Math.Max(0, sum + (counts(last, null) ? Math.Max(0, Until - from) : 0) - Layers.Time) / Until;
    }
}
