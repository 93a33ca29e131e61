using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Reports;

namespace CrnTimescales.Tests.Docs;

/// <summary>
/// Runs the command lines of one page, in this process, with a folder of its own for the files that they name.
/// </summary>
internal sealed partial class Transcript : IDisposable
{
    private static readonly string[] OptionsWithPaths = ["--output", "-o", "--pictures"];

    private readonly ScratchFolder folder = new();

    public void AddFile(string name, IEnumerable<string> lines) => File.WriteAllLines(folder.PathOf(name), lines);

    /// <summary>What a terminal would show. The exit code must be 0, or the one that a closing comment gives.</summary>
    public string[] Run(string line)
    {
        var words = Word().Matches(line).Select(match => match.Value).TakeWhile(word => word[0] != '#').ToList();
        var target = words is [.., ">", var name] ? name : null;
        var (errors, output, code) = ("", "", 0);
        foreach (var stage in Stages(words.SkipLast(target is null ? 0 : 2)))
        {
            var outcome = stage switch
            {
                ["crn", ..] => Crn.Pipe(output, [.. stage.Skip(1).Select((word, i) => Located(word, stage[i]))]),
                ["head", ['-', .. var count]] => new(
                    code,
                    string.Concat(Lines(output).Take(Whole(count)).Select(row => row + "\n")),
                    ""
                ),
                ["tail", ['-', .. var count]] => new(
                    code,
                    string.Concat(Lines(output).TakeLast(Whole(count)).Select(row => row + "\n")),
                    ""
                ),
                _ => throw new NotSupportedException($"A console block may use only crn, head -N and tail -N: {line}"),
            };
            (errors, output, code) = (errors + outcome.Error, outcome.Output, outcome.Code);
        }

        var expected = ExitComment().Match(line) is { Success: true } comment ? Whole(comment.Groups[1].Value) : 0;
        Assert.True(code == expected, $"$ {line}\nexited with {code}:\n{errors}");
        if (target is not null)
        {
            File.WriteAllText(folder.PathOf(target), output);
        }

        return Lines(
            (errors + (target is null ? output : ""))
                .Replace(folder.Path + Path.DirectorySeparatorChar, "")
                .Replace(Repository.Root + Path.DirectorySeparatorChar, "")
        );
    }

    public void Dispose() => folder.Dispose();

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static string[] Lines(string text) =>
        text.Length == 0 ? [] : [.. text.TrimEnd().Split('\n').Select(line => line.TrimEnd())];

    private static List<List<string>> Stages(IEnumerable<string> words)
    {
        List<List<string>> stages =
        [
            [],
        ];
        foreach (var word in words)
        {
            if (word == "|")
            {
                stages.Add([]);
            }
            else
            {
                stages[^1].Add(Quoted().Replace(word, "$1$2"));
            }
        }

        return stages;
    }

    private string Located(string word, string before) =>
        File.Exists(folder.PathOf(word)) || (OptionsWithPaths.Contains(before) && word != "-") ? folder.PathOf(word)
        : File.Exists(Repository.PathOf(word)) ? Repository.PathOf(word)
        : word;

    [GeneratedRegex("""(?:"[^"]*"|'[^']*'|\S)+""")]
    private static partial Regex Word();

    [GeneratedRegex(
        """
            "([^"]*)"|'([^']*)'
            """
    )]
    private static partial Regex Quoted();

    [GeneratedRegex(@"# exits with (\d)")]
    private static partial Regex ExitComment();
}
