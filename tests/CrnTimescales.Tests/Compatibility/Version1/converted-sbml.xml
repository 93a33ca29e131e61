<?xml version="1.0" encoding="UTF-8"?>
<sbml level="3" version="2" xmlns="http://www.sbml.org/sbml/level3/version2/core">
  <model name="Competitive inhibition">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>The inhibitor binds the free enzyme only. It raises the apparent Km by the factor 1 + I/Ki, and leaves the</p>
        <p>greatest rate as it was.</p>
      </body>
    </notes>
    <annotation>
      <network eps="eps" xmlns="urn:crn-timescales:annotation:1">
        <symbol id="E" small="1" />
        <symbol id="S" />
        <symbol id="ES" small="1" />
        <symbol id="P" />
        <symbol id="I" />
        <symbol id="EI" small="1" />
        <symbol id="k1" />
        <symbol id="k_m1" name="k-1" />
        <symbol id="k2" />
        <symbol id="k3" />
        <symbol id="k_m3" name="k-3" />
        <symbol id="Km" />
        <symbol id="Ki" />
        <compartment id="compartment" />
        <reaction id="R1" order="0" massAction="true" backwardOrder="0" backwardMassAction="true" />
        <reaction id="R2" order="0" massAction="true" />
        <reaction id="R3" order="0" massAction="true" backwardOrder="0" backwardMassAction="true" />
      </network>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment" spatialDimensions="3" size="1" constant="true" />
    </listOfCompartments>
    <listOfSpecies>
      <species id="E" compartment="compartment" initialConcentration="0.01" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="S" compartment="compartment" initialConcentration="2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="ES" compartment="compartment" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="P" compartment="compartment" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="I" compartment="compartment" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="EI" compartment="compartment" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="2" constant="true" />
      <parameter id="k_m1" name="k-1" value="1" constant="true" />
      <parameter id="k2" value="1" constant="true" />
      <parameter id="k3" value="2" constant="true" />
      <parameter id="k_m3" name="k-3" value="1" constant="true" />
      <parameter id="eps" value="0.01" constant="true" />
      <parameter id="Km" constant="false" />
      <parameter id="Ki" constant="false" />
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="Km">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide />
            <apply>
              <plus />
              <ci>k_m1</ci>
              <ci>k2</ci>
            </apply>
            <ci>k1</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="Ki">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide />
            <ci>k_m3</ci>
            <ci>k3</ci>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="R1" reversible="true">
        <listOfReactants>
          <speciesReference species="E" stoichiometry="1" constant="true" />
          <speciesReference species="S" stoichiometry="1" constant="true" />
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="ES" stoichiometry="1" constant="true" />
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <minus />
              <apply>
                <times />
                <ci>k1</ci>
                <ci>E</ci>
                <ci>S</ci>
              </apply>
              <apply>
                <times />
                <ci>k_m1</ci>
                <ci>ES</ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2" reversible="false">
        <listOfReactants>
          <speciesReference species="ES" stoichiometry="1" constant="true" />
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E" stoichiometry="1" constant="true" />
          <speciesReference species="P" stoichiometry="1" constant="true" />
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times />
              <ci>k2</ci>
              <ci>ES</ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R3" reversible="true">
        <listOfReactants>
          <speciesReference species="E" stoichiometry="1" constant="true" />
          <speciesReference species="I" stoichiometry="1" constant="true" />
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="EI" stoichiometry="1" constant="true" />
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <minus />
              <apply>
                <times />
                <ci>k3</ci>
                <ci>E</ci>
                <ci>I</ci>
              </apply>
              <apply>
                <times />
                <ci>k_m3</ci>
                <ci>EI</ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
