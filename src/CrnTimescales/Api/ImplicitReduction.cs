using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Compact;

namespace CrnTimescales;

/// <summary>
/// The first reduction with nothing solved, in actual concentrations and the user's time. It is not proved that the fast
/// steps bring the state to rest, or that the pools then fix it.
/// </summary>
public sealed class ImplicitReduction
{
    internal ImplicitReduction(Findings findings, ImplicitForm form)
    {
        Balances = [.. form.Balances.Select(balance => new ExactFormula(findings, balance.Gain - balance.Loss))];
        PoolRates = form.Pools.ToDictionary(pool => pool.Sum.ToString(), pool => new ExactFormula(findings, pool.Rate));
    }

    /// <summary>Formulas that vanish where the fastest processes are at rest.</summary>
    public IReadOnlyList<ExactFormula> Balances { get; }

    /// <summary>The leading rate there of each sum of species that those processes leave alone.</summary>
    public IReadOnlyDictionary<string, ExactFormula> PoolRates { get; }
}
