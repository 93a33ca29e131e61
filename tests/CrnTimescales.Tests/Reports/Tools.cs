using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Tests.Reports;

/// <summary>
/// Programs that some tests need. Without one its tests are skipped, unless CRN_REQUIRE_TOOLS is set.
/// </summary>
internal static class Tools
{
    public const string Browser = "chromium chromium-browser google-chrome google-chrome-stable chrome";

    public static bool AreOptional => string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CRN_REQUIRE_TOOLS"));

    /// <summary>The first of these programs, parted by spaces, that is on PATH.</summary>
    public static string? Find(string names) =>
        names
            .Split(' ')
            .SelectMany(name =>
                (Environment.GetEnvironmentVariable("PATH") ?? "")
                    .Split(Path.PathSeparator)
                    .Select(folder => Path.Combine(folder, name))
            )
            .Select(path => OperatingSystem.IsWindows() ? path + ".exe" : path)
            .FirstOrDefault(File.Exists);

    public static string Require(string names) =>
        Find(names) ?? throw new FileNotFoundException($"{names.Split(' ')[0]} is not on PATH.");

    public static string? ReasonToSkip(string[] programs) =>
        AreOptional && Array.Find(programs, names => Find(names) is null) is { } missing
            ? $"{missing.Split(' ')[0]} is not on PATH."
            : null;

    public static string Run(string program, string folder, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Require(program), arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
            }
        )!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }
}

/// <summary>
/// A test that needs programs on PATH. When skipped it has the reason in its name, since `dotnet test` prints no more.
/// </summary>
internal sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(string program, string? other = null, [CallerMemberName] string test = "")
    {
        Skip = Tools.ReasonToSkip(other is null ? [program] : [program, other]);
        DisplayName = Skip is null ? null : $"{test}: {Skip}";
    }
}

internal sealed class TheoryWithAttribute : TheoryAttribute
{
    public TheoryWithAttribute(string program, string? other = null, [CallerMemberName] string test = "")
    {
        Skip = Tools.ReasonToSkip(other is null ? [program] : [program, other]);
        DisplayName = Skip is null ? null : $"{test}: {Skip}";
    }
}

internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("crn-").FullName;

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
