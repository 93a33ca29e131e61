using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>The models of a standard state that are special cases of NASA's nine coefficients.</summary>
internal static class YamlThermo
{
    private const double R = GasMechanism.GasConstant;

    public static NasaFit Read(YamlValue thermo, string species, YamlUnits units)
    {
        var model = thermo.Require("model");
        var fit = model.Text switch
        {
            "NASA7" => Ranges(thermo, 7, a => [0, 0, .. a]),
            "NASA9" => Ranges(thermo, 9, a => [.. a]),
            "Shomate" => Ranges(thermo, 7, Shomate),
            "constant-cp" => ConstantCapacity(thermo, units),
            "piecewise-Gibbs" => throw model.At.Refuse(
                GasProblems.Unsupported(
                    $"{GasProblems.Quote(species)} has a table of Gibbs energies",
                    "fit NASA's polynomials to it"
                )
            ),
            _ => throw model.At.Refuse(
                GasProblems.UnknownWord("model of a species", model.Text, ["NASA7", "NASA9", "Shomate", "constant-cp"])
            ),
        };
        return ThermoChecks.Checked(
            thermo["reference-pressure"] is { } given ? fit with { ReferencePressure = units.Pascals(given) } : fit,
            species,
            thermo.At
        );
    }

    private static NasaFit Ranges(YamlValue thermo, int count, Func<double[], ImmutableArray<double>> asNine)
    {
        var data = thermo.Require("data");
        if (data.List.Count is 0 or > GasLimits.TemperatureRanges)
        {
            throw data.At.Refuse(
                data.List.Count == 0
                    ? GasProblems.Incomplete("the data are empty", "give a list of coefficients for each range")
                    : GasProblems.TooMany("the number of ranges", GasLimits.TemperatureRanges)
            );
        }

        var bounds = thermo
            .Require("temperature-ranges")
            .ListOf(data.List.Count + 1, "temperatures, one more than the data have rows")
            .ConvertAll(YamlUnits.Temperature);
        var rows = data.List.ConvertAll(row =>
            asNine([.. row.ListOf(count, "coefficients").Select(value => value.Number)])
        );

        // Converters give a single range as two, of which one is empty.
        for (var i = rows.Count - 1; i >= 0 && rows.Count > 1; i--)
        {
            if (bounds[i] == bounds[i + 1])
            {
                bounds.RemoveAt(i);
                rows.RemoveAt(i);
            }
        }

        return new([.. bounds], [.. rows]);
    }

    // cp = A + B·t + C·t² + D·t³ + E/t² in J/(mol K), with t = T/1000. F is the constant of H in kJ/mol, and G that of
    // S.
    private static ImmutableArray<double> Shomate(double[] a) =>
        [
            1e6 * a[4] / R,
            0,
            a[0] / R,
            1e-3 * a[1] / R,
            1e-6 * a[2] / R,
            1e-9 * a[3] / R,
            0,
            1e3 * a[5] / R,
            (a[6] - a[0] * Math.Log(1000)) / R,
        ];

    private static NasaFit ConstantCapacity(YamlValue thermo, YamlUnits units)
    {
        double Given(string key, Func<YamlValue, double> read, double otherwise) =>
            thermo[key] is { } value ? read(value) : otherwise;
        var (t0, cp) = (Given("T0", YamlUnits.Temperature, 298.15), Given("cp0", units.MolarEntropy, 0));
        var (h0, s0) = (Given("h0", units.MolarEnergy, 0), Given("s0", units.MolarEntropy, 0));
        return new(
            [Given("T-min", YamlUnits.Temperature, 1), Given("T-max", YamlUnits.Temperature, 99_999)],
            [
                [0, 0, cp / R, 0, 0, 0, 0, (h0 - cp * t0) / R, (s0 - cp * Math.Log(t0)) / R],
            ]
        );
    }
}
