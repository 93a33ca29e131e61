<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4" metaid="document"
      xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/"
      xmlns:bqmodel="http://biomodels.net/model-qualifiers/" xmlns:tool="http://example.org/tool">
  <model id="uptake" name="Sugar uptake" metaid="about_model">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p><b>Two</b> <i>words</i>, and &lt;b&gt;no tag.</p>
        <script>alert(1)</script>
        <p>A second paragraph.</p>
      </body>
    </notes>
    <annotation>
      <rdf:RDF>
        <rdf:Description rdf:about="#about_model">
          <bqmodel:is><rdf:Bag><rdf:li rdf:resource="http://example.org/models/1"/></rdf:Bag></bqmodel:is>
          <bqmodel:isDescribedBy><rdf:Bag><rdf:li rdf:resource="http://example.org/papers/1"/></rdf:Bag></bqmodel:isDescribedBy>
          <bqbiol:hasTaxon><rdf:Bag><rdf:li rdf:resource="http://identifiers.org/taxonomy/4932"/></rdf:Bag></bqbiol:hasTaxon>
        </rdf:Description>
      </rdf:RDF>
      <tool:view zoom="2"/>
    </annotation>
    <listOfFunctionDefinitions>
      <functionDefinition id="first_order" name="First order">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <lambda><bvar><ci>k</ci></bvar><bvar><ci>x</ci></bvar><apply><times/><ci>k</ci><ci>x</ci></apply></lambda>
        </math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfUnitDefinitions>
      <unitDefinition id="time" name="minute"><listOfUnits><unit kind="second" multiplier="60"/></listOfUnits></unitDefinition>
      <unitDefinition id="per_minute"><listOfUnits><unit kind="second" exponent="-1" multiplier="60"/></listOfUnits></unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="c1" name="cytosol" size="2" units="volume" sboTerm="SBO:0000290"/>
      <compartment id="c2" name="membrane" size="0.5" spatialDimensions="2" outside="c1"/>
      <compartment id="c3" name="medium" size="10"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="s1" name="glucose" metaid="about_s1" sboTerm="SBO:0000247" compartment="c1" initialAmount="6">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Measured.</p></notes>
        <annotation>
          <rdf:RDF>
            <rdf:Description rdf:about="#about_s1">
              <bqbiol:is><rdf:Bag><rdf:li rdf:resource="http://identifiers.org/CHEBI:17234"/></rdf:Bag></bqbiol:is>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species id="s2" name="fructose 1,6-bisphosphate" compartment="c1" initialConcentration="0"/>
      <species id="s3" name="ATP" compartment="c1" initialConcentration="0"/>
      <species id="s4" name="&lt;img src=x&gt; $\input{a} [b](c)" compartment="c2" initialAmount="3" hasOnlySubstanceUnits="true" substanceUnits="item"/>
      <species id="s5" name="ATP" compartment="c3" initialConcentration="0"/>
      <species id="s6" name="insulin" compartment="c3" initialConcentration="1" boundaryCondition="true"/>
      <species id="NADH" name="nadh" compartment="c3" initialConcentration="1" constant="true"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="p1" name="forward" value="100" units="per_minute"/>
      <parameter id="p2" name="insulin" value="50" units="per_minute"/>
      <parameter id="p3" name="clock" value="1" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="p3" metaid="about_rule">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">It runs down.</p></notes>
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><minus/><ci>p3</ci></apply></math>
      </rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="r1" name="isomerase">
        <listOfReactants><speciesReference species="s1"/></listOfReactants>
        <listOfProducts><speciesReference species="s2"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>c1</ci><apply><minus/><apply><times/><ci>p1</ci><ci>s1</ci></apply><apply><times/><ci>p2</ci><ci>s2</ci></apply></apply></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="r2" name="aldolase" reversible="false" sboTerm="SBO:0000176">
        <listOfReactants><speciesReference id="taken" species="s2" sboTerm="SBO:0000015"/></listOfReactants>
        <listOfProducts><speciesReference species="s3" stoichiometry="2"/></listOfProducts>
        <listOfModifiers><modifierSpeciesReference species="s6" sboTerm="SBO:0000459"/></listOfModifiers>
        <kineticLaw sboTerm="SBO:0000049">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>c1</ci><apply><ci>first_order</ci><ci>k</ci><ci>s2</ci></apply></apply></math>
          <listOfParameters><parameter id="k" name="turnover" value="1" units="per_minute"/></listOfParameters>
        </kineticLaw>
      </reaction>
      <reaction id="r3" reversible="false">
        <listOfReactants><speciesReference species="s4"/></listOfReactants>
        <listOfProducts><speciesReference species="s5"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>s4</ci></apply></math>
          <listOfParameters><parameter id="k" value="0.5"/></listOfParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
