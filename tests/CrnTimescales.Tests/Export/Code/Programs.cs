using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Export;
using CrnTimescales.Tests.Reports;

namespace CrnTimescales.Tests.Export.Code;

/// <summary>Runs exported code. CRN_REQUIRE_TOOLS asks for SciPy and SUNDIALS alone: Octave and Julia are large.</summary>
internal static class Programs
{
    // The first python3 on PATH is often not the one that the system's packages are for.
    private static readonly Lazy<string?> Python = new(() =>
        new[] { Tools.Find("python3"), Tools.Find("/usr/bin/python3") }.OfType<string>().FirstOrDefault(HasSciPy)
    );

    private static readonly string Sundials = Environment.GetEnvironmentVariable("SUNDIALS") ?? "/usr";

    public static string? ReasonToSkip(ExportFormat format) =>
        format switch
        {
            ExportFormat.Python => Python.Value is null && Tools.AreOptional
                ? "no python3 with SciPy was found."
                : null,
            ExportFormat.C => Tools.AreOptional && !File.Exists($"{Sundials}/include/cvode/cvode.h")
                ? "SUNDIALS is neither installed nor under $SUNDIALS."
                : Tools.ReasonToSkip(["cc"]),
            _ => Tools.Find(NameOf(format)) is null ? $"{NameOf(format)} is not on PATH." : null,
        };

    /// <summary>
    /// The header and the rows, without their times, of the CSV that a program prints for 21 even times.
    /// </summary>
    public static (string Header, double[][] Rows) Run(ExportedModel export, ExportFormat format, int until) =>
        Run(export.Write(format), format, until);

    /// <summary>The same for a program's text.</summary>
    public static (string Header, double[][] Rows) Run(string program, ExportFormat format, int until)
    {
        var end = until.ToString(CultureInfo.InvariantCulture);
        var script = format switch
        {
            ExportFormat.Matlab => $"MODEL(linspace(0, {end}, 21))",
            ExportFormat.C => "#define MODEL_MAIN\n#include \"model.c\"\n",
            _ => null,
        };
        var lines = Output(program, format, script, end, "20");
        return (
            lines[0],
            [
                .. lines
                    .Skip(1)
                    .Select(line =>
                        line.Split(',')
                            .Skip(1)
                            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
                            .ToArray()
                    ),
            ]
        );
    }

    /// <summary>
    /// The lines that a program prints, or a script beside it that finds it as model.py, model.jl or model.c, or calls it
    /// as MODEL. C must compile without a warning.
    /// </summary>
    public static string[] Output(string program, ExportFormat format, string? script, params string[] arguments)
    {
        using var folder = new ScratchFolder();
        var name = Regex.Match(program, @"^function .* = (\w+)\(") is { Success: true } head
            ? head.Groups[1].Value
            : "model";
        var ending = format switch
        {
            ExportFormat.Python => ".py",
            ExportFormat.Julia => ".jl",
            ExportFormat.Matlab => ".m",
            _ => ".c",
        };
        File.WriteAllText(folder.PathOf(name + ending), program);
        File.WriteAllText(
            folder.PathOf("script" + ending),
            script?.Replace("MODEL(", name + "(", StringComparison.Ordinal)
        );
        var file = (script is null ? name : "script") + ending;
        var output = format switch
        {
            ExportFormat.Matlab => Tools.Run(NameOf(format), folder.Path, "--quiet", "--no-history", file),
            ExportFormat.Julia => Tools.Run(NameOf(format), folder.Path, ["-O0", file, .. arguments]),
            ExportFormat.Python => Tools.Run(NameOf(format), folder.Path, [file, .. arguments]),
            _ => Tools.Run(Compiled(folder, file), folder.Path, arguments),
        };
        return output.ReplaceLineEndings("\n").TrimEnd().Split('\n');
    }

    public static string NameOf(ExportFormat format) =>
        format switch
        {
            ExportFormat.Python => Python.Value ?? "python3",
            ExportFormat.Julia => "julia",
            _ => "octave-cli",
        };

    private static string Compiled(ScratchFolder folder, string file)
    {
        var isSeventh = File.Exists($"{Sundials}/include/sundials/sundials_core.h");
        Tools.Run(
            "cc",
            folder.Path,
            [
                .. "-std=c99 -Wall -Wextra -pedantic -Werror -o program".Split(' '),
                file,
                .. Sundials == "/usr"
                    ? []
                    : (string[])[$"-I{Sundials}/include", $"-L{Sundials}/lib", $"-Wl,-rpath,{Sundials}/lib"],
                "-lsundials_cvode",
                .. isSeventh ? (string[])["-lsundials_core"] : [],
                "-lm",
            ]
        );
        return folder.PathOf("program");
    }

    private static bool HasSciPy(string python)
    {
        using var process = Process.Start(
            python,
            ["-c", "import importlib.util, sys; sys.exit(not importlib.util.find_spec('scipy'))"]
        );
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}

internal sealed class FactInAttribute : FactAttribute
{
    public FactInAttribute(ExportFormat format) => Skip = Programs.ReasonToSkip(Format = format);

    public ExportFormat Format { get; }
}
