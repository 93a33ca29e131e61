using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Gas;

/// <summary>
/// The species and reactions of an ideal gas, whatever format they came in. Every number is in mol, m, s, K and Pa.
/// Each reaction names only these species, and balances.
/// </summary>
internal sealed record GasMechanism(ImmutableArray<GasSpecies> Species, ImmutableArray<GasReaction> Reactions)
{
    /// <summary>In J/(mol K).</summary>
    public const double GasConstant = 8.31446261815324;

    /// <summary>In Pa.</summary>
    public const double Atmosphere = 101_325;

    /// <summary>What the author says about it, with its credit: the comment at the top, or the description.</summary>
    public string? Notes { get; init; }

    /// <summary>The atomic weights in g/mol that the file gives. They are only written back.</summary>
    public ImmutableDictionary<string, double> AtomicWeights { get; init; } = [];

    /// <summary>The state that the file gives its phase, or null.</summary>
    public GasState? State { get; init; }
}

/// <summary>A temperature, a pressure, and the species that are present with their ratios in moles.</summary>
internal sealed record GasState(
    double Temperature,
    double Pressure,
    ImmutableArray<(string Name, double Ratio)> Mixture
);

/// <param name="Name">As the file spells it.</param>
/// <param name="Atoms">By element, spelt as in the periodic table. An ion has E, with a count below 0 if it is positive.</param>
/// <param name="Thermo">Its standard state.</param>
internal sealed record GasSpecies(string Name, ImmutableArray<(string Element, Rational Count)> Atoms, NasaFit Thermo);

/// <summary>
/// NASA's polynomials in their form of nine coefficients: cp/R = a0/T² + a1/T + a2 + a3·T + … + a6·T⁴, with a7 the
/// constant of H/R and a8 that of S/R. The form of seven has a0 = a1 = 0.
/// </summary>
/// <param name="Bounds">Rising temperatures, one more than there are ranges. The outer ranges are extrapolated.</param>
/// <param name="Ranges">Nine coefficients for each.</param>
internal sealed record NasaFit(ImmutableArray<double> Bounds, ImmutableArray<ImmutableArray<double>> Ranges)
{
    public double ReferencePressure { get; init; } = GasMechanism.Atmosphere;
}
