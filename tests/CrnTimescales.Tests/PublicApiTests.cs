using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Writers;
using PublicApiGenerator;

namespace CrnTimescales.Tests;

public class PublicApiTests
{
    private const string Enzyme = "let Km = (k-1 + k2)/k1\nsmall E, C\nE + S <-> C @ k1, k-1\nC -> E + P @ k2";

    /// <summary>Every line of this snapshot is promised for all later releases.</summary>
    [Fact]
    public Task Surface() =>
        Verify(
            typeof(ReactionNetwork).Assembly.GeneratePublicApi(
                new ApiGeneratorOptions { IncludeAssemblyAttributes = false }
            )
        );

    [Fact]
    public void TheReadmesProgramPrintsWhatItSays()
    {
        var readme = Repository
            .Read("README.md")
            .Split("```csharp\n")[1]
            .Split("```")[0]
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var source = Repository.Read("tests/CrnTimescales.Tests/ReadmeProgram.cs");
        Assert.All(
            readme.Where(line => !line.StartsWith("using", StringComparison.Ordinal)),
            line => Assert.Contains(line.Trim(), source, StringComparison.Ordinal)
        );

        using var output = new StringWriter();
        ReadmeProgram.Run(output);
        Assert.Equal(
            readme.Where(line => line.Contains("// ", StringComparison.Ordinal)).Select(line => line.Split("// ")[1]),
            output.ToString().Split(output.NewLine)[..^1]
        );
    }

    [Fact]
    public void FormulasEvaluateByName()
    {
        var level = ReactionNetwork.Parse(Enzyme).Analyse(new AnalysisOptions { Order = 6 }).Levels[0];
        var values = new Dictionary<string, double>
        {
            ["k1"] = 2,
            ["k-1"] = 3,
            ["k2"] = 1,
            ["S"] = 2,
            ["E_total"] = 0.1,
        };
        Assert.Equal(0.05, level.Rates["P"].Evaluate(values), 1e-15);
        Assert.Equal(-0.05, level.Flow["S"][1].Evaluate(values), 1e-15);
        Assert.Equal(-8, level.FibreMatrix[0][0][0].Evaluate(values), 1e-15);
        Assert.True(level.Flow["E_total"][6].IsZero);
        Assert.Contains(
            "S_total",
            Assert.Throws<ArgumentException>(() => level.Embedding["P"][0].Evaluate(values)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AReportIsWhatTheToolWrites() =>
        Assert.Equal(
            Cli.Crn.Pipe(Enzyme, "analyse", "-", "--explain", "--format", "markdown").Output,
            ReactionNetwork.Parse(Enzyme, "Network.crn").Analyse().ToReport(ReportFormat.Markdown, explain: true)
        );

    [Fact]
    public void ErrorsComeTogetherWithTheirPlaces() =>
        Assert.Equal(
            [1, 3],
            Assert
                .Throws<InputException>(() => ReactionNetwork.Parse("A -> B @ (k1\nB -> C @ k2\nC -> D @ k3 +"))
                .Diagnostics.Select(error => error.Line)
        );

    [Fact]
    public void ARefusalAndACancellationAreResults()
    {
        Assert.Equal(AnalysisVerdict.NoSmallParameter, ReactionNetwork.Parse("A -> B @ k").Analyse().Verdict);
        var stopped = ReactionNetwork.Parse(Enzyme).Analyse(cancellation: new CancellationToken(canceled: true));
        Assert.Equal((AnalysisVerdict.Undecided, false), (stopped.Verdict, stopped.IsComplete));
        Assert.Contains("\"undecided\"", stopped.ToJson(), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryInternalVerdictStabilityAndFormatHasAPublicName()
    {
        Assert.Equal(Enum.GetNames<Verdict>(), Enum.GetNames<AnalysisVerdict>());
        Assert.Equal(Enum.GetNames<StabilityKind>(), Enum.GetNames<ManifoldStability>());
        Assert.Equal(Enum.GetNames<DocumentFormat>().Append("Json"), Enum.GetNames<ReportFormat>());
        Assert.Equal(Enum.GetNames<CrnTimescales.Export.ExportFormat>(), Enum.GetNames<ModelFormat>());
    }
}
