using static CrnTimescales.Tests.Sbml.SbmlSamples;

namespace CrnTimescales.Tests.Sbml;

/// <summary>Forms that published models have, and that must come through a conversion without a false word.</summary>
public class PublishedFormTests
{
    [Fact]
    public void ALawThatSaturatesInABoundarySpeciesIsNoMassAction()
    {
        var model = Model(
            $"""
            <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
            <listOfSpecies>
              <species id="A" compartment="c" initialConcentration="1"/>
              <species id="ATP" compartment="c" initialConcentration="3" boundaryCondition="true"/>
            </listOfSpecies>
            <listOfReactions><reaction id="r" reversible="false">
              <listOfReactants>
                <speciesReference species="A" stoichiometry="1"/><speciesReference species="ATP" stoichiometry="1"/>
              </listOfReactants>
              <kineticLaw>{SbmlSamples.Math}<apply><divide/>
                <apply><times/><ci>A</ci><ci>ATP</ci></apply><apply><plus/><cn>5</cn><ci>ATP</ci></apply>
              </apply></math></kineticLaw>
            </reaction></listOfReactions>
            """
        );
        var text = ReactionNetwork.Parse(model).Convert(ModelFormat.Crn);

        Assert.Contains("@ rate A*ATP/(5 + ATP)", text);
        Assert.Empty(ReactionNetwork.Parse(text).Warnings);
    }
}
