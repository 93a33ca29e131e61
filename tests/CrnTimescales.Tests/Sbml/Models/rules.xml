<?xml version="1.0" encoding="UTF-8"?>
<!-- Assignment rules stand in any order, and a rate rule may drive a parameter below zero.
     p(1) = 1 - 3 = -2
     q(1) = 2*(1 - 3) = -4
     S(1) = 2*(1 - 3) + 10 = 6
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="rules">
    <listOfCompartments>
      <compartment id="cell" size="2" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="p" value="1" constant="false"/>
      <parameter id="q" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="S">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>q</ci><cn>10</cn></apply></math>
      </assignmentRule>
      <assignmentRule variable="q">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>2</cn><ci>p</ci></apply></math>
      </assignmentRule>
      <rateRule variable="p">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><minus/><cn>3</cn></apply></math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
