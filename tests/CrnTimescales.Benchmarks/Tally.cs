using System.CommandLine;
using CrnTimescales.Foundation;

namespace CrnTimescales.Benchmarks;

/// <summary>Counts what becomes of a folder's models, and names on standard error those that are not right.</summary>
internal sealed class Tally
{
    private readonly OrderedDictionary<string, List<string>> rows = [];

    public static Argument<DirectoryInfo> FolderArgument() =>
        new Argument<DirectoryInfo>("folder").AcceptExistingOnly();

    public static Option<int> EveryOption() =>
        new("--every") { Description = "Take only every Nth model", DefaultValueFactory = _ => 1 };

    public static IEnumerable<FileInfo> Models(DirectoryInfo folder, string pattern, int every) =>
        folder
            .EnumerateFiles(pattern, SearchOption.AllDirectories)
            .OrderBy(file => file.FullName, StringComparer.Ordinal)
            .Where((_, k) => k % Math.Max(1, every) == 0);

    /// <summary>Runs a check, which is right, wrong, or refused by the library. Says whether it was right.</summary>
    public bool Count(string row, FileInfo file, Func<bool> check)
    {
        var outcome = Outcome.Of(check, also: StopKind.BadInput);
        var word =
            !outcome.IsFinished ? "refused"
            : outcome.Value ? "right"
            : "wrong";
        rows.TryAdd(row, []);
        rows[row].Add(word);
        if (word != "right")
        {
            Console.Error.WriteLine($"{file.Name}: {row}: {word}. {outcome.Stop?.Message.Split('\n')[0]}");
        }

        return word == "right";
    }

    public void Print()
    {
        Console.WriteLine("| What | Models | Right | Refused | Wrong |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var (row, words) in rows)
        {
            int Of(string word) => words.Count(one => one == word);
            Console.WriteLine($"| {row} | {words.Count} | {Of("right")} | {Of("refused")} | {Of("wrong")} |");
        }
    }
}
