using System.Diagnostics;
using System.Globalization;
using CrnTimescales.Tests.Reports;

namespace CrnTimescales.Tests.Cli;

/// <summary>What only a process of its own can show.</summary>
public class ProcessTests
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "crn.dll");

    [TheoryWith("bash")]
    [InlineData("HUP")]
    [InlineData("QUIT")]
    [InlineData("TERM TERM")]
    [InlineData("TERM INT")]
    public async Task ASignalLeavesTheOldFileAndNoOther(string signals)
    {
        using var folder = new ScratchFolder();
        await File.WriteAllTextAsync(folder.PathOf("out.txt"), "old");

        // It opens its output and then waits for an input that never comes.
        var start = new ProcessStartInfo("dotnet", [Program, "check", "-", "--output", folder.PathOf("out.txt")])
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        while (Directory.GetFiles(folder.Path).Length < 2 && !process.HasExited)
        {
            await Task.Delay(20);
        }

        Assert.False(process.HasExited);
        var id = process.Id.ToString(CultureInfo.InvariantCulture);
        Tools.Run(
            "bash",
            folder.Path,
            "-c",
            string.Join("; sleep 0.2; ", signals.Split(' ').Select(signal => $"kill -{signal} {id}")) + "; true"
        );

        // A signal that the test's own process ignores, as under nohup, is ignored by the tool too.
        await Task.WhenAny(process.WaitForExitAsync(), Task.Delay(TimeSpan.FromSeconds(1)));
        if (!process.HasExited)
        {
            Tools.Run("bash", folder.Path, "-c", $"kill -TERM {id}; true");
        }

        await process.WaitForExitAsync();

        Assert.Equal("old", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [FactWith("python3")]
    public void AnXtermIsNotLeftInKeypadMode()
    {
        const string OnATerminal = """
            import os, sys
            child, terminal = os.forkpty()
            if child == 0:
                os.execvpe("dotnet", ["dotnet", sys.argv[1], "examples"], dict(os.environ, TERM="xterm"))
            try:
                while chunk := os.read(terminal, 4096):
                    sys.stdout.buffer.write(chunk)
            except OSError:
                pass
            """;

        var shown = Tools.Run("python3", Repository.Root, "-c", OnATerminal, Program);

        Assert.Contains("iffl", shown);
        Assert.DoesNotContain('\e', shown);
    }
}
