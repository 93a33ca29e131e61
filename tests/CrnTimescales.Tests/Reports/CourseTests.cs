using System.Text.RegularExpressions;
using CrnTimescales.Language;
using CrnTimescales.Numerics;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reports;

public partial class CourseTests
{
    private static readonly List<Example> Course = [.. ExampleLibrary.All.Where(example => example.Folder == "course")];

    // Textbook mechanisms that mark their speeds and sizes, and name no intermediates.
    private static readonly string[] Marked =
    [
        "competitive-inhibition",
        "curtin-hammett",
        "dissociative-adsorption",
        "eley-rideal",
        "langmuir-hinshelwood",
        "nitric-oxide",
        "noncompetitive-inhibition",
        "suicide-substrate",
    ];

    public static TheoryData<string> Networks => [.. Course.Select(example => example.Name)];

    public static TheoryData<string> Mechanisms => [.. Course.Where(IsMechanism).Select(example => example.Name)];

    public static TheoryData<string> Others =>
        [.. Course.Where(example => !IsMechanism(example)).Select(example => example.Name)];

    [Theory]
    [MemberData(nameof(Networks))]
    public Task Answer(string name)
    {
        var outcome = Crn.Run("analyse", PathOf(name), "--order", "1", "--fibre-order", "0");

        Assert.Equal(0, outcome.Code);
        return Verify(Section().Split(outcome.Output)[0]).UseDirectory("CourseSnapshots").UseFileName(name);
    }

    [Theory]
    [MemberData(nameof(Mechanisms))]
    public Task RateLaw(string name)
    {
        var outcome = Crn.Run("rate-law", PathOf(name));

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        return Verify(outcome.Output).UseDirectory("CourseSnapshots/RateLaws").UseFileName(name);
    }

    [Theory]
    [MemberData(nameof(Others))]
    public void EveryOtherNetworkHasARateLawToo(string name)
    {
        var outcome = Crn.Run("rate-law", PathOf(name));

        Assert.Equal(0, outcome.Code);
        Assert.Contains(
            CrnReader.Parse(File.ReadAllText(PathOf(name))).Reactions.IsEmpty ? "/dt = " : "]/dt = ",
            outcome.Output
        );
    }

    [Fact]
    public void EachNetworkHasATitleValuesAndWhatItTeaches() =>
        Assert.All(
            Course.Select(example => CrnReader.Parse(example.Text)),
            network =>
            {
                Assert.NotNull(network.Title);
                Assert.NotNull(network.Notes);
                Assert.True(NumericModel.HasValues(network));
            }
        );

    [Fact]
    public void TheCoursePageListsEachNetworkOnce()
    {
        var page = Repository.Read("docs/course.md");

        Assert.Equal(
            Course.Select(example => example.Name),
            Row().Matches(page).Select(row => row.Groups[1].Value).Order(StringComparer.Ordinal)
        );
        Assert.Contains($"holds {Course.Count} networks", page);
    }

    private static string PathOf(string name) => Repository.PathOf($"networks/course/{name}.crn");

    private static bool IsMechanism(Example example) =>
        Marked.Contains(example.Name) || !CrnReader.Parse(example.Text).Intermediates.IsEmpty;

    [GeneratedRegex(@"\n[^\n]+\n-{3,}\n")]
    private static partial Regex Section();

    [GeneratedRegex(@"^\| `([^`]+)`", RegexOptions.Multiline)]
    private static partial Regex Row();
}
