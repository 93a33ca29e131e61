using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Measures;

/// <summary>The reduced model of one order. Its errors are for each eps of the comparison.</summary>
internal sealed record OrderErrors(int Order, double? ChangeOver, ImmutableArray<Deviation> Errors, double? Slope);

/// <summary>
/// The reduced model's error against the full one, by order and by eps. A smaller eps runs for as much longer as its
/// flow is slower.
/// </summary>
/// <param name="Until">
/// The end of the measured run at the first eps: the end that was asked for, or well before a breakdown.
/// </param>
/// <param name="Eps">The network's own eps, then smaller ones.</param>
/// <param name="Orders">From order 1 up.</param>
internal sealed record Comparison(double Until, ImmutableArray<double> Eps, ImmutableArray<OrderErrors> Orders)
{
    /// <summary>Near a fold the error is no power of eps, so a measurement keeps away from it.</summary>
    public const double ShareBeforeBreakdown = 0.75;

    // A small species that is a difference of large ones has noise of several times the resolution.
    private const double ClearOfNoise = 50;

    private const double UsualResolution = 100 * Tolerances.DefaultRelative;

    private static readonly Tolerances Tight = new(1e-11) { Depth = 1e-4, MaxSteps = 500_000 };

    public UnitSystem? Units { get; init; }

    public int Level { get; init; }

    public bool HasFormulas { get; init; }

    /// <summary>The order in eps of the reduced flow, in the user's time.</summary>
    public int FlowOrder { get; init; }

    public int Dimension { get; init; }

    /// <summary>
    /// The earliest point at which an order stops being valid at the network's own eps, if none lasts.
    /// </summary>
    public Breakdown? Breakdown { get; init; }

