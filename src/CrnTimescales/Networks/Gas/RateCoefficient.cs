namespace CrnTimescales.Networks.Gas;

/// <summary>How a rate constant depends on temperature and pressure.</summary>
internal abstract record RateCoefficient;

/// <summary>A·T^Exponent·exp(-Activation/T), with the activation energy over R in kelvins. A may be 0 or negative.</summary>
internal sealed record Arrhenius(double A, double Exponent, double Activation) : RateCoefficient;

/// <summary>
/// With Pr = Low·M/High, it is High·Pr/(1 + Pr)·F, or Low/(1 + Pr)·F if it is chemically activated. Lindemann's F is 1.
/// </summary>
internal sealed record Falloff(Arrhenius Low, Arrhenius High, Broadening? Broadening, bool IsActivated)
    : RateCoefficient;

/// <summary>The factor F of a <see cref="Falloff"/>.</summary>
internal abstract record Broadening;

/// <summary>Its centre is (1 - A)·exp(-T/T3) + A·exp(-T/T1) + exp(-T2/T). A term whose temperature is 0 is absent.</summary>
internal sealed record Troe(double A, double T3, double T1, double T2 = 0) : Broadening;

/// <summary>Troe's form with the centre A + B·T.</summary>
internal sealed record Tsang(double A, double B) : Broadening;

/// <summary>F = D·(A·exp(-B/T) + exp(-T/C))^X·T^E, with X = 1/(1 + (log10 Pr)²).</summary>
internal sealed record Sri(double A, double B, double C, double D = 1, double E = 0) : Broadening;

/// <summary>
/// PLOG: ln k is linear in ln P between rising pressures, and constant outside them. Each has a sum of rates.
/// </summary>
internal sealed record PressureTable(ImmutableArray<(double Pressure, ImmutableArray<Arrhenius> Rates)> Levels)
    : RateCoefficient;

/// <summary>log10 k as a double series in 1/T and log P, each mapped from its range to [-1, 1].</summary>
/// <param name="Temperatures">The range.</param>
/// <param name="Pressures">The range.</param>
/// <param name="Coefficients">A row for each degree in temperature.</param>
internal sealed record ChebyshevFit(
    (double Low, double High) Temperatures,
    (double Low, double High) Pressures,
    ImmutableArray<ImmutableArray<double>> Coefficients
) : RateCoefficient;
