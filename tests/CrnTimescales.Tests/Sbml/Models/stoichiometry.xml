<?xml version="1.0" encoding="UTF-8"?>
<!-- A stoichiometry may be repeated, negative, assigned or changing, and its id has its value.
     A(1) = 10 - 3 = 7
     B(1) = 10 - 2 = 8
     C(1) = 4 = 4
     D(1) = 1 + 1/2 = 1.5
     n(1) = 1 + 1 = 2
     m(1) = 2 = 2
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="stoichiometry">
    <listOfCompartments>
      <compartment id="cell" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="10" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="10" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="D" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfInitialAssignments>
      <initialAssignment symbol="c">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>2</cn><ci>m</ci></apply></math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <rateRule variable="n">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="step" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
          <speciesReference stoichiometry="2" constant="true" species="A" id="m"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference stoichiometry="-2" constant="true" species="B"/>
          <speciesReference stoichiometry="1" constant="true" species="C" id="c"/>
          <speciesReference stoichiometry="1" constant="false" species="D" id="n"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
