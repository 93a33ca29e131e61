using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;

namespace CrnTimescales.Tests.Language;

/// <summary>How units are spelt, converted, told from names, and checked.</summary>
public class UnitTests
{
    [Theory]
    [InlineData("200 L mol^-1 s^-1")]
    [InlineData("200 /M/s")]
    [InlineData("200/M/s")]
    [InlineData("200 1/(M*s)")]
    [InlineData("200 /(M s)")]
    [InlineData("200 M-1 s-1")]
    [InlineData("200 M-1s-1")]
    [InlineData("2×10² M⁻¹·s⁻¹")]
    [InlineData("2 x 10^2 dm3 mol-1 s-1")]
    [InlineData("200 dm³ mol⁻¹ s⁻¹")]
    [InlineData("200 L.mol-1.s-1")]
    [InlineData("200 L/mol·s")]
    [InlineData("200 L/mol s-1")]
    [InlineData("200 (mol/L)^-1 sec^(-1)")]
    [InlineData("200 [1/M/s]")]
    [InlineData("200 per M per s")]
    [InlineData("0.2 m^3/(mol s)")]
    [InlineData("2e5 cm**3/mol/s")]
    [InlineData("12 mM^-1 min^-1")]
    [InlineData("0.72 µM–1 h–1")]
    [InlineData("0.72 /uM/hr")]
    public void EverySpellingOfOneConstantIsExactlyIt(string value)
    {
        Expr expected = 200;
        Assert.Equal(expected, ValueOf($"2A -> B @ k\nparam k = {value}, j = 1", "k"));
        Assert.Equal(expected, ValueOf($"2A <-> B @ k = {value} (slow), j", "k"));
        Assert.Equal(expected, CrnReader.Parse($"2A -> B @ {value} fast").Reactions[0].Forward.Expression);
    }

    [Theory]
    [InlineData("1 cm3 molecule-1 s-1", "M, s", "6.02214076e20")]
    [InlineData("6.02214076e20 /M/s", "molecule cm⁻³", "1")]
    [InlineData("1 kcal/mol", "mM, h", "4184")]
    [InlineData("8.314 J/(mol*K)", "nM", "8.314")]
    [InlineData("1 eV/molecule", "M", "96485.33212331001840")]
    [InlineData("1 L atm/mol", "uM", "101.325")]
    [InlineData("760 Torr/atm", "uM", "1")]
    [InlineData("1 kg m^2 s^-2 mol^-1", "mM, min", "1")]
    [InlineData("2 d", "min", "2880")]
    [InlineData("3 M^-1/2 s^-1", "uM, min", "0.18")]
    [InlineData("3 dm^(3/2) mol^(-0.5) s^-1", "uM", "0.003")]
    [InlineData("3 uM^½", "M", "0.003")]
    public void ConversionIsExact(string value, string units, string expected) =>
        Assert.Equal(Rational.Parse(expected), ValueOf($"A -> B\nparam x = {value}\nunits {units}", "x"));

    [Fact]
    public void AHalfOrderKeepsItsRoot() =>
        Assert.Equal(
            2 * Expr.Sqrt(new Rational(1, 1000)),
            ValueOf("A -> B @ rate k*A^1.5\nparam k = 2 M^-1/2 s^-1\nunits mM", "k")
        );

    [Theory]
    [InlineData("A -> B @ k\nconst M = 4\nparam s = 2, k = 1.5 /M/s")]
    [InlineData("A + M -> B @ k\nparam k = 1.5/M/s")]
    [InlineData("A -> B @ k\nB -> A @ s\nparam k = 1/s")]
    [InlineData("A -> B @ 1/K\nB -> A @ 2/d")]
    [InlineData("A -> B @ 10^5/s")]
    [InlineData("A -> B @ 1/(M*s)")]
    [InlineData("M -> B @ rate 2 [M]")]
    [InlineData("x' = 1/s")]
    [InlineData("A -> B\nspecies A, B in 2/L\nchart: A = 1/s")]
    [InlineData("units -> unit @ k\nunits: unit -> B")]
    [InlineData("units * dx/dt = 1\nunits := 2")]
    public void WhatWasArithmeticStaysSo(string text) => Assert.Null(CrnReader.Parse(text).Units);

    [Fact]
    public void InAFileWithUnitsOnlyItsOwnNamesMakeAQuotient()
    {
        const string Text = "A + M -> B @ k\nparam k = 3 /M/min, K = 2 mM, j = 1/K\ninit M = 1 M";
        Assert.Equal(new Rational(1, 20), ValueOf(Text, "k"));
        Assert.Equal("1/K", ValueOf(Text, "j").ToString());
    }

