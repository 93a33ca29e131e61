using System.Globalization;
using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;
using static System.FormattableString;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>
/// Writes the fixed columns of thermodynamic data: NASA's 7 coefficients where they do, and else the 9.
/// </summary>
internal static class ThermoWriter
{
    private const int NameColumns = 23;

    public static string Write(ImmutableArray<GasSpecies> species)
    {
        var (seven, nine) = (new StringBuilder(), new StringBuilder());
        foreach (var one in species)
        {
            // Cantera's converter would cut off a fraction.
            if (
                one.Atoms.IsEmpty
                || one.Atoms.Any(atom => !atom.Count.IsInteger || !atom.Element.All(char.IsAsciiLetter))
            )
            {
                throw Refusal(one, "it needs whole numbers of atoms, of elements that are spelt in letters");
            }

            var fit = WrittenThermo.At(one.Thermo, GasMechanism.Atmosphere);
            if (WrittenThermo.FitsSeven(fit) && one.Name.Length <= NameColumns)
            {
                Seven(one, fit, seven);
            }
            else
            {
                Nine(one, fit, nine);
            }
        }

        return (seven.Length == 0 ? "" : $"THERMO ALL\n   300.000  1000.000  5000.000\n{seven}END\n\n")
            + (nine.Length == 0 ? "" : $"THERMO NASA9\n{nine}END\n\n");
    }

    private static InputException Refusal(GasSpecies species, string cause) =>
        new($"{GasProblems.Quote(species.Name)} cannot be written as Chemkin: {cause}", ChemkinWriter.UseYaml);

    private static void Seven(GasSpecies species, NasaFit fit, StringBuilder text)
    {
        var atoms = species
            .Atoms.Select(atom => (Element: atom.Element.ToUpperInvariant(), Count: atom.Count.ToString()))
            .ToList();
        var fits = atoms.Count <= 4 && atoms.TrueForAll(atom => atom is { Element.Length: <= 2, Count.Length: <= 3 });
        var columns = fits ? string.Concat(atoms.Select(atom => $"{atom.Element,-2}{atom.Count,3}")) : "";
        var (low, high) = (fit.Bounds[0], fit.Bounds[^1]);
        var middle =
            fit.Ranges.Length == 2 ? fit.Bounds[1]
            : low < 1000 && 1000 < high ? 1000
            : Math.Round((low + high) / 2);
        text.Append(
            Invariant(
                $"{species.Name,-24}{columns,-20}G{Kelvins(low, 10)}{Kelvins(high, 10)}{Kelvins(middle, 8)}      1"
            )
        );
        text.Append(fits ? "\n" : $"&\n{string.Join(' ', atoms.Select(atom => $"{atom.Element} {atom.Count}"))}\n");
        foreach (var (index, numbers) in fit.Ranges[^1][2..].Concat(fit.Ranges[0][2..]).Chunk(5).Index())
        {
            text.Append(Invariant($"{Fields(numbers, 15),-79}{index + 2}\n"));
        }
    }

    private static void Nine(GasSpecies species, NasaFit fit, StringBuilder text)
    {
        if (species.Atoms.Length > 5 || species.Atoms.Any(atom => atom.Element.Length > 2))
        {
            throw Refusal(species, "the form of 9 coefficients has room for five elements of two letters");
        }

        var atoms = species.Atoms.Select(atom =>
            atom.Element.ToUpperInvariant().PadRight(2) + Fixed(atom.Count.ToDouble(), 6, 2)
        );
        var columns = string.Concat(atoms.Concat(Enumerable.Repeat("    0.00", 5)).Take(5));
        text.Append(Invariant($"{species.Name}\n{fit.Ranges.Length,2}        {columns} 0\n"));
        foreach (var (index, a) in fit.Ranges.Index())
        {
            text.Append(
                Invariant(
                    $" {Kelvins(fit.Bounds[index], 10)} {Kelvins(fit.Bounds[index + 1], 9)} 7 -2.0 -1.0  0.0  1.0  2.0  3.0  4.0  0.0\n"
                )
            );
            text.Append(Invariant($"{Fields(a[..5], 16)}\n{Fields([a[5], a[6], 0, a[7], a[8]], 16)}\n"));
        }
    }

    private static string Kelvins(double temperature, int width) => Fixed(temperature, width, 3);

    // With as many decimals as the field has room for.
    private static string Fixed(double value, int width, int decimals) =>
        value.ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture) is var text && text.Length <= width
            ? text.PadLeft(width)
        : decimals > 0 ? Fixed(value, width, decimals - 1)
        : GasNumbers.Scientific(value, 1).PadLeft(width);

    private static string Fields(IEnumerable<double> numbers, int width) =>
        string.Concat(
            numbers.Select(value =>
                GasNumbers
                    .Scientific(value, width - (Math.Abs(value) is 0 or (>= 1e-99 and < 9e99) ? 7 : 8))
                    .PadLeft(width)
            )
        );
}
