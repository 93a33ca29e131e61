using CrnTimescales.Tests.Reduction;

namespace CrnTimescales.Tests.Cli;

public class AnyNetworkTests
{
    private static readonly string[] Commands =
    [
        "analyse - --explain --format latex --fibre-order 2",
        "analyse - --format json --gauge fibre --order 3",
        "analyse - --numeric --format html",
        "analyse - --order 0 --fibre-order 0 --format markdown",
        "simulate - --until 300 --reduced",
        "compare - --until 300",
        "suggest - --until 300",
        "suggest - --symbolic",
        "reduce - --to sbml",
        "reduce - --to python --order 1",
    ];

    [Fact]
    public void TheSearchForRegimesAnswersOrSaysWhyNot() =>
        Draws.ForEach(
            7,
            Draws.Varied,
            oneIn: 6,
            check: (lines, _) =>
            {
                var run = Crn.Pipe(string.Join('\n', lines), "regimes", "-", "--at-most", "1");
                Assert.True(
                    run.Code == 0 ? run.Output.Contains("regime") : run.Code is 2 or 4 && run.Error.Contains("error"),
                    run.Error
                );
            }
        );

    /// <summary>
    /// A run may blow up, or have no reduction. It may not end in a fault of ours, and many must get an answer.
    /// </summary>
    [Fact]
    public void EveryCommandAnswersOrSaysWhyNot()
    {
        var answered = new List<string>();
        Draws.ForEach(
            6,
            Draws.Varied,
            oneIn: 3,
            check: (lines, random) =>
            {
                var command = Commands[random.Next(Commands.Length)];
                var run = Crn.Pipe(string.Join('\n', lines), command.Split(' '));
                Assert.True(
                    run.Code == 0 ? run.Output.Length > 0 : run.Code is 2 or 3 or 4 && run.Error.Contains("error"),
                    $"{command}: {run.Error}"
                );
                answered.AddRange(run.Code == 0 ? [command] : []);
            }
        );
        Assert.True(
            answered.Count >= Draws.Count / 10 && answered.Distinct().Count() >= 4,
            string.Join('\n', answered)
        );
    }
}
