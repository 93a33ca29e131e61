using static CrnTimescales.Tests.Sbml.CompSamples;

namespace CrnTimescales.Tests.Sbml;

/// <summary>Each expected value is the closed solution of the sample's equations, at time 2.</summary>
public class CompTests
{
    private const string Clock = "c:timeConversionFactor='f'";

    private static readonly string Four = Parameter("f", 4);

    internal static Dictionary<string, (string Main, string Column, double Value)> Cases { get; } =
        new()
        {
            ["an instance"] = (Submodel("part"), "s__X", Math.Exp(-1)),
            ["two instances"] = (
                Parameter("p", 2, Replacing("c:idRef='q'")) + Submodel("part") + Submodel("part", id: "t"),
                "t__X",
                Math.Exp(-1)
            ),
            ["a port"] = (Parameter("p", 2, Replacing("c:portRef='in'")) + Submodel("part"), "s__X", Math.Exp(-2)),
            ["a replacement that a local would hide"] = (
                Parameter("k", 2, Replacing("c:idRef='q'")) + Submodel("part"),
                "s__X",
                Math.Exp(-2)
            ),
            ["a replaced local"] = (
                Parameter("p", 2, Replacing("c:metaIdRef='local'")) + Submodel("part"),
                "s__X",
                Math.Exp(-4)
            ),
            ["a deleted local"] = (
                Submodel("part", deletion: "<c:deletion c:metaIdRef='local'/>"),
                "s__X",
                Math.Exp(-6)
            ),
            ["a deleted rule"] = (Submodel("part", deletion: "<c:deletion c:metaIdRef='rule'/>"), "s__y", 2),
            ["replaced by"] = (
                Parameter("p", 9, "<c:replacedBy c:submodelRef='s' c:idRef='y'/>") + Submodel("part"),
                "p",
                4
            ),
            ["replaced by a local"] = (
                Parameter("p", 9, "<c:replacedBy c:submodelRef='s' c:metaIdRef='local'/>") + Submodel("part"),
                "p",
                0.5
            ),
            ["a factor on a value"] = (
                Four + Parameter("p", 8, Replacing("c:idRef='q' c:conversionFactor='f'")) + Submodel("part"),
                "s__X",
                Math.Exp(-2)
            ),
            ["a factor on a rule"] = (
                Four + Parameter("p", 1, Replacing("c:idRef='x' c:conversionFactor='f'")) + Submodel("part"),
                "p",
                9
            ),
            ["time in a law"] = (Four + Submodel("part", Clock), "s__X", Math.Exp(-0.25)),
            ["time in rules"] = (Four + Submodel("part", Clock), "s__y", 1),
            ["extent"] = (Four + Submodel("part", "c:extentConversionFactor='f'"), "s__X", Math.Exp(-4)),
            ["a rate in its own units"] = (Four + Submodel("part", Clock), "s__flux", Math.Exp(-0.25) / 2),
            ["the rate of a replaced reaction"] = (
                Four
                    + $"<listOfReactions><reaction id='r'><kineticLaw>{SbmlSamples.Math}<cn>5</cn></math></kineticLaw>"
                    + Replacing("c:idRef='loss'")
                    + "</reaction></listOfReactions>"
                    + Submodel("part", Clock),
                "s__flux",
                5
            ),
            ["time, twice"] = (Four + Submodel("middle", Clock), "s__s__x", 1.0 / 8),
            ["a nested reference"] = (
                Parameter("p", 7, Replacing("c:idRef='s'", "<c:sBaseRef c:idRef='x'/>")) + Submodel("middle"),
                "p",
                7.5
            ),
            ["a deleted deletion"] = (
                Submodel("middle", deletion: "<c:deletion c:idRef='gone'/>"),
                "s__s__X",
                Math.Exp(-0.25)
            ),
            ["a name that is taken"] = (Parameter("s__x", 7) + Submodel("part"), "s__x_2", 2),
        };

    public static TheoryData<string> Names => [.. Cases.Keys];

