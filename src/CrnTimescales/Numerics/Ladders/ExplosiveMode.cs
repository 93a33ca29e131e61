using System.Numerics;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>The mode of a gas that grows fastest, with the indices of chemical explosive mode analysis.</summary>
/// <param name="Value">Its eigenvalue.</param>
/// <param name="Variables">
/// Lu's explosion index: |l_i·r_i| over the sum of those. Largest first, without small ones.
/// </param>
/// <param name="Reactions">
/// By label, Re(l·J_reaction·r) over the sum of the sizes of those, likewise. Shares of λ itself would grow without
/// bound as it nears 0, and those of two directions near their equilibrium would be large and cancel.
/// </param>
internal sealed record ExplosiveMode(
    Complex Value,
    ImmutableArray<(string Name, double Index)> Variables,
    ImmutableArray<(string Label, double Index)> Reactions
)
{
    public static ExplosiveMode Of(Complex value, StepRates rates, ModeBlock block, Eigenspace space)
    {
        var variables = block.Species.Select((species, i) => (rates.Model.Names[species], space.Slope(i, i).Magnitude));
        var reactions = block
            .Contributions(space)
            .Parts.Zip(block.Steps)
            .AggregateBy(
                one => rates.Causes[one.Second.Index].Step!.Reaction.Label,
                0.0,
                (sum, one) => sum + one.First.Real
            )
            .Select(one => (one.Key, one.Value));
        return new(value, Indices([.. variables]), Indices([.. reactions]));
    }

    private static ImmutableArray<(string, double)> Indices(List<(string Name, double Part)> parts)
    {
        var whole = parts.Sum(one => Math.Abs(one.Part));
        return Mode.Largest(parts.Select(one => (one.Name, one.Part / whole)));
    }
}
