<?xml version="1.0" encoding="UTF-8"?>
<!-- Level 2 has defaults for its attributes, and stoichiometryMath.
     A(1) = exp(-2) = 0.135335283237
     B(1) = 3/2*(1 - exp(-2)) = 1.29699707515
     C(1) = 1/2 = 0.5
-->
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model id="level_2">
    <listOfCompartments>
      <compartment id="cell" size="1"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="1"/>
      <species id="B" compartment="cell" initialConcentration="0"/>
      <species id="C" compartment="cell" initialConcentration="0"/>
    </listOfSpecies>
    <listOfReactions>
      <reaction id="step">
        <listOfReactants>
          <speciesReference species="A"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="B">
            <stoichiometryMath>
              <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><cn>3</cn><cn>2</cn></apply></math>
            </stoichiometryMath>
          </speciesReference>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>A</ci></apply></math>
          <listOfParameters>
            <parameter id="k" value="2"/>
          </listOfParameters>
        </kineticLaw>
      </reaction>
      <reaction id="ramp">
        <listOfProducts>
          <speciesReference species="C">
            <stoichiometryMath>
              <math xmlns="http://www.w3.org/1998/Math/MathML"><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></math>
            </stoichiometryMath>
          </speciesReference>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
