using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Solvers.Integration;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Reduced;

/// <summary>
/// Every species of every library network comes nearer to the full run as eps shrinks, on each timescale.
/// </summary>
public class ConvergenceTests
{
    private const int Starts = 3;
    private const int Samples = 20;

    // Eps shrinks 8 times. Robertson's run starts where hyperbolicity is lost, and gains only the root of that.
    private const double Coarse = 1.0 / 250;
    private const double Fine = Coarse / 8;
    private const double LeastGain = 2.5;
    private const double LargestError = 0.02;
    private const double SolversError = 1e-5;

    private static readonly Tolerances Tight = new(1e-8) { Depth = 1e-4, MaxSteps = 20_000 };

    public static TheoryData<string> Networks =>
        [
            .. ExampleLibrary
                .All.Where(example => example.Folder != "stiff")
                .Select(example => $"{example.Folder}/{example.Name}"),
        ];

    [Theory]
    [MemberData(nameof(Networks))]
    public void AtOrderOneEverySpeciesConverges(string name)
    {
        var network = Library(name);
        var graded = new GradedField(network, new());
        var orders = ChainBuilder.Build(graded, new ReductionOptions()).Orders.Skip(1).ToList();

        // An outbreak takes long to end, and the next one ends the reduction well within the slow timescale.
        // So does a fold.
        var (scale, share) = name switch
        {
            "course/endemic-births" => (0.05, 0.2),
            "course/van-der-pol" or "course/fitzhugh-nagumo" => (0.25, 0.1),
            _ => (1.0, 1.0),
        };
        var faults =
            from seed in Enumerable.Range(0, Starts)
            let started = Started(network, seed)
            from isPointwise in (bool[])[false, true]
            let reducer = new Reducer(started, new() { Order = 1, IsPointwise = isPointwise }, new())
            from power in orders.Select(order => order + graded.TimeShift)
            let coarse = Errors(started.At(scale * Coarse), reducer, share * Math.Pow(scale * Coarse, -power))
            let fine = Errors(started.At(scale * Fine), reducer, share * Math.Pow(scale * Fine, -power))
            from s in Enumerable.Range(0, network.Species.Length)
            where !(fine[s] <= Math.Clamp(coarse[s] / LeastGain, SolversError, LargestError))
            select (seed, isPointwise, power, network.Species[s].Name, coarse[s], fine[s]).ToString();

        Assert.Empty(faults);
    }

    /// <summary>The file's start, and then others: rescaled, and with every species present.</summary>
    private static Network Started(Network network, int seed)
    {
        var (random, model) = (new Random(seed), new NumericModel(network));
        Species Moved(Species species, int i)
        {
            var size =
                model.Initial[i] == 0 && seed > 1 ? 0.2 * Math.Pow(model.Eps, species.DeclaredScale) : model.Initial[i];
            return species with { Initial = Expr.Number(Rational.FromDouble(size * random.Next(70, 140) / 100)) };
        }

        return seed == 0 ? network : network with { Species = [.. network.Species.Select(Moved)] };
    }

    /// <summary>Each species' largest error, over its own largest value.</summary>
    private static double[] Errors(NumericModel model, Reducer reducer, double until)
    {
        var (full, reduced) = (new Trajectory(model, until, Tight), reducer.Run(model, 1, until, Tight));
        var rows = SampleTimes
            .Even(until, Samples)
            .Select(time => (Full: full.At(time), Reduced: reduced.At(time)))
            .ToList();
        double Error(int i) =>
            rows.Max(row => Math.Abs(row.Full[i] - row.Reduced[i])) / (rows.Max(row => Math.Abs(row.Full[i])) + 1e-30);
        return [.. model.Names.Select((_, i) => Error(i))];
    }
}
