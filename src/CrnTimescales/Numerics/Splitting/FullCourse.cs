using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Linear;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// The full model's run, against which every split is measured. An error is a species' largest deviation from T/20 on,
/// over its largest size at the times 0, T/20, …, T: a spike within the initial layer must not excuse a later error.
/// </summary>
internal sealed class FullCourse
{
    /// <summary>At how many even times an error is taken.</summary>
    public const int MeasuredTimes = MeasuredSteps - (MeasuredSteps / PeakSteps) + 1;

    private const int PeakSteps = 20;
    private const int MeasuredSteps = 100;
    private const int FineSteps = 400;
    private const int LayerSteps = 24;

    // A species this far below the largest is within the solver's own error.
    private const double Negligible = 1e-12;

    private readonly Tape observe;
    private readonly double[] peaks;
    private readonly (double Time, double[] Values)[] measured;

    public FullCourse(NumericModel model, double until)
    {
        (Model, Until, Start) = (model, until, until * ChangeOver.LatestShare);
        Names = [.. model.Names, .. model.Network.Definitions.Where(definition => definition.IsSpecies).Select(definition => definition.Name)];
        observe = model.Compile([.. Names.Select(Expr.Symbol)]);
        var run = FullRun.Of(model, until, new());
        Solution = new(model, until, new());
        var layer = SampleTimes.Logarithmic(1e-8 * Start, Start, LayerSteps);
        var later = SampleTimes.Even(until, FineSteps).Skip((FineSteps / PeakSteps) + 1);
        (double Time, double[] State)[] all = [.. layer.Concat(later).Select(time => (time, run.At(time)))];
        (Layer, Course, Steps) = (all[..LayerSteps], all[LayerSteps..], (run as FullRun)?.Attempts ?? FineSteps);
        measured = [.. Every(FineSteps / MeasuredSteps)];
        peaks = Array.ConvertAll(observe.Evaluate(0, model.Initial.AsSpan()), Math.Abs);
        foreach (var (_, values) in Every(FineSteps / PeakSteps))
        {
            Vectors.Raise(peaks, values);
        }

        // Equations' variables are often no concentrations, and must not make the concentrations look negligible.
        var reacting = Enumerable.Range(0, model.Names.Length).Where(i => model.Network.Species[i].Equation is null).Select(i => peaks[i]);
        var floor = Negligible * reacting.DefaultIfEmpty(Negligible * Vectors.Largest(peaks.AsSpan(0, model.Names.Length))).Max();
        peaks = Array.ConvertAll(peaks, peak => Math.Max(peak, Math.Max(floor, 1e-280)));

        IEnumerable<(double Time, double[] Values)> Every(int stride) =>
            Course.Where((_, k) => k % stride == 0).Select(point => (point.Time, observe.Evaluate(point.Time, point.State)));
    }

    public NumericModel Model { get; }

    public double Until { get; }

    /// <summary>Where a reduced run takes over.</summary>
    public double Start { get; }

    /// <summary>The state variables, and then the species that are given by formulas.</summary>
    public ImmutableArray<string> Names { get; }

    public Solution Solution { get; }

    /// <summary>States before <see cref="Start"/>.</summary>
    public (double Time, double[] State)[] Layer { get; }

    /// <summary>States at even times from <see cref="Start"/> to the end.</summary>
    public (double Time, double[] State)[] Course { get; }

    /// <summary>The solver's steps, as a measure of how hard the run is.</summary>
    public long Steps { get; }

    /// <summary>The most that a species changes after <see cref="Start"/>, over its peak. Where that is within a tolerance, meeting it says little.</summary>
    public double Change =>
        Enumerable
            .Range(0, Names.Length)
            .Select(i => (measured.Max(point => point.Values[i]) - measured.Min(point => point.Values[i])) / peaks[i])
            .DefaultIfEmpty()
            .Max();

    /// <summary>The size by which a species' error is divided.</summary>
    public double Peak(int species) => peaks[species];

    /// <summary>A run's error and the species that has it. Measuring stops once the error is beyond the bound.</summary>
    public (double Error, string Species) Error(IRun run, double bound)
    {
        var (worst, at) = (0.0, 0);
        foreach (var (time, expected) in measured.TakeWhile(_ => worst <= bound))
        {
            var values = observe.Evaluate(time, run.At(time));
            for (var i = 0; i < values.Length; i++)
            {
                var error = values[i].Equals(expected[i]) ? 0 : Math.Abs(values[i] - expected[i]) / peaks[i];
                (worst, at) = error <= worst ? (worst, at) : (double.IsNaN(error) ? double.PositiveInfinity : error, i);
            }
        }

        return (worst, Names[at]);
    }
}
