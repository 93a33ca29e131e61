using CrnTimescales.Numerics;

namespace CrnTimescales.Results.Laws;

/// <summary>1/v = Intercept + Slope/[S], at one level of another concentration.</summary>
internal sealed record ReciprocalLine(double Level, double Intercept, double Slope)
{
    /// <summary>The apparent Michaelis constant.</summary>
    public double Km => Slope / Intercept;

    public double At(double reciprocal) => Intercept + (Slope * reciprocal);
}

/// <summary>How the lines of a family lie to each other.</summary>
internal enum LinePattern
{
    Other,
    MeetOnRateAxis,
    Parallel,
    MeetOnSubstrateAxis,
    MeetOnTheLeft,
}

/// <summary>A Lineweaver-Burk plot.</summary>
/// <param name="Surface">The law and the other concentrations.</param>
/// <param name="Substrate">The place of the concentration along the axis.</param>
/// <param name="By">That of the inhibitor or second substrate; null for a single line.</param>
/// <param name="Lines">By rising level.</param>
internal sealed record ReciprocalLines(
    RateSurface Surface,
    int Substrate,
    int? By,
    ImmutableArray<ReciprocalLine> Lines
)
{
    private const double Tolerance = 1e-6;

    public LinePattern Pattern
    {
        get
        {
            bool Same(Func<ReciprocalLine, double> value) => Lines.All(line => Near(value(line), value(Lines[0])));
            var (first, last) = (Lines[0], Lines[^1]);
            var crossing = (first.Intercept - last.Intercept) / (last.Slope - first.Slope);
            bool Passes(ReciprocalLine line) =>
                Math.Abs(line.At(crossing) - first.At(crossing)) <= Tolerance * line.Intercept;
            return (Same(line => line.Intercept), Same(line => line.Slope)) switch
            {
                (true, true) => LinePattern.Other,
                (true, _) => LinePattern.MeetOnRateAxis,
                (_, true) => LinePattern.Parallel,
                _ when Same(line => line.Km) => LinePattern.MeetOnSubstrateAxis,
                _ => crossing < 0 && Lines.All(Passes) ? LinePattern.MeetOnTheLeft : LinePattern.Other,
            };
        }
    }

    /// <summary>One line, or null if the rate is no hyperbola in the substrate.</summary>
    public static ReciprocalLines? Of(RateSurface surface, int substrate) =>
        LineOf(surface, substrate, 0) is { } line ? new(surface, substrate, null, [line]) : null;

    /// <summary>
    /// Without the inhibitor, and at multiples of about the level that has half of its greatest effect.
    /// </summary>
    public static ReciprocalLines? ByInhibitor(RateSurface surface, int substrate, int inhibitor)
    {
        if (LineOf(surface.With(inhibitor, 0), substrate, 0) is not { } free)
        {
            return null;
        }

        double Rate(double level) => surface.With(substrate, free.Km).With(inhibitor, level).Rate;
        var (least, most) = (1e-12 * surface.Typical(inhibitor), 1e12 * surface.Typical(inhibitor));
        var halfWay = (Rate(0) + Rate(most)) / 2;
        return halfWay < 0.99 * Rate(0)
            ? Family(
                surface,
                substrate,
                inhibitor,
                RateSurface.Border(least, most, level => Rate(level) > halfWay),
                [0, 1, 2, 3]
            )
            : null;
    }

    /// <summary>At levels around the second substrate's own Michaelis constant.</summary>
    public static ReciprocalLines? BySubstrate(RateSurface surface, int substrate, int second) =>
        Family(
            surface,
            substrate,
            second,
            surface.Low(second)?.Meets(surface.High(second)) ?? surface.Typical(second),
            [0.5, 1, 2, 10]
        );

    private static ReciprocalLines? Family(RateSurface surface, int substrate, int by, double size, double[] multiples)
    {
        var unit = SampleTimes.Round(0.6 * size).First();
        var lines = multiples.Select(times => LineOf(surface.With(by, times * unit), substrate, times * unit)).ToList();
        return lines.Contains(null) ? null : new(surface, substrate, by, [.. lines.OfType<ReciprocalLine>()]);
    }

    private static ReciprocalLine? LineOf(RateSurface surface, int substrate, double level)
    {
        if (
            (surface.Low(substrate), surface.High(substrate))
            is not
            ({ Order.IsOne: true } low, { Order.IsZero: true } high)
        )
        {
            return null;
        }

        var line = new ReciprocalLine(level, 1 / high.Coefficient, 1 / low.Coefficient);
        bool Fits(double times) =>
            Near(1 / surface.With(substrate, times * line.Km).Rate, line.At(1 / (times * line.Km)));
        return line is { Intercept: > 0, Slope: > 0 } && Fits(0.1) && Fits(1) && Fits(10) ? line : null;
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) <= Tolerance * Math.Abs(b);
}
