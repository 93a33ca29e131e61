<?xml version="1.0" encoding="UTF-8"?>
<!-- One law is a difference, and the other is kept whole.
     A(1) = 1/3 + 2/3*exp(-3) = 0.366524712245
     C(1) = sin(4)/4 = -0.189200623827
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="reversible">
    <listOfCompartments>
      <compartment id="cell" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="kf" value="2" constant="true"/>
      <parameter id="kr" value="1" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="swap" reversible="true">
        <listOfReactants>
          <speciesReference stoichiometry="1" constant="true" species="A"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference stoichiometry="1" constant="true" species="B"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><apply><minus/><apply><times/><ci>kf</ci><ci>A</ci></apply><apply><times/><ci>kr</ci><ci>B</ci></apply></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="wave" reversible="true">
        <listOfProducts>
          <speciesReference stoichiometry="1" constant="true" species="C"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><cos/><apply><times/><cn>4</cn><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
