namespace CrnTimescales;

/// <summary>One execution of an event in a run.</summary>
public sealed class EventFiring
{
    internal EventFiring(string label, double time) => (Label, Time) = (label, time);

    /// <summary>The event's label, as in <see cref="ReactionNetwork.Events"/>.</summary>
    public string Label { get; }

    /// <summary>When it set its values, which is after any delay.</summary>
    public double Time { get; }
}
