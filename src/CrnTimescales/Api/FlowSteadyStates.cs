using System.Numerics;
using CrnTimescales.Networks;
using CrnTimescales.Results.Rest;

namespace CrnTimescales;

/// <summary>Whether nearby states return to a steady state, for small eps.</summary>
public enum SteadyStateStability
{
    /// <summary>They do, both along the slow manifolds and across them.</summary>
    Stable,

    /// <summary>Some leave it.</summary>
    Unstable,

    /// <summary>It is not hyperbolic, so the linearisation does not decide.</summary>
    Degenerate,
}

/// <summary>One steady state of the last flow.</summary>
public sealed class FlowSteadyState
{
    internal FlowSteadyState(FlowRest rest, Network network)
    {
        (Species, Eigenvalues) = (ManifoldFolds.Named(network, rest.State), rest.Along.Eigenvalues);
        (Stability, IsStabilityProved, FailingLevel) = (
            (SteadyStateStability)rest.Kind,
            rest.IsProved,
            rest.FailingLevel
        );
    }

    /// <summary>Each species' actual value, to leading order.</summary>
    public IReadOnlyDictionary<string, double> Species { get; }

    /// <summary>In the whole space.</summary>
    public SteadyStateStability Stability { get; }

    /// <summary>False if that was read from eigenvalues in floating point.</summary>
    public bool IsStabilityProved { get; }

    /// <summary>The slow manifold, from 1, that does not attract there; null if all do.</summary>
    public int? FailingLevel { get; }

    /// <summary>Those of the last flow, in the user's time, by falling real part.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }
}

/// <summary>The steady states of the last flow that have no negative concentration, with the file's values.</summary>
public sealed class FlowSteadyStates
{
    internal FlowSteadyStates(RestFindings found, Network network)
    {
        States = [.. found.States.Select(rest => new FlowSteadyState(rest, network))];
        (WhyIncomplete, HasContinuum) = (found.WhyIncomplete, found.HasContinuum);
        Reached = found.Reached is { } place ? States[place] : null;
    }

    /// <summary>By the rising values of the species.</summary>
    public IReadOnlyList<FlowSteadyState> States { get; }

    /// <summary>Whether it is proved that the flow has no others.</summary>
    public bool IsComplete => WhyIncomplete is null;

    /// <summary>Why there is no such proof.</summary>
    public string? WhyIncomplete { get; }

    /// <summary>Whether there are also steady states that are not isolated.</summary>
    public bool HasContinuum { get; }

    /// <summary>Of several, the one at or near which the full model was seen to settle; or null.</summary>
    public FlowSteadyState? Reached { get; }
}
