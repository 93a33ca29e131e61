using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Reduction.Branches;

/// <summary>
/// Follows x' = F0(x) from the file's initial values, to see which branch it reaches. Only the end matters, so a rough
/// path will do.
/// </summary>
internal sealed class FastFlow : OdeSystem
{
    private const double Nearness = 1e-5;

    // A spiral that is weakly damped takes many turns.
    private static readonly Tolerances Rough = new(1e-4) { MaxSteps = 10_000 };

    private readonly Field field;
    private readonly Point start;
    private readonly SparseMatrix jacobian;

    private FastFlow(Field field, Point start)
    {
        (this.field, this.start, Names) = (field, start, [.. field.Space.Free.Select(field.Variables.Name)]);
        var places = Enumerable.Range(0, Names.Count);
        jacobian = SparseMatrix.FromRows(
            Names.Count,
            places.Select(i => places.Where(j => !field.Jacobian[i, j].IsZero).Select(j => KeyValuePair.Create(j, 1.0)))
        );
    }

    public override IReadOnlyList<string> Names { get; }

    /// <summary>
    /// Where the flow comes to rest, with each largest size on the way. Null if it does not, or if its space is
    /// implicit.
    /// </summary>
    public static (Point Limit, Point Peak)? Limit(Field field, Point start) =>
        field.Space.Constraints.IsEmpty
        && new FastFlow(field, start) is var flow
        && RestState.Of(flow, [.. field.Space.Free.Select(v => start[v])], Rough, field.Variables.Budget) is { } rest
            ? (flow.At(rest.State), flow.At(rest.Peaks))
            : null;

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

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        field[0].Select(At(state).Of).ToArray().CopyTo(slope);
        return double.IsFinite(Vectors.Largest(slope));
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        var point = At(state);
        for (var i = 0; i < state.Length; i++)
        {
            for (var k = jacobian.Starts[i]; k < jacobian.Starts[i + 1]; k++)
            {
                jacobian.Values[k] =
                    point.Of(field.Jacobian[i, jacobian.Columns[k]]) is var slope && double.IsFinite(slope) ? slope : 0;
            }
        }

        return jacobian;
    }

    private Point At(ReadOnlySpan<double> state) => start.With(field.Space.Free.Zip(state.ToArray()));
}
