using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;
using MathNet.Numerics.LinearAlgebra.Double;

namespace CrnTimescales.Reduction.Branches;

/// <summary>Follows x' = F0(x) from the file's initial values, to see which branch it reaches. Only the end matters, so a rough path will do.</summary>
internal static class FastFlow
{
    private const int MostSteps = 20_000;
    private const double Tolerance = 1e-3;
    private const double Nearness = 1e-5;

    /// <summary>
    /// The initial point, or none without <c>init</c>. Constants that have no value are tried at several, since the branch is
    /// often decided by the amounts alone.
    /// </summary>
    public static ImmutableArray<Point> Starts(GradedField graded)
    {
        var (alphabet, random) = (graded.Alphabet, new Random(1));
        var species = graded.Species.Select(graded.ValueOf).ToList();
        if (graded.Network.Species.All(s => s.Initial is null) || species.Contains(null))
        {
            return [];
        }

        var constants = graded.Network.Parameters.Select(p => alphabet.Find(p.Name)!.Value).ToDictionary(v => v, graded.ValueOf);
        return
        [
            .. Enumerable
                .Range(0, constants.ContainsValue(null) ? 4 : 1)
                .Select(_ =>
                    new Point(alphabet, constants.Select(c => KeyValuePair.Create(c.Key, c.Value ?? Math.Pow(10, 2 * random.NextDouble() - 1)))).With(
                        graded.Species.Zip(species, (v, value) => (v, value!.Value))
                    )
                )
                .Select(point =>
                    point.With(graded.Totals.Select(total => (total.Variable, point.Of(graded.Ring.Dot(total.At(0), graded.Field.Species)))))
                ),
        ];
    }

    /// <summary>Where the flow comes to rest, or null if it does not, or if its space is implicit.</summary>
    public static Point? Limit(Field field, Point start)
    {
        var free = field.Space.Free;
        var x = DenseVector.OfEnumerable(free.Select(v => start[v]));
        Point At(DenseVector state) => start.With(free.Zip(state));
        DenseMatrix Jacobian(Point at) => DenseMatrix.Create(free.Length, free.Length, (i, j) => at.Of(field.Jacobian[i, j]));
        DenseVector Euler(DenseVector from, double h)
        {
            var at = At(from);
            var velocity = DenseVector.OfEnumerable(field[0].Select(rate => h * at.Of(rate)));
            return from + (DenseVector)(DenseMatrix.CreateIdentity(free.Length) - h * Jacobian(at)).LU().Solve(velocity);
        }

        var rate = Jacobian(start).InfinityNorm() is > 0 and var norm ? norm : 1;
        var (step, floor) = (1e-4 / rate, 1e-14 * Math.Max(x.InfinityNorm(), 1e-100));
        for (var i = 0; i < MostSteps && field.Space.Constraints.IsEmpty && x.ForAll(double.IsFinite); i++)
        {
            field.Alphabet.Budget.Check();
            var (coarse, fine) = (Euler(x, step), Euler(Euler(x, step / 2), step / 2));
            var error = fine.Select((value, k) => Math.Abs(value - coarse[k]) / (Tolerance * Math.Abs(value) + floor)).Max();
            x = error <= 1 ? fine : x;
            if (error <= 1 && step * rate > 1e11)
            {
                return At(x);
            }

            step *= double.IsNaN(error) ? 0.2 : Math.Clamp(0.8 / Math.Sqrt(error), 0.2, 4);
        }

        return null;
    }

    /// <summary>Whether the flow from the start has ended on the branch, to within a small part of each variable's own size.</summary>
    public static bool IsOn(Branch branch, Point start, Point limit) =>
        branch.Solved.All(pair =>
            Math.Abs(limit[pair.Variable] - limit.Of(pair.Value))
            <= Nearness * (Math.Abs(start[pair.Variable]) + Math.Abs(limit[pair.Variable]))
                + 1e-12 * branch.Piece.Map.Keys.Max(v => Math.Abs(start[v]))
        ) && branch.Piece.Space.Constraints.All(c => Math.Abs(limit.Of(c.Equation)) <= Nearness * limit.Magnitude(c.Equation));
}
