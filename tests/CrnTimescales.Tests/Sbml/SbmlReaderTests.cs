using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Sbml;
using CrnTimescales.Sbml.Reading;
using static CrnTimescales.Tests.Sbml.SbmlSamples;

namespace CrnTimescales.Tests.Sbml;

public class SbmlReaderTests
{
    private const string Math = SbmlSamples.Math;
    private const string Event = "<listOfEvents><event useValuesFromTriggerTime='true'/></listOfEvents>";
    private const string Delay =
        "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><cn>1</cn></apply>";

    private static (string Code, string Words, string Text)[] Refusals =>
        [
            ("CRN200", "well-formed", Model("<listOfSpecies>")),
            ("CRN200", "well-formed", ""),
            ("CRN200", "entity", Model("&outside;")),
            ("CRN201", "DTD", "<!DOCTYPE sbml [<!ENTITY name 'text'>]>" + Model("&name;")),
            ("CRN202", "<html>", "<html/>"),
            ("CRN203", "Level 4", "<sbml level='4' version='2'><model/></sbml>"),
            ("CRN217", "two operands", Assigning(Delay)),
            ("CRN210", "<listOfReaction>", Model("<listOfReaction/>")),
            ("CRN211", "'id'", Model("<listOfParameters><parameter/></listOfParameters>")),
            ("CRN212", "'1,5'", Assigning("<cn>1,5</cn>")),
            ("CRN212", "'yes'", Text("boundary").Replace("boundaryCondition=\"true\"", "boundaryCondition=\"yes\"")),
            ("CRN213", "'cell'", Text("boundary").Replace("id=\"make\"", "id=\"cell\"")),
            ("CRN214", "'y'", Assigning("<ci>y</ci>")),
            ("CRN214", "'f'", Assigning("<apply><ci>f</ci></apply>")),
            ("CRN215", "'T'", Text("boundary").Replace("boundaryCondition=\"true\"", "boundaryCondition=\"false\"")),
            ("CRN216", "x -> x", Assigning("<ci>x</ci>")),
            ("CRN216", "f0 -> f0", Assigning(Call(0, "<cn>1</cn>"), Functions(1, _ => Call(0, "<ci>u</ci>")))),
            ("CRN217", "<divide>", Assigning("<apply><divide/><cn>1</cn></apply>")),
            ("CRN217", "no text", Assigning("2*3")),
            ("CRN223", "exponent", Assigning("<cn>1e999999999999</cn>")),
            (
                "CRN223",
                "nested",
                Assigning(Repeat("<apply><minus/>", 100_000) + "<cn>1</cn>" + Repeat("</apply>", 100_000))
            ),
            ("CRN223", "stoichiometry", Text("boundary").Replace("stoichiometry=\"1\"", "stoichiometry=\"1e9\"")),
            ("CRN223", "written out", Assigning(Call(60, "<pi/>"), Functions(61, i => Doubling("plus", i)))),
            ("CRN223", "digits", Assigning(Call(17, "<cn>3</cn>"), Functions(18, i => Doubling("times", i)))),
        ];

    [Fact]
    public void RefusesByName()
    {
        foreach (var (code, words, text) in Refusals)
        {
            var refusal = Refusal(text);
            Assert.Contains(words, refusal.Message);
            Assert.Equal(code, refusal.Code);
        }
    }

    [Fact]
    public void PointsAtTheFault()
    {
        var span = Refusal("\r\n\r\n" + Model("  <listOfRules><algebraicRul/></listOfRules>")).Span;
        Assert.Equal((5, "algebraicRul"), (span.Line, span.LineText.Substring(span.Column - 1, span.Length)));
    }

    [Fact]
    public void ReadsElementsNestedToTheLimitAndNoDeeper()
    {
        // Within <sbml>, <model> and <notes>.
        static string Nested(int depth) =>
            Model($"<notes>{Repeat("<b>", depth - 3)}{Repeat("</b>", depth - 3)}</notes>");
        Assert.Empty(Read(Nested(SbmlLimits.Nesting)).Species);
        Assert.Equal("CRN223", Refusal(Nested(SbmlLimits.Nesting + 1)).Code);
    }