    [Theory]
    [InlineData("0 -> A @ 1 /s", "zeroth order, so its constant is in M/s")]
    [InlineData("const M = 1 M\n2A + M -> B @ k = 1 /M/s", "third order, so its constant is in /M^2/s")]
    [InlineData("A <-> 2B @ k = 1 /s, j = 1 /s", "'j' is in /s, but step R1- is second order")]
    [InlineData("A -> B @ k\n2B -> C @ k\ninit A = 1 M", "step R2 is second order")]
    [InlineData("A -> B @ k\nlet k = a*b\nparam a = 1 /s, b = 1 mM", "'k' is in M/s")]
    [InlineData("A -> B @ rate k*A^2\nparam k = 1 /s", "is in M^2/s, but a rate is in M/s")]
    [InlineData("A -> B @ rate k*A^n\nparam k = 1 /s, n = 2", "a rate is in M/s")]
    [InlineData("A -> B @ 1 /s\nlet pH = -log10(A)", "the argument of log")]
    [InlineData("A -> B @ k*piecewise(1, time < 5, 0)\nparam k = 1 /s", "cannot be compared")]
    [InlineData("A -> B @ k = 1 /s\ninit A = k", "the value of 'A' is in /s, but 'A' is in M")]
    [InlineData("A -> B @ 1 /s\nconst M = 3 s", "no molar concentration")]
    [InlineData("A -> f B @ 1 /s\nparam f = 2 mM", "a yield is a plain number")]
    [InlineData("x' = -k*x^2\nparam k = 1 /s\ninit x = 1 M", "its derivative is in M/s")]
    [InlineData("species A, B in V\nA -> B @ k = 1 /s\nparam V = 1 mL", "its constant is in L/s")]
    [InlineData("A -> B @ 2 /min\nB -> C @ 3", "the constant of R2 has no unit")]
    [InlineData("A -> B @ k*exp(-E/RT)\nparam k = 1 /s, E = 50, RT = 2.5 kJ/mol\nunits M", "'E' has no unit")]
    [InlineData("A -> B\neps = 1 s", "eps must be a positive number")]
    public void WhatDoesNotFitIsRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => CrnReader.Parse(text)).Diagnostics[0].Message);

    [Theory]
    [InlineData("A -> B @ k = 3 /min\ninit A = 1", "A", "M")]
    [InlineData("A + B -> C @ k = 3\ninit A = 1 uM\nunits mM, h", "k", "/mM/h")]
    [InlineData("A -> B @ rate V*A/(K + A)\ninit A = 1 mM, B = 0", "V", "M/s")]
    [InlineData("A -> B @ rate V*A^n/(K^n + A^n)\nparam K = 1 nM", "V", "M/s")]
    [InlineData("A -> B @ rate k*sqrt(A)*B\ninit A = 1 M", "k", "/M^(1/2)/s")]
    [InlineData("A -> B @ k*f\nparam k = 1 /s, f = 0.5", "f", "")]
    [InlineData("A -> B @ k*f\nparam k = 1, f = 0.5\ninit A = 1 M", "k", null)]
    [InlineData("A -> B @ k*piecewise(1, time < t1, 0)\nparam k = 1 /s", "t1", "s")]
    [InlineData("E + S <-> C\nC -> E\nlet V = k2*E_total\nunits uM", "V", "uM/s")]
    [InlineData("A -> B @ rate k*A/(0.5 + A)\nunits mM", "k", null)]
    public void DimensionsFollowFromUses(string text, string name, string? unit) =>
        Assert.Equal(unit, ReactionNetwork.Parse(text).Units!.Of(name));

    [Fact]
    public void TheSameModelInAnyUnitsHasTheSameCourse()
    {
        (string Name, double Size)[] concentrations = [("M", 1), ("mM", 1e-3), ("uM", 1e-6), ("mol/m3", 1e-3)];
        (string Name, double Size)[] times = [("s", 1), ("ms", 1e-3), ("min", 60), ("h", 3600)];
        var random = new Random(13);
        for (var trial = 0; trial < 20; trial++)
        {
            (string Name, double Size) Any((string, double)[] units) => units[random.Next(units.Length)];
            var (order, c, t, start, shown, clock) = (
                random.Next(2, 4),
                Any(concentrations),
                Any(times),
                Any(concentrations),
                Any(concentrations),
                Any(times)
            );

            // dA/dt = -n*k*A^n with k = 7 and A0 = 0.5, in M and s.
            var k = 7 * Math.Pow(c.Size, order - 1) * t.Size;
            var text = string.Create(
                CultureInfo.InvariantCulture,
                $"{order}A -> B @ {k:R} ({c.Name})^{1 - order} {t.Name}-1\ninit A = {0.5 / start.Size:R} {start.Name}\n"
                    + $"units {shown.Name}, {clock.Name}"
            );
            var network = ReactionNetwork.Parse(text);
            var run = network.Simulate(new() { Until = network.Units!.ReadTime("2 s"), Steps = 1 });
            var exact = Math.Pow(Math.Pow(0.5, 1 - order) + (order - 1) * order * 7 * 2, 1.0 / (1 - order));
            Assert.True(Math.Abs(run["A"][1] * shown.Size / exact - 1) < 1e-5, text);
        }
    }

    private static Expr ValueOf(string text, string name) =>
        CrnReader.Parse(text).GivenValues().Single(one => one.Name == name).Value;
}
