using System.Text.Json;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Networks.Gas;

namespace CrnTimescales.Tests.Numerics.Ladders;

/// <summary>
/// The figures are Cantera 3.2's for our hydrogen mechanism in air at 1000 K and 1 atm: a reactor at a tolerance of 1e-11, and
/// the eigenvectors of a Jacobian by differences, each taken at the same energy and volume.
/// </summary>
public class ExplosiveModeTests
{
    private static readonly Lazy<TimescalesResult> Chosen = new(() => Gases.Hydrogen(1000, 101325).FindTimescales());

    [Theory]
    [InlineData(0.0002, new[] { -5.0627e6, -1.0433e6, -4.7686e5, 1.2481e5, -2.8775e4, -9.3695e3 })]
    [InlineData(0.000225, new[] { -3.8477e7, -9.7267e6, -4.4100e6, -3.7321e6, 5.4188e5, -4.0452e5 })]
    [InlineData(0.0004, new[] { -1.5180e9, -4.3458e7, -3.7078e7, -3.4898e7, -2.9355e6, -1.7011e5 })]
    public void TheEigenvaluesAreThoseOfDifferencesAtTheSameEnergy(double time, double[] expected)
    {
        var modes = Gases.Hydrogen(1000, 101325).FindTimescales(new() { At = [time] }).Snapshots[0].Modes;
        Assert.Equal(expected.Length, modes.Count);
        Assert.All(expected.Zip(modes), pair => Assert.Equal(1, -pair.Second.Rate / pair.First, 0.005));
    }

    [Fact]
    public void TheSnapshotsLieBeforeInAndAfterTheFront()
    {
        var (found, delay) = (Chosen.Value, Chosen.Value.Explosion!.IgnitionDelay!.Value);
        Assert.Equal(1, delay / 0.000225857, 1e-4);
        Assert.Equal([0.5, 1, 2], found.Snapshots.Select(one => Math.Round(one.Time / delay, 1)));
        Assert.Equal(1400, found.Explosion!.Points.Single(one => one.Time == found.Snapshots[1].Time).Temperature, 1.0);
    }

    [Fact]
    public void TheModeEndsWhereItsEigenvalueChangesSign()
    {
        var found = Chosen.Value.Explosion!;
        Assert.InRange(0.0002270429, found.LastSeen!.Value * (1 - 1e-5), found.Gone!.Value * (1 + 1e-5));
        Assert.Equal(1, found.Gone.Value / found.LastSeen.Value, 1e-4);
        Assert.Null(found.Points[^1].GrowthRate);
        Assert.Null(found.Pause);
    }

    [Fact]
    public void TheIndicesInTheFrontAllowForTheHeat()
    {
        var point = Gases.Hydrogen(1000, 101325).FindTimescales(new() { At = [2.25e-4] }).Explosion!.Points[0];
        Assert.Equal(0.440, point.ReactionIndex["R1"], 0.002);
        Assert.Equal(0.061, point.ReactionIndex["R8"], 0.002);
        Assert.Equal(0.094, point.ReactionIndex["R9"], 0.002);
        Assert.Equal(0.298, point.ExplosionIndex["T"], 0.002);
        Assert.Equal(0.336, point.ExplosionIndex["H"], 0.002);
    }

    // With O and OH steady, d[H]/dt = (2·k1 - k9)·[O2]·[H]: the second explosion limit.
    [Fact]
    public void BranchingDrivesTheInductionAndRecombinationDampsIt()
    {
        var first = Chosen.Value.Explosion!.Points[0];
        Assert.Equal(
            ("R1", "R9"),
            (first.ReactionIndex.MaxBy(one => one.Value).Key, first.ReactionIndex.MinBy(one => one.Value).Key)
        );
        Assert.Equal("H", first.ExplosionIndex.MaxBy(one => one.Value).Key);
        Assert.All(
            Chosen.Value.Explosion.Points.Where(one => one.GrowthRate is not null),
            point => Assert.InRange(point.ReactionIndex.Values.Sum(Math.Abs), 0.97, 1.0001)
        );
        var mode = Chosen.Value.Snapshots[0].Modes.Single(one => one.Grows);
        Assert.Contains("2*k1 - k9", mode.Formula, StringComparison.Ordinal);
        Assert.Equal(1, mode.Causes.Values.Sum(), 0.03);
    }

    [Fact]
    public void SpeciesThatCannotFormHaveNoMode()
    {
        var found = Gases.Hydrogen(3000, 101325, "H2:1,N2:1").FindTimescales();
        Assert.All(found.Snapshots, one => Assert.Contains("H", Assert.Single(one.Modes).Species));
        Assert.Equal((null, null), (found.Explosion!.IgnitionDelay, found.Explosion.PeakGrowthRate));
    }

    // As in a shock tube, the mixture is so dilute that it warms by less than ignition asks.
    [Fact]
    public void TheFrontOfADiluteGasIsSampledToo()
    {
        var found = Gases.Hydrogen(1200, 101325, "H2:2,O2:1,N2:97").FindTimescales().Explosion!;
        Assert.Null(found.IgnitionDelay);
        Assert.Equal(1, found.Gone!.Value / found.LastSeen!.Value, 1e-4);
    }

    [Fact]
    public void ARunThatEndsBeforeTheFrontHasNoDelay()
    {
        var found = Gases.Hydrogen(1000, 101325).FindTimescales(new() { Until = 1e-4 }).Explosion!;
        Assert.Equal((null, null), (found.IgnitionDelay, found.Gone));
        Assert.Equal(7e4, found.PeakGrowthRate!.Value, 1e3);
    }

    [Theory]
    [InlineData("--isothermal", "The gas is held at 1000 K.")]
    [InlineData("--targets H2O --drop H2O2,R1-", "ignites after")]
    [InlineData("--targets H2O --drop H2O2 --isothermal", "The gas is held at 1000 K.")]
    public void AGasThatIsHeldOrPrunedHasItsExplosiveModeToo(string options, string sentence)
    {
        var run = Run($"--until 4e-4 {options}");
        Assert.True(run.Code == 0, run.Error);
        Assert.Contains(sentence, run.Output.ReplaceLineEndings(" "), StringComparison.Ordinal);
        Assert.Matches(@"H \+ O2 <?=> O \+ OH +\+\d+%", run.Output);
    }

    [Fact]
    public void TheJsonHasTheCourseAndSaysWhatTheLabelsStandFor()
    {
        using var json = JsonDocument.Parse(Run("--at 2.25e-4,4e-4 --format json").Output);
        var (explosion, steps) = (
            json.RootElement.GetProperty("explosion"),
            json.RootElement.GetProperty("gas").GetProperty("steps")
        );
        Assert.Equal(1, explosion.GetProperty("ignitionDelay").GetDouble() / 0.000225857, 1e-4);
        Assert.Equal(
            [JsonValueKind.Number, JsonValueKind.Null],
            explosion.GetProperty("points").EnumerateArray().Select(one => one.GetProperty("growthRate").ValueKind)
        );
        Assert.Equal("HO2 (+M) => H + O2 (+M)", steps.GetProperty("R9-").GetString());
    }

    private static ToolResult Run(string options) =>
        Crn.Pipe(
            Gases.HydrogenText,
            $"timescales - --temperature 1000 --pressure 101325 --mixture H2:2,O2:1,N2:3.76 {options}".Split(' ')
        );
}
