using CrnTimescales.Networks.Gas;
using static System.FormattableString;

namespace CrnTimescales.GasFiles;

/// <summary>Refuses the numbers for which a rate would have no value.</summary>
internal static class RateChecks
{
    private const double Typical = 1000;

    private static readonly double[] Temperatures = [Typical, 300, 500, 2000, 5000];

    /// <summary>The rates of a PLOG table by rising pressure, with those of one pressure together.</summary>
    public static PressureTable Table(List<(double Pressure, Arrhenius Rate)> rows)
    {
        var levels = new SortedDictionary<double, List<Arrhenius>>();
        foreach (var (pressure, rate) in rows)
        {
            levels.TryAdd(pressure, []);
            levels[pressure].Add(rate);
        }

        return new([.. levels.Select(level => (level.Key, level.Value.ToImmutableArray()))]);
    }

    public static void Check(GasReaction reaction, Stretch at, GasLog log)
    {
        void Require(bool holds, string message, string remedy)
        {
            if (!holds)
            {
                throw at.Refuse(GasProblems.BadValue(message, remedy));
            }
        }

        void Finite(Arrhenius? rate) =>
            Require(
                rate is null || double.IsFinite(rate.A) && double.IsFinite(rate.Activation),
                "a rate coefficient is beyond the range of a number in mol, m and s",
                "check its exponent, its orders and the units"
            );

        Finite(reaction.Reverse);
        Require(
            reaction.ThirdBody is not { } body
                || body.Default >= 0 && body.Efficiencies.All(given => given.Efficiency >= 0),
            "a third body's efficiency is negative",
            "write 0 for a species that does not count"
        );
        switch (reaction.Rate)
        {
            case Arrhenius rate:
                Finite(rate);
                break;
            case Falloff(var low, var high, var broadening, _):
                Finite(low);
                Finite(high);
                Require(
                    Math.Sign(low.A) * Math.Sign(high.A) >= 0,
                    "the limits at low and at high pressure have opposite signs",
                    "give the two factors A one sign"
                );
                Require(
                    broadening is not (Sri { C: < 0 } or Sri { D: < 0 }),
                    "the third or the fourth parameter of SRI is negative",
                    "check their order: a, b, c, d, e"
                );
                break;
            case PressureTable table:
                foreach (var (pressure, rates) in table.Levels)
                {
                    Require(
                        pressure > 0 && double.IsFinite(pressure),
                        "a pressure of the table is not a positive number",
                        "correct it"
                    );
                    rates.ToList().ForEach(Finite);
                    CheckSign(pressure, rates, at, log);
                }

                break;
            case ChebyshevFit(var temperatures, var pressures, var rows):
                Require(
                    Rises(temperatures) && Rises(pressures),
                    "a range of the Chebyshev fit does not rise from a positive number",
                    "give the lower end first"
                );
                Finite(new(rows[0][0], 0, 0));
                break;
        }
    }

    private static bool Rises((double Low, double High) range) =>
        range.Low > 0 && range.High > range.Low && double.IsFinite(range.High);

    // The table is interpolated in ln k.
    private static void CheckSign(double pressure, ImmutableArray<Arrhenius> rates, Stretch at, GasLog log)
    {
        foreach (var t in rates.All(rate => rate.A > 0) ? [] : Temperatures)
        {
            if (!(rates.Sum(rate => rate.A * Math.Pow(t, rate.Exponent) * Math.Exp(-rate.Activation / t)) > 0))
            {
                var message = Invariant(
                    $"the rates at {pressure / GasMechanism.Atmosphere:G6} atm have no positive sum at {t} K, and so no logarithm"
                );
                log.Add(
                    at,
                    t == Typical
                        ? throw at.Refuse(GasProblems.BadValue(message, "correct them, or remove that pressure"))
                        : GasProblems.Doubtful(message, "keep away from that temperature, or fit them again")
                );
                return;
            }
        }
    }
}
