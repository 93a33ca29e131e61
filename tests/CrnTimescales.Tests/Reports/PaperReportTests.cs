using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reports;

public class PaperReportTests
{
    public static TheoryData<string> Networks =>
        [.. ExampleLibrary.All.Where(example => example.Folder == "paper").Select(example => example.Name)];

    [Theory]
    [MemberData(nameof(Networks))]
    public Task Text(string name) =>
        Verify(Crn.Run("analyse", Repository.PathOf($"networks/paper/{name}.crn")).Output)
            .UseDirectory("PaperSnapshots")
            .UseFileName(name);

    [Fact]
    public Task Json() =>
        Verify(
                Crn.Pipe(
                    Repository.Read("networks/paper/iffl.crn").Split("param")[0],
                    "analyse",
                    "-",
                    "--format",
                    "json"
                ).Output,
                "json"
            )
            .UseDirectory("PaperSnapshots")
            .UseFileName("iffl-json");
}
