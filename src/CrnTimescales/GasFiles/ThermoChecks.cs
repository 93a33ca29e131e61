using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>Refuses a fit that could not be evaluated.</summary>
internal static class ThermoChecks
{
    public static NasaFit Checked(NasaFit fit, string species, Stretch at)
    {
        var rises = fit.Bounds[0] >= 0 && double.IsFinite(fit.Bounds[^1]);
        for (var i = 1; i < fit.Bounds.Length; i++)
        {
            rises &= fit.Bounds[i] > fit.Bounds[i - 1];
        }

        return !rises
                ? throw at.Refuse(
                    GasProblems.BadThermo(species, "has temperatures that do not rise", "give the lowest first, in K")
                )
            : fit.Ranges.All(range => range.All(double.IsFinite))
            && fit.ReferencePressure > 0
            && double.IsFinite(fit.ReferencePressure)
                ? fit
            : throw at.Refuse(
                GasProblems.BadThermo(
                    species,
                    "has a number out of range",
                    "check its exponents and units, and that its reference state is positive"
                )
            );
    }
}
