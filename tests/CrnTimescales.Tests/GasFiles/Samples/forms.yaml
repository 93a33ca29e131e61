description: |-
  Every form of rate, with invented numbers.
    forms.inp is the same in other units.

units: {activation-energy: kcal/mol}

phases:
- name: gas
  thermo: ideal-gas
  elements: [H, O, N, Ar]
  species: [H, O, OH, H2, O2, H2O, HO2, NO, 'HNO(1,2)', AR]
  kinetics: gas
  state: {T: 1200, P: 2 bar, X: {H2: 2, O2: 1}}

species:
- name: H
  composition: {H: 1}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [2.5, 0.001, -2e-07, 0.0, 0.0, 25500.0, -0.45]
    - [3.0, 0.0004, -1e-07, 0.0, 0.0, 25266.667, -3.35388]
- name: O
  composition: {O: 1}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [2.6, 0.001, -2e-07, 0.0, 0.0, 29200.0, 4.9]
    - [3.1, 0.0004, -1e-07, 0.0, 0.0, 28966.667, 1.99612]
- name: OH
  composition: {H: 1, O: 1}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.4, 0.001, -2e-07, 0.0, 0.0, 3600.0, 1.9]
    - [3.9, 0.0004, -1e-07, 0.0, 0.0, 3366.667, -1.00388]
- name: H2
  composition: {H: 2}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.3, 0.001, -2e-07, 0.0, 0.0, -1000.0, -3.3]
    - [3.8, 0.0004, -1e-07, 0.0, 0.0, -1233.333, -6.20388]
- name: O2
  composition: {O: 2}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.2, 0.001, -2e-07, 0.0, 0.0, -1010.0, 6.0]
    - [3.7, 0.0004, -1e-07, 0.0, 0.0, -1243.333, 3.09612]
- name: H2O
  composition: {H: 2, O: 1}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.9, 0.001, -2e-07, 0.0, 0.0, -30300.0, 0.2]
    - [4.4, 0.0004, -1e-07, 0.0, 0.0, -30533.333, -2.70388]
- name: HO2
  composition: {H: 1, O: 2}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.8, 0.001, -2e-07, 0.0, 0.0, 300.0, 5.6]
    - [4.3, 0.0004, -1e-07, 0.0, 0.0, 66.667, 2.69612]
- name: NO
  composition: {N: 1, O: 1}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.3, 0.001, -2e-07, 0.0, 0.0, 9900.0, 6.4]
    - [3.8, 0.0004, -1e-07, 0.0, 0.0, 9666.667, 3.49612]
- name: 'HNO(1,2)'
  composition: {H: 1, N: 1, O: 1}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.7, 0.001, -2e-07, 0.0, 0.0, 11600.0, 5.1]
    - [4.2, 0.0004, -1e-07, 0.0, 0.0, 11366.667, 2.19612]
- name: AR
  composition: {Ar: 1}
  thermo:
    model: NASA9
    temperature-ranges: [200, 1000, 6000]
    data:
    - [100, -2, 2.5, 0, 0, 0, 0, -745, 4.4]
    - [0, 0, 2.4981, 0, 0, 0, 0, -757, 4.415]

reactions:
- equation: H + O2 <=> O + OH
  rate-constant: {A: 3.0e+12, b: -0.4, Ea: 16}
- equation: 2 O + M = O2 + M
  rate-constant: [1.2e+11, -1, 0]
  efficiencies: {H2: 2.4, H2O: 15, AR: 0}
- equation: H + O2 (+ M) <=> HO2 (+ M)
  type: falloff
  low-P-rate-constant: {A: 6.0e+14, b: -1.7, Ea: 2092 J/mol}
  high-P-rate-constant: {A: 4.0e+9, b: 0.4, Ea: 0}
  Troe: {A: 0.7, T3: 100, T1: 1700, T2: 5000}
  efficiencies: {H2O: 14}
- equation: H + NO (+AR) <=> HNO(1,2) (+AR)
  type: falloff
  units: {length: dm, quantity: mol}
  low-P-rate-constant: {A: 4.0e+13, b: -1.3, Ea: 0.7}
  high-P-rate-constant: {A: 1.5e+12, b: -0.4, Ea: 0}
  SRI: {A: 0.45, B: 800, C: 980, D: 1.1, E: 0.02}
- equation: 2 OH (+M) <=> O + H2O (+M)
  type: chemically-activated
  low-P-rate-constant: {A: 5.0e+6, b: 1, Ea: -1}
  high-P-rate-constant: {A: 2.0e+5 1/s, b: 0.5, Ea: 2}
- equation: H + HO2 <=> 2 OH
  type: pressure-dependent-Arrhenius
  rate-constants:
  - {P: 10132.5, A: 7.0e+10, b: 0, Ea: 0.3}
  - {P: 10 atm, A: 8.0e+13 cm^3/mol/s, b: 0, Ea: 0.4}
  - {P: 10 atm, A: -1.0e+9, b: 0, Ea: 0.9}
- equation: O + HO2 <=> OH + O2
  type: Chebyshev
  temperature-range: [300, 3000]
  pressure-range: [1.01325 kPa, 10.1325 MPa]
  data:
  - [10, -0.2, 0.03]
  - [0.4, 0.05, -0.006]
- equation: OH + HO2 <=> H2O + O2
  rate-constant: {A: 3.0e+10, b: 0, Ea: -0.5}
  duplicate: true
- equation: OH + HO2 <=> H2O + O2
  rate-constant: {A: -2.0e+9, b: 0, Ea: 9}
  negative-A: true
  duplicate: true
- equation: H2 + 0.5 O2 => H2O
  rate-constant: {A: 2.0e+9 m^1.5/mol^0.5/s, b: 0, Ea: 35}
  orders: {H2: 0.25, O2: 1.5, NO: -0.25}
  negative-orders: true
  nonreactant-orders: true
- equation: H2 + AR <=> 2 H + AR
  rate-constant: {A: 6.0e+15, b: -1.1, Ea: 104}
