using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Folds;

/// <summary>
/// The splits that the Jacobian at one state proposes: one set of fast species for each spectral gap.
/// </summary>
/// <param name="model">The full model.</param>
/// <param name="until">The end of the run. No rate counts as slower than it.</param>
internal sealed class LocalSplits(NumericModel model, double until)
{
    private const int MostSpecies = 100;

    // A share of a fast species counts towards a total if it is this near to a small whole number.
    private const double NearlyWhole = 0.25;
    private const int LargestLump = 4;

    private readonly Dictionary<string, FastSlowField?> fields = [];

    /// <summary>The largest sets first, each with lumps if it has any, and then without.</summary>
    public IEnumerable<ImmutableArray<FastSpecies>> At(SparseMatrix jacobian, double time, double leastGap)
    {
        var (size, found) = (model.Names.Length, new Stack<ImmutableArray<FastSpecies>>());
        if (size > MostSpecies || Modes.Of(jacobian, size - model.Laws.RowCount, time) is not { } modes)
        {
            return found;
        }

        var (matrix, pivots) = (jacobian.ToDense(), new List<int>());
        while (pivots.Count < modes.Values.Length - 1 && modes.Decay(pivots.Count + 1) > 0)
        {
            var pivot = Enumerable.Range(0, size).Except(pivots).MinBy(i => matrix[i, i]);
            if (!(matrix[pivot, pivot] < 0))
            {
                break;
            }

            Eliminate(matrix, pivot);
            pivots.Add(pivot);
            if (modes.Gap(pivots.Count, 1 / until) >= leastGap)
            {
                ImmutableArray<FastSpecies> lumped = [.. pivots.Order().Select(i => Lumped(matrix, i))];
                found.Push([.. lumped.Select(species => species with { Lumps = [] })]);
                if (lumped.Any(species => !species.Lumps.IsEmpty))
                {
                    found.Push(lumped);
                }
            }
        }

        return found;
    }

    /// <summary>The model's field under a split. Null if the conservation laws forbid that.</summary>
    public FastSlowField? FieldOf(ImmutableArray<FastSpecies> split)
    {
        var key = string.Join(',', split);
        FastSlowField Make() =>
            FastSlowField.Of(new(model.Network.WithFastSpecies(split), model.Budget)).RequireSlowPart();
        return fields.TryGetValue(key, out var known)
            ? known
            : fields[key] = Outcome.Of(Make, also: StopKind.BadInput).Value;
    }

    /// <summary>
    /// Gauss and Jordan's step by columns. The pivots' columns become the fast directions, and the others the Schur
    /// complement.
    /// </summary>
    private static void Eliminate(double[,] matrix, int pivot)
    {
        var (size, diagonal) = (matrix.GetLength(0), matrix[pivot, pivot]);
        for (var i = 0; i < size; i++)
        {
            matrix[i, pivot] /= diagonal;
        }

        foreach (var j in Enumerable.Range(0, size).Where(j => j != pivot))
        {
            var factor = matrix[pivot, j];
            for (var i = 0; i < size; i++)
            {
                matrix[i, j] -= factor * matrix[i, pivot];
            }
        }
    }

    private FastSpecies Lumped(double[,] directions, int fast) =>
        new(
            model.Names[fast],
            [
                .. from i in Enumerable.Range(0, model.Names.Length)
                let share = -directions[i, fast] * model.VolumeOf(i) / model.VolumeOf(fast)
                let whole = Math.Round(share)
                where i != fast && Math.Abs(whole) is >= 1 and <= LargestLump && Math.Abs(share - whole) < NearlyWhole
                select new Participant(model.Names[i], (int)whole),
            ]
        );
}
