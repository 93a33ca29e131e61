<?xml version="1.0" encoding="UTF-8"?>
<!-- Arguments are put in all at once, even where they have the names of other arguments.
     r(1) = (5 - 2)*2 = 6
     x(1) = 2 = 2
     y(1) = 5 = 5
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="functions">
    <listOfFunctionDefinitions>
      <functionDefinition id="gap">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>x</ci></bvar><bvar><ci>y</ci></bvar><apply><minus/><ci>x</ci><ci>y</ci></apply></lambda></math>
      </functionDefinition>
      <functionDefinition id="twice">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>y</ci></bvar><bvar><ci>x</ci></bvar><apply><plus/><apply><ci>gap</ci><ci>x</ci><ci>y</ci></apply><apply><ci>gap</ci><ci>x</ci><ci>y</ci></apply></apply></lambda></math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfParameters>
      <parameter id="x" value="2" constant="true"/>
      <parameter id="y" value="5" constant="true"/>
      <parameter id="r" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="r">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><ci>twice</ci><ci>x</ci><ci>y</ci></apply></math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
