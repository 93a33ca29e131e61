<?xml version="1.0" encoding="UTF-8"?>
<!-- A local parameter shadows a global id within its own law, and its new name avoids every id.
     A(1) = exp(-2) = 0.135335283237
     B(1) = exp(-3) = 0.0497870683679
     first_k(1) = 7 = 7
     first_k_2(1) = 2 = 2
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="local_parameters">
    <listOfCompartments>
      <compartment id="cell" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="3" constant="true"/>
      <parameter id="first_k" value="7" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="first" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>A</ci><ci>B</ci></apply></math>
          <listOfLocalParameters>
            <localParameter id="k" value="2"/>
            <localParameter id="B" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="second" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="B"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>B</ci></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
