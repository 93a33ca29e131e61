using CrnTimescales.Foundation;
using CrnTimescales.Numerics;

namespace CrnTimescales.Tests.Networks.Gas;

/// <summary>A mechanism as a network. The expected numbers are Cantera 3.2's.</summary>
public class GasNetworkTests
{
    // Made up, with every form of rate and of thermodynamics, and a species that has the temperature's name.
    private const string EveryForm = """
        units: {length: m, quantity: mol, activation-energy: K}
        phases:
        - {name: gas, thermo: ideal-gas, elements: [C, Ar], kinetics: gas}
        species:
        - name: A
          composition: {C: 1}
          thermo:
            model: NASA7
            temperature-ranges: [200, 1000, 4000]
            data:
            - [2.5, 1e-3, 2e-7, -1e-10, 2e-14, 9000, 4]
            - [3.1, 5e-4, 1e-7, -1e-11, 1e-15, 8800, 1]
        - name: B
          composition: {C: 2}
          thermo:
            model: NASA9
            temperature-ranges: [200, 4000]
            data:
            - [2e4, -90, 4.2, 1e-3, -1e-7, 1e-11, -1e-15, 3000, -2]
        - {name: C, composition: {C: 2}, thermo: {model: constant-cp, h0: 5 kJ/mol, s0: 190 J/mol/K, cp0: 40 J/mol/K}}
        - {name: T, composition: {Ar: 1}, thermo: {model: constant-cp, cp0: 20.8 J/mol/K}}
        reactions:
        - {equation: A + B <=> A + C, rate-constant: [3, 0.7, 2000], duplicate: true, type: elementary}
        - {equation: A + B <=> A + C, rate-constant: [-1, 0, 500], duplicate: true, negative-A: true, type: elementary}
        - {equation: 2 A + M <=> B + M, type: three-body, rate-constant: [5e4, -1, 0], efficiencies: {B: 2.5, T: 0}}
        - equation: 2 A (+M) <=> C (+M)
          type: falloff
          low-P-rate-constant: [4e5, -1.2, 300]
          high-P-rate-constant: [40, 0.4, 0]
          Troe: {A: 0.6, T3: 200, T1: 2500, T2: 5000}
          efficiencies: {C: 3}
        - equation: B (+T) <=> C (+T)
          type: falloff
          low-P-rate-constant: [900, 0, 1000]
          high-P-rate-constant: [7e3, 0, 1500]
          SRI: {A: 0.5, B: 400, C: 900, D: 1.2, E: -0.1}
        - equation: 2 B (+M) <=> 2 C (+M)
          type: chemically-activated
          low-P-rate-constant: [20, 0, 700]
          high-P-rate-constant: [600, 0, 900]
          Tsang: {A: 0.9, B: -1e-4}
        - equation: B + C <=> 2 A + B
          type: pressure-dependent-Arrhenius
          rate-constants:
          - {P: 0.1 atm, A: 10, b: 0.5, Ea: 3000}
          - {P: 1 atm, A: 90, b: 0.3, Ea: 3300}
          - {P: 1 atm, A: -5, b: 0, Ea: 2000}
          - {P: 10 atm, A: 4000, b: 0, Ea: 3900}
        - equation: 2 C <=> 2 A + B
          type: Chebyshev
          temperature-range: [300, 3000]
          pressure-range: [0.01 atm, 100 atm]
          data:
          - [1.2, 0.5, -0.1]
          - [0.9, 0.2, 0.04]
          - [-0.3, 0.1, 0.02]
        - {equation: B + 2 A => 2 C, rate-constant: [8, 0, 100], orders: {A: 0.25, B: 1.5, C: -0.5}, negative-orders: true, nonreactant-orders: true}
        """;

