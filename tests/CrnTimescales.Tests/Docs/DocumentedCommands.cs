namespace CrnTimescales.Tests.Docs;

/// <summary>
/// Runs every command in a console block of the README and the docs, and checks the output shown beneath it, if any.
/// A block opened with "crn NAME" is a file for the commands after it. With CRN_REFRESH_DOCS set to a page,
/// to a folder or to "all", outputs that no longer match are written anew.
/// </summary>
public class DocumentedCommands
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
                .Order(StringComparer.Ordinal)
                .Prepend("README.md"),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void PrintWhatThePageShows(string page)
    {
        var asked = Environment.GetEnvironmentVariable("CRN_REFRESH_DOCS");
        var refreshes =
            asked == "all" || (!string.IsNullOrEmpty(asked) && page.StartsWith(asked, StringComparison.Ordinal));
        var lines = File.ReadAllLines(Repository.PathOf(page));
        var fresh = new List<string>();
        using var transcript = new Transcript();
        for (var (at, isConsole) = (0, false); at < lines.Length; at++)
        {
            var line = lines[at];
            string[] Following() =>
                [.. lines.Skip(at + 1).TakeWhile(next => next != "```" && !(isConsole && next is ['$', ' ', ..]))];
            fresh.Add(line);
            isConsole = line == "```console" || (isConsole && line != "```");
            if (line.Split(' ') is ["```crn", var name])
            {
                transcript.AddFile(name, Following());
            }
            else if (isConsole && line is ['$', ' ', .. var command])
            {
                string[] shown = [.. Following().Reverse().SkipWhile(row => row.Length == 0).Reverse()];
                var output = transcript.Run(command);
                var holds = shown.Length == 0 || Excerpt.Matches(shown, output);
                Assert.True(
                    holds || refreshes,
                    $"{page}:{at + 1}: {line}\nnow prints this. To accept it, "
                        + $"set CRN_REFRESH_DOCS={page}.\n{string.Join('\n', output)}"
                );
                fresh.AddRange(holds ? shown : Excerpt.Refresh(shown, output));
                at += shown.Length;
            }
        }

        if (!fresh.SequenceEqual(lines))
        {
            File.WriteAllText(Repository.PathOf(page), string.Join('\n', fresh) + "\n");
        }
    }

    [Theory]
    [InlineData("a b c", true)]
    [InlineData("a ...", true)]
    [InlineData("... b ... c ...", true)]
    [InlineData("a b", false)]
    [InlineData("... b", false)]
    [InlineData("a ... d", false)]
    [InlineData("a b c d", false)]
    public void AnExcerptMatchesOnlyWhatWasPrinted(string shown, bool matches) =>
        Assert.Equal(matches, Excerpt.Matches(shown.Split(' '), ["a", "b", "c"]));

    [Fact]
    public void ARefreshKeepsTheGaps() =>
        Assert.Equal(
            ["...", "the flow is 2", "and slow", "..."],
            Excerpt.Refresh(
                ["...", "the flow is 1", "..."],
                ["Title", "", "the flow is 2", "and slow", "", "Other words"]
            )
        );
}
