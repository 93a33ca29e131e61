<?xml version="1.0" encoding="UTF-8"?>
<!-- A reaction's id stands for its rate, in amount per time.
     flux(1) = 2*3*exp(-3) = 0.298722410207
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="reaction_id">
    <listOfCompartments>
      <compartment id="cell" size="2" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="flux" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="flux">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>decay</ci></math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="decay" reversible="false">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><cn>3</cn><ci>A</ci></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
