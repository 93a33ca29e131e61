using System.Xml.Linq;
using static CrnTimescales.Tests.Sbml.SbmlSamples;

namespace CrnTimescales.Tests.Sbml;

/// <summary>What a model says beyond its maths survives convert and reduce.</summary>
public class DescriptionTests
{
    internal static readonly string Described = Repository.Read("tests/CrnTimescales.Tests/Sbml/Described.xml");

    private static readonly ReactionNetwork Full = ReactionNetwork.Parse(Described);
    private static readonly ConversionResult Converted = Full.Write(ModelFormat.Sbml);

    private static readonly ReductionResult Reduced = Full.Change(new() { Fast = ["isomerase"] })
        .Reduce(new() { Format = ModelFormat.Sbml });

    public static TheoryData<string> Samples => [.. Names];

    [Theory]
    [InlineData("c1", "compartment", "name=cytosol size=2 units=volume sboTerm=SBO:0000290 spatialDimensions=3")]
    [InlineData("c2", "compartment", "spatialDimensions=2")]
    [InlineData("s1", "species", "name=glucose metaid=about_s1 sboTerm=SBO:0000247 compartment=c1")]
    [InlineData("s4", "species", "compartment=c2 hasOnlySubstanceUnits=true substanceUnits=item")]
    [InlineData("s6", "species", "compartment=c3 boundaryCondition=true constant=false")]
    [InlineData("NADH", "species", "boundaryCondition=false constant=true")]
    [InlineData("p1", "parameter", "name=forward units=per_minute")]
    [InlineData("p3", "parameter", "name=clock constant=false")]
    [InlineData("r2", "reaction", "name=aldolase sboTerm=SBO:0000176")]
    [InlineData("first_order", "functionDefinition", "name=First\u00A0order")]
    [InlineData("time", "unitDefinition", "name=minute")]
    public void APartKeepsItsKindAndItsAttributes(string id, string tag, string attributes)
    {
        foreach (var part in new[] { Converted.Text, Reduced.Text }.Select(text => Part(text, id)))
        {
            Assert.Equal(tag, part.Name.LocalName);
            var written = part.Attributes().Select(one => $"{one.Name}={one.Value.Replace(' ', '\u00A0')}");
            Assert.Empty(attributes.Split(' ').Except(written));
        }
    }

    [Fact]
    public void AReactionKeepsWhatItsPartsSay()
    {
        var parts = Part(Converted.Text, "r2").Descendants().ToList();
        string? Of(string tag, string attribute) =>
            parts.First(one => one.Name.LocalName == tag).Attribute(attribute)?.Value;

        Assert.Equal(("taken", "SBO:0000015"), (Of("speciesReference", "id"), Of("speciesReference", "sboTerm")));
        Assert.Equal("SBO:0000459", Of("modifierSpeciesReference", "sboTerm"));
        Assert.Equal("SBO:0000049", Of("kineticLaw", "sboTerm"));
        Assert.Equal(("k", "turnover"), (Of("localParameter", "id"), Of("localParameter", "name")));
        Assert.Equal(["c1", "k", "s2"], parts.Where(one => one.Name.LocalName == "ci").Select(one => one.Value));
    }

    [Theory]
    [InlineData("<b>Two</b> <i>words</i>, and &lt;b&gt;no tag.")]
    [InlineData("rdf:resource=\"http://identifiers.org/CHEBI:17234\"")]
    [InlineData("<bqbiol:hasTaxon>")]
    [InlineData("<tool:view zoom=\"2\"")]
    [InlineData("metaid=\"document\"")]
    [InlineData("It runs down.")]
    [InlineData("substanceUnits=\"mole\"")]
    [InlineData("timeUnits=\"time\"")]
    [InlineData("areaUnits=\"area\"")]
    [InlineData("<unit kind=\"second\" exponent=\"1\" scale=\"0\" multiplier=\"60\"")]
    public void NotesAnnotationsAndUnitsAreWritten(string text)
    {
        Assert.Contains(text, Converted.Text);
        Assert.Contains(text, Reduced.Text);
    }

