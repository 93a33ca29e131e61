namespace CrnTimescales.Training;

/// <summary>Typical runs of the tool. They only teach it what to prepare: no result is kept.</summary>
internal static class Scenarios
{
    private const string Enzyme = "networks/course/competitive-inhibition.crn";
    private const string Nested = "networks/paper/iffl.crn";

    /// <summary>One run for each profile that the tool looks for: a command's name, and "-json" if it writes JSON.</summary>
    public static (string Profile, string Arguments)[] Typical =>
        [
            ("check", $"check {Enzyme}"),
            ("check-json", $"check {Enzyme} --format json"),
            ("analyse", $"analyse {Nested}"),
            ("analyse-json", $"analyse {Nested} --format json"),
            ("simulate", $"simulate {Enzyme} --until 1000 --reduced"),
            ("compare", $"compare {Enzyme} --until 1000"),
            ("suggest", $"suggest {Enzyme} --until 1000"),
            ("reduce", $"reduce {Enzyme} --to crn"),
        ];

    /// <summary>Runs that reach the remaining common paths: other charts, the fast kernels and other formats.</summary>
    public static string[] Further =>
        [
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
        Directory.GetFiles("networks/paper").Concat(Directory.GetFiles("networks/course")).Order(StringComparer.Ordinal);
}
