using System.IO.Compression;
using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Reports;
using static CrnTimescales.Tests.Sbml.CompSamples;

namespace CrnTimescales.Tests.Language;

public class ContainerTests
{
    private const string Reactions = "A -> B @ k\nB -> C @ k2\n";
    private const string Format = "format='http://identifiers.org/combine.specifications/sbml.level-3'";

    private static readonly string Model = Document(Part);

    [Fact]
    public void APackedFileIsToldByItsContent()
    {
        Assert.All<byte[]>(
            [
                Gzip(Reactions),
                [.. Gzip(Reactions[..5]), .. Gzip(Reactions[5..])],
                Zip(("notes", Reactions)),
                Zip(("read me.txt", "Hello"), ("__MACOSX/._a.crn", "?"), ("in/", ""), ("in\\a.crn", Reactions)),
            ],
            bytes => Assert.Equal(["A", "B", "C"], Read(bytes).Species)
        );
        Assert.Contains("X", Read(Zip(("about.xml", "<about/>"), ("model.txt", Model))).Species);
    }

    [Fact]
    public void AManifestNamesTheModel()
    {
        (string, string)[] models = [("a.xml", Model), ("in/b c.xml", Including("../a.xml")), ("run.xml", "<sedML/>")];
        byte[] Archive(string contents) =>
            Zip([.. models, ("manifest.xml", $"<omexManifest>{contents}</omexManifest>")]);
        var (first, second) = ($"<content location='./a.xml' {Format}/>", $"<content location='in/b%20c.xml' {Format}");
        Assert.Contains("s__X", Read(Archive(first + second + " master='true'/>")).Species);
        Assert.Contains("X", Read(Archive(first + "<content location='run.xml' master='true'/>")).Species);
        Assert.Contains("X", Read(Archive(first + second + " master='true'/>"), "a.xml").Species);
        Assert.Contains("2 models", Refusal(Archive(first + second + "/>")));
        Assert.Contains("no file 'file/gone.xml'", Refusal(Archive($"<content location='gone.xml' {Format}/>")));
    }

    [Fact]
    public void TheUserChoosesAmongSeveralModels()
    {
        var archive = Zip(("one/a.crn", Reactions), ("two/b.crn", "X -> Y @"));
        Assert.Contains("--entry among: one/a.crn, two/b.crn", Crn.Pipe(archive, "check", "-").Error);
        Assert.Equal(0, Crn.Pipe(archive, "check", "-", "--entry", "a.crn").Code);
        Assert.StartsWith("<stdin>/two/b.crn:1:", Crn.Pipe(archive, "check", "-", "--entry", "./two/b.crn").Error);
        Assert.Contains("no entry 'c.crn'", Refusal(archive, "c.crn"));
        Assert.Contains("no zip", Refusal(Gzip(Reactions), "a.crn"));
        Assert.Contains("no SBML or .crn", Refusal(Zip()));
        Assert.Contains("word processor", Refusal(Zip(("[Content_Types].xml", Reactions))));
    }

    [Fact]
    public void WhatUnpacksPastALimitIsRefused()
    {
        var large = new string('#', 40_000_001);
        Assert.Contains("unpacked, is larger than 40 MB", Refusal(Gzip(large)));
        var archive = Zip(("a.crn", large));
        Assert.Contains("unpacked, is larger than 40 MB", Refusal(archive));

        // The length that the directory gives for the entry, made small.
        BitConverter.GetBytes(5).CopyTo(archive, archive.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        Assert.Contains("damaged", Refusal(archive));
        Assert.Contains("10000 entries", Refusal(Zip([.. Enumerable.Range(0, 10_001).Select(k => ($"{k}", ""))])));
    }

    [Fact]
    public void ADamagedArchiveIsRefusedOrReadWhole()
    {
        var random = new Random(1);
        foreach (var whole in (byte[][])[Gzip(Reactions), Zip(("a.crn", Reactions))])
        {
            for (var at = 4; at < whole.Length; at++)
            {
                Assert.Contains("cut short", Refusal(whole[..at]));
                for (var trial = 0; trial < 5; trial++)
                {
                    byte[] bytes = [.. whole[..at], (byte)random.Next(256), .. whole[(at + 1)..]];
                    var failure = Record.Exception(() => Assert.Equal(["k", "k2"], Read(bytes).Parameters));
                    Assert.True(failure is null or InputException, $"byte {at}: {failure}");
                }
            }
        }
    }

    [Theory]
    [InlineData("parts/a%20b.xml", null)]
    [InlineData("file:parts/../parts/next.xml", null)]
    [InlineData("../outside.xml", "leads out")]
    [InlineData("parts/..\\..\\outside.xml", "leads out")]
    [InlineData("%2E%2E/outside.xml", "leads out")]
    [InlineData("/outside.xml", "absolute path")]
    [InlineData("C:\\outside.xml", "absolute path")]
    [InlineData("urn:example:model", "never follows")]
    [InlineData("none.xml", "there is no file")]
    [InlineData("parts", "there is no file")]
    [InlineData("notes.txt", "not SBML Level 3")]
    [InlineData("main.xml", "cycle")]
    public void AnExternalModelComesOnlyFromTheFolderOrTheArchive(string source, string? refusal)
    {
        (string Path, string Text)[] files =
        [
            ("main.xml", Including(source)),
            ("parts/a b.xml", Model.Replace("version2/core", "version1/core")),
            ("parts/next.xml", Including("a b.xml")),
            ("notes.txt", "Hello"),
            ("../outside.xml", Model),
        ];
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.PathOf("own/parts"));
        Array.ForEach(files, file => File.WriteAllText(folder.PathOf("own/" + file.Path), file.Text));
        Assert.All<Func<ReactionNetwork>>(
            [() => ReactionNetwork.Load(folder.PathOf("own/main.xml")), () => Read(Zip(files), "main.xml")],
            read => AssertOutcome(read, refusal)
        );
    }

    [Theory]
    [InlineData("parts", null)]
    [InlineData("../own/parts", null)]
    [InlineData("..", "leads out")]
    [InlineData("../own2", "leads out")]
    [InlineData("link", "loop")]
    public void ALinkIsFollowedOnlyWithinTheFolder(string target, string? refusal)
    {
        // Windows lets only an administrator make a link.
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        using var folder = new ScratchFolder();
        foreach (var place in (string[])["own/parts", "own2", "."])
        {
            File.WriteAllText(Path.Join(Directory.CreateDirectory(folder.PathOf(place)).FullName, "a.xml"), Model);
        }

        File.WriteAllText(folder.PathOf("own/main.xml"), Including("link/a.xml"));
        Directory.CreateSymbolicLink(folder.PathOf("own/link"), target);
        AssertOutcome(() => ReactionNetwork.Load(folder.PathOf("own/main.xml")), refusal);
    }

    private static void AssertOutcome(Func<ReactionNetwork> read, string? refusal)
    {
        if (refusal is null)
        {
            Assert.Contains(read().Species, name => name.EndsWith("s__X", StringComparison.Ordinal));
        }
        else
        {
            Assert.Contains(refusal, Assert.Throws<InputException>(read).Message);
        }
    }

    private static ReactionNetwork Read(byte[] bytes, string? entry = null) =>
        ReactionNetwork.Read(new MemoryStream(bytes), "file", new() { Entry = entry });

    private static string Refusal(byte[] bytes, string? entry = null) =>
        Assert.Throws<InputException>(() => Read(bytes, entry)).Message;

    private static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var packed = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }

    private static byte[] Zip(params (string Path, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, text) in files)
            {
                using var entry = archive.CreateEntry(path, CompressionLevel.Fastest).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
