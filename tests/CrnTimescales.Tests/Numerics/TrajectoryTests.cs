using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Solvers.Integration;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics;

public class TrajectoryTests
{
    /// <summary>
    /// The end states of the Test Set for IVP Solvers. That of the pyrolysis is itself good to only 0.2%.
    /// </summary>
    public static TheoryData<string, double, double, string> Published =>
        new()
        {
            {
                "hires",
                321.8122,
                1e-6,
                "Y1=0.0007371312573 Y2=0.0001442485726 Y3=5.888729741e-05 Y4=0.001175651343 Y5=0.002386356199 "
                    + "Y6=0.006238968253 "
                    + "Y7=0.002849998395 Y8=0.002850001605"
            },
            {
                "pollution",
                60,
                1e-6,
                "NO2=0.0564625548 NO=0.134248413 O3P=4.139734331e-09 O3=0.005523140207 HO2=2.018977262e-07 "
                    + "OH=1.464541863e-07 "
                    + "HCHO=0.07784249119 CO=0.3245075353 ALD=0.007494013384 MEO2=1.622293157e-08 C2O3=1.135863833e-08 "
                    + "CO2=0.002230505976 "
                    + "PAN=0.0002087162883 CH3O=1.396921017e-05 HNO3=0.008964884857 O1D=4.352846369e-18 "
                    + "SO2=0.006899219696 SO4=0.0001007803037 "
                    + "NO3=1.772146514e-06 N2O5=5.682943292e-05"
            },
            { "pyrolysis", 1e13, 1e-2, "B=8.867655518e-23 C=8.854814626e-23" },
            { "robertson", 1e11, 1e-6, "A=2.08334015e-08 B=8.33336077e-14 C=0.9999999792" },
        };

    private const string Oscillator = "x' = y\ny' = -x\ninit x = 1";

