using CrnTimescales.Reduction;

namespace CrnTimescales;

/// <summary>
/// The chain where some species have other sizes than were declared: near a degenerate equilibrium, or where they have
/// grown large. It leaves out the end products, which enter no rate.
/// </summary>
public sealed class ChangeOfScale
{
    internal ChangeOfScale(ScaleChange change)
    {
        Sizes = change.Sizes.ToDictionary(size => size.Name, size => size.Order.ToDouble());
        Offsets = change.Offsets.ToDictionary(offset => offset.Name, offset => offset.Value.ToString());
        (EpsRoot, Levels) = (change.Findings.Options.EpsRoot, SlowManifold.AllOf(change.Findings));
    }

    /// <summary>For each quantity whose size has changed, the power of eps of its actual value.</summary>
    public IReadOnlyDictionary<string, double> Sizes { get; }

    /// <summary>What each quantity stands for that is a species' distance from an equilibrium.</summary>
    public IReadOnlyDictionary<string, string> Offsets { get; }

    /// <summary>The index of a series in <see cref="Levels"/> is a power of this root of eps.</summary>
    public int EpsRoot { get; }

    /// <summary>The nested slow manifolds under these sizes, with series through the slowest leading flow.</summary>
    public IReadOnlyList<SlowManifold> Levels { get; }
}
