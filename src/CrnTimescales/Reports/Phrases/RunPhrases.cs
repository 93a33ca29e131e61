using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Reports.Phrases;

/// <summary>What every report says of a reduced run.</summary>
internal static class RunPhrases
{
    public static string Describe(this Breakdown breakdown) =>
        $"The reduction stops being valid at time {Figures.Precise(breakdown.Time)}{breakdown.TimeSuffix}, "
        + $"where {breakdown.Reason}.";
}
