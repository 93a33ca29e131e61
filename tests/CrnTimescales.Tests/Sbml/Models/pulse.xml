<?xml version="1.0" encoding="UTF-8"?>
<!-- A short pulse in time must not be stepped over.
     x(1) = 1000*0.001 = 1
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="pulse">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>1000</cn><apply><lt/><cn>0.62</cn><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.621</cn></apply></piece><otherwise><cn>0</cn></otherwise></piecewise></math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
