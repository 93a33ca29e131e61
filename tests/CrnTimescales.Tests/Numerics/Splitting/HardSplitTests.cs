using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Numerics.Stepwise;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Splitting;

/// <summary>Models whose splits the estimate or the guards of a run would miss.</summary>
public class HardSplitTests
{
    // The layer is exp(-12t), which is 0.3 at T/20, 0.09 at T/10 and 0.008 at T/5.
    private const string LongLayer = "x' = -x/2\ny' = 12*(x - y)\ninit x = 1";

    [Fact]
    public void ALongLayerIsLeftLaterAndTheReportSaysSo()
    {
        var found = ReactionNetwork.Parse(LongLayer).Suggest(new() { Until = 2 });
        var text = string.Join(
            ' ',
            found.Report.ToString().Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
        );

        Assert.Equal(1, Assert.Single(found.Splits).Dimension);
        Assert.Contains("the full model runs until time 0.4, and the dimension is that of the rest", text);
        Assert.Contains("--change-over 0.4", text);
    }

    [Fact]
    public void TheRunAfterALongLayerIsTheOneThatWasMeasured()
    {
        var network = ReactionNetwork.Parse(LongLayer);
        var run = network.Simulate(
            new()
            {
                Until = 2,
                Steps = 100,
                Reduced = new() { Auto = true },
            }
        );
        double[] exact = [.. run.Times.Select(t => 12 / 11.5 * (Math.Exp(-t / 2) - Math.Exp(-12 * t)))];
        double[] errors = [.. exact.Zip(run["y"], (a, b) => Math.Abs(a - b) / exact.Where((_, k) => k % 5 == 0).Max())];

        Assert.InRange(errors[..20].Max(), 0, 1e-5);
        Assert.InRange(errors.Max(), 1e-3, network.Suggest(new() { Until = 2 }).Splits[0].Error!.Value + 1e-5);
    }

    [Fact]
    public void AModelThatIsAtRestByThenIsNotSplitLate()
    {
        var measure = new ErrorMeasure(Of("x' = 16*(1 - x)\ny' = 400*(x - y)\ninit x = 0"), 2);
        Assert.Null(LateSplits.Find(measure, new(measure), new(2)));
    }

    [Fact]
    public void AnExportIsNeverSplitLate()
    {
        var model = Of(LongLayer);
        Assert.Empty(SplitFinder.Find(model, new(2), new(Limits: null)).OrThrow().Splits);
    }

    [Fact]
    public void ASpeciesThatDiesOutAtAnEnormousRateIsFastBesideAnOrdinaryOne()
    {
        var model = Of("b' = -b/2\na' = 200*(b - a)\nt' = -1e17*a*t\ninit b = 1, a = 2, t = 1");
        var best = SplitFinder.Find(model, new(4)).OrThrow().Splits[0];
        Assert.Equal(["a", "t"], best.Candidate.Eliminated.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void AGivenChangeOverIsJudgedByThePeaksToCome(double start, bool isTaken)
    {
        // From 0, y lags by 0.03 at t = 0.05. That is most of its size then, but 3% of what it comes to.
        var network = Of($"x' = 1\ny' = 20*(x - y)\ninit y = {start}").Network.WithFastSpecies([new("y", [])]);
        var reduction = new PointwiseReduction(FastSlowField.Of(new(network)), 1);
        var full = new Trajectory(reduction.Model, 1, new());

        Assert.Equal(isTaken, ChangeOver.Find(reduction, full, 1, time: 0.05).IsFinished);
        Assert.False(ChangeOver.Find(reduction, full, 1).IsFinished);
    }

    [Fact]
    public void LumpsLeaveNoTraceInTheFullModelsRun()
    {
        // Where the parts of a term do not cancel to the last bit, z falls below zero and has no root.
        var model = Of("0 -> a @ 1\na -> b @ 37.3\nb -> c @ 1.7\nc -> z @ 1e-3\nz -> w @ rate z^1.5\ninit a = 0.7");
        var split = model.Network.WithFastSpecies([FastSpecies.Parse("a:0.93*b:0.31*z", model.Network)!]);
        Assert.Equal(new Trajectory(model, 1, new()).At(1), new Trajectory(new(split), 1, new()).At(1));
    }

    [Fact]
    public void ASplitThatBreaksDownIsKeptForARunThatHandsOver()
    {
        // This Van der Pol oscillator comes to its first fold at t = 0.8.
        var measure = new ErrorMeasure(Of("x' = 1000*(x - x^3/3 - y)\ny' = x\ninit x = 2, y = -0.67"), 1.2);
        var moving = new MovingSubspace(measure);
        var trials = new Trials(measure, moving, new(measure, moving), new(1.2), null);

        Assert.Null(trials.Try(new([], [new("x", [])]), 1));
        Assert.Null(trials.Try(new([], [new("y", [])]), 1));
        Assert.Equal("x", Assert.Single(trials.BrokenDown).ToString());
    }

    [Fact]
    public void AFitToRunsFindsAPlantedLump()
    {
        // The fast terms turn one x into two y, so x + y/2 is slow.
        var measure = new ErrorMeasure(Of("x' = -600*x + 1200*y - x^2\ny' = 1200*x - 2400*y\ninit x = 1, y = 0.5"), 3);
        var (moving, options) = (
            new MovingSubspace(measure),
            new SearchOptions(3) { Tolerance = 0.003, HighestOrder = 1 }
        );
        var linear = new Linearisation(measure, moving);
        var (trials, start) = (
            new Trials(measure, moving, linear, options, null),
            Fibres.Classical([1], moving, linear)!
        );
        FastChoice Choice(Fibres fibres) =>
            new([], LumpRounding.Round(fibres, linear, moving, measure.Model, 0, digits: RunFitting.Digits));
        var near = start.Moved([(0, start.Moves.Single(), -0.17)]);

        var fitted = new RunFitting(trials, options, [1, 0], Choice).Fit([new(near, 0, 2, 0)]).First();

        var choice = Choice(fitted.Fibres);
        Assert.Null(trials.Try(Choice(near), fitted.Order));
        Assert.Equal(fitted.Error, trials.Confirm(trials.Try(choice, fitted.Order)!)!.Error, 1e-4);
        Assert.Equal(0.5, choice.Species[0].Lumps.Single().Coefficient.ToDouble(), 0.04);
    }
}
