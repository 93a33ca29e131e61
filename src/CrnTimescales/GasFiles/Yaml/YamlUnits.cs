using CrnTimescales.Networks.Gas;
using static System.FormattableString;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>
/// The units of bare numbers at one place of a file, each in kg, m, s and mol. Any mapping may change them for all that
/// it holds, and a value may carry its own.
/// </summary>
internal sealed record YamlUnits(
    double Length = 1,
    double Mass = 1,
    double Time = 1,
    double Quantity = 1000,
    double Pressure = 1,
    double Energy = 1
)
{
    private const double R = GasMechanism.GasConstant;

    private static readonly string[] Kinds =
    [
        "length",
        "mass",
        "time",
        "quantity",
        "pressure",
        "energy",
        "activation-energy",
        "temperature",
        "current",
    ];

    /// <summary>Over R, in K. Unless it is set, it follows the energy and the quantity.</summary>
    private double? Activation { get; init; }

    public static double Temperature(YamlValue value) => Measure(value, 1, YamlUnit.Kelvin, "a temperature");

    /// <summary>The entries of a list, without a first one that only sets the units of the others.</summary>
    public (List<YamlValue> Entries, YamlUnits Units) OfList(YamlValue list) =>
        list.List is [{ IsMapping: true } first, ..] all && first["units"] is not null && first.Entries.Count() == 1
            ? (all[1..], Within(first))
            : (list.List, this);

    public YamlUnits Within(YamlValue mapping)
    {
        var units = this;
        foreach (var (key, value) in (mapping.IsMapping ? mapping["units"] : null)?.Entries ?? [])
        {
            double Of(YamlUnit kind) =>
                FactorOf(YamlUnit.Parse(value.Text, value.At), kind, value, $"a unit of {key.Text}");
            units = key.Text switch
            {
                "length" => units with { Length = Of(YamlUnit.Metre) },
                "mass" => units with { Mass = Of(YamlUnit.Kilogram) },
                "time" => units with { Time = Of(YamlUnit.Second) },
                "quantity" => units with { Quantity = Of(YamlUnit.Mole) },
                "pressure" => units with { Pressure = Of(YamlUnit.Pascal) },
                "energy" => units with { Energy = Of(YamlUnit.Joule) },
                "activation-energy" => units with { Activation = Kelvins(YamlUnit.Parse(value.Text, value.At), value) },
                "temperature" => value.Text == "K"
                    ? units
                    : throw value.At.Refuse(GasProblems.BadValue("temperatures can only be in K", "write K")),
                "current" => units,
                _ => throw key.At.Refuse(GasProblems.UnknownWord("kind of unit", key.Text, Kinds)),
            };
        }

        return units;
    }

    public double Pascals(YamlValue value) => Measure(value, Pressure, YamlUnit.Pascal, "a pressure");

    public double Density(YamlValue value) => Measure(value, Mass / Math.Pow(Length, 3), new(1, 1, -3), "a density");

    public double MolarEnergy(YamlValue value) =>
        Measure(value, Energy / Quantity, YamlUnit.JoulePerMole, "an energy per mole");

    public double MolarEntropy(YamlValue value) =>
        Measure(
            value,
            Energy / Quantity,
            YamlUnit.JoulePerMole.Times(YamlUnit.Kelvin, -1),
            "an energy per mole and kelvin"
        );

    /// <summary>One unit of a rate coefficient of this order.</summary>
    public double Factor(double order) => new RateUnits(Quantity / (Length * Length * Length), 1).Factor(order) / Time;

    /// <summary>A mapping of A, b and Ea, or a list of the three.</summary>
    public Arrhenius Rate(YamlValue rate, double order)
    {
        var units = Within(rate);
        var parts = rate.IsList
            ? rate.ListOf(3, "values: A, b and Ea")
            : [rate.Require("A"), rate.Require("b"), rate.Require("Ea")];
        var (a, unit) = Split(parts[0]);
        var (energy, energyUnit) = Split(parts[2]);
        var factor = unit is null
            ? units.Factor(order)
            : FactorOf(
                unit,
                new(1, Length: 3 * (order - 1), Time: -1, Quantity: 1 - order),
                parts[0],
                Invariant($"a coefficient of order {order:G6}")
            );
        return new(
            a * factor,
            parts[1].Number,
            energy
                * (
                    energyUnit is null
                        ? units.Activation ?? units.Energy / units.Quantity / R
                        : Kelvins(energyUnit, parts[2])
                )
        );
    }

    private static (double Number, YamlUnit? Unit) Split(YamlValue value)
    {
        var text = value.Text;
        return
            text.IndexOf(' ') is > 0 and var gap
            && !GasNumbers.TryParse(text, out _)
            && GasNumbers.TryParse(text.AsSpan(0, gap), out var number)
            ? (number, YamlUnit.Parse(text[(gap + 1)..], value.At))
            : (value.Number, null);
    }

    private static double Measure(YamlValue value, double bare, YamlUnit kind, string what)
    {
        var (number, unit) = Split(value);
        return number * (unit is null ? bare : FactorOf(unit, kind, value, what));
    }

    private static double Kelvins(YamlUnit unit, YamlValue value) =>
        unit.Measures(YamlUnit.Kelvin) ? unit.Factor
        : unit.Measures(YamlUnit.Joule) ? unit.Factor * RateUnits.Avogadro / R
        : FactorOf(unit, YamlUnit.JoulePerMole, value, "an activation energy") / R;

    private static double FactorOf(YamlUnit unit, YamlUnit kind, YamlValue value, string what)
    {
        if (unit.Measures(kind) && unit.Factor > 0 && double.IsFinite(unit.Factor))
        {
            return unit.Factor;
        }

        (string Name, double Power)[] powers =
        [
            ("kg", kind.Mass),
            ("m", kind.Length),
            ("mol", kind.Quantity),
            ("s", kind.Time),
            ("K", kind.Temperature),
        ];
        var wanted = powers
            .Where(part => part.Power != 0)
            .Select(part => part.Power == 1 ? part.Name : Invariant($"{part.Name}^{part.Power:G6}"));
        throw value.At.Refuse(
            GasProblems.BadValue(
                $"{GasProblems.Quote(value.Text)} has the wrong dimension for {what}",
                $"give it a unit that converts to {string.Join('*', wanted)}"
            )
        );
    }
}