    public static TheoryData<double, double, double[], double> States =>
        new()
        {
            {
                700,
                3000,
                [
                    0.212167512,
                    -0.00614638886,
                    0.180332376,
                    0.218254216,
                    4.21871667,
                    0.172871207,
                    -59.9173225,
                    -50129.5059,
                    1.1673538,
                ],
                851418642
            },
            {
                1400,
                300000,
                [
                    3546.37885,
                    -21.6615617,
                    -17453848.7,
                    -52946.6259,
                    4631.61218,
                    299.620084,
                    1937.44603,
                    -1114.67656,
                    166.700169,
                ],
                -4.12155805e+09
            },
            {
                2200,
                5e+06,
                [
                    899293.748,
                    -2711.40453,
                    -1.18160643e+11,
                    -312355205,
                    117869.729,
                    7440.1911,
                    1198682.68,
                    112865.241,
                    3274.60596,
                ],
                -2.604725e+12
            },
        };

    [Theory]
    [MemberData(nameof(States))]
    public void EachFormOfRateAndTheHeatingAreCanteras(
        double temperature,
        double pressure,
        double[] rates,
        double heating
    )
    {
        foreach (var isothermal in new[] { true, false })
        {
            var gas = Gases.Read(
                EveryForm,
                new()
                {
                    Temperature = temperature,
                    Pressure = pressure,
                    Mixture = "A:1,B:2,C:0.5,T:3",
                    Isothermal = isothermal,
                }
            );
            var model = new NumericModel(gas.Model);
            Assert.All(
                gas.Model.Reactions.Zip(rates),
                pair => Assert.Equal(1, model.ValueOf(pair.First.NetRate) / pair.Second, 1e-7)
            );
            Assert.Equal(isothermal ? ["A", "B", "C", "T"] : ["A", "B", "C", "T", "T_2"], gas.Species);
            Assert.Equal(isothermal ? 0 : 1, model.FirstSlope()[^1] / heating, 1e-7);
        }
    }

    [Theory]
    [InlineData(950, 2e+06, 0.01476994, 3145.695)]
    [InlineData(1300, 50000, 5.937052e-05, 2881.659)]
    public void HydrogenIgnitesWhenAndAsHotAsInCantera(double temperature, double pressure, double delay, double end)
    {
        var run = Gases
            .Hydrogen(temperature, pressure)
            .Simulate(
                new()
                {
                    Until = 3 * delay,
                    Steps = 3,
                    Columns = ["T", "P", "H_total"],
                    RelativeTolerance = 1e-10,
                }
            );

        Assert.Equal(temperature + 400, run["T"][1], 2.0);
        Assert.Equal(end, run["T"][3], 0.01);
        Assert.Equal(pressure, run["P"][0], 1e-9 * pressure);
        Assert.All(run["H_total"], atoms => Assert.Equal(4 / 6.76, atoms * 8.314462618 * temperature / pressure, 1e-9));
    }

    [Fact]
    public void AtAFixedTemperatureAnElementaryStepIsMassActionWithConstants()
    {
        var gas = Gases.Read(Gases.HydrogenText, new() { Isothermal = true });

        Assert.Equal(
            ["k1*H*O2", "k-1*O*OH"],
            gas.Model.Reactions[0].Steps.Select(step => string.Join('*', step.Rate.Factors.Select(one => one.Name)))
        );
        Assert.All(gas.Model.Reactions[0].Steps, step => Assert.True(step.Kinetics.IsMassAction));
        Assert.Contains("k-1", gas.Parameters);
    }

