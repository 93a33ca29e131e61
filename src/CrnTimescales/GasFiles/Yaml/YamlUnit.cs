using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>
/// A unit as Cantera spells it, such as cm^3/mol/s: its size in kg, m, s, K and mol, and their powers.
/// </summary>
internal sealed record YamlUnit(
    double Factor,
    double Mass = 0,
    double Length = 0,
    double Time = 0,
    double Temperature = 0,
    double Quantity = 0
)
{
    public static readonly YamlUnit Metre = new(1, Length: 1);
    public static readonly YamlUnit Kilogram = new(1, Mass: 1);
    public static readonly YamlUnit Second = new(1, Time: 1);
    public static readonly YamlUnit Kelvin = new(1, Temperature: 1);
    public static readonly YamlUnit Mole = new(1, Quantity: 1);
    public static readonly YamlUnit Joule = new(1, 1, 2, -2);
    public static readonly YamlUnit Pascal = new(1, 1, -1, -2);
    public static readonly YamlUnit JoulePerMole = Joule.Times(Mole, -1);

    private const string Prefixes = "YZEPTGMkhdcmunpfazy";
    private const int Longest = 100;

    private static ReadOnlySpan<int> Powers =>
        [24, 21, 18, 15, 12, 9, 6, 3, 2, -1, -2, -3, -6, -9, -12, -15, -18, -21, -24];

    public static YamlUnit Parse(string text, Stretch at)
    {
        var (unit, sign) = (new YamlUnit(1), 1);
        for (var rest = text.AsSpan(); text.Length <= Longest;)
        {
            var end = rest.IndexOfAny('*', '/') is >= 0 and var found ? found : rest.Length;
            var (caret, power) = (rest[..end].IndexOf('^'), 1.0);
            if (
                Prefixed(rest[..(caret < 0 ? end : caret)].Trim()) is not { } named
                || caret >= 0 && !GasNumbers.TryParse(rest[(caret + 1)..end], out power)
            )
            {
                break;
            }

            unit = unit.Times(named, sign * power);
            if (end == rest.Length)
            {
                return unit;
            }

            sign = rest[end] == '/' ? -1 : 1;
            rest = rest[(end + 1)..];
        }

        throw at.Refuse(GasProblems.UnknownUnit(text));
    }

    public YamlUnit Times(YamlUnit other, double power) =>
        new(
            Factor * Math.Pow(other.Factor, power),
            Mass + power * other.Mass,
            Length + power * other.Length,
            Time + power * other.Time,
            Temperature + power * other.Temperature,
            Quantity + power * other.Quantity
        );

    public bool Measures(YamlUnit other) =>
        Math.Abs(Mass - other.Mass)
            + Math.Abs(Length - other.Length)
            + Math.Abs(Time - other.Time)
            + Math.Abs(Temperature - other.Temperature)
            + Math.Abs(Quantity - other.Quantity)
        < 1e-6;

    private static YamlUnit? Prefixed(ReadOnlySpan<char> name) =>
        Named(name)
        ?? (
            name is [var first, _, ..] && Prefixes.IndexOf(first) is >= 0 and var place && Named(name[1..]) is { } unit
                ? unit with
                {
                    Factor = unit.Factor * Math.Pow(10, Powers[place]),
                }
                : null
        );

    private static YamlUnit? Named(ReadOnlySpan<char> name) =>
        name switch
        {
            "" or "1" => new(1),
            "g" => Kilogram with { Factor = 1e-3 },
            "m" => Metre,
            "micron" => Metre with { Factor = 1e-6 },
            "angstrom" or "Å" => Metre with { Factor = 1e-10 },
            "m³" => new(1, Length: 3),
            "cc" or "cm³" => new(1e-6, Length: 3),
            "liter" or "L" or "l" => new(1e-3, Length: 3),
            "s" => Second,
            "min" => Second with { Factor = 60 },
            "hr" => Second with { Factor = 3600 },
            "K" => Kelvin,
            "mol" or "gmol" or "mole" => Mole,
            "molec" => Mole with { Factor = 1 / RateUnits.Avogadro },
            "J" => Joule,
            "cal" => Joule with { Factor = RateUnits.Calorie },
            "erg" => Joule with { Factor = 1e-7 },
            "eV" => Joule with { Factor = RateUnits.ElectronVolt },
            "N" => new(1, 1, 1, -2),
            "dyn" => new(1e-5, 1, 1, -2),
            "Pa" => Pascal,
            "atm" => Pascal with { Factor = GasMechanism.Atmosphere },
            "bar" => Pascal with { Factor = 1e5 },
            _ => null,
        };
}
