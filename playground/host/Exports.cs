using System.CommandLine;
using System.Runtime.InteropServices.JavaScript;
using System.Text.Json;
using CrnTimescales.Cli;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Playground;

/// <summary>What the worker calls. The tool's commands run as they are, on the files of a folder in memory.</summary>
internal static partial class Exports
{
    private const string Folder = "/files";

    private static readonly HashSet<string> Inputs = [];

    /// <summary>Made once, and never by the worker of the language service.</summary>
    public static Command Commands => field ??= Tool.NetworkCommands();

    [JSExport]
    public static string Catalogue() => JsonSerializer.Serialize(ToolCatalogue.Read(), Protocol.Default.ToolCatalogue);

    [JSExport]
    public static void Start() => LateParts.Register();

    [JSExport]
    public static string Ask(string question, string text, int offset, string name) =>
        LanguageQuestions.Answer(question, text, offset, name);

    [JSExport]
    public static void ClearFiles()
    {
        Inputs.Clear();
        Directory.SetCurrentDirectory("/");
        Directory.CreateDirectory(Folder).Delete(recursive: true);
        Directory.SetCurrentDirectory(Directory.CreateDirectory(Folder).FullName);
    }

    [JSExport]
    public static void PutFile(string name, byte[] content)
    {
        Inputs.Add(name);
        File.WriteAllBytes(name, content);
    }

    /// <summary>Gives a <see cref="RunSummary"/>, or null if the page has ended the run.</summary>
    [JSExport]
    public static string? Run(string[] arguments, bool wantsHtml, bool wantsJson, bool wantsPreview, bool onlyReads)
    {
        var run = new EmbeddedRun(wantsHtml, wantsJson, wantsPreview, onlyReads);
        using var output = new MemoryStream();
        Tool.Run(arguments, new Terminal(Stream.Null, output, TextWriter.Null) { Embedder = run }, () => Commands);
        if (run.WasStopped)
        {
            return null;
        }

        Imports.GiveFile(null, output.ToArray());
        foreach (var path in Directory.EnumerateFiles(Folder, "*", SearchOption.AllDirectories))
        {
            if (path[(Folder.Length + 1)..] is var name && !Inputs.Contains(name))
            {
                Imports.GiveFile(name, File.ReadAllBytes(path));
            }
        }

        return JsonSerializer.Serialize(run.Summary, Protocol.Default.RunSummary);
    }
}

/// <summary>What the worker offers. Long texts go this way, and are spared the escapes of JSON.</summary>
internal static partial class Imports
{
    /// <summary>Tells the page of a stage, and learns whether the result is still wanted.</summary>
    [JSImport("goesOn", "worker")]
    public static partial bool GoesOn(string stage);

    [JSImport("giveText", "worker")]
    public static partial void GiveText(string field, string text);

    /// <summary>Downloads a file that the core lacks, and waits for it. Null if the site has none such.</summary>
    [JSImport("download", "worker")]
    public static partial byte[]? Download(string name);

    /// <summary>Standard output has no name.</summary>
    [JSImport("giveFile", "worker")]
    public static partial void GiveFile(string? name, byte[] content);
}
