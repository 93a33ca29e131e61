using System.Globalization;
using System.Text.Json;
using CrnTimescales.Cli;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Compatibility;

/// <summary>The files in Version1 were written by the tool of commit 9cbee72, and must never be written anew.</summary>
public class Version1Tests
{
    private static readonly string Folder = Repository.PathOf("tests/CrnTimescales.Tests/Compatibility/Version1");

    public static TheoryData<string> Models =>
        [
            .. Directory
                .GetFiles(Folder)
                .Select(path => Path.GetFileName(path))
                .Where(name => Path.GetExtension(name) is ".crn" or ".xml"),
        ];

    [Theory]
    [MemberData(nameof(Models))]
    public void AModelThatItWroteRunsAsItDid(string name)
    {
        var path = Path.Combine(Folder, name);
        var before = File.ReadAllLines(Path.ChangeExtension(path, ".csv"));

        var run = Crn.Run("simulate", path, "--until", "200", "--steps", "2").Output.TrimEnd().Split('\n');

        Assert.Equal(before[0], run[0]);
        Assert.Equal(Cells(before), Cells(run), (one, other) => Math.Abs(one - other) <= 1e-8 + (1e-5 * Math.Abs(one)));
    }

    [Theory]
    [InlineData("regraded-crn.crn")]
    [InlineData("regraded-sbml.xml")]
    [InlineData("regraded-with-lumps-crn.crn")]
    [InlineData("regraded-with-lumps-sbml.xml")]
    public void ASplitThatItWroteStillMakesOneOfFourSpeciesFast(string name) =>
        Assert.Equal(3, Assert.Single(ReactionNetwork.Load(Path.Combine(Folder, name)).Analyse().Levels).Dimension);

    [Theory]
    [InlineData("check", "check course/briggs-haldane")]
    [InlineData("analyse", "analyse paper/iffl --order 1")]
    [InlineData("compare", "compare course/briggs-haldane --until 500")]
    [InlineData("suggest", "suggest course/briggs-haldane --until 500")]
    [InlineData("suggest-symbolic", "suggest course/briggs-haldane --symbolic")]
    public void EveryFieldOfItsJsonIsStillThere(string name, string line)
    {
        var words = line.Split(' ');
        using var before = JsonDocument.Parse(File.ReadAllText(Path.Combine(Folder, name + ".json")));
        using var now = JsonDocument.Parse(
            Crn.Run([words[0], Repository.PathOf($"networks/{words[1]}.crn"), .. words[2..], "--format", "json"]).Output
        );

        Assert.Empty(Fields(before.RootElement, "").Except(Fields(now.RootElement, "")));
    }

    [Theory]
    [InlineData("(a}*dx/dt = 1", "1/a")]
    [InlineData("a^(2]*dx/dt = 1", "1/a^2")]
    public void AnOddLineThatItReadIsStillRead(string line, string equation) =>
        Assert.Equal(equation, ReactionNetwork.Parse(line).Check().Equations["x"]);

    [Fact]
    public void EveryOptionIsStillTaken() =>
        Assert.All(
            File.ReadAllLines(Path.Combine(Folder, "options.txt")).Select(line => line.Split(' ')),
            words =>
            {
                var options = Tool.Root().Subcommands.Single(command => command.Name == words[0]).Options;
                Assert.Empty(words[1..].Except(options.SelectMany(option => option.Aliases.Append(option.Name))));
            }
        );

    [Fact]
    public void EveryPublicMemberIsStillThere() =>
        Assert.Empty(
            Members(File.ReadAllLines(Path.Combine(Folder, "api.txt")))
                .Except(
                    Members(
                        File.ReadAllLines(
                            Repository.PathOf("tests/CrnTimescales.Tests/PublicApiTests.Surface.verified.txt")
                        )
                    )
                )
        );

    // Each line of a snapshot of the API, with the name of its type. A class has the members of its base class too.
    private static IEnumerable<(string Type, string Line)> Members(string[] lines)
    {
        var (space, type, members, bases) = (
            "",
            "",
            new List<(string Type, string Line)>(),
            new Dictionary<string, string>()
        );
        foreach (var line in lines.Where(line => line.Trim() is not ("" or "{" or "}" or ['[', ..])))
        {
            var parts = line.Trim().TrimEnd(',').Split(" : ");
            if (line[0] != ' ')
            {
                space = line.Split(' ')[1];
                continue;
            }

            if (line[4] != ' ')
            {
                type = $"{space}.{parts[0].Split(' ')[^1]}";
                bases[type] = parts[^1];
            }

            members.Add((type, parts[0]));
        }

        return members.Concat(
            bases.SelectMany(one =>
                members.Where(member => member.Type == one.Value).Select(member => (one.Key, member.Line))
            )
        );
    }

    private static IEnumerable<double> Cells(string[] rows) =>
        rows.Skip(1).SelectMany(row => row.Split(',')).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));

    private static IEnumerable<string> Fields(JsonElement element, string path) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element
                .EnumerateObject()
                .SelectMany(field => Fields(field.Value, $"{path}.{field.Name}"))
                .Append(path),
            JsonValueKind.Array => element.EnumerateArray().SelectMany(item => Fields(item, path + "[]")).Append(path),
            JsonValueKind.String or JsonValueKind.Number => [path, $"{path}: {element.ValueKind}"],
            _ => [path],
        };
}
