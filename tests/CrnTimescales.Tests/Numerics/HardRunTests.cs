using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;
using static System.FormattableString;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics;

/// <summary>
/// Models on which an error estimate alone lets a wrong run pass. Each has a solution in closed form.
/// </summary>
public class HardRunTests
{
    private static readonly Tolerances Few = new() { MaxSteps = 5000 };

    [Theory]
    [InlineData("S/(K + S)")]
    [InlineData("S^2/(K^2 + S^2)")]
    [InlineData("S^4/(K^4 + S^4)")]
    [InlineData("1 - K/(K + S)")]
    [InlineData("S/(K + S + 1e-9*S^2)")]
    [InlineData("tanh((S/K)^2)")]
    public void ASaturatedLawStopsWhenItsSubstrateRunsOut(string law)
    {
        foreach (
            var (constant, relative) in from k in (double[])[1e-6, 1e-9, 1e-13, 1e-20]
                                        from r in (double[])[1e-4, 1e-7]
                                        select (k, r)
        )
        {
            var end = End(Invariant($"S -> P @ rate {law}\nparam K = {constant:R}\ninit S = 3"), 50, new(relative));
            Assert.Equal([0, 3], end, (a, b) => Math.Abs(a - b) < 1e-5);
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-8)]
    [InlineData(1e-10)]
    [InlineData(1e-12)]
    public void AZeroOrderSwitchStopsAtItsTotal(double constant) =>
        Near(
            1,
            End(Invariant($"x' = 2*(1 - x)/(J + 1 - x) - x/(J + x)\nparam J = {constant:R}\ninit x = 0.2"), 30, Few)[0],
            1e-5
        );

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-12)]
    [InlineData(1e-18)]
    public void ASaturatedEnzymeKeepsPaceWithItsSupply(double constant)
    {
        var end = End(Invariant($"0 -> S @ 1\nS -> P @ rate 2*S/(K + S)\nparam K = {constant:R}\ninit S = 1"), 20, Few);
        Near(constant, end[0], 1e-3);
        Near(21, end[1], 1e-6);
    }

    [Theory]
    [InlineData("x' = -1 + 0*x/(1 + x^2)\ninit x = 1", -9)]
    [InlineData("x' = -1\ny' = x/(1 - exp(-x))\ninit x = 1", -9)]
    [InlineData("x' = v\nv' = -1\ny' = 1/(1 + x^2)", -50)]
    [InlineData("x' = 1e9*(cos(time) - x)\ny' = 1/(2 + x)", -0.839071529)]
    public void WhatDoesPassThroughZeroIsLetThrough(string text, double expected) =>
        Near(expected, End(text, 10)[0], 1e-6);

    [Theory]
    [InlineData("B' = B*(1 - B)\ninit B = 1e-40\nc' = 0\ninit c = 1", 40, 1e3)]
    [InlineData("B' = B*(1 - B)\ninit B = 1e-200\nc' = 0\ninit c = 1", 200, 1e9)]
    [InlineData("B' = 1e-35 + B*(1 - B)\nc' = 0\ninit c = 1", 35, 1e8)]
    [InlineData("B' = C - B^2\nC' = B - C^2\ninit B = 1e-50, C = 1e-50\nc' = -c\ninit c = 1", 50, 1e4)]
    public void ATinySeedGrowsOnTime(string text, int decades, double until) =>
        Near(0.5, new Trajectory(Of(text), until, new()).At(decades * Math.Log(10))[0], 1e-4);

    [Fact]
    public void ASeedGrowsOnceItsFoodHasCome() =>
        Near(1e-40 * Math.Exp(98), End("B' = A*B\nA' = 1\ninit B = 1e-40\nc' = 0\ninit c = 1", 14)[0], 1e-4);

    [Fact]
    public void ASeedGrowsBelowAGivenAbsoluteTolerance() =>
        Near(1, End("A + B -> 2B @ 1\ninit A = 1, B = 1e-20", 1000, new(1e-7, 1e-9))[1], 1e-6);

    [Fact]
    public void ARootOfATotalLessTheRestRunsOut() => Near(2, End("P' = sqrt((2 - P)/1e-3)", 100)[0], 1e-6);

    [Fact]
    public void NoSeedMeansNoGrowthAndFewSteps()
    {
        var run = new Trajectory(Of("A + B -> 2B @ 1e6\ninit A = 1"), 1e6, new());
        Assert.Equal([1, 0], run.At(1e6));
        Assert.InRange(run.Attempts, 1, 50);
    }

    [Fact]
    public void AStartBesideAnUnstableEquilibriumLeavesIt()
    {
        Near(2, End("x' = (x - 1)*(2 - x)\ninit x = 1.00000000001", 1e6)[0], 1e-6);
        var spiral = "let u = x - 1\nlet v = y - 1\nx' = u - 5*v - u*(u^2 + v^2)\ny' = v + 5*u - v*(u^2 + v^2)\n";
        var end = new Trajectory(Of(spiral + "init x = 1.00000000001, y = 1"), 1e6, new()).At(50);
        Near(1, double.Hypot(end[0] - 1, end[1] - 1), 1e-5);
    }

    /// <summary>
    /// The smooth pulses' areas are by Wallis's product, and by the series of the Bessel function I0.
    /// </summary>
    [Theory]
    [InlineData("piecewise(1, sin(2*pi()*time) > 0.9999999, 0)", 100, 0.01423525099)]
    [InlineData("piecewise(1, cos(2*pi()*time - 1)^2 < 1e-8, 0)", 100, 0.006366197734)]
    [InlineData("piecewise(1, 3*sin(2*pi()*time) + 4*cos(2*pi()*time) > 4.9999995, 0)", 100, 0.01423525099)]
    [InlineData("piecewise(1, sin(2*pi()*s) > 0.999, 0)\ns' = 1", 100, 1.423643741)]
    [InlineData("piecewise(1, time^2 - 74*time + 1369 < 1e-6, 0)", 1000, 0.002)]
    [InlineData("piecewise(1, time*exp(-time/7) > 7*exp(-1)*(1 - 1e-8), 0)", 5000, 0.001979899)]
    [InlineData("sin(pi()*time)^n\nparam n = 10000", 100, 0.7978646139)]
    [InlineData("exp(1e6*(cos(2*pi()*time - 1) - 1))", 100, 0.03989423303)]
    [InlineData("exp(-(log(time/37)/1e-4)^2)", 1000, 0.006558079265)]
    public void EveryNarrowWindowIsFound(string rate, double until, double expected) =>
        Near(expected, End("x' = " + rate, until)[0], 1e-5);

    [Theory]
    [InlineData("S^n/(K^n + S^n)", 1 / (1 + 0.3697112123))]
    [InlineData("K^n/(K^n + S^n)", 1 - (1 / (1 + 0.3697112123)))]
    [InlineData("top/(K^n + top)\nlet top = S^n", 1 / (1 + 0.3697112123))]
    [InlineData("exp(n*log(S))/(exp(n*log(K)) + exp(n*log(S)))", 1 / (1 + 0.3697112123))]
    [InlineData("(K^n + S^n)^(1/n)/S", 1.003150952)]
    [InlineData("log(1 + exp(1000*S/K))/1000", 1.01)]
    [InlineData("sinh(1000*S/K)/cosh(1000*S/K)", 1)]
    public void SteepTermsCancelBeforeTheyOverflow(string rate, double expected)
    {
        foreach (
            var (unit, holder) in from u in (string[])["1e6", "1e-6"]
                                  from h in (string[])["param", "S' = 0\ninit"]
                                  select (u, h)
        )
        {
            Near(expected, End($"x' = {rate}\nparam n = 100, K = {unit}\n{holder} S = 1.01*K", 1)[0], 1e-8);
        }
    }

    [Theory]
    [InlineData("S^400/(50^400 + S^400)", 50, -3 + (400.0 / 50 / 4))]
    [InlineData("S^400/(50^400 + S^400)", 500, -3)]
    [InlineData("S^400/(50^400 + S^400)", 0, -3)]
    [InlineData("1/(1 + S^400/50^400)", 50, -3 - (400.0 / 50 / 4))]
    [InlineData("1/(1 + exp(100*S))", 50, -3)]
    [InlineData("1/(1 + (S/2)^400)", 50, -3)]
    [InlineData("exp(100*S)/(exp(5000) + exp(100*S))", 50, -3 + 25)]
    public void TheirSlopesAreRightToo(string law, double at, double expected) =>
        Near(expected, Of($"S' = {law} - 3*S").NewSystem().Jacobian(0, [at]).Values[0], 1e-9);

    [Theory]
    [InlineData("floor(log10(a))", "1e15", 15)]
    [InlineData("floor(log10(a))", "999.9999999", 2)]
    [InlineData("ceiling(log10(a))", "0.001", -3)]
    [InlineData("floor(log10(a) - 3)", "1000", 0)]
    [InlineData("ceiling(log2(a))", "2^29", 29)]
    [InlineData("floor(log(a)/log(3))", "243", 5)]
    [InlineData("floor(a^(1/3))", "1000", 10)]
    [InlineData("floor(a^(2/3))", "1e9", 1e6)]
    [InlineData("eq(log10(a), 6)", "1e6", 1)]
    public void WholeResultsAreExact(string formula, string value, double expected)
    {
        Assert.Equal(expected, End($"x' = {formula}\nparam a = {value}", 1)[0], 1e-9 * (1 + Math.Abs(expected)));
        Assert.Equal(expected, End($"x' = {formula}\na' = 0\ninit a = {value}", 1)[0], 1e-9 * (1 + Math.Abs(expected)));
    }

    [Fact]
    public void SoAreThoseOfConstants() =>
        Near(
            1 + 0 + 3 + 5,
            End(
                "x' = floor(2*sin(pi()/6)) + ceiling(sin(pi())) + floor(a/b) + floor(exp(log(5)))\nparam a = 0.3, "
                    + "b = 0.1",
                1
            )[0],
            1e-9
        );
}
