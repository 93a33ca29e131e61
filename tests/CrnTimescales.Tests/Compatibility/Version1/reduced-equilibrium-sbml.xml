<?xml version="1.0" encoding="UTF-8"?>
<sbml level="3" version="2" xmlns="http://www.sbml.org/sbml/level3/version2/core">
  <model name="The oxidation of nitric oxide">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Reduced by CrnTimescales: 1 differential equation in place of 4.</p>
        <p>Split: fast R1.</p>
        <p>Order: 2, on level 1.</p>
        <p>Eliminated: N2O2, NO, O2.</p>
        <p>Initial values: on the slow manifold, run back from the full model's state at time 3.5.</p>
        <p>Error: not measured, since no --until was given.</p>
        <p />
        <p>About the full model:</p>
        <p>The textbook's third-order law for NO2 is right. But NO is buffered by its dimer, so it does not fall at the</p>
        <p>rate at which NO2 forms, as the hand method would have it.</p>
      </body>
    </notes>
    <annotation>
      <network eps="eps" xmlns="urn:crn-timescales:annotation:1">
        <symbol id="NO2" />
        <symbol id="k1" />
        <symbol id="k_m1" name="k-1" />
        <symbol id="k2" />
        <symbol id="NO_total" />
        <symbol id="O2_total" />
        <symbol id="w1" />
        <symbol id="w2" />
        <symbol id="N2O2_order0" />
        <symbol id="w3" />
        <symbol id="w4" />
        <symbol id="w5" />
        <symbol id="N2O2_order1" />
        <symbol id="N2O2" />
        <symbol id="NO" />
        <symbol id="O2" />
        <compartment id="compartment" />
        <reaction id="R2" order="1" />
      </network>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment" spatialDimensions="3" size="1" constant="true" />
    </listOfCompartments>
    <listOfSpecies>
      <species id="NO2" compartment="compartment" initialConcentration="-0.002158146731" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" />
      <species id="N2O2" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
      <species id="NO" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
      <species id="O2" compartment="compartment" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false" />
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="1" constant="true" />
      <parameter id="k_m1" name="k-1" value="2" constant="true" />
      <parameter id="k2" value="1" constant="true" />
      <parameter id="NO_total" value="2" constant="true" />
      <parameter id="O2_total" value="3" constant="true" />
      <parameter id="eps" value="0.01" constant="true" />
      <parameter id="w1" constant="false" />
      <parameter id="w2" constant="false" />
      <parameter id="N2O2_order0" constant="false" />
      <parameter id="w3" constant="false" />
      <parameter id="w4" constant="false" />
      <parameter id="w5" constant="false" />
      <parameter id="N2O2_order1" constant="false" />
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="w1">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus />
            <ci>NO_total</ci>
            <ci>NO2</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="w2">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <apply>
              <times />
              <cn>4</cn>
              <ci>k1</ci>
              <ci>w1</ci>
            </apply>
            <ci>k_m1</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="N2O2_order0">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide />
            <apply>
              <times />
              <cn>2</cn>
              <ci>k1</ci>
              <apply>
                <power />
                <ci>w1</ci>
                <cn>2</cn>
              </apply>
            </apply>
            <apply>
              <plus />
              <apply>
                <power />
                <apply>
                  <minus />
                  <apply>
                    <power />
                    <ci>w2</ci>
                    <cn>2</cn>
                  </apply>
                  <apply>
                    <times />
                    <cn>16</cn>
                    <apply>
                      <power />
                      <ci>k1</ci>
                      <cn>2</cn>
                    </apply>
                    <apply>
                      <power />
                      <ci>w1</ci>
                      <cn>2</cn>
                    </apply>
                  </apply>
                </apply>
                <cn>0.5</cn>
              </apply>
              <ci>w2</ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="w3">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <ci>NO_total</ci>
            <apply>
              <times />
              <cn>-2</cn>
              <ci>N2O2_order0</ci>
            </apply>
            <apply>
              <minus />
              <ci>NO2</ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="w4">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus />
            <ci>O2_total</ci>
            <ci>NO2</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="w5">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <apply>
              <times />
              <cn>4</cn>
              <ci>k1</ci>
              <ci>w3</ci>
            </apply>
            <ci>k_m1</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="N2O2_order1">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus />
            <apply>
              <divide />
              <apply>
                <plus />
                <apply>
                  <divide />
                  <apply>
                    <times />
                    <cn>-2</cn>
                    <ci>k1</ci>
                    <ci>w3</ci>
                    <ci>eps</ci>
                    <ci>k2</ci>
                    <ci>N2O2_order0</ci>
                    <ci>w4</ci>
                  </apply>
                  <ci>w5</ci>
                </apply>
                <apply>
                  <times />
                  <cn>0.5</cn>
                  <ci>eps</ci>
                  <ci>k2</ci>
                  <ci>N2O2_order0</ci>
                  <ci>w4</ci>
                </apply>
              </apply>
              <ci>w5</ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="N2O2">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <ci>N2O2_order0</ci>
            <ci>N2O2_order1</ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="NO">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus />
            <ci>NO_total</ci>
            <apply>
              <times />
              <cn>-2</cn>
              <ci>N2O2</ci>
            </apply>
            <apply>
              <minus />
              <ci>NO2</ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="O2">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus />
            <apply>
              <times />
              <cn>0.5</cn>
              <ci>O2_total</ci>
            </apply>
            <apply>
              <times />
              <cn>0.5</cn>
              <ci>NO2</ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="R2" reversible="false">
        <listOfProducts>
          <speciesReference species="NO2" stoichiometry="2" constant="true" />
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="N2O2" />
          <modifierSpeciesReference species="O2" />
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times />
              <ci>eps</ci>
              <ci>k2</ci>
              <ci>N2O2</ci>
              <ci>O2</ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
