using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Starts;

/// <summary>
/// A run of the full model, by which a reduced one chooses its roots and its start, and is judged.
/// A file without values gets made-up ones and a tiny eps, which serve to find the branch that attracts, and are never
/// written.
/// </summary>
internal sealed class ReferenceRun
{
    // The initial layer is over after this many of the slowest fast mode's lifetimes.
    private const double Lifetimes = 20;
    private const int PointsApart = 40;

    private readonly Dictionary<Expr, double[]> values = [];
    private readonly Dictionary<int, double?> layers = [];

    public ReferenceRun(ErrorMeasure measure, bool isMadeUp = false) =>
        (Measure, IsMadeUp, Points) = (
            measure,
            isMadeUp,
            [.. measure.Points.Where((_, k) => k % PointsApart is 0 || k == measure.Points.Length - 1)]
        );

    public ErrorMeasure Measure { get; }

    public NumericModel Model => Measure.Model;

    public bool IsMadeUp { get; }

    /// <summary>What pays for the reduced models that are built and run against this one.</summary>
    public Budget Budget
    {
        get => field ?? Model.Budget;
        init;
    }

    /// <summary>The size by which each species' error is divided.</summary>
    public double[] Peaks => field ??= [.. Model.Names.Select((_, i) => Measure.Peak(i))];

    /// <summary>A few states after the initial layer.</summary>
    public ImmutableArray<(double Time, double[] State)> Points { get; }

    /// <summary>Whether there is a number for everything, and something to start from.</summary>
    public static bool HasNumbers(Network network) =>
        NumericModel.HasValues(network)
        && (
            network.Species.Any(species => species.Initial is not null)
            || !network.Events.IsEmpty
            || new NumericModel(network) is var model
                && model.Compile(network.RightHandSides()).Evaluate(1, model.Initial.AsSpan()).Any(rate => rate != 0)
        );

    /// <summary>
    /// For a user who gives no time: a run twenty times as long as the initial layer, or one across the events.
    /// Null if that does not end.
    /// </summary>
    public static ReferenceRun? OfInitialLayer(Network network, int fastModes, Budget budget)
    {
        var isMadeUp = !HasNumbers(network);
        var model = new NumericModel(isMadeUp ? WithMadeUpValues(network) : network, budget);
        ReferenceRun? Run() =>
            (network.Graded.IsSingularLimit ? ChangeOver.LatestShare : LayerOf(model, fastModes, double.MaxValue))
                is { } layer
                ? new(new(model, SampleTimes.Round(layer / ChangeOver.LatestShare).First()), isMadeUp)
                : null;
        ReferenceRun? AcrossEvents() => Horizon.Of(model) is { } end ? new(new(model, end)) : null;
        return Outcome.Of(() => network.Events.IsEmpty || isMadeUp ? Run() : AcrossEvents()).Value;
    }

    /// <summary>When the initial layer is over, and at the latest a twentieth of the run.</summary>
    public double LayerEnd(int fastModes) =>
        Model.Network.Graded.IsSingularLimit
            ? 1e-9 * Measure.Start
            : (
                layers.TryGetValue(fastModes, out var known)
                    ? known
                    : layers[fastModes] = LayerOf(Model, fastModes, Measure.Start)
            ) ?? Measure.Start;

    /// <summary>A formula in the full model's names, at the points.</summary>
    public double[] Values(Expr formula)
    {
        if (!values.TryGetValue(formula, out var known))
        {
            var tape = Model.Compile([formula]);
            values[formula] = known = [.. Points.Select(point => tape.Evaluate(point.Time, point.State)[0])];
        }

        return known;
    }

    /// <summary>Whether a species is never below 0 in the run, but for the solver's error.</summary>
    public bool IsNonNegative(int species) =>
        Model.Initial[species] >= 0 && Measure.Points.All(point => point.State[species] >= -1e-6 * Peaks[species]);

    /// <summary>The size of a species' amount. Made-up values say nothing about it.</summary>
    public double Amount(int species) => IsMadeUp ? 1 : Measure.Peak(species) * Math.Abs(Model.VolumeOf(species));

    /// <summary>How far each species is from a state of the full model, as a share of its peak.</summary>
    public double[] Misfit(double[] species, double[] state) =>
        [.. species.Select((value, i) => (value - state[i]) / Measure.Peak(i))];

    private static double? LayerOf(NumericModel model, int fastModes, double latest) =>
        Horizon.OfLayer(model, time => model.Pilot.ModesAt(time)?.Decay(fastModes) ?? 0, Lifetimes, latest: latest)
            is (var end, true)
            ? end
            : null;

    private static Network WithMadeUpValues(Network network)
    {
        // Between 1/2 and 2, and no two alike.
        static Expr Value(int place) => new Rational(50 + (((place * 61) + 37) % 151), 100);
        var (eps, hasStart) = (new Rational(1, 100_000), network.Species.Any(species => species.Initial is not null));
        var filled = network with
        {
            Parameters =
            [
                .. network.Parameters.Select(
                    (parameter, i) =>
                        parameter with
                        {
                            Value =
                                parameter.Value
                                ?? (
                                    network.Eps.Pow(network.Graded.SmallParameters.GetValueOrDefault(parameter.Name))
                                    * Value(i)
                                ),
                        }
                ),
            ],
            Species =
            [
                .. network.Species.Select(
                    (species, i) =>
                        hasStart
                            ? species
                            : species with
                            {
                                Initial =
                                    network.Eps.Pow(network.Graded.ScaleOf(species))
                                    * Value(network.Parameters.Length + i),
                            }
                ),
            ],
        };
        return filled.WithEps(eps);
    }
}
