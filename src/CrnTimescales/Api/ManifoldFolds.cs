using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Reduction;
using CrnTimescales.Results.Folds;

namespace CrnTimescales;

/// <summary>A fold with the network's values.</summary>
public sealed class FoldLocation
{
    internal FoldLocation(FoldPoint point, Network network) =>
        (State, IsJumpPoint) = (ManifoldFolds.Named(network, point.State), point.Kind == FoldPointKind.Jump);

    /// <summary>Each species there, to leading order.</summary>
    public IReadOnlyDictionary<string, double> State { get; }

    /// <summary>Whether it is regular, and the slow flow runs into it along an attracting branch.</summary>
    public bool IsJumpPoint { get; }
}

/// <summary>A slow arc of a singular cycle. The jump from its fold lands on the next.</summary>
public sealed class CycleArc
{
    internal CycleArc(SlowArc arc, Network network) =>
        (Landing, Fold, Duration) = (
            ManifoldFolds.Named(network, arc.Path[0]),
            ManifoldFolds.Named(network, arc.Path[^1]),
            arc.Duration
        );

    /// <summary>Each species at its start.</summary>
    public IReadOnlyDictionary<string, double> Landing { get; }

    /// <summary>Each species at its end.</summary>
    public IReadOnlyDictionary<string, double> Fold { get; }

    /// <summary>The time that the leading flow takes over it.</summary>
    public double Duration { get; }
}

/// <summary>The folds of one slow manifold, and the singular cycle through them if there is one.</summary>
public sealed class ManifoldFolds
{
    internal ManifoldFolds(FoldFindings found, Findings findings)
    {
        (Level, IsRelaxationOscillator, IsNearCanard) = (found.Number, found.IsOscillator, found.IsNearCanard);
        Equations = [.. found.Sets.Select(fold => findings.Printer!.Factored(fold.Equation).ToString())];
        Points = [.. found.Points.Select(point => new FoldLocation(point, findings.Network))];
        Cycle = [.. found.Orbit?.Cycle.Select(arc => new CycleArc(arc, findings.Network)) ?? []];
        Period = Cycle.Count > 0 ? found.Orbit!.Period : null;
        (ExactPeriod, MeasuredPeriod) = (found.Period?.ToString(), found.Measured?.Period);
    }

    /// <summary>The manifold's place in the chain, from 1.</summary>
    public int Level { get; }

    /// <summary>Expressions in its coordinates, each of which vanishes on a fold.</summary>
    public IReadOnlyList<string> Equations { get; }

    /// <summary>
    /// Those found along an explicit curve, or else those that the run comes to. None without values.
    /// </summary>
    public IReadOnlyList<FoldLocation> Points { get; }

    /// <summary>The cycle on which the run from the initial values settles as eps goes to 0. It may be empty.</summary>
    public IReadOnlyList<CycleArc> Cycle { get; }

    /// <summary>Of that cycle.</summary>
    public double? Period { get; }

    /// <summary>The same as a formula, if the integral can be done.</summary>
    public string? ExactPeriod { get; }

    /// <summary>The full model's period, if it has one.</summary>
    public double? MeasuredPeriod { get; }

    /// <summary>Whether there is a cycle, and the full model swings about as far, periodically.</summary>
    public bool IsRelaxationOscillator { get; }

    /// <summary>Whether an equilibrium lies so near a fold that the limit does not tell what the model does.</summary>
    public bool IsNearCanard { get; }

    internal static ImmutableDictionary<string, double> Named(Network network, IEnumerable<double> state) =>
        network.Species.Zip(state).ToImmutableDictionary(one => one.First.Name, one => one.Second);
}