    private static Dictionary<string, (string Words, string Text)> Refusals =>
        new()
        {
            ["CRN240 id"] = (
                "'z' is not an id of the model 'part'",
                With(Parameter("p", 1, Replacing("c:idRef='z'")) + Submodel("part"))
            ),
            ["CRN240 model"] = ("'none' is not a model", With(Submodel("none"))),
            ["CRN240 factor"] = ("'f' is not a parameter", With(Submodel("part", Clock))),
            ["CRN240 submodel"] = ("'s' is not a submodel", With(Parameter("p", 1, Replacing("c:idRef='q'")))),
            ["CRN241 cycle"] = (
                "a -> b -> a",
                Document(Submodel("a"), Defining(("a", Submodel("b")), ("b", Submodel("a"))))
            ),
            ["CRN241 main"] = ("main -> main", Document(Submodel("main"))),
            ["CRN242 text"] = ("a text or a stream has no folder", Including("other.xml")),
            ["CRN243 twice"] = (
                "already replaced",
                With(
                    Parameter("p", 1, Replacing("c:idRef='q'"))
                        + Parameter("r", 1, Replacing("c:idRef='q'"))
                        + Submodel("part")
                )
            ),
            ["CRN210 misspelt"] = ("<listOfSubmodel>", With(Submodel("part").Replace("Submodels", "Submodel"))),
            ["CRN213 submodels"] = ("'s'", With(Submodel("part") + Submodel("part"))),
            ["CRN214 deleted"] = ("'s__q'", With(Submodel("part", deletion: "<c:deletion c:idRef='q'/>"))),
            ["CRN214 the parent's id"] = (
                "'s__p'",
                Document(Parameter("p", 1) + Submodel("a"), Defining(("a", Part.Replace("<ci>q<", "<ci>p<"))))
            ),
            ["CRN247 time"] = (
                "function",
                Document(
                    Four + Submodel("a", Clock),
                    Defining(
                        (
                            "a",
                            $"<listOfFunctionDefinitions><functionDefinition id='now'>{SbmlSamples.Math}<lambda>{Time}</lambda></math></functionDefinition></listOfFunctionDefinitions>"
                        )
                    )
                )
            ),
            ["CRN223 doubling"] = ("written out", Tower(40, next => Submodel(next) + Submodel(next, id: "t"))),
            ["CRN223 depth"] = ("nested more than 50", Tower(60, next => Submodel(next))),
        };

