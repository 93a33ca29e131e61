<?xml version="1.0" encoding="UTF-8"?>
<sbml level="3" version="2" xmlns="http://www.sbml.org/sbml/level3/version2/core">
  <model name="The parabola">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>The paper's running example: a planar system whose fast fibres turn along the critical manifold.</p>
      </body>
    </notes>
    <annotation>
      <network eps="eps" xmlns="urn:crn-timescales:annotation:1">
        <symbol id="x1" />
        <symbol id="x2" />
        <compartment id="compartment" />
      </network>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment" spatialDimensions="3" size="1" constant="true" />
    </listOfCompartments>
    <listOfSpecies>
      <species id="x1" compartment="compartment" initialConcentration="-0.5" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="x2" compartment="compartment" initialConcentration="0.2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
    </listOfSpecies>
    <listOfParameters>
      <parameter id="eps" value="0.05" constant="true" />
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x1">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <apply>
              <times />
              <cn>2</cn>
              <ci>x1</ci>
              <apply>
                <plus />
                <cn>1</cn>
                <apply>
                  <minus />
                  <ci>x2</ci>
                </apply>
                <apply>
                  <minus />
                  <apply>
                    <power />
                    <ci>x1</ci>
                    <cn>2</cn>
                  </apply>
                </apply>
              </apply>
            </apply>
            <apply>
              <times />
              <cn>2</cn>
              <ci>eps</ci>
            </apply>
          </apply>
        </math>
      </rateRule>
      <rateRule variable="x2">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus />
            <apply>
              <times />
              <ci>x2</ci>
              <apply>
                <plus />
                <cn>1</cn>
                <apply>
                  <minus />
                  <ci>x2</ci>
                </apply>
                <apply>
                  <minus />
                  <apply>
                    <power />
                    <ci>x1</ci>
                    <cn>2</cn>
                  </apply>
                </apply>
              </apply>
            </apply>
            <apply>
              <times />
              <ci>eps</ci>
              <ci>x1</ci>
            </apply>
          </apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
