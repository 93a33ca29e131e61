using CrnTimescales.Numerics.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>The spectrum of the full model along its run, in the directions that move.</summary>
internal sealed class Gaps
{
    /// <summary>The least ratio of neighbouring rates that is called a gap.</summary>
    public const double Wide = 10;

    private readonly List<System.Numerics.Complex[]> spectra;
    private readonly double slowest;

    public Gaps(Linearisation run, int dimension)
    {
        var stride = Math.Max(1, run.Samples.Length / (run.Size > 100 ? 3 : 11));
        spectra =
        [
            .. run
                .Samples.Where((_, k) => k % stride == 0)
                .Select(sample => Spectrum.Of(sample.Jacobian)?[..dimension])
                .OfType<System.Numerics.Complex[]>(),
        ];
        slowest = 1 / run.Samples[^1].Time;
        FastModes = Enumerable.Range(1, dimension - 1).LastOrDefault(modes => After(modes) >= Wide);
        Spread = spectra.Select(rates => -rates.Min(rate => rate.Real) / Math.Max(rates[^1].Magnitude, slowest)).DefaultIfEmpty(double.NaN).Max();
    }

    /// <summary>Whether any spectrum could be found.</summary>
    public bool IsKnown => spectra.Count > 0;

    /// <summary>The most modes that a gap separates from the rest, or 0.</summary>
    public int FastModes { get; }

    /// <summary>The fastest decay over the slowest rate, at the time when that is largest.</summary>
    public double Spread { get; }

    /// <summary>
    /// The slowest decay among so many of the fastest modes, over the next rate, as a median over the run. No rate counts as slower
    /// than the run itself. NaN if the model is too large for its spectrum.
    /// </summary>
    public double After(int modes) =>
        spectra
            .Select(rates => Math.Max(0, -rates[..modes].Max(rate => rate.Real)) / Math.Max(rates[modes].Magnitude, slowest))
            .Order()
            .DefaultIfEmpty(double.NaN)
            .ElementAt(spectra.Count / 2);
}
