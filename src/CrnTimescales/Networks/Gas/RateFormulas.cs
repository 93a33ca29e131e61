using CrnTimescales.Expressions;
using static CrnTimescales.Networks.Gas.NamedFormulas;

namespace CrnTimescales.Networks.Gas;

/// <summary>Rate coefficients as formulas. Their parts are named after the reaction's number.</summary>
/// <param name="named">Gets those parts.</param>
/// <param name="temperature">T.</param>
/// <param name="logarithm">ln T.</param>
/// <param name="pressure">P.</param>
/// <param name="isIsothermal">Whether what depends on T alone is a constant.</param>
internal sealed class RateFormulas(
    NamedFormulas named,
    Expr temperature,
    Expr logarithm,
    Expr pressure,
    bool isIsothermal
)
{
    // Stands for zero under a logarithm.
    private const double Least = 1e-140;

    // Below so many kelvins, exp(-T/T3) is 0 in any gas, and above so many it is 1.
    private const double LeastDecay = 1e-3;
    private const double MostDecay = 1e20;

    private static readonly Expr Ln10 = Number(Math.Log(10));

    private readonly Expr coldness = Expr.Power(temperature, -1);

    public bool IsIsothermal => isIsothermal;

    private Expr LogPressure => field ??= named.Define("lnP", Log(pressure));

    /// <summary>Whether the coefficient is the same throughout a run.</summary>
    public bool IsConstant(RateCoefficient rate) =>
        rate is Arrhenius simple && (isIsothermal || simple is { Exponent: 0, Activation: 0 } or { A: 0 });

    /// <summary>The name of a positive formula in T alone.</summary>
    public Expr OfTemperature(string name, Expr value) =>
        isIsothermal || value.IsNumber ? named.Parameter(name, value) : named.Define(name, value);

    /// <summary>The name of a coefficient, with a minus sign if the coefficient is negative.</summary>
    public Expr Named(string name, Arrhenius rate) =>
        (rate.A < 0 ? -1 : 1) * OfTemperature(name, Of(rate with { A = Math.Abs(rate.A) }));

    /// <inheritdoc cref="Named(string, Arrhenius)"/>
    public Expr Named(string number, RateCoefficient rate, Expr? thirdBody) =>
        rate switch
        {
            Arrhenius simple => Named("k" + number, simple),
            Falloff falloff => named.Define("k" + number, Of(falloff, number, thirdBody!)),
            PressureTable table => named.Define("k" + number, Of(table)),
            _ => named.Define("k" + number, Of((ChebyshevFit)rate)),
        };

    private static Expr Floored(Expr value) => Expr.Call(Function.Max, value, Number(Least));

    private static Expr Log10(Expr value) => Number(1 / Math.Log(10)) * Log(value);

    private static Expr Square(Expr value) => Expr.Power(value, 2);

    // One exponential serves both factors, unless the power is only a product.
    private Expr Of(Arrhenius rate) =>
        double.IsInteger(rate.Exponent) && Math.Abs(rate.Exponent) <= 3
            ? Number(rate.A) * Expr.Power(temperature, Number(rate.Exponent)) * Exp(Number(-rate.Activation) * coldness)
            : Number(rate.A) * Exp(Exponent(rate));

    private Expr Exponent(Arrhenius rate) =>
        (Number(rate.Exponent) * logarithm) + (Number(-rate.Activation) * coldness);

    private Expr Of(Falloff falloff, string number, Expr thirdBody)
    {
        if ((falloff.IsActivated ? falloff.Low : falloff.High).A == 0 || falloff.High.A == 0)
        {
            return Expr.Zero;
        }

        var (low, high) = (Named("klow" + number, falloff.Low), Named("khigh" + number, falloff.High));
        var reduced = named.Define("Pr" + number, low * thirdBody / high);
        var lindemann = (falloff.IsActivated ? low : high * reduced) / (1 + reduced);
        var decades = Log10(Floored(reduced));
        return lindemann
            * falloff.Broadening switch
            {
                Troe troe => Broadened(Centre(troe), number, decades),
                Tsang tsang => Broadened(Floored(Number(tsang.A) + (Number(tsang.B) * temperature)), number, decades),
                Sri sri => Broadened(sri, decades),
                _ => Expr.One,
            };
    }

    private Expr Centre(Troe troe)
    {
        var sum =
            (Number(1 - troe.A) * Decay(troe.T3))
            + (Number(troe.A) * Decay(troe.T1))
            + (troe.T2 == 0 ? Expr.Zero : Exp(Number(-troe.T2) * coldness));
        return troe is { A: > 0 and < 1, T3: > 100 } or { A: > 0 and < 1, T1: > 100 } ? sum : Floored(sum);
    }

    private Expr Decay(double scale) =>
        scale switch
        {
            >= 0 and < LeastDecay => Expr.Zero,
            > MostDecay => Expr.One,
            _ => Exp(-temperature / Number(scale)),
        };

    // Gilbert, Luther and Troe's form.
    private Expr Broadened(Expr centre, string number, Expr decades)
    {
        var width = named.Define("logFc" + number, Log10(centre));
        var shifted = named.Define("logPr" + number, decades - Number(0.4) - (Number(0.67) * width));
        var spread = Number(0.75) - (Number(1.27) * width) - (Number(0.14) * shifted);
        return Exp(Ln10 * width / (1 + Square(shifted / spread)));
    }

    private Expr Broadened(Sri sri, Expr decades) =>
        Number(sri.D)
        * Exp(
            (Log((Number(sri.A) * Exp(Number(-sri.B) * coldness)) + Decay(sri.C)) / (1 + Square(decades)))
                + (Number(sri.E) * logarithm)
        );

    // Each interval adds its rise as far as P has got into it, so that the solver meets corners and no switches.
    private Expr Of(PressureTable table)
    {
        var levels = table.Levels;
        Expr Passed(int k) =>
            k <= 0 ? Expr.One
            : k >= levels.Length ? Expr.Zero
            : named.Numbered("plog", Share(Math.Log(levels[k - 1].Pressure), Math.Log(levels[k].Pressure)));
        Expr Share(double from, double to) =>
            Expr.Call(
                Function.Min,
                Expr.Call(Function.Max, Number(1 / (to - from)) * (LogPressure - Number(from)), Expr.Zero),
                Expr.One
            );
        Expr LogRate(ImmutableArray<Arrhenius> rates) =>
            rates is [{ A: > 0 } only]
                ? Number(Math.Log(only.A)) + Exponent(only)
                : Log(Floored(Expr.Sum(rates.Select(Of))));
        return Exp(Expr.Sum(levels.Select((level, k) => (Passed(k) - Passed(k + 1)) * LogRate(level.Rates))));
    }

    private Expr Of(ChebyshevFit fit)
    {
        static Expr Mapped(Expr value, double from, double to) =>
            (Number(2 / (to - from)) * value) - Number((from + to) / (to - from));
        var rows = fit.Coefficients;
        var inT = Chebyshev(
            "chebT",
            Mapped(coldness, 1 / fit.Temperatures.Low, 1 / fit.Temperatures.High),
            rows.Length
        );
        var inP = Chebyshev(
            "chebP",
            Mapped(LogPressure, Math.Log(fit.Pressures.Low), Math.Log(fit.Pressures.High)),
            rows.Max(row => row.Length)
        );
        return Exp(
            Ln10 * Expr.Sum(rows.Select((row, i) => inT[i] * Expr.Sum(row.Select((a, j) => Number(a) * inP[j]))))
        );
    }

    private List<Expr> Chebyshev(string stem, Expr argument, int count)
    {
        List<Expr> series = [Expr.One];
        while (series.Count < count)
        {
            series.Add(named.Numbered(stem, series.Count == 1 ? argument : (2 * series[1] * series[^1]) - series[^2]));
        }

        return series;
    }
}
