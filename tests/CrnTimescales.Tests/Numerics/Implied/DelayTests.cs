using CrnTimescales.Foundation;
using static CrnTimescales.Tests.Numerics.Implied.Runs;

namespace CrnTimescales.Tests.Numerics.Implied;

public class DelayTests
{
    [Theory]
    [InlineData("1", 1)]
    [InlineData("0.3", 0.3)]
    [InlineData("0.01", 0.01)]
    [InlineData("1e-7", 1e-7)]
    [InlineData("0*x", 0)]
    [InlineData("x - x", 0)]
    public void AConstantDelayGivesTheMethodOfSteps(string length, double tau) =>
        Follows($"x' = -delay(x, {length})\ninit x = 1", 5, "x", time => Steps(time, tau));

    [Fact]
    public void AShortDelayDoesNotLimitTheStep()
    {
        // The history lies on the solution exp(-time), so there is no transient.
        const string Text = "x' = -exp(-tau)*delay(x, tau)\ninit x = exp(-time)\nparam tau = 1e-9";
        Follows(Text, 10, "x", time => Math.Exp(-time));
    }

    [Fact]
    public void AStiffModelMayHaveAShortDelay() =>
        Follows("x' = -1e5*(delay(x, 1e-6) - sin(time - 1e-6)) + cos(time)\ninit x = sin(time)", 6, "x", Math.Sin);

    [Fact]
    public void ADelayMayVanish() =>
        Follows(
            "x' = delay(x, time/2)\ninit x = 1",
            3,
            "x",
            time => Enumerable.Range(0, 30).Sum(n => Math.Pow(time, n) / Factorial(n) / Math.Pow(2, n * (n - 1) / 2))
        );

    // Feldstein and Neves: x = sqrt(time + 1) until 1, where the lag meets the jump of the history.
    [Fact]
    public void ADelayMayRestOnTheState() =>
        Follows(
            "let s = time + 1\nx' = delay(x, s - (x - sqrt(2) + 1))/(2*sqrt(s))\ninit x = 1",
            2,
            "x",
            time =>
                time <= 1
                    ? Math.Sqrt(time + 1)
                    : ((time + 1) / 4) + 0.5 + ((1 - (Math.Sqrt(2) / 2)) * Math.Sqrt(time + 1))
        );

    [Fact]
    public void DelaysNestInBothArguments()
    {
        static double X(double time) => Math.Max(time, 0);
        Follows("x' = 1\nlet y = delay(x*delay(x, 0.5), 1)", 4, "y", t => X(t - 1) * X(t - 1.5));
        Follows("x' = 1\nlet y = delay(x, delay(x, 1)/2)", 4, "y", t => X(t - (X(t - 1) / 2)));
    }

    [Fact]
    public void BeforeTheStartFormulasHoldAndRatesDoNot()
    {
        Follows("x' = 1\ninit x = 2\nlet u = x + time\nlet y = delay(u, 1)", 3, "y", t => 1 + t + Math.Max(t - 1, 0));
        Follows("x' = 0\ninit x = 1 + time\nlet y = delay(x, 1)", 3, "y", t => Math.Min(t, 1));
        Follows("x' = 0\nw' = 1\ninit x = 3*time, w = delay(x, 2)", 3, "w", t => t - 6);
    }

    [Fact]
    public void ANarrowPulseComesBackAfterTheDelay() =>
        Follows("x' = 0\ny' = delay(x, 7)\nat 1: x = 1000\nat 1.001: x = 0", 20, "y", time => time > 8 ? 1 : 0);

    [Fact]
    public void EventsReadThePast() =>
        Follows("x' = 1\ny' = 0\nwhen delay(x, 1) > 2: y = delay(x, 0.25)", 5, "y", time => time > 3 ? 2.75 : 0);

    [Fact]
    public void AnUnknownOfARuleHasAPast() =>
        Follows(
            "x' = 1\nz: 0 = z^3 + z - x - time\nlet y = delay(z, 1)",
            3,
            "y",
            t => Root(z => (z * z * z) + z - Math.Max(t - 1, 0) - (t - 1), -9, 9)
        );

    [Fact]
    public void ADelayThatLooksAheadStopsTheRunUnlessItIsNotUsed()
    {
        Assert.Contains("is negative", Run("x' = -delay(x, 1 - time)\ninit x = 1", 3).Failure!.Message);
        Follows("x' = 1\nlet y = piecewise(delay(x, time - 1), time > 1, 0)", 3, "y", time => time > 1 ? 1 : 0);
    }

    [Theory]
    [InlineData("x' = 1\nz: 0 = z - delay(z, 1)/2 - x", "its own unknown")]
    [InlineData("x' = 1\nz: 0 = z^3 + z - delay(x, z)", "rests on an algebraic rule")]
    public void WhatHasNoBeginningIsRefused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<UndecidedException>(() => Run(text, 1)).Message);

    [Fact]
    public void AFileMayHaveItsOwnNameDelay()
    {
        Follows("delay' = -delay(t)\ninit delay = 1", 1, "delay", time => Math.Exp(-time));
        Follows("x' = -delay(x, delay)\nparam delay = 1\ninit x = 1", 3, "x", time => Steps(time, 1));
    }

    [Fact]
    public void ADelayedLossIsNoPartOfAConservationLaw() =>
        Assert.Empty(ReactionNetwork.Parse("x' = -delay(x, 1)\ny' = x").Check().ConservationLaws);

    private static double Factorial(int n) => n == 0 ? 1 : n * Factorial(n - 1);

    /// <summary>The solution of x' = -x(t - tau) from the history 1.</summary>
    private static double Steps(double time, double tau) =>
        Enumerable.Range(0, 60).Sum(n => Math.Pow(-Math.Max(0, time - ((n - 1) * tau)), n) / Factorial(n));
}
