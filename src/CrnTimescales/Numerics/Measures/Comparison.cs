using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Linear;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Measures;

/// <summary>One reduced run against the full one.</summary>
/// <param name="Error">The largest deviation of any species from a twentieth of the run on, over that species' size. NaN if the run failed.</param>
/// <param name="Species">The species that deviates most.</param>
/// <param name="Failure">Why there is no error to give.</param>
internal sealed record Deviation(double Error, string? Species, CrnException? Failure = null)
{
    /// <summary>Errors below this may be the solver's.</summary>
    public const double Resolution = 1e-10;

    /// <summary>The same for this run, which is coarser if the solver could not hold the tightest tolerance.</summary>
    public double Floor { get; init; } = Resolution;

    public bool IsResolved => Error > Floor;

    public bool HasFormulas { get; init; }

    /// <summary>When the reduced model took over.</summary>
    public double? ChangeOver { get; init; }
}

/// <summary>The reduced model of one order. Its errors are for each eps of the comparison.</summary>
internal sealed record OrderErrors(int Order, double? ChangeOver, ImmutableArray<Deviation> Errors, double? Slope);

/// <summary>The reduced model's error against the full one, by order and by eps. A smaller eps runs for as much longer as its flow is slower.</summary>
/// <param name="Until">The end of the measured run at the first eps: the end that was asked for, or well before a breakdown.</param>
/// <param name="Eps">The network's own eps, then smaller ones.</param>
/// <param name="Orders">From order 1 up.</param>
internal sealed record Comparison(double Until, ImmutableArray<double> Eps, ImmutableArray<OrderErrors> Orders)
{
    private const int Samples = 100;
    private const int SamplesBetweenSizes = 5;

    // Near a fold the error is no power of eps, so the measurement keeps away from it.
    private const double ShareBeforeBreakdown = 0.75;

    // A small species that is a difference of large ones has noise of several times the resolution.
    private const double ClearOfNoise = 50;

    private const double UsualResolution = 100 * Tolerances.DefaultRelative;

    private static readonly Tolerances Tight = new(1e-11) { Depth = 1e-4, MaxSteps = 500_000 };

    public int Level { get; init; }

    public bool HasFormulas { get; init; }

    /// <summary>The order in eps of the reduced flow, in the user's time.</summary>
    public int FlowOrder { get; init; }

    public int Dimension { get; init; }