    [Fact]
    public void ASecondConversionChangesNothing()
    {
        var again = ReactionNetwork.Parse(Converted.Text);
        var second = again.Write(ModelFormat.Sbml);

        Assert.Equal(Full.Check().Report.ToString(), again.Check().Report.ToString());
        Assert.Equal(Converted.Text, second.Text);
        Assert.Empty(second.Notices);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void EverySpeciesStaysInItsCompartment(string sample)
    {
        static IEnumerable<string> Homes(string text) =>
            XDocument
                .Parse(text)
                .Descendants()
                .Where(one => one.Name.LocalName == "species")
                .Select(one => $"{one.Attribute("id")} {one.Attribute("compartment")}");

        Assert.Empty(Homes(Text(sample)).Except(Homes(ReactionNetwork.Parse(Text(sample)).Convert(ModelFormat.Sbml))));
    }

    [Fact]
    public void AnEventThatDoublesTheSizeStillHalvesTheConcentrations()
    {
        var model = Model(
            $"""
            <listOfCompartments><compartment id="c" size="1" constant="false"/></listOfCompartments>
            <listOfSpecies>
              <species id="A" compartment="c" initialConcentration="4"/>
              <species id="B" compartment="c" initialAmount="6"/>
            </listOfSpecies>
            <listOfRules><rateRule variable="B">{SbmlSamples.Math}<cn>2</cn></math></rateRule></listOfRules>
            <listOfEvents><event>
              <trigger>{SbmlSamples.Math}<apply><gt/><ci>B</ci><cn>8</cn></apply></math></trigger>
              <listOfEventAssignments>
                <eventAssignment variable="c">{SbmlSamples.Math}<cn>2</cn></math></eventAssignment>
              </listOfEventAssignments>
            </event></listOfEvents>
            """
        );
        var written = ReactionNetwork.Parse(model).Write(ModelFormat.Sbml);
        var run = ReactionNetwork.Parse(written.Text).Simulate(new() { Until = 2, Columns = ["A", "B"] });

        Assert.DoesNotMatch("_amount|id=\"compartment\"|eventAssignment variable=\"B\"", written.Text);
        Assert.Equal(2, run["A"][^1], 1e-6);
        Assert.Equal((8.0 / 2) + 2, run["B"][^1], 1e-6);
    }

    [Fact]
    public void TheReducedModelRunsAsTheAmountsDemand()
    {
        var reduced = ReactionNetwork.Parse(Reduced.Text);
        var run = reduced.Simulate(
            new()
            {
                Until = 2,
                Steps = 1,
                Columns = ["s3", "s5"],
            }
        );

        // Two thirds of the 3 that start as glucose are s2, which decays at 1. The 3 items of s4 go into a size of 10.
        Assert.Equal(2 * 3 * (1 - System.Math.Exp(-2 * 2.0 / 3)), run["s3"][^1], 0.02);
        Assert.Equal(0.3 * (1 - System.Math.Exp(-1)), run["s5"][^1], 1e-5);
        Assert.DoesNotContain("id=\"compartment\"", Reduced.Text);
    }

    [Fact]
    public void AReducedModelIsDerivedFromTheOriginal()
    {
        Assert.Equal("Sugar uptake (reduced)", Part(Reduced.Text, "uptake_reduced").Attribute("name")!.Value);
        Assert.Equal(2, Reduced.Text.Split("<bqmodel:isDerivedFrom>").Length - 1);
        Assert.DoesNotMatch("<bqmodel:is(DescribedBy)?>", Reduced.Text);
        Assert.Contains("<bqbiol:is>", Reduced.Text);
        Assert.Matches("(?s)Reduced by CrnTimescales.*About the full model:.*A second paragraph", Reduced.Text);
        Assert.Contains("<bqmodel:is>", Converted.Text);
    }

    [Fact]
    public void WhatIsLeftOutIsSaid()
    {
        Assert.EndsWith("attributes: outside", Assert.Single(Converted.Notices).Message);
        Assert.Contains(
            Reduced.Notices,
            notice => notice.Message.Contains("descriptions: reaction r1", StringComparison.Ordinal)
        );
        Assert.Matches("annotations; SBO terms; the notes", Assert.Single(Full.Write(ModelFormat.Crn).Notices).Message);
        Assert.Empty(ReactionNetwork.Parse("A -> B\nname A \"sugar\"").Write(ModelFormat.Sbml).Notices);
    }

    [Theory]
    [InlineData("E + S <-> C @ k1, k-1 fast\nconst S = 1")]
    [InlineData("A -> B @ k\nparam k = 1 /s\ninit A = 1 mM")]
    [InlineData("species A, B\nz: 0 = z - A - B\ninit A = 2\nat 1: B = 28")]
    public void AFileOfOursComesBackWithNothingLeftOut(string text)
    {
        var network = ReactionNetwork.Parse(text);
        var back = ReactionNetwork.Parse(network.Convert(ModelFormat.Sbml)).Write(ModelFormat.Crn);

        Assert.Equal(network.Convert(ModelFormat.Crn), back.Text);
        Assert.Empty(back.Notices);
    }

    [Fact]
    public void NamesAndTheModelsNotesPassThroughTheLanguage()
    {
        var text = Full.Convert(ModelFormat.Crn);
        var back = ReactionNetwork.Parse(ReactionNetwork.Parse(text).Convert(ModelFormat.Sbml));

        Assert.Contains("# Two words, and <b>no tag.\n# A second paragraph.\n", text);
        Assert.DoesNotContain("alert", text);
        Assert.Equal(Full.DisplayNames.ToDictionary(), back.DisplayNames.ToDictionary());
        Assert.Equal(Full.ReactionDisplayNames.ToDictionary(), back.ReactionDisplayNames.ToDictionary());
    }

    [Fact]
    public void AReactionThatChangesNothingIsKept()
    {
        var model = Described.Replace(
            "</listOfReactions>",
            $"""
            <reaction id="sketch" name="no law yet"><listOfReactants><speciesReference species="s1"/></listOfReactants></reaction>
            <reaction id="flux"><kineticLaw>{SbmlSamples.Math}<ci>s2</ci></math></kineticLaw></reaction></listOfReactions>
            """
        );
        var text = ReactionNetwork.Parse(model).Convert(ModelFormat.Sbml);

        Assert.Matches("(?s)no law yet.*species=\"s1\"", Part(text, "sketch").ToString());
        Assert.Equal("s2", Part(text, "flux").Value);
        Assert.Equal(text, ReactionNetwork.Parse(text).Convert(ModelFormat.Sbml));
    }

    [Fact]
    public void AnEventKeepsItsDescriptions()
    {
        var model = Described.Replace(
            "</model>",
            $"""
            <listOfEvents><event name="a meal" sboTerm="SBO:0000375">
              <trigger metaid="when">{SbmlSamples.Math}<apply><lt/><ci>p3</ci><cn>0.5</cn></apply></math></trigger>
              <listOfEventAssignments>
                <eventAssignment variable="s6" metaid="what">{SbmlSamples.Math}<cn>2</cn></math></eventAssignment>
              </listOfEventAssignments>
            </event></listOfEvents></model>
            """
        );
        var text = ReactionNetwork.Parse(model).Convert(ModelFormat.Sbml);

        Assert.Matches("(?s)name=\"a meal\" sboTerm=\"SBO:0000375\".*metaid=\"when\".*metaid=\"what\"", text);
        var typed = ReactionNetwork.Parse(ReactionNetwork.Parse(model).Convert(ModelFormat.Crn));
        Assert.Contains("(a meal)", typed.Check().Report.ToString());
        Assert.Contains("name=\"a meal\"", typed.Convert(ModelFormat.Sbml));
        Assert.DoesNotContain("<rateRule variable=\"s6\"", text);
        Assert.Equal(2, ReactionNetwork.Parse(text).Simulate(new() { Until = 1, Columns = ["s6"] })["s6"][^1]);
    }

    [Fact]
    public void WhatOnlyEarlyVersionsAllowIsWrapped()
    {
        var early = Described
            .Replace("<tool:view zoom=\"2\"/>", "<tool:view/><tool:pane/><bare/>")
            .Replace("<p xmlns=\"http://www.w3.org/1999/xhtml\">Measured.</p>", "Just <b>words</b>");
        var text = ReactionNetwork.Parse(early).Convert(ModelFormat.Sbml);

        Assert.Matches("<kept xmlns=\"urn:crn-timescales:kept:1\">\\s*<tool:pane[^>]*>\\s*<bare", text);
        Assert.Contains("<body xmlns=\"http://www.w3.org/1999/xhtml\">Just <b>words</b></body>", text);
    }

    [Theory]
    [InlineData(ModelFormat.Python, "# glucose")]
    [InlineData(ModelFormat.Julia, "# glucose")]
    [InlineData(ModelFormat.Matlab, "% glucose")]
    public void CodeHasTheNamesInComments(ModelFormat format, string comment)
    {
        var broken = ReactionNetwork.Parse(Described.Replace("name=\"glucose\"", "name=\"glucose&#10;quit()\""));
        var code = broken.Change(new() { Fast = ["r1"] }).Reduce(new() { Format = format }).Text;

        Assert.Contains(comment + " quit()", code);
        Assert.DoesNotContain("\nquit()", code);
    }

    private static XElement Part(string text, string id) =>
        XDocument
            .Parse(text)
            .Descendants()
            .Single(one =>
                one.Attribute("id")?.Value == id && one.Name.NamespaceName.EndsWith("/core", StringComparison.Ordinal)
            );
}
