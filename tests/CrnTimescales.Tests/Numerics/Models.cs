using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Tests.Numerics;

internal static class Models
{
    public static Network Library(string name) => ReactionNetwork.Parse(ExampleLibrary.Find(name)!.Text).Model;

    public static NumericModel Of(string text) => new(CrnReader.Parse(text));

    public static NumericModel At(this Network network, double eps) => new(network.WithEps(Rational.FromDouble(eps)));

    public static double[] End(string text, double until, Tolerances? tolerances = null) =>
        SingularLimitRun.OrTrajectory(Of(text), until, tolerances ?? new()).At(until);

    public static string Row(int enzymes) =>
        "eps = 0.01\n"
        + string.Concat(
            Enumerable
                .Range(1, enzymes)
                .Select(i => $"S{i} + E{i} <-> C{i} @ 1, 1 fast\nC{i} -> S{i + 1} + E{i} @ 1 slow\ninit E{i} = 1\n")
        )
        + "init S1 = 1\n";

    public static void Near(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
