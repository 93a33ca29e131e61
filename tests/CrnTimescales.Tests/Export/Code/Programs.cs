using System.Diagnostics;
using System.Globalization;
using CrnTimescales.Export;
using CrnTimescales.Tests.Reports;

namespace CrnTimescales.Tests.Export.Code;

/// <summary>Runs exported code. CRN_REQUIRE_TOOLS asks for SciPy alone: Octave and Julia are large.</summary>
internal static class Programs
{
    // The first python3 on PATH is often not the one that the system's packages are for.
    private static readonly Lazy<string?> Python = new(() =>
        new[] { Tools.Find("python3"), Tools.Find("/usr/bin/python3") }.OfType<string>().FirstOrDefault(HasSciPy)
    );

    public static string? ReasonToSkip(ExportFormat format) =>
        format switch
        {
            ExportFormat.Python => Python.Value is null && Tools.AreOptional
                ? "no python3 with SciPy was found."
                : null,
            _ => Tools.Find(NameOf(format)) is null ? $"{NameOf(format)} is not on PATH." : null,
        };

    /// <summary>
    /// The header and the rows, without their times, of the CSV that a program prints for 21 even times.
    /// </summary>
    public static (string Header, double[][] Rows) Run(ExportedModel export, ExportFormat format, int until)
    {
        using var folder = new ScratchFolder();
        var (file, end) = (
            format == ExportFormat.Matlab ? "reduced_model.m" : "model",
            until.ToString(CultureInfo.InvariantCulture)
        );
        File.WriteAllText(folder.PathOf(file), export.Write(format));
        var lines = Tools
            .Run(
                NameOf(format),
                folder.Path,
                format switch
                {
                    ExportFormat.Matlab =>
                    [
                        "--quiet",
                        "--no-history",
                        "--eval",
                        $"reduced_model(linspace(0, {end}, 21))",
                    ],
                    ExportFormat.Julia => ["-O0", file, end, "20"],
                    _ => [file, end, "20"],
                }
            )
            .ReplaceLineEndings("\n")
            .TrimEnd()
            .Split('\n');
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

    public static string NameOf(ExportFormat format) =>
        format switch
        {
            ExportFormat.Python => Python.Value ?? "python3",
            ExportFormat.Julia => "julia",
            _ => "octave-cli",
        };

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
