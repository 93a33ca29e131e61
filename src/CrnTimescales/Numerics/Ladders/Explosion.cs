namespace CrnTimescales.Numerics.Ladders;

/// <summary>A time of a gas's run in s, and its temperature in K.</summary>
internal sealed record GasMoment(double Time, double Temperature);

/// <summary>What a run of a gas shows of its explosive mode.</summary>
/// <param name="Delay">Of ignition, or null if there is none within the run.</param>
/// <param name="Last">The end of the run.</param>
/// <param name="Looks">By rising time. The mode is null where none grows.</param>
internal sealed record Explosion(
    double? Delay,
    GasMoment Last,
    ImmutableArray<(GasMoment At, ExplosiveMode? Mode)> Looks
)
{
    // The end is narrowed until its bounds are so close in kelvins, and as a share of the time.
    private const double CloseTemperatures = 0.5;
    private const double CloseTimes = 1e-4;

    /// <summary>The largest growth rate among the times sampled, or null if no mode is explosive at any.</summary>
    public (GasMoment At, double Rate)? Peak { get; init; }

    /// <summary>
    /// The first sample before the peak at which the mode has died away, as it does after a cool flame.
    /// </summary>
    public GasMoment? Pause { get; init; }

    /// <summary>After the peak, the last moment at which growth was seen and the first at which none was.</summary>
    public (GasMoment After, GasMoment By)? End { get; init; }

    public static bool AreClose(GasMoment a, GasMoment b) =>
        Math.Abs(b.Temperature - a.Temperature) < CloseTemperatures && b.Time - a.Time < CloseTimes * b.Time;
}
