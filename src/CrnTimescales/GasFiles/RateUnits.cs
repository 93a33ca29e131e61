using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>The units of rate coefficients whose time is in seconds.</summary>
/// <param name="Concentration">One unit, in mol/m³.</param>
/// <param name="Activation">One unit of activation energy over R, in K.</param>
internal readonly record struct RateUnits(double Concentration, double Activation)
{
    public const double Avogadro = 6.02214076e23;
    public const double Calorie = 4.184;
    public const double ElectronVolt = 1.602176634e-19;

    /// <summary>cm, mol and cal/mol: Chemkin's default, and what both writers use.</summary>
    public static RateUnits Customary => new(1e6, Calorie / GasMechanism.GasConstant);

    /// <summary>The sum of the powers of the concentrations in a rate, without any M.</summary>
    public static double Order(ImmutableArray<Participant> side, ImmutableArray<(string Name, double Order)> orders)
    {
        var sum = 0.0;
        foreach (var member in side)
        {
            sum +=
                orders.IsEmpty || !orders.Any(given => given.Name == member.Name) ? member.Coefficient.ToDouble() : 0;
        }

        return orders.IsEmpty ? sum : sum + orders.Sum(given => given.Order);
    }

    /// <summary>The orders of a fall-off's two limits, for reactants of this order.</summary>
    public static (double Low, double High) Limits(double order, bool isActivated) =>
        isActivated ? (order, order - 1) : (order + 1, order);

    /// <summary>
    /// One unit of a coefficient of this order, in mol, m and s. It is NaN, and not 0, if it is too small.
    /// </summary>
    public double Factor(double order) =>
        Math.Pow(Concentration, 1 - order) is > 0 and var factor ? factor : double.NaN;

    public Arrhenius Read(ReadOnlySpan<double> numbers, double order) =>
        new(numbers[0] * Factor(order), numbers[1], numbers[2] * Activation);

    public (string A, string Exponent, string Energy) Write(Arrhenius rate, double order) =>
        (
            GasNumbers.Rounded(rate.A / Factor(order)),
            GasNumbers.Exact(rate.Exponent),
            GasNumbers.Rounded(rate.Activation / Activation)
        );

    /// <summary>The coefficients of a fit whose k has been multiplied by a factor.</summary>
    public static ImmutableArray<ImmutableArray<double>> Scaled(
        ImmutableArray<ImmutableArray<double>> rows,
        double factor
    ) => rows.SetItem(0, rows[0].SetItem(0, rows[0][0] + Math.Log10(factor)));
}
