using System.Globalization;
using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Tests.Cli;

public class SimulateTests
{
    private const string Decay = "decay: A -> B @ k\nlet twice = 2*A\nparam k = 0.5\ninit A = 1\n";

    [Fact]
    public void TheTableIsTheSameInEveryLocale()
    {
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new("")
            {
                NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" },
            };
            Assert.Equal(
                "time,x\n0,-1.5e-9\n0.25,-1.5e-9\n",
                Crn.Pipe("x' = 0\ninit x = -1.5e-9", "simulate", "-", "--until", "0.25", "--steps", "1").Output
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void AColumnMayBeAnythingThatHasAName()
    {
        var rows = Rows(
            Crn.Pipe(Decay, "simulate", "-", "--until", "2", "--steps", "4", "--columns", "twice,k,decay,A_total")
        );
        Assert.Equal(5, rows.Count);
        Assert.Equal([2, 2 / Math.E, 0.5, 0.5 / Math.E, 1], rows[^1], (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void NoCellStartsAFormula()
    {
        using var table = new MemoryStream();
        var network = new Network { Species = [new("=1+1"), new("@x"), new("a,\"b\"")] };
        var simulation = new Simulation(network, new(1) { Steps = 1 }, new());
        Csv.Write(table, simulation.Columns, simulation.Rows());
        Assert.StartsWith(
            "time,'=1+1,'@x,\"a,\"\"b\"\"\"\n",
            System.Text.Encoding.UTF8.GetString(table.ToArray()),
            StringComparison.Ordinal
        );
        Assert.EndsWith(
            "1,-1e999\n",
            Crn.Pipe("A -> B @ 0\nlet low = log(B)", "simulate", "-", "--until", "1", "--columns", "low").Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void LogarithmicTimesStartBeforeTheFastestTimescale() =>
        Assert.Equal(
            [0, 0.1, 1, 10, 100, 1000],
            Rows(Crn.Pipe(Decay, "simulate", "-", "--until", "1000", "--steps", "5", "--log")).Select(row => row[0])
        );

    [Fact]
    public void TheRowsBeforeAFailureAreKept()
    {
        var outcome = Crn.Pipe("2A -> 3A @ 0.4\ninit A = 1", "simulate", "-", "--until", "10", "--steps", "10");
        Assert.Equal((4, 3), (outcome.Code, Rows(outcome).Count));
        Assert.Contains("at time 2.5, A blows up", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--until is missing", "--steps", "3")]
    [InlineData("no column 'twise'", "--until", "1", "--columns", "twise")]
    [InlineData("add --reduced", "--until", "1", "--order", "2")]
    [InlineData("relative tolerance", "--until", "1", "--rtol", "1e-20")]
    [InlineData("before the end", "--until", "1", "--reduced", "--change-over", "2")]
    public void BadOptionsAreNamed(string message, params string[] options)
    {
        var outcome = Crn.Pipe(Decay, ["simulate", "-", .. options]);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void CompareGivesTheTimeAtWhichTheReductionEnds()
    {
        var outcome = Crn.Run(
            "compare",
            Repository.PathOf("networks/paper/embedded-van-der-pol.crn"),
            "--until",
            "5e4",
            "--level",
            "2",
            "--format",
            "json"
        );
        using var json = JsonDocument.Parse(outcome.Output);
        Assert.InRange(json.RootElement.GetProperty("validUntil").GetDouble(), 9000, 10_000);
        Assert.Equal(3, json.RootElement.GetProperty("bestOrder").GetInt32());
        Assert.Equal(
            [1, 2, 3],
            json.RootElement.GetProperty("orders")
                .EnumerateArray()
                .Select(order => Math.Round(order.GetProperty("slope").GetDouble()))
        );
    }

    private static List<double[]> Rows(ToolResult outcome) =>
        [
            .. outcome
                .Output.Split('\n')[1..^1]
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                ),
        ];
}
