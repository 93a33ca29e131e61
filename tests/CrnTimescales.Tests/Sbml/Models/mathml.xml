<?xml version="1.0" encoding="UTF-8"?>
<!-- The rarer parts of SBML's MathML.
     roots(1) = 3 + 4 = 7
     logs(1) = 3 + 3 + 2 = 8
     rounding(1) = -2 + 3 + 7 + 24 = 32
     division(1) = -3 - 10 = -13
     extremes(1) = 5 - 2 = 3
     reciprocals(1) = 1/cos(1) + 1/sin(1) + 1/tan(1) = 3.68130343939
     hyperbolic(1) = 1/cosh(1) + 1/sinh(1) + 1/tanh(1) = 2.8120076874
     inverses(1) = pi/3 + pi/6 - pi/4 = 0.785398163397
     areas(1) = log(2 + sqrt(3)) + log(1 + sqrt(2)) + log(2)/2 = 2.54490507422
     logic(1) = 1 + 8 + 16 = 25
     moles(1) = 6.02214179 = 6.02214179
     numbers(1) = 1/4 + 0.15 - 2 + 5 = 3.4
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="mathml">
    <listOfParameters>
      <parameter id="roots" constant="false"/>
      <parameter id="logs" constant="false"/>
      <parameter id="rounding" constant="false"/>
      <parameter id="division" constant="false"/>
      <parameter id="extremes" constant="false"/>
      <parameter id="reciprocals" constant="false"/>
      <parameter id="hyperbolic" constant="false"/>
      <parameter id="inverses" constant="false"/>
      <parameter id="areas" constant="false"/>
      <parameter id="logic" constant="false"/>
      <parameter id="moles" constant="false"/>
      <parameter id="numbers" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="roots">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><root/><degree><cn>3</cn></degree><cn>27</cn></apply><apply><root/><degree><cn>2</cn></degree><cn>16</cn></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="logs">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><log/><logbase><cn>10</cn></logbase><cn>1000</cn></apply><apply><log/><logbase><cn>2</cn></logbase><cn>8</cn></apply><apply><ln/><apply><power/><exponentiale/><cn>2</cn></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="rounding">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><floor/><apply><minus/><cn>1.5</cn></apply></apply><apply><ceiling/><cn>2.5</cn></apply><apply><abs/><apply><minus/><cn>7</cn></apply></apply><apply><factorial/><cn>4</cn></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="division">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><quotient/><apply><minus/><cn>7</cn></apply><cn>2</cn></apply><apply><times/><cn>10</cn><apply><rem/><apply><minus/><cn>7</cn></apply><cn>2</cn></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="extremes">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><max/><cn>1</cn><cn>5</cn><cn>2</cn></apply><apply><min/><cn>4</cn><apply><minus/><cn>2</cn></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="reciprocals">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><sec/><cn>1</cn></apply><apply><csc/><cn>1</cn></apply><apply><cot/><cn>1</cn></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="hyperbolic">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><sech/><cn>1</cn></apply><apply><csch/><cn>1</cn></apply><apply><coth/><cn>1</cn></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="inverses">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><arcsec/><cn>2</cn></apply><apply><arccsc/><cn>2</cn></apply><apply><arccot/><apply><minus/><cn>1</cn></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="areas">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><arcsech/><cn>0.5</cn></apply><apply><arccsch/><cn>1</cn></apply><apply><arccoth/><cn>3</cn></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="logic">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><xor/><true/><true/><true/></apply><apply><times/><cn>2</cn><apply><implies/><true/><false/></apply></apply><apply><times/><cn>4</cn><apply><lt/><cn>1</cn><cn>3</cn><cn>2</cn></apply></apply><apply><times/><cn>8</cn><apply><or/><apply><not/><cn>0</cn></apply><false/></apply></apply><apply><times/><cn>16</cn><apply><and/></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="moles">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/avogadro">avogadro</csymbol><cn type="e-notation">1<sep/>23</cn></apply></math>
      </assignmentRule>
      <assignmentRule variable="numbers">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><cn type="rational">1<sep/>4</cn><cn type="e-notation">1.5<sep/>-1</cn><cn type="integer">-2</cn><cn>.5E+1</cn></apply></math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