    [Fact]
    public void SaysThatItStoppedAfterTooManyErrors()
    {
        var text = Model(string.Concat(Enumerable.Range(0, 50).Select(i => $"<unknown{i}/>")));
        var codes = Assert.Throws<InputException>(() => Read(text)).Diagnostics.Select(found => found.Code);
        Assert.Equal([.. Enumerable.Repeat("CRN210", SbmlLimits.Diagnostics), "CRN044"], codes);
    }

    [Fact]
    public void IgnoresEventsOnlyWithAWarning() =>
        Assert.Equal(
            "CRN206",
            Assert.Single(SbmlReader.Read(Model(Event), "model.xml", ignoreEvents: true).Warnings).Code
        );

    [Theory]
    [InlineData("CRN209", "<listOfConstraints><constraint/></listOfConstraints>")]
    [InlineData("CRN220", "<listOfCompartments><compartment id='cell'/></listOfCompartments>")]
    [InlineData("CRN221", "<listOfReactions><reaction id='silent'/></listOfReactions>")]
    public void WarnsOfWhatItAssumes(string code, string body) =>
        Assert.Equal(code, Assert.Single(SbmlReader.Read(Model(body), "m.xml").Warnings).Code);

    [Fact]
    public void SplitsADifferenceIntoMassActionAndKeepsOtherLawsWhole()
    {
        var reactions = Read(Text("reversible").Replace("<cos/>", "<times/><ci>cell</ci>")).Reactions;
        Assert.Equal(
            ["kf True", "kr True"],
            reactions[0].Steps.Select(step => $"{step.Kinetics.Expression} {step.Kinetics.IsMassAction}")
        );
        Assert.True(reactions[1] is { HasNetRate: true, Backward: null, Forward.IsMassAction: false });
    }

    [Fact]
    public void GradesFastReactions()
    {
        var network = Read(Text("fast"));
        Assert.True(network.IsSingularLimit);
        Assert.Equal(["swap+ 0", "swap- 0", "drain 1"], network.Steps.Select(step => $"{step.Label} {step.Order}"));
    }

    [Fact]
    public void TakesARoundedThirdAsAThird() =>
        Assert.Equal(
            new Rational(1, 3),
            Read(Text("boundary").Replace("stoichiometry=\"1\"", "stoichiometry=\"0.333333333333333\""))
                .Reactions[0]
                .Products[0]
                .Coefficient
        );

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("  ", "\t")]
    [InlineData(" ", "\u00A0")]
    [InlineData("<?xml", "\uFEFF\n  <?xml")]
    [InlineData("\"-2\"", "\"\u22122\"")]
    [InlineData("\"", "”")]
    [InlineData("UTF-8", "UTF-16")]
    public void ReadsARetypedFileAsTheCleanOne(string clean, string retyped) =>
        Assert.Equal(
            SbmlWriter.Write(Read(Text("stoichiometry"))),
            SbmlWriter.Write(Read(Text("stoichiometry").Replace(clean, retyped)))
        );

    [Fact]
    public void SortsALongChainOfRulesWithoutRecursion()
    {
        var numbers = Enumerable.Range(0, 20_000).ToList();
        var network = Read(
            Model(
                $"<listOfParameters>{string.Concat(numbers.Select(i => $"<parameter id='p{i}'/>"))}<parameter "
                    + $"id='p20000'/></listOfParameters><listOfRules>"
                    + string.Concat(
                        numbers.Select(i =>
                            $"<assignmentRule variable='p{i}'>{Math}<ci>p{i + 1}</ci></math></assignmentRule>"
                        )
                    )
                    + "</listOfRules>"
            )
        );
        Assert.Equal(("p19999", "p0"), (network.Definitions[0].Name, network.Definitions[^1].Name));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Call(int function, string argument) =>
        string.Create(CultureInfo.InvariantCulture, $"<apply><ci>f{function}</ci>{argument}</apply>");

    private static string Doubling(string operation, int i) =>
        i == 0 ? "<ci>u</ci>" : $"<apply><{operation}/>{Repeat(Call(i - 1, "<ci>u</ci>"), 2)}</apply>";

    private static string Functions(int count, Func<int, string> body) =>
        "<listOfFunctionDefinitions>"
        + string.Concat(
            Enumerable
                .Range(0, count)
                .Select(i =>
                    $"<functionDefinition "
                    + $"id='f{i}'>{Math}<lambda><bvar><ci>u</ci></bvar>{body(i)}</lambda></math></functionDefinition>"
                )
        )
        + "</listOfFunctionDefinitions>";
}
