using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>Runs reduced models against the full one, and counts the work, so that a search ends alike on every machine.</summary>
internal sealed class Trials(FullCourse course, Motion motion, SearchOptions options)
{
    private readonly Dictionary<(string, int), Candidate?> tried = [];
    private readonly long size = course.Model.Names.Length + (long)FullRun.SystemOf(course.Model).Jacobian(course.Start, course.Course[0].State).Values.Length;

    /// <summary>In units of about a nanosecond.</summary>
    public long Work { get; private set; }

    public int Count => tried.Count;

    /// <summary>The split, if a rough run meets the tolerance.</summary>
    public Candidate? Try(FastPart fast, int order)
    {
        var key = (fast.ToString(), order);
        if (!tried.TryGetValue(key, out var candidate))
        {
            var network = fast.Apply(course.Model.Network);
            var rough = new Tolerances(Math.Clamp(options.Tolerance / 1000, Tolerances.DefaultRelative, 1e-4)) { Depth = 1e-3, MaxSteps = 300 + (6 * course.Steps) };
            tried[key] = candidate = Run(fast, network, order, rough);
        }

        return candidate;
    }

    /// <summary>The split with the error that <c>simulate --reduced</c> has, if that meets the tolerance.</summary>
    public Candidate? Confirm(Candidate rough) =>
        options.Measure is not null ? rough : Run(rough.Fast, rough.Network, rough.Order, new() { MaxSteps = 1000 + (10 * course.Steps) });

    private Candidate? Run(FastPart fast, Network network, int order, Tolerances tolerances)
    {
        course.Model.Budget.Check();
        ReducedRun? run = null;
        try
        {
            var reduction = new PointwiseReduction(Split.Of(new(network, course.Model.Budget)).RequireSlowPart(), order);
            run = new(reduction, course.Until, tolerances, course.Start, course.Solution);
            ImmutableArray<string> eliminated = [.. run.System.FastSpecies.Where(motion.Species.Contains).Select(i => course.Names[i])];
            if (eliminated.Length == 0 || eliminated.Length >= motion.Dimension)
            {
                return null;
            }

            Work += options.Measure is null ? 0 : SplitFinder.SpeciesWork / options.Measurements;
            var (error, worst) = options.Measure is { } measure ? (measure(network, order, options.Tolerance), "") : course.Error(run, options.Tolerance);
            return error <= options.Tolerance ? new(fast, network, order, eliminated, error, worst) : null;
        }
        catch (Exception failure) when (failure is NoReductionException or LimitException)
        {
            return null;
        }
        finally
        {
            var evaluation = size * (order + 1) * (order + 2);
            var w = (100_000 * size / 10) + (evaluation * 1000) + ((run?.Attempts ?? 0) * evaluation * (tolerances.Relative < 1e-5 ? 200 : 100));
            Work += w;
        }
    }
}
