<?xml version="1.0" encoding="UTF-8"?>
<!-- As a compartment grows, amounts are kept and concentrations fall, those of constant species too.
     cell(1) = 2 + 2 = 4
     A(1) = (6 + 1)/4 = 1.75
     K(1) = 2*5/4 = 2.5
     R(1) = 1 + 3 = 4
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="growing_compartment">
    <listOfCompartments>
      <compartment id="cell" size="2" constant="false"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="K" compartment="cell" initialConcentration="5" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="true"/>
      <species id="R" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfRules>
      <rateRule variable="cell">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>2</cn></math>
      </rateRule>
      <rateRule variable="R">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>3</cn></math>
      </rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="make" reversible="false">
        <listOfProducts>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
