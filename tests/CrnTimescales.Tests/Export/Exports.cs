using CrnTimescales.Export;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;

namespace CrnTimescales.Tests.Export;

/// <summary>
/// Networks to reduce, and a measure of the result that does not pass through the exporter's own runs.
/// </summary>
internal static class Exports
{
    /// <summary>
    /// A binding that is quadratic in its pools, with a Hill law, an exponential and time among the slow terms.
    /// </summary>
    public const string Forced = """
        A + B <-> C @ kon, koff fast
        0 -> A @ rate v*(1 + sin(eps*time)/2)/(1 + C^h) slow
        C -> B @ rate kcat*C*exp(-A/3) slow
        param kon = 2, koff = 1, v = 1, h = 2.5, kcat = 1.5
        init A = 1, B = 2
        eps = 0.02
        """;

    /// <summary>The fast equation is transcendental in both variables.</summary>
    public const string Transcendental = """
        title No closed form
        x' = eps*(1 - x*y)
        y' = x*exp(-a*x*y) - y
        param a = 0.5
        init x = 3, y = 0.1
        eps = 0.01
        """;

    public static Network Example(string name) => ReactionNetwork.Parse(ExampleLibrary.Find(name)!.Text).Model;

    public static ExportedModel Export(
        Network network,
        int order = 2,
        double? until = null,
        int level = 1,
        bool isCode = false,
        double tolerance = 0.05
    ) =>
        new Exporter(
            network,
            new()
            {
                Order = order,
                Until = until,
                Level = level,
                MayBeImplicit = isCode,
                Tolerance = tolerance,
            },
            new Budget()
        ).Export();

    /// <summary>What is written under the least tolerance that can be met, which takes the start that suits the order.</summary>
    public static T Sharpest<T>(Func<double, T> export, Func<T, double> error)
    {
        var best = export(0.2);
        while (Outcome.Of(() => export(error(best) / 3)) is { IsFinished: true } better)
        {
            best = better.OrThrow();
        }

        return best;
    }

    /// <summary>The named columns at 21 even times.</summary>
    public static double[][] Table(Network network, double until, IEnumerable<string> columns) => [.. new Simulation(
                network,
                new(until)
                {
                    Steps = 20,
                    Columns = [.. columns],
                    Tolerances = new(1e-10),
                },
                new Budget()
            ).Rows().Select(row => row.Values)];

    public static double Error(Network full, Network reduced, double until) =>
        Error(full, Table(reduced, until, Names(full)), until);

    /// <summary>The largest deviation of a species from the second time on, over its peak.</summary>
    public static double Error(Network full, double[][] table, double until)
    {
        var expected = Table(full, until, Names(full));
        return Enumerable
            .Range(0, full.Species.Length)
            .Max(s =>
                expected.Zip(table).Skip(1).Select(rows => Math.Abs(rows.First[s] - rows.Second[s])).Aggregate(Math.Max)
                / (1e-30 + expected.Max(row => Math.Abs(row[s])))
            );
    }

    public static IEnumerable<string> Names(Network network) => network.Species.Select(species => species.Name);

    /// <summary>Formulas in a network's names, with its variables at the given values.</summary>
    public static double[] At(Network network, IEnumerable<Expr> formulas, params double[] state) =>
        new NumericModel(network).Compile([.. formulas]).Evaluate(0, state);
}
