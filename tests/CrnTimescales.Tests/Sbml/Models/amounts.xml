<?xml version="1.0" encoding="UTF-8"?>
<!-- An id is an amount if the species has only substance units, whichever way its initial value is given.
     A(1) = 2*exp(-1/4) = 1.55760156614
     B(1) = 12*exp(-1) = 4.41455329406
     C(1) = 5*exp(-1) = 1.83939720586
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="amounts">
    <listOfCompartments>
      <compartment id="cell" size="4" constant="true"/>
      <compartment id="point" constant="true" spatialDimensions="0"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialAmount="8" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="point" initialAmount="5" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfReactions>
      <reaction id="a" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>A</ci></math>
        </kineticLaw>
      </reaction>
      <reaction id="b" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="B"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>B</ci></math>
        </kineticLaw>
      </reaction>
      <reaction id="c" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="C"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>C</ci></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
