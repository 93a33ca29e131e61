using System.Globalization;

namespace CrnTimescales.Tests.Networks.Gas;

/// <summary>Textbook mechanisms as Chemkin files, with round numbers and the same thermodynamics for every species.</summary>
internal static class SmallGases
{
    public static string Lindemann { get; } =
        File("A:C2 A*:C2 P:C2 AR:AR1", "A + M => A* + M 1e10 0 20000", "A* + M => A + M 1e12 0 0", "A* => P 1e7 0 0");

    public static string HydrogenBromide { get; } =
        File(
            "H2:H2 BR2:BR2 HBR:H1,BR1 H:H1 BR:BR1 AR:AR1",
            "BR2 + M => 2BR + M 4e14 0 40000",
            "BR + H2 => HBR + H 1.7e14 0 19000",
            "H + BR2 => HBR + BR 2e14 0 500",
            "H + HBR => H2 + BR 2e13 0 500",
            "2BR + M => BR2 + M 1e15 0 0"
        );

    public static string Ozone { get; } =
        File(
            "O3:O3 O2:O2 O:O1 N2:N2",
            "O3 + M = O2 + O + M 4.3e14 0 22200",
            "REV/2e14 0 0/ O3/2.3/",
            "O + O3 => 2O2 5e12 0 4100"
        );

    /// <param name="species">Each with its atoms, as in HBR:H1,BR1.</param>
    /// <param name="reactions">The lines of that section.</param>
    public static string File(string species, params string[] reactions)
    {
        var all = species
            .Split(' ')
            .Select(one => one.Split(':'))
            .Select(parts => (Name: parts[0], Atoms: parts[1].Split(',')))
            .ToList();
        static string Numbers(params double[] values) =>
            string.Concat(values.Select(value => value.ToString(" 0.00000000E+00", CultureInfo.InvariantCulture)));
        static string Entry((string Name, string[] Atoms) one) =>
            $"{one.Name,-24}{string.Concat(one.Atoms.Select(atoms => $"{atoms[..^1],-2}{atoms[^1],3}")),-20}G   200.000  6000.000 1000.00      1\n"
            + $"{Numbers(3.5, 0, 0, 0, 0)}    2\n{Numbers(0, 0, 3.5, 0, 0)}    3\n{Numbers(0, 0, 0, 0),-79}4\n";
        return $"ELEMENTS {string.Join(' ', all.SelectMany(one => one.Atoms, (_, atoms) => atoms[..^1]).Distinct())} END\n"
            + $"SPECIES {string.Join(' ', all.Select(one => one.Name))} END\n"
            + $"THERMO\n   200.000  1000.000  6000.000\n{string.Concat(all.Select(Entry))}END\n"
            + $"REACTIONS\n{string.Join('\n', reactions)}\nEND\n";
    }
}
