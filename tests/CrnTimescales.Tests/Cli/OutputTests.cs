using System.Text;
using System.Threading.Channels;
using CrnTimescales.Cli;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Tests.Cli;

public sealed class OutputTests : IDisposable
{
    private const string Network = "A -> B @ k\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("crn é [x] ");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void AFileIsReplacedByACompleteResult()
    {
        var (input, output) = (Save("my net.txt", Network), Save("out.crn", "old"));
        Assert.Equal(new(0, "", ""), Crn.Run("convert", input, "--output", output));
        Assert.Equal("A -> B @ k\n\nparam k\n", File.ReadAllText(output));
        Assert.Equal(2, folder.GetFiles().Length);
    }

    [Fact]
    public void AFailureLeavesTheOldFileAndNoOther()
    {
        var output = Save("out.txt", "old");
        Assert.Equal(2, Crn.Pipe("A B -> C", "check", "-", "--output", output).Code);
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void TheInputIsNeverOverwritten()
    {
        var input = Save("net.crn", Network);
        List<string> names = [input, Path.Join(folder.FullName, ".", "net.crn")];
        if (!OperatingSystem.IsWindows())
        {
            names.Add(File.CreateSymbolicLink(Path.Join(folder.FullName, "link.crn"), "net.crn").FullName);
            names.Add(
                Path.Join(Directory.CreateSymbolicLink(Path.Join(folder.FullName, "here"), ".").FullName, "net.crn")
            );
        }

        Assert.All(names, name => Assert.Contains("is the input", Crn.Run("check", input, "-o", name).Error));
        Assert.Equal(Network, File.ReadAllText(input));
    }

    [Theory]
    [InlineData("missing/out.txt", "its folder does not exist")]
    [InlineData(".", "is a folder")]
    public void ABadPathIsNamed(string path, string words)
    {
        var outcome = Crn.Pipe(Network, "check", "-", "--output", Path.Join(folder.FullName, path));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(words, outcome.Error);
    }

    [Fact]
    public void AFullDiskEndsWithOneLine()
    {
        using var error = new StringWriter();
        Assert.Equal(2, Tool.Run(["check", Save("net.crn", Network)], new(Stream.Null, new FullDisk(), error)));
        Assert.Equal("crn: error: the output cannot be written: No space left on device\n", error.ToString());
    }

    [Fact]
    public void AClosedPipeEndsTheWorkQuietly()
    {
        using var error = new StringWriter();
        using var output = new MemoryStream();
        var input = Save("net.crn", "A -> 0 @ 1\ninit A = 1\n");
        Assert.Equal(
            0,
            Tool.Run(
                ["simulate", input, "--until", "1", "--steps", "1e8"],
                new(Stream.Null, output, error) { IsOutputClosed = () => true }
            )
        );
        Assert.Equal("", error.ToString());
        Assert.InRange(output.Length, 1, 20_000);
    }

    [Fact]
    public void AnInterruptedRunKeepsTheOldFile()
    {
        var output = Save("out.txt", "old");
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(Network)), Stream.Null, TextWriter.Null)
        {
            Interrupt = new(canceled: true),
        };
        Assert.Equal(130, Tool.Run(["check", "-", "--output", output], terminal));
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void AThermodynamicFileIsNeverOverwritten()
    {
        var data = Save("therm.dat", "old");
        var result = Crn.Run(
            "convert",
            Repository.PathOf("networks/gas/hydrogen.inp"),
            "--thermo",
            data,
            "--to",
            "chemkin",
            "-o",
            data
        );

        Assert.Contains("is the input", result.Error);
        Assert.Equal("old", File.ReadAllText(data));
    }

    [Fact]
    public async Task AWatchedFileIsReadAgainWhenItIsSaved()
    {
        using var interrupt = new CancellationTokenSource();
        using var log = new Log();
        using var output = new MemoryStream();
        var input = Save("net.crn", "A B -> C");
        var run = Task.Run(() =>
            Tool.Run(["check", input, "--watch"], new(Stream.Null, output, log) { Interrupt = interrupt.Token })
        );

        Assert.Contains("CRN007", await log.NextRound());
        File.Move(Save("new.crn", "A + B -> C"), input, overwrite: true);
        Assert.DoesNotContain("error", await log.NextRound());
        await interrupt.CancelAsync();
        Assert.Equal(0, await run);
        Assert.Contains("dC/dt = k1*A*B", Encoding.UTF8.GetString(output.ToArray()));
    }

    private string Save(string name, string text)
    {
        var path = Path.Join(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) =>
            throw new IOException("No space left on device");
    }

    private sealed class Log : StringWriter
    {
        private readonly Channel<string> rounds = Channel.CreateUnbounded<string>();

        public Task<string> NextRound() => rounds.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(2));

        public override void Write(string? value)
        {
            base.Write(value);
            if (value?.Contains("watching") == true)
            {
                rounds.Writer.TryWrite(ToString());
                GetStringBuilder().Clear();
            }
        }
    }
}