    /// <summary>After a breakdown, each order's run to the end that was asked for, if they were measured.</summary>
    public ImmutableArray<WholeRun> WholeRuns { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Those of the run at the network's own eps. Null without events.</summary>
    public JumpMargins? Margins { get; init; }

    /// <summary>
    /// The order with the least error at the network's own eps. A higher one must gain a tenth to count as better.
    /// </summary>
    public OrderErrors? Best =>
        Orders
            .Where(order => order.Errors[0].Failure is null)
            .Aggregate(
                (OrderErrors?)null,
                (best, next) =>
                    best is null || (best.Errors[0].IsResolved && next.Errors[0].Error < 0.9 * best.Errors[0].Error)
                        ? next
                        : best
            );

    /// <summary>
    /// Measures the orders from 1 to that of the options, at the network's eps and at so many halvings of it.
    /// </summary>
    /// <remarks>
    /// A reducer that is given, such as that of an analysis' own level, is used in place of the options'.
    /// A network from which this one was cut is what the first eps is measured against. The others cannot be, since the
    /// error of dropping does not fall with eps.
    /// </remarks>
    /// <exception cref="NoReductionException">No order can be run at the network's own eps.</exception>
    public static Comparison Measure(
        Network network,
        double until,
        ReducedOptions options,
        Budget budget,
        int halvings = 4,
        Reducer? reducer = null,
        Network? whole = null
    )
    {
        if (network.Graded.IsSingularLimit)
        {
            throw new NoReductionException(
                "the model's fast reactions are infinitely fast, so it is its own reduction",
                "Name reactions with --fast to give them finite rates."
            );
        }

        var model = new NumericModel(network, budget);
        reducer ??= new(network, options, budget);
        var (first, runs, lasts) = Survey(model, reducer, until, options);

        // Where one order lasts, another's breakdown is its own failure, and not the manifold's.
        var breakdown = lasts
            ? null
            : runs.Select(run => run?.Breakdown).OfType<Breakdown>().MinBy(found => found.Time);
        var end = breakdown is null
            ? until
            : double.Parse(
                Figures.Write(ShareBeforeBreakdown * breakdown.Time, 2),
                System.Globalization.CultureInfo.InvariantCulture
            );
        double?[] changes =
        [
            .. runs.Select(run =>
                run is null || (breakdown is not null && run.Start.Time > end * ChangeOver.LatestShare)
                    ? options.ChangeOver
                    : run.Start.Time
            ),
        ];

        var (eps, columns, anyEps) = (new List<double>(), new List<Deviation[]>(), (CompiledModel?)null);
        JumpMargins? margins = null;
        for (var k = 0; k <= halvings; k++)
        {
            var scaled =
                k == 0 ? model : (anyEps ??= new(model, [CompiledModel.Eps])).AtEps(network.Eps / ((Rational)2).Pow(k));
            var stretch = Math.Pow(2, k * first.System.FlowOrder);
            if (k > 0 && !network.Events.IsEmpty)
            {
                var slowed = EventCourse.Slowed(scaled.Network, Rational.FromDouble(stretch));
                scaled = new(slowed, budget) { Compiled = scaled.Compiled };
            }

            var (exact, usual) = (
                Reference(scaled, end * stretch, Tight, k == 0 ? whole : null),
                (Outcome<ErrorMeasure>?)null
            );
            eps.Add(scaled.Eps);
            Deviation Run(int order, Tolerances tolerances, Outcome<ErrorMeasure> full) =>
                Deviation.Of(
                    full.Then(reference =>
                        Outcome.Of(() =>
                        {
                            budget.Report(
                                $"measuring order {Figures.Count(order)} at eps = {Figures.Short(scaled.Eps)}"
                            );
                            var change = changes[order - 1] * stretch;
                            var run = reducer.Run(scaled, order, reference.Until, tolerances, change, reference.Full);
                            margins ??= k == 0 ? reference.Margins : null;
                            return reference.Error(run) with
                            {
                                Timing = reference.Timing(run, network.Events),
                                ChangeOver = run.Start.Time,
                                HasFormulas = run.Reduction.HasFormulas,
                            };
                        })
                    )
                );

            // A model that 'simulate' can run must be measured, even if its rounding errors defeat the tight tolerance.
            Deviation Measured(int order) =>
                Run(order, Tight, exact) is var tight
                && k == 0
                && tight.Failure is { } failure
                && (lasts || failure.Kind == StopKind.Limit)
                    ? Run(order, new(), usual ??= Reference(scaled, end, new(), whole)) with
                    {
                        Floor = UsualResolution,
                    }
                    : tight;
            columns.Add([.. Enumerable.Range(1, options.Order).Select(Measured)]);
        }

        var comparison = new Comparison(
            end,
            [.. eps],
            [
                .. changes.Select(
                    (change, i) =>
                        Row(
                            i + 1,
                            change ?? columns[0][i].ChangeOver,
                            [.. columns.Select(column => column[i])],
                            whole is null ? 0 : 1
                        )
                ),
            ]
        )
        {
            Units = first.Reduction.Model.Network.ShownUnits,
            Level = options.Level,
            HasFormulas = first.Reduction.HasFormulas,
            FlowOrder = first.System.FlowOrder,
            Dimension = first.System.Dimension,
            Breakdown = breakdown,
            Margins = margins,
        };
        var shown = comparison.Best is { } best ? runs[best.Order - 1] ?? first : first;
        return comparison with
        {
            Warnings =
            [
                .. shown
                    .Warnings.Concat(comparison.Best?.Errors[0].Timing?.Mismatch is { } mismatch ? [mismatch] : [])
                    .Select(clause => $"at order {Figures.Count(shown.Reduction.Order)}, {clause}"),
            ],
        };
    }

    /// <summary>Its failures must not pass for those of the order that is measured against it.</summary>
    private static Outcome<ErrorMeasure> Reference(
        NumericModel model,
        double until,
        Tolerances tolerances,
        Network? whole
    )
    {
        var full = new Trajectory(model, until, tolerances);
        var reference = Outcome.Of(() => ErrorMeasure.OfTargets(model, until, full, whole));
        return reference.Stop is { } stop ? stop with { Message = "in the full model, " + stop.Message } : reference;
    }

    /// <summary>
    /// Runs each order to the end at the network's own eps, to learn where it changes over and whether it lasts.
    /// </summary>
    private static (ReducedRun First, ReducedRun?[] Runs, bool Lasts) Survey(
        NumericModel model,
        Reducer reducer,
        double until,
        ReducedOptions options
    )
    {
        var (full, runs) = (new Trajectory(model, until, new()), new ReducedRun?[options.Order]);
        double[] RunThrough(int i) =>
            (runs[i] = reducer.Run(model, i + 1, until, new(), options.ChangeOver, full)).At(until);
        var failures = runs.Select((_, i) => Outcome.Of(() => RunThrough(i)).Stop).ToList();
        return (
            runs.FirstOrDefault(run => run is not null) ?? throw failures[0]!.ToException(),
            runs,
            failures.Contains(null)
        );
    }

    /// <summary>
    /// The slope is that between the two smallest eps whose errors are well clear of the solver's, or failing that
    /// resolved.
    /// </summary>
    private static OrderErrors Row(int order, double? change, ImmutableArray<Deviation> errors, int first)
    {
        double? Slope(double margin) =>
            errors
                .Zip(errors.Skip(1))
                .Skip(first)
                .Where(pair =>
                    pair.First.Error > margin * pair.First.Floor && pair.Second.Error > margin * pair.Second.Floor
                )
                .Select(pair => (double?)Math.Log2(pair.First.Error / pair.Second.Error))
                .LastOrDefault();
        return new(order, change, errors, Slope(ClearOfNoise) ?? Slope(1));
    }
}
