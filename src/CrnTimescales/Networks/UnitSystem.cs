using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>A unit of concentration or of time, and its size in M or in s.</summary>
internal sealed record BaseUnit(string Name, Rational Size)
{
    /// <summary>Its name within another unit, where one such as mol/L needs brackets.</summary>
    public string Factor => Name.All(char.IsLetter) ? Name : $"({Name})";
}

/// <summary>A value as it was typed with its unit, and what it is in the network's units.</summary>
internal sealed record TypedValue(Expr Number, string Unit, Dimension Dimension, Expr Converted);

/// <summary>The units of a network's numbers. Volumes are in L, energies in J/mol and temperatures in K.</summary>
internal sealed record UnitSystem(BaseUnit Concentration, BaseUnit Time)
{
    public static UnitSystem Molar { get; } = new(new("M", 1), new("s", 1));

    /// <summary>False where only the unit of time is known.</summary>
    public bool HasConcentration => Concentration.Name.Length > 0;

    /// <summary>The parameters and the species whose values were typed with units.</summary>
    public ImmutableDictionary<string, TypedValue> Typed { get; init; } = ImmutableDictionary<string, TypedValue>.Empty;

    /// <summary>Of each species, parameter and definition whose dimension is given, or follows from its uses.</summary>
    public ImmutableDictionary<string, Dimension> Dimensions { get; init; } =
        ImmutableDictionary<string, Dimension>.Empty;

    public static UnitSystem OfTime(BaseUnit time) => new(new("", 1), time);

    /// <summary>As in <c>mM/min</c> or <c>/M^2/s</c>. It is empty for a plain number, or if it is not known.</summary>
    public string Spell(Dimension dimension)
    {
        var powers = HasConcentration || dimension.Concentration.IsZero ? Powers(dimension) : [];
        var above = powers.Where(one => one.Power.Sign > 0).Select(one => Raised(one.Name, one.Power));
        var below = powers.Where(one => one.Power.Sign < 0).Select(one => "/" + Raised(one.Name, -one.Power));
        return string.Join(' ', above) + string.Concat(below);
    }

    /// <summary>As in <c>M^-2 s^-1</c>, which no file can take for a quotient of its own names.</summary>
    public string SpellInPowers(Dimension dimension) =>
        string.Join(' ', Powers(dimension).Select(one => Raised(one.Name, one.Power)));

    public static string Raised(string name, Rational power) =>
        power.IsOne ? name
        : power.IsInteger ? $"{name}^{power}"
        : $"{name}^({power})";

    private List<(string Name, Rational Power)> Powers(Dimension dimension)
    {
        (string Name, Rational Power)[] all =
        [
            ("J", dimension.MolarEnergy),
            ("mol", -dimension.MolarEnergy),
            (Concentration.Factor, dimension.Concentration),
            ("L", dimension.Volume),
            (Time.Name, dimension.Time),
            ("K", dimension.Temperature),
        ];
        return dimension == Dimension.OfConcentration
            ? [(Concentration.Name, 1)]
            : [.. all.Where(one => !one.Power.IsZero)];
    }
}
