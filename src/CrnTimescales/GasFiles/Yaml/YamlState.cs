using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>The state of a phase: a temperature, a pressure or a density, and fractions of moles or of mass.</summary>
internal static class YamlState
{
    public static GasState? Read(
        YamlValue state,
        YamlUnits units,
        GasMechanism mechanism,
        SpeciesNames names,
        GasLog log
    )
    {
        units = units.Within(state);
        var (temperature, pressure, density) = (
            state["T"] ?? state["temperature"],
            state["P"] ?? state["pressure"],
            state["D"] ?? state["density"]
        );
        var (moles, masses) = (state["X"] ?? state["mole-fractions"], state["Y"] ?? state["mass-fractions"]);
        var mixture = (moles ?? masses) is { } given ? Mixture(given, names) : [];
        var species = mechanism.Species.ToDictionary(one => one.Name);
        double MolarMass(string name) =>
            species[name]
                .Atoms.Sum(atom =>
                    atom.Count.ToDouble()
                    * mechanism.AtomicWeights.GetValueOrDefault(atom.Element, Weight(atom.Element))
                ) / 1000;

        if (moles is null)
        {
            var amounts = mixture.ConvertAll(part => (part.Name, Ratio: part.Ratio / MolarMass(part.Name)));
            var total = amounts.Sum(part => part.Ratio);
            mixture = amounts.ConvertAll(part => (part.Name, part.Ratio / total));
        }

        // What is missing, or needs a weight that we lack, comes out as NaN.
        var kelvins = temperature is null ? double.NaN : YamlUnits.Temperature(temperature);
        var pascals =
            pressure is not null ? units.Pascals(pressure)
            : density is null ? double.NaN
            : units.Density(density)
                * GasMechanism.GasConstant
                * kelvins
                * mixture.Sum(part => part.Ratio)
                / mixture.Sum(part => part.Ratio * MolarMass(part.Name));
        if (
            mixture
                .Select(part => part.Ratio)
                .Append(kelvins)
                .Append(pascals)
                .All(value => value > 0 && double.IsFinite(value))
        )
        {
            return new(kelvins, pascals, [.. mixture]);
        }

        log.Add(
            state.At,
            GasProblems.Ignored(
                "the state is passed over: no temperature, pressure and mixture follow from it",
                "give it a positive T and P, and mole fractions as X"
            )
        );
        return null;
    }

    // A mapping, or one text: "H2: 2, O2: 1".
    private static List<(string Name, double Ratio)> Mixture(YamlValue given, SpeciesNames names)
    {
        var parts = new OrderedDictionary<string, double>();
        if (given.IsScalar)
        {
            for (var rest = given.Text.AsSpan().Trim(); !rest.IsEmpty;)
            {
                var colon = rest.IndexOf(':');
                var after = rest[(colon + 1)..].TrimStart();
                var end = after.IndexOfAny(",; \n") is >= 0 and var gap ? gap : after.Length;
                parts[names.Require(rest[..(colon < 0 ? rest.Length : colon)].Trim().ToString(), given.At)] =
                    GasNumbers.TryParse(after[..end], out var ratio)
                        ? ratio
                        : throw given.At.Refuse(GasProblems.NotANumber(after[..end].ToString()));
                rest = after[end..].TrimStart(",; \n");
            }
        }
        else
        {
            foreach (var (key, value) in given.Entries)
            {
                parts[names.Require(key.Text, key.At)] = value.Number;
            }
        }

        return [.. parts.Where(part => part.Value != 0).Select(part => (part.Key, part.Value))];
    }

    // IUPAC's standard atomic weights, for the elements of gas-phase mechanisms.
    private static double Weight(string element) =>
        element switch
        {
            "E" => 5.485799e-4,
            "H" => 1.008,
            "D" => 2.014101778,
            "He" => 4.002602,
            "C" => 12.011,
            "N" => 14.007,
            "O" => 15.999,
            "F" => 18.998403163,
            "Ne" => 20.1797,
            "Si" => 28.085,
            "P" => 30.973761998,
            "S" => 32.06,
            "Cl" => 35.45,
            "Ar" => 39.95,
            "Br" => 79.904,
            "Kr" => 83.798,
            "I" => 126.90447,
            "Xe" => 131.293,
            _ => double.NaN,
        };
}
