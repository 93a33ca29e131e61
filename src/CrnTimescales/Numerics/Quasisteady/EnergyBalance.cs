using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Quasisteady;

/// <summary>
/// The conservation of a gas's energy. At a given temperature it is linear in the concentrations, so it gives one more
/// species in closed form, and T measures the progress in its place.
/// </summary>
/// <param name="gas">Not isothermal.</param>
/// <param name="given">The species that the elements give.</param>
internal sealed class EnergyBalance(Network gas, ImmutableArray<Remainder> given)
{
    private readonly List<string> slow = SteadyGas.Slow(gas);

    /// <summary>The energy over R of a unit volume, in the gas's names. At leading order the steady species have none.</summary>
    public Expr Total => Expr.Sum(slow.Select(name => EnergyOf(name) * Expr.Symbol(name)));

    /// <summary>
    /// Of these species, that whose making turns over the most energy, so that it has the least of the error in T. It is
    /// null if none turns over any.
    /// </summary>
    public string? Choose(IEnumerable<string> species, Balances balances)
    {
        var values = new InitialValues(gas);
        return species
            .Select(name => (Name: name, Turnover: Math.Abs(values.Of(Heat(name))) * balances.Size(name)))
            .Where(one => one.Turnover > 0)
            .OrderBy(one => (balances.RunsOut(one.Name), gas.Pruning!.Targets.Contains(one.Name)))
            .ThenByDescending(one => one.Turnover)
            .FirstOrDefault()
            .Name;
    }

    /// <summary>A species from the total of the energy, those of the elements, and the slow species that nothing gives.</summary>
    public Expr Solve(string species, Expr total)
    {
        var others = slow.Concat(given.SelectMany(one => one.Parts, (_, part) => part.Name))
            .Except([species, .. given.Select(one => one.Name), .. gas.Pruning!.Steady]);
        return (total - Expr.Sum(others.Select(name => Heat(name) * Expr.Symbol(name)))) / Heat(species);
    }

    private Expr EnergyOf(string name) =>
        gas.Gas!.Species.GetValueOrDefault(name)?.Energy is { } energy ? Expr.Symbol(energy) : Expr.Zero;

    // What one more mole of a species, or of a total, adds to the energy, with what that does to the given species.
    private Expr Heat(string name) =>
        Expr.Sum(
            given
                .SelectMany(
                    one => one.Parts.Where(part => part.Name == name),
                    (one, part) => part.Coefficient * EnergyOf(one.Name)
                )
                .Prepend(EnergyOf(name))
        );
}
