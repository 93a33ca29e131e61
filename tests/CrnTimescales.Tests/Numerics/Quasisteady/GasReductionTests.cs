using System.Globalization;
using System.Text.Json;
using CrnTimescales.Export;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Export.Code;
using CrnTimescales.Tests.Networks.Gas;

namespace CrnTimescales.Tests.Numerics.Quasisteady;

/// <summary>Reduced gases, run at points that no search has seen. The delays and end temperatures are Cantera 3.2's.</summary>
public class GasReductionTests
{
    private static readonly (double Temperature, double H2, double Delay, double End)[] Known =
    [
        (1130, 2.7, 7.003834e-5, 2954.239),
        (1370, 1.6, 2.242472e-5, 2887.157),
    ];

    private static readonly ReactionNetwork Hydrogen = Gases.Hydrogen(1200, 1e5);

    [FactIn(ExportFormat.Python)]
    public void TheSearchGivesCodeThatKeepsItsStatedErrorAndTheElements()
    {
        var reduced = Hydrogen.Reduce(Options(ModelFormat.Python, auto: true, tolerance: 0.1));
        var lines = Programs.Output(
            reduced.Text,
            ExportFormat.Python,
            FormattableString.Invariant(
                $$"""
                from model import *
                for T, H2, delay in {{string.Join(
                    ", ",
                    Known.Select(one => FormattableString.Invariant($"({one.Temperature}, {one.H2}, {one.Delay})"))
                )}}:
                    times = np.append(np.linspace(0, 1.2, 601), 3) * delay
                    c = dict(zip(SPECIES, simulate(times, parameters(temperature=T, H2_0=H2)).T))
                    oxygen = sum(n * c.get(name, 0) for name, n in dict(O=1, OH=1, H2O=1, O2=2, HO2=2, H2O2=2).items())
                    print(times[np.argmax(c["T"] > T + 400)], c["T"][-1], np.ptp(oxygen) / oxygen[0])
                """
            )
        );

        Assert.InRange(reduced.Variables.Count, 1, 4);
        Assert.NotNull(reduced.Fast);
        Assert.InRange(reduced.Error!.Value, 0, 0.1);
        Assert.Equal(Known.Length, lines.Length);
        foreach (var (known, line) in Known.Zip(lines))
        {
            var got = Array.ConvertAll(line.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
            Assert.Equal(1, got[0] / known.Delay, reduced.Error.Value + 0.002);
            Assert.Equal(1, got[1] / known.End, reduced.Error.Value);
            Assert.InRange(got[2], 0, 1e-13);
        }
    }

    [Theory]
    [InlineData(ModelFormat.Chemkin)]
    [InlineData(ModelFormat.Yaml)]
    public void APrunedMechanismIsReadAgainAndIgnitesInTime(ModelFormat format)
    {
        var reduced = Hydrogen.Reduce(Options(format, drop: "H2O2,R6,R7"));

        Assert.Contains("Li, Z. Zhao", reduced.Text);
        foreach (var known in Known)
        {
            var gas = Gases.Read(
                reduced.Text,
                new()
                {
                    Temperature = known.Temperature,
                    Pressure = 1e5,
                    Mixture = FormattableString.Invariant($"H2:{known.H2},O2:1,N2:3.76"),
                }
            );
            Assert.DoesNotContain("H2O2", gas.Species);
            Assert.Equal(11, gas.Reactions.Count);
            Assert.Equal(1, Delay(gas, known.Temperature, known.Delay) / known.Delay, reduced.Error!.Value + 0.002);
        }
    }

    [Fact]
    public void NamedSteadyStatesAndPoolsAreWrittenAsRules()
    {
        var named = Hydrogen.Change(new() { Fast = ["H2O2", "OH:H"] });
        var reduced = named.Reduce(Options(ModelFormat.Crn, drop: "nothing", tolerance: 0.3, isImplicit: true));
        var (known, read) = (Known[0], ReactionNetwork.Parse(reduced.Text));
        read = read.Change(
            new()
            {
                Values = new Dictionary<string, double> { ["temperature"] = known.Temperature, ["H2_0"] = known.H2 },
            }
        );
        var run = read.Simulate(
            new()
            {
                Until = 3 * known.Delay,
                Steps = 30,
                Columns = ["H2", "H2O", "H", "OH", "HO2", "H2O2", "H_pool"],
            }
        );

        Assert.Equal(["OH", "H2O2"], read.Unknowns);
        Assert.Contains("Variable: H_pool stands for H + OH.", reduced.Text);
        Assert.DoesNotContain("OH_0", read.Parameters);
        Assert.Equal(1, Delay(read, known.Temperature, known.Delay) / known.Delay, reduced.Error!.Value + 0.002);
        var atoms = 2 * known.H2 / (known.H2 + 4.76) * 1e5 / (8.31446261815324 * known.Temperature);
        for (var k = 0; k < run.Times.Count; k++)
        {
            Assert.Equal(
                atoms,
                (2 * (run["H2"][k] + run["H2O"][k] + run["H2O2"][k])) + run["H"][k] + run["OH"][k] + run["HO2"][k],
                1e-11
            );
            Assert.Equal(run["H_pool"][k], run["H"][k] + run["OH"][k], 1e-11);
        }
    }

    [Fact]
    public void ARangeThatReachesWhereNothingIgnitesIsWarnedOf()
    {
        var reduced = Hydrogen.Reduce(
            new()
            {
                Format = ModelFormat.Yaml,
                Targets = ["ignition"],
                Vary = ["N2=3..300"],
                Drop = ["H2O2"],
            }
        );

        Assert.Contains(
            reduced.Notices,
            notice =>
                notice.IsWarning && notice.Message.EndsWith("no ignition, as at N2_0 = 300", StringComparison.Ordinal)
        );
        Assert.Contains("does not ignite, or cannot be run, at", reduced.Text);
    }

    [Fact]
    public void ACancelledSearchKeepsTheBestModelSoFar()
    {
        using var source = new CancellationTokenSource();
        var reduced = Hydrogen.Reduce(
            new()
            {
                Format = ModelFormat.C,
                Auto = true,
                Targets = ["ignition"],
                Progress = new Cancelling(source),
            },
            source.Token
        );

        Assert.True(reduced.WasCancelled);
        Assert.Contains("the search was cut short", reduced.Text);
        Assert.InRange(reduced.Error!.Value, 0, 0.05);
        Assert.NotEmpty(reduced.Dropped);
    }

    [Fact]
    public void AComparisonGivesTheDelaysOfTheRunThatIsSimulated()
    {
        var (known, choice) = (Known[1], new ReducedRunChoice { Targets = ["ignition"], Drop = ["H2O2"] });
        var gas = Gases.Hydrogen(known.Temperature, 1e5, "H2:1.6,O2:1,N2:3.76").Change(new() { Fast = ["OH:H"] });
        var comparison = gas.Compare(new() { Until = 0, Reduced = choice });
        var delays = JsonDocument
            .Parse(comparison.Report.ToString(ReportFormat.Json))
            .RootElement.GetProperty("delays")[0];
        var (full, reduced) = (delays.GetProperty("full").GetDouble(), delays.GetProperty("reduced").GetDouble());
        var run = gas.Simulate(
            new()
            {
                Until = reduced,
                Steps = 1,
                Reduced = choice,
            }
        );

        Assert.Equal(1, full / known.Delay, 1e-5);
        Assert.Equal(3, comparison.Until / known.Delay, 0.01);
        Assert.Equal(Math.Abs((reduced / full) - 1), comparison.TargetError!.Value, 1e-5);
        Assert.Equal(known.Temperature + 400, run["T"][^1], 0.2);
    }

    [Fact]
    public void TheOptionsThatSuggestPrintsGiveItsModelAgain()
    {
        string[] given =
        [
            Repository.PathOf("networks/gas/hydrogen.inp"),
            "--mixture",
            "H2:2,O2:1,N2:3.76",
            "--temperature",
            "1200",
            "--pressure",
            "1atm",
            "--format",
            "json",
        ];
        var sizes = JsonDocument
            .Parse(Crn.Run(["suggest", .. given, "--targets", "ignition,T"]).Output)
            .RootElement.GetProperty("sizes");
        var chosen = sizes.EnumerateArray().Single(size => size.GetProperty("chosen").GetBoolean());
        var options = chosen.GetProperty("options").GetString()!.Replace("'", "", StringComparison.Ordinal).Split(' ');
        var again = JsonDocument.Parse(Crn.Run(["compare", .. given, .. options]).Output).RootElement;

        Assert.Equal("steady-states", again.GetProperty("method").GetString());
        Assert.Equal(chosen.GetProperty("equations").GetInt32(), again.GetProperty("dimension").GetInt32());
        Assert.Equal(chosen.GetProperty("error").GetDouble(), again.GetProperty("error").GetDouble(), 1e-5);
    }

    [Fact]
    public void AtAFixedTemperatureSpeciesAreTheTargets()
    {
        var gas = Gases.Read(
            Gases.HydrogenText,
            new()
            {
                Temperature = 800,
                Pressure = 2e6,
                Mixture = "H2:2,O2:1,N2:30",
                Isothermal = true,
            }
        );
        var reduced = gas.Reduce(
            new()
            {
                Auto = true,
                Implicit = true,
                Targets = ["H2O"],
                Until = 30,
            }
        );
        var options = new SimulateOptions
        {
            Until = 30,
            Steps = 20,
            Columns = ["H2O"],
        };
        var (full, read) = (gas.Simulate(options)["H2O"], ReactionNetwork.Parse(reduced.Text));

        Assert.InRange(reduced.Variables.Count, 1, 3);
        Assert.Equal(
            full,
            read.Simulate(options)["H2O"],
            (a, b) => Math.Abs(a - b) <= 1.01 * reduced.Error * full.Max()
        );
    }

    [Fact]
    public void WhatCannotBeDoneIsRefusedWithTheCause()
    {
        static string Refusal<T>(ReactionNetwork gas, ReduceOptions options)
            where T : CrnException => Assert.Throws<T>(() => gas.Reduce(options)).Message;
        var ignition = new ReduceOptions
        {
            Format = ModelFormat.C,
            Targets = ["ignition"],
            Drop = ["nothing"],
        };

        Assert.Contains(
            "--isothermal",
            Assert.Throws<InputException>(() => Hydrogen.Suggest(new() { Symbolic = true })).Remedy
        );
        Assert.Contains(
            "does not ignite",
            Refusal<NoReductionException>(Gases.Hydrogen(1200, 1e5, "H2:2,O2:1,N2:300"), ignition)
        );
        Assert.Contains(
            "--isothermal holds",
            Refusal<InputException>(Gases.Read(Gases.HydrogenText, new() { Isothermal = true }), ignition)
        );
        Assert.Contains(
            "no gas-phase mechanism",
            Refusal<InputException>(ReactionNetwork.Parse("A -> B @ 1"), ignition)
        );
        Assert.Contains(
            "the ignition delay is off by",
            Refusal<NoReductionException>(Hydrogen.Change(new() { Fast = ["O", "OH"] }), ignition)
        );
        Assert.Contains(
            "by no other split",
            Refusal<InputException>(Hydrogen.Change(new() { Fast = ["R3"] }), ignition)
        );
        Assert.Contains(
            "this format cannot",
            Refusal<InputException>(Hydrogen.Change(new() { Fast = ["H2O2"] }), Options(ModelFormat.Yaml))
        );
        Assert.Contains(
            "cannot be held",
            Refusal<InputException>(Hydrogen, new() { Targets = ["ignition"], Hold = ["N2"] })
        );
        Assert.Contains(
            "leading order",
            Refusal<InputException>(Hydrogen, new() { Targets = ["ignition"], Order = 2 })
        );
    }

    private static ReduceOptions Options(
        ModelFormat format,
        bool auto = false,
        string? drop = null,
        double tolerance = 0.05,
        bool isImplicit = false
    ) =>
        new()
        {
            Format = format,
            Auto = auto,
            Implicit = isImplicit,
            Targets = ["ignition", "T"],
            Vary = ["temperature=1100..1400", "H2=1.5..3"],
            Drop = drop is null ? [] : [drop],
            Tolerance = tolerance,
        };

    private static double Delay(ReactionNetwork gas, double temperature, double about)
    {
        var run = gas.Simulate(
            new()
            {
                Until = 1.5 * about,
                Steps = 1500,
                Columns = ["T"],
            }
        );
        return run.Times[run["T"].ToList().FindIndex(value => value > temperature + 400)];
    }

    private sealed class Cancelling(CancellationTokenSource source) : IProgress<string>
    {
        public void Report(string value)
        {
            if (value.Contains("looking for the next", StringComparison.Ordinal))
            {
                source.Cancel();
            }
        }
    }
}
