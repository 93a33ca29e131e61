namespace CrnTimescales.Numerics.Splitting;

/// <summary>The spectral gaps of the full model along its run. No rate counts as slower than the run itself.</summary>
internal sealed class SpectralGaps
{
    private readonly List<Modes> samples;
    private readonly double leastRate;

    public SpectralGaps(Linearisation run, int dimension)
    {
        var stride = Math.Max(1, run.Samples.Length / (run.Size > 100 ? 3 : 11));
        var taken = run.Samples.Where((_, k) => k % stride == 0);
        samples = [.. taken.Select(sample => Modes.Of(sample.Jacobian, dimension, sample.Time)).OfType<Modes>()];
        leastRate = 1 / run.Samples[^1].Time;
        FastModes = Enumerable.Range(1, dimension - 1).LastOrDefault(count => After(count) >= Modes.WideGap);
        Spread = samples
            .Select(modes => modes.Values.Max(value => -value.Real) / Math.Max(modes.Rate(dimension - 1), leastRate))
            .DefaultIfEmpty(double.NaN)
            .Max();
    }

    /// <summary>Whether any spectrum could be found.</summary>
    public bool IsKnown => samples.Count > 0;

    /// <summary>The most modes that a wide gap separates from the rest, or 0.</summary>
    public int FastModes { get; }

    /// <summary>The fastest decay over the slowest rate, at the time when that is largest.</summary>
    public double Spread { get; }

    /// <summary>The median of the gap after so many modes. NaN if the model is too large for its spectrum.</summary>
    public double After(int count) =>
        samples
            .Select(modes => modes.Gap(count, leastRate))
            .Order()
            .DefaultIfEmpty(double.NaN)
            .ElementAt(samples.Count / 2);
}
