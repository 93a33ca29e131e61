<?xml version="1.0" encoding="UTF-8"?>
<!-- No id is built in: time is a csymbol, and eps, pi and time are ordinary ids.
     x(1) = 3*5 + 7*pi + 1/2 = 37.4911485751
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="reserved_names">
    <listOfParameters>
      <parameter id="eps" value="3" constant="true"/>
      <parameter id="time" value="5" constant="true"/>
      <parameter id="pi" value="7" constant="true"/>
      <parameter id="x" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><times/><ci>eps</ci><ci>time</ci></apply><apply><times/><ci>pi</ci><pi/></apply><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">x</csymbol></apply></math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
