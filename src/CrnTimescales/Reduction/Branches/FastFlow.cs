using CrnTimescales.Algebra;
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

    /// <summary>Where the flow comes to rest, with each largest size on the way. Null if it does not, or if its space is implicit.</summary>
    public static (Point Limit, Point Peak)? Limit(Field field, Point start)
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
        var peak = (DenseVector)x.PointwiseAbs();
        var (step, floor) = (1e-4 / rate, 1e-14 * Math.Max(x.InfinityNorm(), 1e-100));
        for (var i = 0; i < MostSteps && field.Space.Constraints.IsEmpty && x.ForAll(double.IsFinite); i++)
        {
            field.Variables.Budget.Check();
            var (coarse, fine) = (Euler(x, step), Euler(Euler(x, step / 2), step / 2));
            var error = fine.Select((value, k) => Math.Abs(value - coarse[k]) / (Tolerance * Math.Abs(value) + floor)).Max();
            x = error <= 1 ? fine : x;
            peak = (DenseVector)peak.PointwiseMaximum(x.PointwiseAbs());
            if (error <= 1 && step * rate > 1e11)
            {
                return (At(x), At(peak));
            }

            step *= double.IsNaN(error) ? 0.2 : Math.Clamp(0.8 / Math.Sqrt(error), 0.2, 4);
        }

        return null;
    }

    /// <summary>Whether the flow has ended on the branch, to within a small part of each variable's own size.</summary>
    public static bool IsOn(Branch branch, Point limit, Point peak)
    {
        var floor = 1e-12 * branch.Piece.Map.Keys.Max(v => Math.Abs(peak[v]));
        bool Vanishes(Polynomial equation) => Math.Abs(limit.Of(equation)) <= Nearness * limit.Magnitude(equation);

        // A quotient has no value where its denominator has run out, and the equation still holds.
        bool Agrees(int variable, RationalFunction value) =>
            Math.Abs(limit[variable] - limit.Of(value)) <= (Nearness * Math.Abs(peak[variable])) + floor
            || Vanishes((value.Ring.Variable(variable) - value).Numerator);
        return branch.Solved.All(pair => Agrees(pair.Variable, pair.Value))
            && branch.Piece.Space.Constraints.All(constraint => Vanishes(constraint.Equation));
    }
}
