namespace CrnTimescales.Tests.Numerics.Implied;

/// <summary>Runs through the public API, held against solutions in closed form.</summary>
internal static class Runs
{
    public static SimulationResult Run(ReactionNetwork network, double until, params string[] columns) =>
        network.Simulate(
            new()
            {
                Until = until,
                Steps = 17,
                Columns = columns,
                RelativeTolerance = 1e-9,
            }
        );

    public static SimulationResult Run(string text, double until, params string[] columns) =>
        Run(ReactionNetwork.Parse(text), until, columns);

    /// <summary>The column follows the solution, also after a trip through .crn and one through SBML.</summary>
    public static void Follows(
        string text,
        double until,
        string column,
        Func<double, double> exact,
        double error = 1e-7
    )
    {
        var given = ReactionNetwork.Parse(text);
        ReactionNetwork Through(ModelFormat format) => ReactionNetwork.Parse(given.Convert(format));
        foreach (var network in new[] { given, Through(ModelFormat.Crn), Through(ModelFormat.Sbml) })
        {
            var run = Run(network, until, column);
            Assert.Null(run.Failure);
            foreach (var (time, value) in run.Times.Zip(run[column]))
            {
                Assert.Equal(exact(time), value, error * (1 + Math.Abs(exact(time))));
            }
        }
    }

    /// <summary>The root of a rising function, by bisection.</summary>
    public static double Root(Func<double, double> rising, double low, double high)
    {
        for (var k = 0; k < 200; k++)
        {
            var middle = (low + high) / 2;
            (low, high) = rising(middle) < 0 ? (middle, high) : (low, middle);
        }

        return low;
    }
}
