using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Sbml;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Language;
using CrnTimescales.Tests.Reduction;

namespace CrnTimescales.Tests.Networks;

public class YieldTests
{
    private const string Cage = "I -> 2 f R + (1 - f) P @ kd\nR + M -> R @ kp\n2R -> Q @ kt\n";

    [Theory]
    [InlineData("A -> f X", "f")]
    [InlineData("A -> f/2 X", "f/2")]
    [InlineData("A -> 2 f X fast", "2*f")]
    [InlineData("A -> 2f X (1)", "2*f")]
    [InlineData("A -> 1/2 f X", "f/2")]
    [InlineData("A -> f*X", "f")]
    [InlineData("A -> f/Y X", "f/Y")]
    [InlineData("A -> B + (1 - f) X", "1 - f")]
    [InlineData("A -> 2(1-f)X", "2*(1 - f)")]
    [InlineData("A -> (a/(a + b)) X", "a/(a + b)")]
    [InlineData("A -> (Y) X", "Y")]
    [InlineData("A -> φ X", "φ")]
    [InlineData("A -> X + f X", "1 + f")]
    [InlineData("f X <- A", "f")]
    [InlineData("X -> f X", "f - 1")]
    [InlineData("A -> share X\nparam share", "share")]
    public void AYieldMultipliesTheRate(string text, string amount)
    {
        var network = CrnReader.Parse(text);
        var (x, step) = (network.Species.Select(one => one.Name).ToList().IndexOf("X"), network.Steps.Single());
        Arithmetic.AssertClose(
            Arithmetic.Of(amount) * Arithmetic.Of(step.Rate),
            Arithmetic.Of(network.RightHandSides()[x])
        );
    }

    [Theory]
    [InlineData("A -> b fast", "A b")]
    [InlineData("a -> b + c order 2", "a b c")]
    [InlineData("(a) A -> b [1]", "A b")]
    [InlineData("(-a) a -> b (g) slow", "a b(g)")]
    [InlineData("chain step: a -> 2 (CH3)CO", "a (CH3)CO")]
    [InlineData("a -> e* slow", "a e*")]
    public void WhatIsNoYieldIsReadAsSpecies(string text, string species)
    {
        var network = CrnReader.Parse(text);
        Assert.Equal(species.Split(' '), network.Species.Select(one => one.Name));
        Assert.False(network.Steps.Single().HasYields);
    }

    [Theory]
    [InlineData("n A -> B", "CRN022", "is a reactant")]
    [InlineData("(1 - f) A -> B", "CRN022", "is a reactant")]
    [InlineData("A <-> f B", "CRN022", "is a reactant")]
    [InlineData("A -> f B -> C", "CRN022", "is a reactant")]
    [InlineData("A -> (1 - A) B", "CRN022", "is a constant")]
    [InlineData("A -> f B\nlet f = time", "CRN022", "is a constant")]
    [InlineData("A -> B C", "CRN007", "nothing joins")]
    [InlineData("a b -> c", "CRN007", "nothing joins")]
    [InlineData("a -> b c", "CRN007", "nothing joins")]
    [InlineData("A -> e B\ne -> 0", "CRN007", "nothing joins")]
    [InlineData("glucose -> lactate ATP", "CRN007", "nothing joins")]
    public void RefusesWhatIsNoProductsConstant(string text, string code, string cause)
    {
        var error = Assert.Throws<InputException>(() => CrnReader.Parse(text)).Diagnostics[0];
        Assert.Equal(code, error.Code);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A -> f B + (1 - f) C", "A + B + C")]
    [InlineData("A -> f B + g C\nlet g = 1 - f", "A + B + C")]
    [InlineData("A -> f B + 2 f C", "2*B - C")]
    [InlineData("A -> f B\nparam f = 1", null)]
    public void ALawHoldsForEveryValueOfTheYield(string text, string? law) =>
        Assert.Equal(
            law is null ? [] : [Math.Abs(Arithmetic.Of(law))],
            CrnReader.Parse(text).ConservationLaws().Select(one => Math.Abs(Arithmetic.Of(one.Expression))),
            (a, b) => Math.Abs(a - b) < 1e-12
        );

    [Theory]
    [InlineData("")]
    [InlineData("R")]
    public void ThePartsOfTheStepsAddUpToTheField(string fast)
    {
        var network = CrnReader.Parse(Cage).Adjust([], fast.Length > 0 ? [fast] : [], []);
        var shares = network
            .Graded.Steps.SelectMany(network.Graded.PartsOf)
            .SelectMany(part => part.Change, (part, one) => (one.Name, Term: one.Coefficient * part.Rate))
            .ToLookup(share => share.Name, share => share.Term);
        foreach (var (species, side) in network.Species.Zip(network.RightHandSides()))
        {
            Arithmetic.AssertClose(Arithmetic.Of(side), Arithmetic.Of(Expr.Sum(shares[species.Name])));
        }
    }

    [Fact]
    public void BothFormatsKeepTheYieldsAndTheIntermediates()
    {
        var network = CrnReader.Parse(Cage + "A -> (k-1/(k-1 + g)) H+ + φ B\nintermediate R, H+\nparam f = 0.6");
        var text = CrnWriter.Write(network);
        Assert.Contains("intermediate R, H+\n", text, StringComparison.Ordinal);
        Assert.Contains("I -> (2*f) R + (1 - f) P @ kd", text, StringComparison.Ordinal);
        Assert.Equal(text, CrnWriter.Write(CrnReader.Parse(text)));
        Assert.Equal(text, CrnWriter.Write(SbmlReader.Read(SbmlWriter.Write(network), "a.xml", false).Network));
    }

    [Theory]
    [InlineData("0.25")]
    [InlineData("0")]
    public void ARunHasTheYieldThatWasSet(string f)
    {
        const string Model = "A -> f B + (1 - f) C @ 1\nparam f = 0.5\ninit A = 1";
        static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        var last = Crn.Pipe(Model, "simulate", "-", "--until", "1", "--set", "f=" + f).Output.Trim().Split('\n')[^1];
        var spent = 1 - Math.Exp(-1);
        Assert.Equal(
            [1, 1 - spent, Number(f) * spent, (1 - Number(f)) * spent],
            last.Split(',').Select(Number),
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

    [Fact]
    public void AFastStepMovesAlongItsYield()
    {
        var found = Given.Text("A -> f B @ k1 fast\nB -> A @ k2 slow");
        found.AssertRate("B", "eps*k2*(f - 1)*B");
    }

    [Theory]
    [InlineData("text", "I -> 2*f R + (1 - f) P")]
    [InlineData("latex", @"2f\,\mathrm{R} + (1 - f)\,\mathrm{P}")]
    public void ASchemeShowsItsYields(string format, string scheme) =>
        Assert.Contains(
            scheme,
            Crn.Pipe(Cage, "analyse", "-", "--intermediates", "R", "--format", format).Output,
            StringComparison.Ordinal
        );
}
