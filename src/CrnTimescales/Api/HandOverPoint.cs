using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;

namespace CrnTimescales;

/// <summary>Where a reduced run hands over to the full model, and where it goes on.</summary>
public sealed class HandOverPoint
{
    internal HandOverPoint(HandOver found, Network network)
    {
        (Time, IsFold, ReturnTime) = (found.Time, found.IsFold, found.Return?.Time);
        State = ManifoldFolds.Named(network, found.State);
        ReturnState = found.Return is { } back ? ManifoldFolds.Named(network, back.State) : null;
        OtherSplit = [.. found.Return?.Split.Select(fast => fast.ToString()) ?? []];
    }

    /// <summary>When the full model takes over.</summary>
    public double Time { get; }

    /// <summary>Each species' value then.</summary>
    public IReadOnlyDictionary<string, double> State { get; }

    /// <summary>Whether a fold lies just ahead. Otherwise the reduction is about to fail for another reason.</summary>
    public bool IsFold { get; }

    /// <summary>When a reduced model takes over again. Null if none does.</summary>
    public double? ReturnTime { get; }

    /// <summary>Each species' value then.</summary>
    public IReadOnlyDictionary<string, double>? ReturnState { get; }

    /// <summary>That model's fast species as <c>--fast</c> takes them, or none if it has the run's own split.</summary>
    public IReadOnlyList<string> OtherSplit { get; }
}
