<?xml version="1.0" encoding="UTF-8"?>
<!-- A species' conversion factor overrides the model's.
     A(1) = 10 - 3/2 = 8.5
     B(1) = 5/2 = 2.5
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="conversion_factors" conversionFactor="shared">
    <listOfCompartments>
      <compartment id="cell" size="2" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="10" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" conversionFactor="own"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="shared" value="3" constant="true"/>
      <parameter id="own" value="5" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="step" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference stoichiometry="1" constant="true" species="B"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