    [Fact]
    public void ItIsReadInAnyOrderFromOneRunWithTheSameBitsAsAStream()
    {
        var model = Of("A -> B @ rate A^0.5\n0 -> C @ rate piecewise(1, time > 3, 0)\nB + C -> 0 @ 50\ninit A = 1");
        double[] times = [.. SampleTimes.Even(10, 200)];
        var (kept, streamed) = (new Trajectory(model, 10, new()), new Trajectory(model, 10, new()) { MostBytes = 0 });
        kept.At(10);
        var attempts = kept.Attempts;

        Assert.Equal(times.Select(streamed.At).ToList(), Enumerable.Reverse(times).Select(kept.At).Reverse().ToList());
        Assert.Equal(attempts, kept.Attempts);
        Assert.Contains(kept.Breakpoints, time => Math.Abs(time - 3) < 1e-12);
        Assert.Empty(streamed.Breakpoints);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    public void ATimeThatWasNotKeptIsRunToAgain(int bytes)
    {
        var run = new Trajectory(Of(Oscillator), 100, new()) { MostBytes = bytes };
        Assert.All([100, 0.1, 50, 20, 99], time => Assert.Equal(Math.Cos(time), run.At(time)[0], 1e-5));
    }

    [Fact]
    public void WhatCameBeforeAFailureCanStillBeRead()
    {
        var run = new Trajectory(Of("x' = x^2\ninit x = 1"), 10, new());

        Assert.False(run.Reaches(2));
        Assert.Contains("blows up", run.Stop!.Message);
        Near(2, run.At(0.5)[0], 1e-6);
        Assert.Throws<LimitException>(() => run.At(2));
    }

    [Fact]
    public void APauseForLackOfAttemptsIsNoFailure()
    {
        var run = new Trajectory(Of(Oscillator), 100, new());
        Assert.Equal((false, null, true), (run.Reaches(100, attempts: 10), run.Stop, run.Reaches(100)));
    }

    [Theory]
    [InlineData("x' = -x^2\ninit x = 1", 1e12, 1e-12)]
    [InlineData("x' = exp(-(time - 5000)^2)", 1e4, 1.7724538509)]
    [InlineData("x' = 1e-6*x*(1 - x)\ny' = -y\ninit x = 1e-40, y = 1", 1e9, 1)]
    public void ThePilotGoesOnAsFarAsItIsRead(string text, double time, double expected) =>
        Assert.Equal(expected, Of(text).Pilot.At(time)[0], 1e-2 * expected);

    [Fact]
    public void AJacobianHasTheBranchOfItsOwnTime()
    {
        var run = new Trajectory(Of("x' = -piecewise(2, time < 1, 5)*x\ninit x = 1"), 2, new());
        var (late, early) = (run.JacobianAt(1.5), run.JacobianAt(0.5));
        Assert.Equal((-2, -5), (early.Values[0], late.Values[0]));
    }

    [Theory]
    [MemberData(nameof(Published))]
    public void ReachesThePublishedEndStates(string name, double until, double tolerance, string end)
    {
        var model = new NumericModel(Library("stiff/" + name));
        foreach (
            var (tolerances, allowed) in new (Tolerances, double)[]
            {
                (new(1e-10, 1e-28), tolerance),
                (new(), tolerance + 1e-4),
                (new(1e-4), 0.03),
            }
        )
        {
            var state = new Trajectory(model, until, tolerances).At(until);
            Assert.All(
                end.Split(' ').Select(entry => entry.Split('=')),
                pair =>
                    Near(double.Parse(pair[1], CultureInfo.InvariantCulture), state[model.IndexOf(pair[0])], allowed)
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e-21)]
    [InlineData(1e15)]
    public void AnyUnitOfConcentrationGivesTheSameCourse(double unit)
    {
        var end = End(
            FormattableString.Invariant(
                $"2A -> B @ {1 / unit:R}\nB -> C @ 0\nW -> 0 @ 1e-3\ninit A = {unit:R}, W = 55"
            ),
            1000
        );
        Near(unit / 2001, end[0], 1e-6);
    }

    [Fact]
    public void AModelThatStartsEmptyFindsItsOwnScale() =>
        Near(1e-20 * (1 - (4 * Math.Exp(-3))), End("0 -> A @ 1e-20\nA -> B @ 1\nB -> 0 @ 1", 3)[1], 1e-6);

    [Fact]
    public void ASlowStepSurvivesBesideAVeryFastEquilibrium() =>
        Near(Math.Exp(-0.5) / 2, End("B -> C @ 1e-6\nA <-> B @ 1e9, 1e9\ninit A = 1", 1e6)[0], 1e-6);

    [Fact]
    public void LawsHoldToRoundingAtALooseTolerance()
    {
        var model = Of(Row(5));
        var run = new Trajectory(model, 4000, new(1e-3));
        foreach (var state in SampleTimes.Even(4000, 37).Select(run.At))
        {
            Assert.All(Enumerable.Range(0, 6), law => Assert.Equal(1, model.Laws.RowTimes(law, state), 1e-13));
        }
    }

    [Fact]
    public void RowsBetweenStepsAreAccurateForAStiffVariable()
    {
        var run = new Trajectory(
            Of("y' = -1e8*(y - x)\nx' = v\nv' = -x\nz' = -1e8*(z - sin(40*x))\ninit v = 1"),
            3,
            new()
        );
        Assert.All(
            SampleTimes.Even(3, 500).Skip(1),
            time => Assert.Equal(Math.Sin(40 * Math.Sin(time)), run.At(time)[3], 1e-5)
        );
    }

    [Theory]
    [InlineData("x' = piecewise(1000, and(gt(time, 61.3), lt(time, 61.301)), 0)", 100, 1)]
    [InlineData("x' = piecewise(1, lt(time - 24*floor(time/24), 0.01), 0)", 24_000, 10)]
    [InlineData("x' = piecewise(1, gt(sin(2*pi()*time), 0.5), 0)", 3000, 1000)]
    [InlineData("x' = max(0, 1 - 1000*abs(time - 37.7))", 100, 1e-3)]
    [InlineData("x' = exp(-((time - 37.7)/0.001)^2)/sqrt(pi())", 100, 1e-3)]
    [InlineData("x' = 1 + floor(x)", 2, 4 - (4.0 / 12))]
    [InlineData("x' = piecewise(1, and(gt(s, 0.5), lt(s, 0.5001)), 0)\ns' = 0.01", 100, 0.01)]
    [InlineData("x' = piecewise(sqrt(1 - s), lt(s, 1), 0)\ns' = 1", 5, 2.0 / 3)]
    public void NoPulseOrJumpIsSteppedOver(string text, double until, double expected) =>
        Near(expected, End(text, until)[0], 1e-6);

    [Fact]
    public void ASolutionSlidesAlongAGuard()
    {
        // The consumption outruns the supply, so S stays at 0 from time 1 and P grows as fast as S arrives.
        var end = End("0 -> S @ 1\nS -> P @ rate piecewise(3, gt(S, 0), 0)\ninit S = 2", 10);
        Assert.Equal(0, end[0], 1e-5);
        Near(12, end[1], 1e-6);
    }

    [Fact]
    public void AHalfOrderLawStartsFromZeroAndRunsOut()
    {
        var run = new Trajectory(Of("A -> B @ rate A^0.5\nC -> 0 @ rate sqrt(C)\n0 -> C @ 2\ninit A = 1"), 100, new());
        Near(0.25, run.At(1)[0], 1e-6);
        Assert.Equal([0, 1, 4], run.At(100), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("y' = -y\n2A -> 3A @ 0.5\ninit A = 1, y = 1", "at time 2, A blows up")]
    [InlineData("x' = x\ninit x = 1", "x blows up")]
    [InlineData("x' = x*y\ny' = y\nz' = 1 - x*z/(0.01 + z)\ninit x = 1, y = 1, z = 1", "x blows up")]
    [InlineData("y' = 1\nx' = sqrt(3 - y)", "at time 3, the rate of change of x is not a number")]
    [InlineData("x' = 1/x", "at time 0, the rate of change of x is infinite")]
    [InlineData("x' = -1/x\ninit x = 2", "at time 2, no step is short enough to follow x")]
    [InlineData("x' = 0.5 - ceiling(x)\ninit x = 1", "at time 2, a discontinuous law drives x back and forth")]
    public void AFailureNamesTheTimeTheSpeciesAndTheCause(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<LimitException>(() => End(text, 1000)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("I' = (time - 20)*I\ninit I = 1")]
    [InlineData("E' = (time - 21)*E + I\nI' = (time - 21)*I + E\ninit E = 1, I = 1")]
    public void WhatHasAlmostDiedOutComesBackOnTime(string text) => Near(1, End(text, 40)[0], 1e-4);

    [Fact]
    public void WhatHasUnderflowedIsNotBroughtBackFromNoise() =>
        Assert.Contains(
            "I may have grown back",
            Assert.Throws<LimitException>(() => End("I' = (time - 50)*I\ninit I = 1", 100)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void EveryMissingValueIsNamed() =>
        Assert.Equal(
            "k1, K have no values",
            Assert.Throws<InputException>(() => Of("A -> B @ k1\nB -> 0 @ k2\nparam k2 = 2*K")).Message
        );

    [Fact]
    public void InfinitelyFastReactionsStartFromTheirEquilibrium()
    {
        var run = SingularLimitRun.OrTrajectory(
            Of("A <-> B @ 3, 1 fast\nB -> C @ 2 slow\ninit A = 4\nlimit eps -> 0"),
            1,
            new()
        );
        Assert.Equal([1, 3, 0], run.At(0), (a, b) => Math.Abs(a - b) < 1e-12);
        Near(Math.Exp(-1.5), run.At(1)[0], 1e-7);
    }

    [Fact]
    public void AnInfinitelyFastTitrationPassesItsEndPoint()
    {
        var run = SingularLimitRun.OrTrajectory(
            Of("A + B -> C @ 1 fast\n0 -> B @ 1 slow\ninit A = 2\nlimit eps -> 0"),
            5,
            new()
        );
        Assert.Equal([1, 0, 1], run.At(1), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal([0, 3, 2], run.At(5), (a, b) => Math.Abs(a - b) < 1e-7);
    }
}
