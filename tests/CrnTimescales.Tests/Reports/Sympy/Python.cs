using System.Runtime.CompilerServices;

namespace CrnTimescales.Tests.Reports.Sympy;

/// <summary>Runs scripts that import SymPy modules.</summary>
internal static class Python
{
    private const string HasSympy = "import importlib.util; print(bool(importlib.util.find_spec('sympy')))";

    // The first python3 on PATH is often not the one that the system's packages are for.
    public static string? Program { get; } =
        new[] { Tools.Find("/usr/bin/python3"), Tools.Find("python3") }
            .OfType<string>()
            .FirstOrDefault(python => Tools.Run(python, ".", "-c", HasSympy).Trim() == "True");

    /// <summary>Fails the test with Python's traceback, unless the script runs to its end.</summary>
    public static void Check(string script, params IEnumerable<(string Name, string Text)> modules)
    {
        using var folder = new ScratchFolder();
        foreach (var (name, text) in modules.Append(("script", script)))
        {
            File.WriteAllText(folder.PathOf(name + ".py"), text);
        }

        Tools.Run(Program ?? "python3", folder.Path, "-c", "import sys; sys.stderr = sys.stdout; import script");
    }
}

internal sealed class SympyFactAttribute : FactAttribute
{
    public SympyFactAttribute([CallerMemberName] string test = "")
    {
        Skip = Python.Program is null && Tools.AreOptional ? "no python3 with SymPy was found." : null;
        DisplayName = Skip is null ? null : $"{test}: {Skip}";
    }
}
