<?xml version="1.0" encoding="UTF-8"?>
<sbml level="3" version="2" xmlns="http://www.sbml.org/sbml/level3/version2/core">
  <model name="Incoherent feed-forward loop">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Reduced by CrnTimescales: 1 differential equation in place of 3.</p>
        <p>Split: fast R1.</p>
        <p>Order: 2, on level 2.</p>
        <p>Eliminated: X3, X2.</p>
        <p>Initial values: on the slow manifold, run back from the full model's state at time 2100.</p>
        <p>Error: not measured, since no --until was given.</p>
        <p />
        <p>About the full model:</p>
        <p>X3 makes X1, and also makes X2, which destroys X1. Only two speeds are declared, and three timescales result:</p>
        <p>X3 settles at a level of size eps, so the reactions that it drives are slower than they look.</p>
      </body>
    </notes>
    <annotation>
      <network eps="eps" xmlns="urn:crn-timescales:annotation:1">
        <symbol id="X1" />
        <symbol id="a1" />
        <symbol id="a2" />
        <symbol id="a3" />
        <symbol id="a4" />
        <symbol id="X3" />
        <symbol id="X2" />
        <compartment id="compartment" />
      </network>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment" spatialDimensions="3" size="1" constant="true" />
    </listOfCompartments>
    <listOfSpecies>
      <species id="X1" compartment="compartment" initialConcentration="0.3591620578" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="X3" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
      <species id="X2" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
    </listOfSpecies>
    <listOfParameters>
      <parameter id="a1" value="2" constant="true" />
      <parameter id="a2" value="1" constant="true" />
      <parameter id="a3" value="1" constant="true" />
      <parameter id="a4" value="1" constant="true" />
      <parameter id="eps" value="0.01" constant="true" />
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="X3">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci>eps</ci>
        </math>
      </assignmentRule>
      <assignmentRule variable="X2">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide />
            <apply>
              <times />
              <ci>eps</ci>
              <ci>a3</ci>
            </apply>
            <ci>a4</ci>
          </apply>
        </math>
      </assignmentRule>
      <rateRule variable="X1">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times />
            <apply>
              <power />
              <ci>eps</ci>
              <cn>2</cn>
            </apply>
            <apply>
              <minus />
              <ci>a1</ci>
              <apply>
                <times />
                <apply>
                  <divide />
                  <apply>
                    <times />
                    <ci>a2</ci>
                    <ci>a3</ci>
                  </apply>
                  <ci>a4</ci>
                </apply>
                <ci>X1</ci>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
