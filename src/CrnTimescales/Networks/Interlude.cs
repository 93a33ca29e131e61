namespace CrnTimescales.Networks;

/// <summary>Says that a network is the flow between the events of the user's, which it lacks.</summary>
/// <param name="Events">Their labels.</param>
/// <param name="Changed">What they change that the flow keeps: parameters, and conserved totals.</param>
internal sealed record Interlude(ImmutableArray<string> Events, ImmutableArray<string> Changed)
{
    /// <summary>Whether it has every value that a run needs.</summary>
    public bool HasValues { get; init; }

    /// <summary>The time of the jump that gives its initial values, or null if they are the file's.</summary>
    public double? Jump { get; init; }
}
