using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

internal enum YamlRateForm
{
    Arrhenius,
    Falloff,
    Activated,
    Table,
    Chebyshev,
}

/// <summary>The rate coefficient of a reaction's entry.</summary>
internal static class YamlRates
{
    private static readonly string[] Types =
    [
        "elementary",
        "three-body",
        "falloff",
        "chemically-activated",
        "pressure-dependent-Arrhenius",
        "Chebyshev",
    ];

    public static YamlRateForm FormOf(YamlValue entry, YamlEquation equation)
    {
        if (entry["type"] is not { } type)
        {
            return entry["sticking-coefficient"] is { } sticking
                    ? throw sticking.At.Refuse(Unsupported("this is a reaction at a surface"))
                : equation.Partner is null ? YamlRateForm.Arrhenius
                : YamlRateForm.Falloff;
        }

        return type.Text switch
        {
            "elementary" or "Arrhenius" or "three-body" or "three-body-Arrhenius" => YamlRateForm.Arrhenius,
            "falloff" or "Lindemann" or "Troe" or "SRI" or "Tsang" => YamlRateForm.Falloff,
            "chemically-activated" => YamlRateForm.Activated,
            "pressure-dependent-Arrhenius" or "three-body-pressure-dependent-Arrhenius" => YamlRateForm.Table,
            "Chebyshev" or "three-body-Chebyshev" => YamlRateForm.Chebyshev,
            var other => throw type.At.Refuse(
                KindOf(other) is { } kind
                    ? Unsupported($"{GasProblems.Quote(other)} is {kind}")
                    : GasProblems.UnknownWord("type of reaction", other, Types)
            ),
        };
    }

    /// <param name="entry">The reaction.</param>
    /// <param name="form">Its type.</param>
    /// <param name="order">That of the reactants, with an M that is a factor.</param>
    /// <param name="units">Those within the entry.</param>
    public static RateCoefficient Read(YamlValue entry, YamlRateForm form, double order, YamlUnits units)
    {
        switch (form)
        {
            case YamlRateForm.Arrhenius:
                return units.Rate(entry.Require("rate-constant"), order);
            case YamlRateForm.Table:
                var (rows, within) = units.OfList(entry.Require("rate-constants"));
                CheckCount(rows.Count, entry["rate-constants"]!);
                return RateChecks.Table(
                    rows.ConvertAll(row => (within.Within(row).Pascals(row.Require("P")), within.Rate(row, order)))
                );
            case YamlRateForm.Chebyshev:
                return Chebyshev(entry, order, units);
            default:
                var (low, high) = RateUnits.Limits(order, form == YamlRateForm.Activated);
                return new Falloff(
                    units.Rate(entry.Require("low-P-rate-constant"), low),
                    units.Rate(entry.Require("high-P-rate-constant"), high),
                    BroadeningOf(entry),
                    form == YamlRateForm.Activated
                );
        }
    }

    private static GasProblem Unsupported(string what) =>
        GasProblems.Unsupported(what, $"give the rate one of the types {string.Join(", ", Types)}");

    private static string? KindOf(string type) =>
        type.Contains("plasma") || type.Contains("electron") ? "a reaction of a plasma"
        : type.Contains("interface") || type.Contains("sticking") || type.Contains("electrochemical")
            ? "a reaction at a surface"
        : type.Contains("Blowers-Masel") ? "a rate whose barrier follows the enthalpy"
        : type == "linear-Burke" ? "a rate with a mixing rule for its colliders"
        : null;

    private static Broadening? BroadeningOf(YamlValue entry)
    {
        static double Of(YamlValue values, string key) => YamlUnits.Temperature(values.Require(key));
        return (entry["Troe"], entry["SRI"], entry["Tsang"]) switch
        {
            (null, null, null) => null,
            ({ } troe, null, null) => new Troe(
                troe.Require("A").Number,
                Of(troe, "T3"),
                Of(troe, "T1"),
                Optional(troe, ["A", "T3", "T1", "T2"], "T2", 0)
            ),
            (null, { } sri, null) => new Sri(
                sri.Require("A").Number,
                Of(sri, "B"),
                Of(sri, "C"),
                Optional(sri, ["A", "B", "C", "D", "E"], "D", 1),
                sri["E"]?.Number ?? 0
            ),
            (null, null, { } tsang) => new Tsang(tsang.Require("A").Number, Optional(tsang, ["A", "B"], "B", 0)),
            _ => throw entry.At.Refuse(
                GasProblems.Conflict("the reaction has more than one of Troe, SRI and Tsang", "keep one")
            ),
        };
    }

    // A misspelt parameter must not pass for one that was left out.
    private static double Optional(YamlValue values, string[] known, string key, double otherwise) =>
        values.Entries.FirstOrDefault(entry => !known.Contains(entry.Key.Text)).Key is { } unknown
            ? throw unknown.At.Refuse(GasProblems.UnknownWord("parameter of this fall-off", unknown.Text, known))
        : values[key] is { } value ? YamlUnits.Temperature(value)
        : otherwise;

    private static ChebyshevFit Chebyshev(YamlValue entry, double order, YamlUnits units)
    {
        var temperatures = entry
            .Require("temperature-range")
            .ListOf(2, "temperatures")
            .ConvertAll(YamlUnits.Temperature);
        var pressures = entry.Require("pressure-range").ListOf(2, "pressures").ConvertAll(units.Pascals);
        var data = entry.Require("data");
        var columns = data.List is [var first, ..] ? first.List.Count : 0;
        CheckCount((long)columns * data.List.Count, data);
        return new(
            (temperatures[0], temperatures[1]),
            (pressures[0], pressures[1]),
            RateUnits.Scaled(
                [
                    .. data.List.Select(row =>
                        row.ListOf(columns, "coefficients").Select(value => value.Number).ToImmutableArray()
                    ),
                ],
                units.Factor(order)
            )
        );
    }

    private static void CheckCount(long count, YamlValue list)
    {
        if (count is 0 or > GasLimits.NumbersOfReaction)
        {
            throw list.At.Refuse(
                count == 0
                    ? GasProblems.Incomplete("this list is empty", "give the rate's numbers")
                    : GasProblems.TooMany("the count of this reaction's numbers", GasLimits.NumbersOfReaction)
            );
        }
    }
}
