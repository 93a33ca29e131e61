using CrnTimescales.Tests.Numerics.Implied;
using static CrnTimescales.Tests.Sbml.SbmlSamples;

namespace CrnTimescales.Tests.Sbml;

/// <summary>Algebraic rules and rateOf, in a model whose x is exp(-time), and whose A is an amount 1 in c.</summary>
public class RuleAndRateTests
{
    private const string X = "<ci>x</ci>";
    private const string Y = "<ci>y</ci>";
    private const string Z = "<ci>z</ci>";
    private const string C = "<ci>c</ci>";

    /// <summary>A model with each of them, and a delay.</summary>
    internal static string Sample =>
        With(Assign("y", Delay(Call("twice", Z))) + Rule(Apply("minus", Apply("times", Z, Z), Call("old", X))));

    private static string Functions =>
        "<functionDefinition id='old'><annotation><symbols xmlns='http://sbml.org/annotations/symbols' "
        + "definition='http://en.wikipedia.org/wiki/Derivative'/></annotation>"
        + $"{SbmlSamples.Math}<lambda><bvar><ci>a</ci></bvar><notanumber/></lambda></math></functionDefinition>"
        + $"<functionDefinition id='twice'>{SbmlSamples.Math}<lambda><bvar><ci>a</ci></bvar>"
        + $"{Apply("times", "<cn>2</cn>", RateOf("<ci>a</ci>"))}</lambda></math></functionDefinition>";

    [Fact]
    public void RateOfHasEveryForm()
    {
        var square = Assign("z", Apply("times", X, X));
        IsMultipleOfPower(-1, 1, Assign("y", Call("old", X)));
        IsMultipleOfPower(-2, 1, Assign("y", Call("twice", X)));
        IsMultipleOfPower(-2, 2, Assign("y", Call("old", Z)) + square);
        IsMultipleOfPower(1, 1, Assign("y", RateOf(Z)) + Assign("z", RateOf(X)));
        IsMultipleOfPower(1, -1, Assign("y", RateOf("<ci>A</ci>")) + Assign("c", X));
        IsMultipleOfPower(-0.5, 0.5, Assign("y", Call("old", Z)) + Rule(Apply("minus", Apply("times", Z, Z), X)));
    }

    [Fact]
    public void NothingChangesBeforeTheStart()
    {
        Runs.Follows(With(Assign("y", Delay(RateOf(X)))), 2, "y", time => time < 1 ? 0 : -System.Math.Exp(1 - time));
    }

    [Fact]
    public void ALoopOfRatesIsRefused()
    {
        Assert.Contains("in a loop", Refusal(With(Assign("y", RateOf(Y)))).Message);
        Assert.Equal("CRN216", Refusal(With($"<rateRule variable='y'>{Maths(RateOf(Y))}</rateRule>")).Code);
    }

    [Fact]
    public void ARuleMayDetermineACompartment() =>
        IsMultipleOfPower(1, -0.5, Assign("y", "<ci>A</ci>") + Rule(Apply("minus", Apply("times", C, C), X)));

    [Fact]
    public void ARuleWithoutMathHasNoEffect() => Assert.Empty(Read(With("<algebraicRule/>")).Rules);

    [Fact]
    public void ARuleGivesWayToOneThatHasNoOtherChoice()
    {
        var network = Read(With(Rule(Apply("minus", Z, C)) + Rule(Apply("minus", Z, X))));
        Assert.Equal(["c", "z"], network.Rules.Select(rule => rule.Unknown));
    }

    [Fact]
    public void AQuantityWithoutAValueIsTheOneMeant() =>
        Assert.Equal("y", Assert.Single(Read(With(Rule(Apply("minus", Z, Y)))).Rules).Unknown);

    [Fact]
    public void TooManyOrTooFewRulesAreRefused()
    {
        Assert.Equal("CRN230", Refusal(With(Rule(X))).Code);
        Assert.Equal("CRN230", Refusal(With(Rule(Z) + Rule(Apply("minus", Z, X)))).Code);
        Assert.Equal("CRN231", Refusal(With(Rule(Apply("minus", Z, C)))).Code);
    }

    private static void IsMultipleOfPower(double factor, double power, string rules) =>
        Runs.Follows(With(rules), 2, "y", time => factor * System.Math.Exp(-power * time));

    private static string Maths(string formula) => $"{SbmlSamples.Math}{formula}</math>";

    private static string Apply(string name, params string[] operands) =>
        $"<apply><{name}/>{string.Concat(operands)}</apply>";

    private static string Call(string name, string operand) => $"<apply><ci>{name}</ci>{operand}</apply>";

    private static string RateOf(string operand) =>
        $"<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/rateOf'/>{operand}</apply>";

    private static string Delay(string operand) =>
        $"<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/>{operand}<cn>1</cn></apply>";

    private static string Assign(string id, string formula) =>
        $"<assignmentRule variable='{id}'>{Maths(formula)}</assignmentRule>";

    private static string Rule(string formula) => $"<algebraicRule>{Maths(formula)}</algebraicRule>";

    private static string With(string rules) =>
        Model(
            $"<listOfFunctionDefinitions>{Functions}</listOfFunctionDefinitions>"
                + "<listOfCompartments><compartment id='c' size='1' constant='false'/></listOfCompartments>"
                + "<listOfSpecies><species id='A' compartment='c' initialAmount='1'/></listOfSpecies>"
                + "<listOfParameters><parameter id='x' value='1' constant='false'/><parameter id='y' constant='false'/>"
                + "<parameter id='z' value='2' constant='false'/></listOfParameters>"
                + $"<listOfRules><rateRule variable='x'>{Maths(Apply("minus", X))}</rateRule>{rules}</listOfRules>"
        );
}
