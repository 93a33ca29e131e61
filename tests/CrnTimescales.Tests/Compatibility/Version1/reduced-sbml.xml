<?xml version="1.0" encoding="UTF-8"?>
<sbml level="3" version="2" xmlns="http://www.sbml.org/sbml/level3/version2/core">
  <model name="Michaelis-Menten kinetics with little enzyme">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Reduced by CrnTimescales: 1 differential equation in place of 4.</p>
        <p>Split: small E, C.</p>
        <p>Order: 2, on level 1.</p>
        <p>Eliminated: C, E, P.</p>
        <p>Initial values: on the slow manifold, run back from the full model's state at time 3.52.</p>
        <p>Error: not measured, since no --until was given.</p>
        <p />
        <p>About the full model:</p>
        <p>No reaction is declared fast: the timescales part because the enzyme is rare. The leading rate is Briggs and</p>
        <p>Haldane's k2*E_total*S/(S + Km).</p>
      </body>
    </notes>
    <annotation>
      <network eps="eps" xmlns="urn:crn-timescales:annotation:1">
        <symbol id="S" />
        <symbol id="k1" />
        <symbol id="k_m1" name="k-1" />
        <symbol id="k2" />
        <symbol id="E_total" />
        <symbol id="S_total" />
        <symbol id="Km" />
        <symbol id="C" />
        <symbol id="E" />
        <symbol id="P" />
        <compartment id="compartment" />
      </network>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment" spatialDimensions="3" size="1" constant="true" />
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" compartment="compartment" initialConcentration="1.99444893" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="C" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
      <species id="E" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
      <species id="P" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="2" constant="true" />
      <parameter id="k_m1" name="k-1" value="1" constant="true" />
      <parameter id="k2" value="1" constant="true" />
      <parameter id="E_total" value="0.01" constant="true" />
      <parameter id="S_total" value="2" constant="true" />
      <parameter id="eps" value="0.01" constant="true" />
      <parameter id="Km" constant="false" />
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="Km">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide />
            <apply>
              <plus />
              <ci>k_m1</ci>
              <ci>k2</ci>
            </apply>
            <ci>k1</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="C">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <apply>
              <divide />
              <apply>
                <times />
                <ci>E_total</ci>
                <ci>S</ci>
              </apply>
              <apply>
                <plus />
                <ci>S</ci>
                <ci>Km</ci>
              </apply>
            </apply>
            <apply>
              <times />
              <apply>
                <power />
                <ci>k1</ci>
                <cn>-1</cn>
              </apply>
              <ci>k2</ci>
              <ci>Km</ci>
              <apply>
                <power />
                <ci>E_total</ci>
                <cn>2</cn>
              </apply>
              <ci>S</ci>
              <apply>
                <power />
                <apply>
                  <plus />
                  <ci>S</ci>
                  <ci>Km</ci>
                </apply>
                <cn>-4</cn>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="E">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus />
            <ci>E_total</ci>
            <ci>C</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="P">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <ci>S_total</ci>
            <apply>
              <minus />
              <ci>S</ci>
            </apply>
            <apply>
              <minus />
              <ci>C</ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <rateRule variable="S">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <apply>
              <minus />
              <apply>
                <divide />
                <apply>
                  <times />
                  <ci>k2</ci>
                  <ci>E_total</ci>
                  <ci>S</ci>
                </apply>
                <apply>
                  <plus />
                  <ci>S</ci>
                  <ci>Km</ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times />
              <apply>
                <power />
                <ci>k1</ci>
                <cn>-1</cn>
              </apply>
              <ci>k2</ci>
              <ci>Km</ci>
              <apply>
                <power />
                <ci>E_total</ci>
                <cn>2</cn>
              </apply>
              <ci>S</ci>
              <apply>
                <plus />
                <apply>
                  <times />
                  <ci>k1</ci>
                  <ci>S</ci>
                </apply>
                <ci>k_m1</ci>
              </apply>
              <apply>
                <power />
                <apply>
                  <plus />
                  <ci>S</ci>
                  <ci>Km</ci>
                </apply>
                <cn>-4</cn>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
