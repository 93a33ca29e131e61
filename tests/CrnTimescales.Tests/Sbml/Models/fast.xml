<?xml version="1.0" encoding="UTF-8"?>
<!-- A fast reaction is always at equilibrium, here with B = 3A, while the slow one drains the total.
     A(1) = exp(-3/4) = 0.472366552741
     B(1) = 3*exp(-3/4) = 1.41709965822
     clock(1) = 1 = 1
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="fast">
    <listOfCompartments>
      <compartment id="cell" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="clock" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="clock">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="swap" reversible="true" fast="true">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference stoichiometry="1" constant="true" species="B"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><minus/><apply><times/><cn>3</cn><ci>A</ci></apply><ci>B</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="drain" reversible="false" fast="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="B"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>B</ci></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