    [Fact]
    public void ASpeciesOfHalfOrderRunsOutWhenItsSquareRootDoes()
    {
        var text =
            EveryForm[..EveryForm.IndexOf("reactions:", StringComparison.Ordinal)]
            + "reactions:\n- {equation: B => C, rate-constant: [2, 0, 0], orders: {B: 0.5}}";
        var gas = Gases.Read(
            text,
            new()
            {
                Temperature = 1000,
                Pressure = 4 * 8314.46261815324,
                Mixture = "B:1",
                Isothermal = true,
            }
        );

        Assert.Equal(
            [4, 1, 0, 0, 0],
            gas.Simulate(new() { Until = 4, Steps = 4 })["B"],
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

    [Theory]
    [InlineData("H2:2,O2:1,N2:3.76")]
    [InlineData(" h2: 4, o2: 2 ,n2:7.52, ")]
    [InlineData("H2=2 O2=1 N2=3.76 H2O=0")]
    public void AMixtureIsReadAsPeopleTypeIt(string mixture) =>
        Assert.Equal(
            new NumericModel(Gases.Hydrogen(1000, 1e5).Model).Initial.ToArray(),
            new NumericModel(
                Gases
                    .Read(
                        Gases.HydrogenText,
                        new()
                        {
                            Temperature = 1000,
                            Pressure = 1e5,
                            Mixture = mixture,
                        }
                    )
                    .Model
            ).Initial.ToArray()
        );

    [Theory]
    [InlineData("H2:2,O2", "'O2' in the mixture is no species with a ratio")]
    [InlineData("H2:2,N2:3,76", "'76' in the mixture")]
    [InlineData("H2:2,H20:1", "names 'H20', which is no species")]
    [InlineData("H2:-1", "no number of 0 or more")]
    [InlineData("H2:1,h2:1", "names H2 twice")]
    [InlineData("H2:0", "is empty")]
    public void AMixtureThatCannotBeReadIsRefusedWithTheCause(string mixture, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Gases.Read(Gases.HydrogenText, new() { Mixture = mixture })).Message
        );

    [Fact]
    public void SettingASpeciesOrTheStateMovesTheWholeStart()
    {
        var set = Gases.Hydrogen(1000, 1e5).Change(new() { Set = ["H2=1", "T=926.85 °C", "pressure=2bar"] });
        var read = Gases.Read(
            Gases.HydrogenText,
            new()
            {
                Temperature = 1200,
                Pressure = 2e5,
                Mixture = "H2:1,O2:1,N2:3.76",
            }
        );

        Assert.Equal(new NumericModel(read.Model).Initial.ToArray(), new NumericModel(set.Model).Initial.ToArray());
        Assert.Throws<InputException>(() => set.Change(new() { Set = ["temperature=-3"] }));
        Assert.Throws<InputException>(() => set.Change(new() { Set = ["O2=-3"] }));
    }

    [Theory]
    [InlineData("1atm", 101325)]
    [InlineData("2.5 MPa", 2.5e6)]
    [InlineData("760Torr", 101325)]
    [InlineData("30 mbar", 3000)]
    [InlineData("2e5", 2e5)]
    public void APressureMayHaveAUnit(string text, double pascals) =>
        Assert.Equal(pascals, GasUnits.Pascals(text), 1e-6);

    [Fact]
    public void WhatAStartLacksIsNamedWithItsOption()
    {
        var gas = Gases.Read(Gases.HydrogenText, new() { Temperature = 1000 });
        var refusal = Assert.Throws<InputException>(() => gas.Simulate(new() { Until = 1 }));

        Assert.Equal("the gas has no pressure and no mixture to start from", refusal.Message);
        Assert.Contains("--pressure 101325 --mixture", refusal.Remedy);
    }

    [Fact]
    public void AGasOptionIsRefusedForAnyOtherModel() =>
        Assert.Contains(
            "--temperature is for a Chemkin",
            Assert.Throws<InputException>(() => Gases.Read("A -> B @ 1", new() { Temperature = 300 })).Message
        );

    [Fact]
    public void AMechanismIsNotWrittenWithoutAConstantThatWasSet()
    {
        var gas = Gases.Read(Gases.HydrogenText, new() { Isothermal = true });

        Assert.Equal(
            gas.Reactions,
            ReactionNetwork.Parse(gas.Change(new() { Set = ["temperature=900"] }).Convert(ModelFormat.Yaml)).Reactions
        );
        Assert.Contains(
            "k1 has been set",
            Assert
                .Throws<InputException>(() => gas.Change(new() { Set = ["k1=2"] }).Convert(ModelFormat.Chemkin))
                .Message
        );
        Assert.Contains(
            "only a gas-phase mechanism",
            Assert.Throws<InputException>(() => ReactionNetwork.Parse("A -> B @ 1").Convert(ModelFormat.Yaml)).Message
        );
    }
}
