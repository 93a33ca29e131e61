namespace CrnTimescales.Tests.Cli;

public class ModelWarningTests
{
    private const string Rest = "\nX <-> Y @ 100, 100 fast\nY -> Z @ 0.1 slow\ninit X = 1\n";

    public static TheoryData<string> Commands =>
        ["simulate", "simulate --reduced", "compare --order 1", "suggest", "reduce --to python", "analyse"];

    [Theory]
    [MemberData(nameof(Commands))]
    public void EveryCommandThatRunsAModelWarns(string command)
    {
        var error = Run("A -> B @ rate 1 slow\nX + Ar -> W + Ar @ 1 slow\ninit A = 2" + Rest, command);

        Assert.Contains("A is negative after time 2 ", error, StringComparison.Ordinal);
        Assert.Contains("Ar starts at 0", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("E + S <-> C @ 1, 1\nC -> E + P @ 1\ninit S = 1", "E")]
    [InlineData("S -> P @ rate E^n*S/(1 + S)\nE -> 0 @ 1\nparam n = 2\ninit S = 1", "E")]
    [InlineData("S -> P @ rate v\nlet v = 2*E*S\nconst E = 0\ninit S = 1", "E")]
    [InlineData("A + B -> 2B @ 1\ninit A = 1", "B")]
    [InlineData("A + M -> B + M @ 1\nN -> M @ 1\ninit A = 1", "M")]
    public void ACarrierLeftAtZeroIsNamed(string network, string name)
    {
        var error = Run(network, "simulate");

        Assert.Contains($"warning: {name} starts at 0", error, StringComparison.Ordinal);
        Assert.Equal(2, error.Split("warning").Length);
    }

    [Theory]
    [InlineData("A + M -> B + M @ 1\nA -> M @ 1\ninit A = 1")]
    [InlineData("E + S <-> C @ 1, 1\nC -> E + P @ 1\nE + I <-> EI @ 1, 1\ninit S = 1, E = 1")]
    [InlineData("S -> P @ rate S/(1 + I)\nI -> 0 @ 1\ninit S = 1")]
    [InlineData("S -> P @ rate sqrt(S)\ninit S = 1")]
    [InlineData("x' = -1")]
    public void AnOrdinaryModelGetsNoWarning(string network) => Assert.Empty(Run(network, "simulate"));

    private static string Run(string network, string command) =>
        string.Join(
            ' ',
            Crn.Pipe(network, [.. command.Split(' '), "-", "--until", "10"])
                .Error.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
        );
}
