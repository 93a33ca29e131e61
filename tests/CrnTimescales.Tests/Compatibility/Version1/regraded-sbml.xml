<?xml version="1.0" encoding="UTF-8"?>
<sbml level="3" version="2" xmlns="http://www.sbml.org/sbml/level3/version2/core">
  <model name="Michaelis-Menten kinetics with little enzyme">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>No reaction is declared fast: the timescales part because the enzyme is rare. The leading rate is Briggs and</p>
        <p>Haldane's k2*E_total*S/(S + Km).</p>
      </body>
    </notes>
    <annotation>
      <network eps="eps" xmlns="urn:crn-timescales:annotation:1">
        <symbol id="E" />
        <symbol id="S" />
        <symbol id="C" />
        <symbol id="P" />
        <symbol id="k1" />
        <symbol id="k_m1" name="k-1" />
        <symbol id="k2" />
        <symbol id="Km" />
        <compartment id="compartment" />
        <reaction id="fast_C" order="0" />
        <reaction id="R1" order="1" backwardOrder="1" />
      </network>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment" spatialDimensions="3" size="1" constant="true" />
    </listOfCompartments>
    <listOfSpecies>
      <species id="E" compartment="compartment" initialConcentration="0.01" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="S" compartment="compartment" initialConcentration="2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="C" compartment="compartment" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="P" compartment="compartment" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="2" constant="true" />
      <parameter id="k_m1" name="k-1" value="1" constant="true" />
      <parameter id="k2" value="1" constant="true" />
      <parameter id="eps" value="0.01" constant="true" />
      <parameter id="Km" constant="false" />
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
    </listOfRules>
    <listOfReactions>
      <reaction id="fast_C" reversible="true">
        <listOfReactants>
          <speciesReference species="C" stoichiometry="1" constant="true" />
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E" stoichiometry="1" constant="true" />
          <speciesReference species="P" stoichiometry="1" constant="true" />
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="S" />
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <plus />
              <apply>
                <minus />
                <apply>
                  <times />
                  <ci>k1</ci>
                  <ci>E</ci>
                  <ci>S</ci>
                </apply>
              </apply>
              <apply>
                <times />
                <ci>k_m1</ci>
                <ci>C</ci>
              </apply>
              <apply>
                <times />
                <ci>k2</ci>
                <ci>C</ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1" reversible="true">
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true" />
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="P" stoichiometry="1" constant="true" />
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E" />
          <modifierSpeciesReference species="C" />
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <minus />
              <apply>
                <times />
                <cn>100</cn>
                <ci>eps</ci>
                <ci>k1</ci>
                <ci>E</ci>
                <ci>S</ci>
              </apply>
              <apply>
                <times />
                <cn>100</cn>
                <ci>eps</ci>
                <ci>k_m1</ci>
                <ci>C</ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
