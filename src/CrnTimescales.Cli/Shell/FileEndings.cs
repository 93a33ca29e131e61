namespace CrnTimescales.Cli.Shell;

internal static class FileEndings
{
    /// <summary>The usual ending for each choice of --format and --to. The playground names its downloads so.</summary>
    public static IReadOnlyDictionary<string, string> OfFormat { get; } =
        new Dictionary<string, string>
        {
            ["text"] = ".txt",
            ["json"] = ".json",
            ["markdown"] = ".md",
            ["latex"] = ".tex",
            ["html"] = ".html",
            ["sympy"] = ".py",
            ["crn"] = ".crn",
            ["sbml"] = ".xml",
            ["python"] = ".py",
            ["julia"] = ".jl",
            ["matlab"] = ".m",
            ["c"] = ".c",
            ["chemkin"] = ".inp",
            ["yaml"] = ".yaml",
        };
}
