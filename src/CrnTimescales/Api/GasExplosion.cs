using CrnTimescales.Numerics.Ladders;

namespace CrnTimescales;

/// <summary>The mode of a gas that grows fastest, at one time of its run.</summary>
public sealed class ExplosivePoint
{
    internal ExplosivePoint(GasMoment at, ExplosiveMode? mode)
    {
        (Time, Temperature, GrowthRate) = (at.Time, at.Temperature, mode?.Value.Real);
        (ExplosionIndex, ReactionIndex) = (
            (mode?.Variables ?? []).ToDictionary(),
            (mode?.Reactions ?? []).ToDictionary()
        );
    }

    /// <summary>In s.</summary>
    public double Time { get; }

    /// <summary>In K.</summary>
    public double Temperature { get; }

    /// <summary>Re λ in 1/s, or null where no mode is explosive.</summary>
    public double? GrowthRate { get; }

    /// <summary>How much each species and the temperature take part, without small ones. All add up to 1.</summary>
    public IReadOnlyDictionary<string, double> ExplosionIndex { get; }

    /// <summary>
    /// Each reaction's part in the growth rate by its label, without small ones. It is positive if it drives the mode,
    /// and the sizes of all add up to 1.
    /// </summary>
    public IReadOnlyDictionary<string, double> ReactionIndex { get; }
}

/// <summary>The ignition of a gas, and the course of its explosive mode.</summary>
public sealed class GasExplosion
{
    private readonly Explosion found;

    internal GasExplosion(Explosion found) =>
        (this.found, Points) = (found, [.. found.Looks.Select(look => new ExplosivePoint(look.At, look.Mode))]);

    /// <summary>The time at which the temperature has risen by 400 K, or null if it does not within the run.</summary>
    public double? IgnitionDelay => found.Delay;

    /// <summary>The largest growth rate among the times sampled, or null if no mode is explosive at any.</summary>
    public double? PeakGrowthRate => found.Peak?.Rate;

    /// <summary>
    /// A time before its peak at which the mode has died away, as between two stages of ignition; or null.
    /// </summary>
    public double? Pause => found.Pause?.Time;

    /// <summary>
    /// After its peak, the last time at which the mode was seen to grow. Null if it does not end within the run.
    /// </summary>
    public double? LastSeen => found.End?.After.Time;

    /// <summary>The first time after that at which it was seen to be gone.</summary>
    public double? Gone => found.End?.By.Time;

    /// <summary>By rising time: at each snapshot, and for a gas that ignites at a few more that were chosen.</summary>
    public IReadOnlyList<ExplosivePoint> Points { get; }
}
