using System.Numerics;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>
/// Species that all affect each other at one state, and the steps between them. Each mode lies in one block.
/// </summary>
internal sealed class ModeBlock
{
    /// <summary>The species are numbered from 0, in the order given.</summary>
    public ModeBlock(StepRates rates, SparseMatrix slopes, SparseMatrix jacobian, int[] species, IEnumerable<int> steps)
    {
        var places = species.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        (int, double)[] Within(IEnumerable<KeyValuePair<int, double>> row) =>
            [
                .. row.Where(entry => entry.Value != 0 && places.ContainsKey(entry.Key))
                    .Select(entry => (places[entry.Key], entry.Value)),
            ];
        (Species, Jacobian) = (species, jacobian.Among(species));
        Volumes = Array.ConvertAll(species, i => rates.Volumes[i]);
        Diagonal = [.. species.Select((_, i) => Jacobian.Row(i).FirstOrDefault(entry => entry.Key == i).Value)];
        Steps =
        [
            .. steps
                .Select(s => new BlockStep(s, Within(rates.Changes.Row(s)), Within(slopes.Row(s))))
                .Where(step => step.Slopes.Length > 0),
        ];
    }

    /// <summary>Their places in the model.</summary>
    public int[] Species { get; }

    public double[] Volumes { get; }

    public SparseMatrix Jacobian { get; }

    public double[] Diagonal { get; }

    public BlockStep[] Steps { get; }

    /// <summary>
    /// l·J_step·r for each step. They add up to the eigenvalue, and Gross is what they would without signs.
    /// </summary>
    public (Complex[] Parts, double Gross) Contributions(Eigenspace space)
    {
        var (parts, gross) = (new Complex[Steps.Length], 0.0);
        for (var k = 0; k < space.Dimension; k++)
        {
            for (var s = 0; s < Steps.Length; s++)
            {
                var (along, length) = Product(Steps[s].Change, space.Left[k], Volumes);
                var (response, size) = Product(Steps[s].Slopes, space.Right[k], null);
                parts[s] += along * response / space.Dimension;
                gross += length * size / space.Dimension;
            }
        }

        return (parts, gross);
    }

    private static (Complex Sum, double Gross) Product((int, double)[] entries, Complex[] vector, double[]? divisors)
    {
        var (sum, gross) = (Complex.Zero, 0.0);
        foreach (var (i, entry) in entries)
        {
            var term = vector[i] * (entry / (divisors?[i] ?? 1));
            (sum, gross) = (sum + term, gross + Math.Abs(term.Real) + Math.Abs(term.Imaginary));
        }

        return (sum, gross);
    }
}

/// <summary>
/// One of <see cref="StepRates.Rates"/>: the amounts that it changes in a block, and its derivatives there.
/// </summary>
internal sealed record BlockStep(
    int Index,
    (int Species, double Amount)[] Change,
    (int Species, double Slope)[] Slopes
);