    /// <summary>
    /// The earliest point at which an order stops being valid at the network's own eps, if none lasts.
    /// </summary>
    public Breakdown? Breakdown { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>The order with the least error at the network's own eps. A higher one must gain a tenth to count as better.</summary>
    public OrderErrors? Best =>
        Orders
            .Where(order => order.Errors[0].Failure is null)
            .Aggregate((OrderErrors?)null, (best, next) =>
                best is null || (best.Errors[0].IsResolved && next.Errors[0].Error < 0.9 * best.Errors[0].Error) ? next : best
            );

    /// <summary>Measures the orders from 1 to that of the options, at the network's eps and at so many halvings of it.</summary>
    /// <exception cref="NoReductionException">No order can be run at the network's own eps.</exception>
    public static Comparison Measure(Network network, double until, ReducedOptions options, Budget budget, int halvings = 4)
    {
        if (network.Graded.IsSingularLimit)
        {
            throw new NoReductionException(
                "the model's fast reactions are infinitely fast, so it is its own reduction",
                "Name reactions with --fast to give them finite rates."
            );
        }

        var (model, reducer) = (new NumericModel(network, budget), new Reducer(network, options, budget));
        var (first, runs, lasts) = Survey(model, reducer, until, options);

        // Where one order lasts, another's breakdown is its own failure, and not the manifold's.
        var breakdown = lasts ? null : runs.Select(run => run?.Breakdown).OfType<Breakdown>().MinBy(found => found.Time);
        var end = breakdown is null
            ? until
            : double.Parse(Figures.Write(ShareBeforeBreakdown * breakdown.Time, 2), System.Globalization.CultureInfo.InvariantCulture);
        double?[] changes =
        [
            .. runs.Select(run =>
                run is null || (breakdown is not null && run.Start.Time > end * ChangeOver.LatestShare) ? options.ChangeOver : run.Start.Time
            ),
        ];

        var (eps, columns) = (new List<double>(), new List<Deviation[]>());
        for (var k = 0; k <= halvings; k++)
        {
            var scaled = k == 0 ? model : new(network.WithEps(network.Eps / ((Rational)2).Pow(k)), budget);
            var stretch = Math.Pow(2, k * first.System.FlowOrder);
            var (exact, usual) = (new FullModel(new(scaled, end * stretch, Tight)), new FullModel(new(scaled, end * stretch, new())));
            eps.Add(scaled.Eps);
            Deviation Run(int order, Tolerances tolerances, FullModel full) =>
                Attempt(() =>
                {
                    budget.Report($"measuring order {Figures.Count(order)} at eps = {Figures.Short(scaled.Eps)}");
                    var run = reducer.Run(scaled, order, end * stretch, tolerances, changes[order - 1] * stretch, full);
                    var found = Deviate(scaled, full, run, end * stretch);
                    return found with { ChangeOver = run.Start.Time, HasFormulas = run.Reduction.HasFormulas };
                });

            // A model that 'simulate' can run must be measured, even if its rounding errors defeat the tight tolerance.
            Deviation Measured(int order) =>
                Run(order, Tight, exact) is var tight && tight.Failure is not null && k == 0 && (lasts || tight.Failure is LimitException)
                    ? Run(order, new(), usual) with { Floor = UsualResolution }
                    : tight;
            columns.Add([.. Enumerable.Range(1, options.Order).Select(Measured)]);
        }

        var comparison = new Comparison(
            end,
            [.. eps],
            [.. changes.Select((change, i) => Row(i + 1, change ?? columns[0][i].ChangeOver, [.. columns.Select(column => column[i])]))]
        )
        {
            Level = options.Level,
            HasFormulas = first.Reduction.HasFormulas,
            FlowOrder = first.System.FlowOrder,
            Dimension = first.System.Names.Count,
            Breakdown = breakdown,
        };
        var shown = comparison.Best is { } best ? runs[best.Order - 1] ?? first : first;
        return comparison with { Warnings = [.. shown.Warnings.Select(clause => $"at order {Figures.Count(shown.Reduction.Order)}, {clause}")] };
    }

    /// <summary>A species' size is its largest at 21 even times, so that a spike within the initial layer does not excuse a later error.</summary>
    public static Deviation Deviate(NumericModel model, IRun full, IRun reduced, double until)
    {
        var (sizes, deviations) = (new double[model.Names.Length], new double[model.Names.Length]);
        foreach (var (k, time) in SampleTimes.Even(until, Samples).Index())
        {
            var state = full.At(time);
            if (k % SamplesBetweenSizes == 0)
            {
                Vectors.Raise(sizes, state);
            }

            // The two may differ in their last bit.
            if (k >= SamplesBetweenSizes)
            {
                Vectors.AddMultiple(state, -1, reduced.At(Math.Max(time, until * ChangeOver.LatestShare)));
                Vectors.Raise(deviations, state);
            }
        }

        var least = (1e-9 * Vectors.Largest(sizes)) + double.Epsilon;
        return deviations.Select((deviation, i) => new Deviation(deviation / Math.Max(sizes[i], least), model.Names[i])).MaxBy(found => found.Error)!;
    }

    /// <summary>Runs each order to the end at the network's own eps, to learn where it changes over and whether it lasts.</summary>
    private static (ReducedRun First, ReducedRun?[] Runs, bool Lasts) Survey(NumericModel model, Reducer reducer, double until, ReducedOptions options)
    {
        var (full, runs) = (new Solution(model, until, new()), new ReducedRun?[options.Order]);
        var failures = runs.Select(
                (_, i) =>
                    Attempt(() =>
                    {
                        (runs[i] = reducer.Run(model, i + 1, until, new(), options.ChangeOver, full)).At(until);
                        return new(0, null);
                    }).Failure
            )
            .ToList();
        return (runs.FirstOrDefault(run => run is not null) ?? throw failures[0]!, runs, failures.Contains(null));
    }

    private static Deviation Attempt(Func<Deviation> measure)
    {
        try
        {
            return measure();
        }
        catch (CrnException failure) when (failure is not InputException)
        {
            return new(double.NaN, null, failure);
        }
    }

    /// <summary>The slope is that between the two smallest eps whose errors are well clear of the solver's, or failing that resolved.</summary>
    private static OrderErrors Row(int order, double? change, ImmutableArray<Deviation> errors)
    {
        double? Slope(double margin) =>
            errors
                .Zip(errors.Skip(1))
                .Where(pair => pair.First.Error > margin * pair.First.Floor && pair.Second.Error > margin * pair.Second.Floor)
                .Select(pair => (double?)Math.Log2(pair.First.Error / pair.Second.Error))
                .LastOrDefault();
        return new(order, change, errors, Slope(ClearOfNoise) ?? Slope(1));
    }

    /// <summary>Its failures must not pass for those of the order that is measured against it.</summary>
    private sealed class FullModel(Solution solution) : IRun
    {
        public double[] At(double time)
        {
            try
            {
                return solution.At(time);
            }
            catch (LimitException failure)
            {
                throw new LimitException("in the full model, " + failure.Message, failure.Remedy);
            }
        }
    }
}
