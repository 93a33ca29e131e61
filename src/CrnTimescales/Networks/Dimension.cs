using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// The powers of the base quantities in a unit. An amount is a concentration times a volume, and the base of energy is
/// an energy per amount, so that an activation energy is in J/mol whatever the unit of concentration.
/// </summary>
internal readonly record struct Dimension(
    Rational Concentration,
    Rational Time,
    Rational Volume = default,
    Rational MolarEnergy = default,
    Rational Temperature = default
)
{
    public static Dimension None => default;

    public static Dimension OfConcentration => new(1, 0);

    public static Dimension OfTime => new(0, 1);

    public static Dimension OfRate => new(1, -1);

    /// <summary>Whether it is made of concentrations and times alone.</summary>
    public bool IsKinetic => Volume.IsZero && MolarEnergy.IsZero && Temperature.IsZero;

    /// <summary>False for a length, a mass or a pressure, which the base units spell unreadably.</summary>
    public bool IsUsual => Volume.IsInteger && (MolarEnergy.IsZero || Concentration.IsZero);

    public static Dimension operator *(Dimension a, Dimension b) =>
        new(
            a.Concentration + b.Concentration,
            a.Time + b.Time,
            a.Volume + b.Volume,
            a.MolarEnergy + b.MolarEnergy,
            a.Temperature + b.Temperature
        );

    public static Dimension operator /(Dimension a, Dimension b) => a * b.Pow(-1);

    /// <summary>That of a rate constant of this overall order.</summary>
    public static Dimension OfConstant(Rational order) => new(1 - order, -1);

    public Dimension Pow(Rational power) =>
        new(Concentration * power, Time * power, Volume * power, MolarEnergy * power, Temperature * power);
}
