using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>The words after REACTIONS and in UNITS. Chemkin reads only their first letters.</summary>
internal static class ChemkinUnits
{
    private const double R = GasMechanism.GasConstant;

    private static readonly string[] Words =
    [
        "CAL/MOLE",
        "KCAL/MOLE",
        "JOULES/MOLE",
        "KJOULES/MOLE",
        "KELVINS",
        "EVOLTS",
        "MOLES",
        "MOLECULES",
    ];

    public static bool IsUnit(Stretch word) => Find(RateUnits.Customary, word) is not null;

    public static RateUnits Apply(RateUnits units, Stretch words) =>
        words
            .Words()
            .Aggregate(
                units,
                (sofar, word) =>
                    Find(sofar, word)
                    ?? throw word.Refuse(
                        word.Is("MWON") || word.Is("MWOFF")
                            ? ChemkinReader.Surface
                            : GasProblems.UnknownWord("unit of Chemkin", word.Text, Words)
                    )
            );

    private static RateUnits? Find(RateUnits units, Stretch word)
    {
        // KCAL/MOLE is an energy, and KCAL/MOLECULE would be another.
        var parts = word.Text.ToUpperInvariant().Split('/');
        bool Is(string whole, int least) =>
            parts[0].Length >= least && whole.StartsWith(parts[0], StringComparison.Ordinal);
        return parts is not ([_] or [_, "" or "MOL" or "MOLE" or "MOLES"]) ? null
            : Is("CALORIES", 3) ? units with { Activation = RateUnits.Calorie / R }
            : Is("KCALORIES", 4) ? units with { Activation = 1000 * RateUnits.Calorie / R }
            : Is("JOULES", 1) ? units with { Activation = 1 / R }
            : Is("KJOULES", 2) ? units with { Activation = 1000 / R }
            : Is("KELVINS", 4) ? units with { Activation = 1 }
            : Is("EVOLTS", 2) ? units with { Activation = RateUnits.ElectronVolt * RateUnits.Avogadro / R }
            : Is("MOLES", 3) ? units with { Concentration = 1e6 }
            : Is("MOLECULES", 5) ? units with { Concentration = 1e6 / RateUnits.Avogadro }
            : null;
    }
}
