namespace CrnTimescales.Training;

/// <summary>Typical runs of the tool. They only teach it what to prepare: no result is kept.</summary>
internal static class Scenarios
{
    private const string Enzyme = "networks/course/competitive-inhibition.crn";
    private const string Nested = "networks/paper/iffl.crn";

    public static string[] All =>
        [
            $"check {Enzyme}",
            $"check {Enzyme} --format json",
            $"simulate {Enzyme} --until 1000 --reduced",
            $"compare {Enzyme} --until 1000",
            $"suggest {Enzyme} --until 1000",
            $"regimes {Enzyme}",
            $"reduce {Enzyme} --to crn",
            $"analyse {Enzyme} --order 4 --format json",
            $"analyse {Enzyme} --explain --format html",
            .. Library.SelectMany(file => new[] { $"analyse {file}", $"analyse {file} --format json" }),
            "analyse networks/paper/feliu.crn --format markdown",
            "analyse networks/paper/parabola.crn --order 20 --levels 1 --format json",
            $"analyse {Nested} --explain --format latex",
            $"simulate {Enzyme} --until 1000 --reduced --log",
            $"compare {Enzyme} --until 1000 --pointwise --format json",
            $"reduce {Enzyme} --to python",
            $"convert {Enzyme} --to sbml",
            "examples",
            "--help",
        ];

    private static IEnumerable<string> Library =>
        Directory
            .GetFiles("networks/paper")
            .Concat(Directory.GetFiles("networks/course"))
            .Order(StringComparer.Ordinal);
}