    public static TheoryData<string> RefusalNames => [.. Refusals.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheFlatModelHasTheSolutionOfTheHierarchy(string name)
    {
        var (main, column, value) = Cases[name];
        var network = ReactionNetwork.Parse(With(main));
        Assert.Equal(value, At(network, column, 2), 1e-7);
        Assert.Equal(value, At(ReactionNetwork.Parse(network.Convert(ModelFormat.Sbml)), column, 2), 1e-7);
    }

    [Theory]
    [MemberData(nameof(RefusalNames))]
    public void AFaultyHierarchyIsRefused(string name)
    {
        var refusal = SbmlSamples.Refusal(Refusals[name].Text);
        Assert.Equal(name[..6], refusal.Code);
        Assert.Contains(Refusals[name].Words, refusal.Message);
    }

    // Here x is the submodel's own time, which is 2 when the main model's is 8. Its event is due at 0.5 + 1.
    [Theory]
    [InlineData("rateOf", "<ci>x</ci>", 1)]
    [InlineData("delay", "<ci>x</ci><cn>0.5</cn>", 1.5)]
    [InlineData("delay", "<ci>q</ci><cn>0.4</cn>", 7)]
    [InlineData("delay", "<ci>q</ci><cn>0.6</cn>", 1)]
    public void RatesDelaysAndEventsKeepTheSubmodelsClock(string symbol, string operands, double value)
    {
        const string Open = SbmlSamples.Math;
        var part =
            Part.Replace("<ci>loss</ci>", $"<apply>{Time.Replace("time", symbol)}{operands}</apply>")
            + "<listOfEvents><event useValuesFromTriggerTime='true'><trigger initialValue='true' persistent='true'>"
            + $"{Open}<apply><geq/>{Time}<cn>0.5</cn></apply></math></trigger><delay>{Open}<cn>1</cn></math></delay>"
            + $"<listOfEventAssignments><eventAssignment variable='q'>{Open}<cn>7</cn></math></eventAssignment>"
            + "</listOfEventAssignments></event></listOfEvents>";
        var main = Four + Parameter("p", 0, Replacing("c:idRef='x' c:conversionFactor='f'")) + Submodel("part", Clock);
        Assert.Equal(value, At(ReactionNetwork.Parse(Document(main, Defining(("part", part)))), "s__flux", 8), 1e-6);
    }

    [Fact]
    public void AnErrorInASubmodelPointsAtItsDefinition()
    {
        var text = With(Four + Submodel("middle", Clock)).Replace("<ci>q<", "<ci>typo<");
        var refusal = SbmlSamples.Refusal(text);
        Assert.StartsWith("ci>typo", text.Split('\n')[refusal.Line - 1][(refusal.Column - 1)..]);
    }

    [Fact]
    public void ASubmodelKeepsItsFunctionsAndItsConversionFactor()
    {
        var twice =
            $"<listOfFunctionDefinitions><functionDefinition id='twice'>{SbmlSamples.Math}<lambda><bvar><ci>q</ci></bvar>"
            + "<apply><times/><cn>2</cn><ci>q</ci></apply></lambda></math></functionDefinition></listOfFunctionDefinitions>";
        var part = twice + Part.Replace("<ci>X</ci>", "<apply><ci>twice</ci><ci>X</ci></apply>");
        var text = Document(Submodel("part"), Defining(("part", part)))
            .Replace("id='part'", "id='part' conversionFactor='k'");
        Assert.Equal(Math.Exp(-6), At(ReactionNetwork.Parse(text), "s__X", 2), 1e-7);
    }

    [Theory]
    [InlineData("qual", true, "<p:listOfTransitions/>", true)]
    [InlineData(
        "arrays",
        true,
        "<listOfParameters><parameter id='a'><p:listOfDimensions/></parameter></listOfParameters>",
        true
    )]
    [InlineData("future", true, "<listOfParameters><parameter id='a' p:size='2'/></listOfParameters>", true)]
    [InlineData("future", false, "<p:listOfThings/>", false)]
    [InlineData("spatial", true, "<annotation><p:geometry/></annotation>", false)]
    [InlineData("layout", true, "<p:listOfLayouts/>", false)]
    [InlineData(
        "distrib",
        true,
        "<listOfParameters><parameter id='a'><p:listOfUncertainties/></parameter></listOfParameters>",
        false
    )]
    [InlineData(
        "distrib",
        true,
        $"<listOfRules><rateRule variable='x'>{SbmlSamples.Math}<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/distrib/normal'/></apply></math></rateRule></listOfRules>",
        true
    )]
    public void APackageIsRefusedOnlyIfItChangesTheEquations(
        string package,
        bool isRequired,
        string use,
        bool isRefused
    )
    {
        var text = SbmlSamples.Model(
            Parameter("x", 1) + use,
            $"xmlns:p='http://www.sbml.org/sbml/level3/version1/{package}/version1' p:required='{(isRequired ? 1 : 0)}'"
        );
        if (isRefused)
        {
            Assert.Matches($"CRN204: .*'{package}'", SbmlSamples.Refusal(text).ToString());
        }
        else
        {
            Assert.Contains("x", ReactionNetwork.Parse(text).Parameters);
        }
    }

    [Fact]
    public void APackageThatIsNotRequiredIsPassedOverWithAWarning()
    {
        var network = ReactionNetwork.Parse(
            SbmlSamples.Model(
                Parameter("x", 1) + "<p:listOfTransitions/>",
                "xmlns:p='http://www.sbml.org/sbml/level3/version1/qual/version1' p:required='false'"
            )
        );
        Assert.Contains("x", network.Parameters);
        Assert.Contains(network.Warnings, warning => warning.Code == "CRN248");
    }

    internal static string With(string main) =>
        Document(
            main,
            Defining(
                ("part", Part),
                ("middle", Four + Submodel("part", Clock, "<c:deletion c:id='gone' c:metaIdRef='local'/>"))
            )
        );

    private static string Tower(int height, Func<string, string> body) =>
        Document(
            body("m0"),
            Defining(Enumerable.Range(0, height + 1).Select(k => ($"m{k}", k < height ? body($"m{k + 1}") : Four)))
        );
}
