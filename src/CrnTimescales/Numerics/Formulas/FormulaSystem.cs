using System.Numerics;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>The reduced model of any level, from its formulas. The state is the free coordinates.</summary>
internal sealed class FormulaSystem : ReducedSystem
{
    private const int MostIterations = 60;

    private readonly Tape flow;
    private readonly Tape embedding;
    private readonly TapeField constraints;
    private readonly TapeSystem full;
    private readonly double[] registers;
    private readonly double[] residuals;

    // All the coordinates: where they are now, and where they were at the last accepted step.
    private readonly double[] point;
    private readonly double[] anchor;
    private readonly double[] sizes;

    public FormulaSystem(LevelFormulas formulas, NumericModel model, TapeSystem full, double[] near)
    {
        var level = formulas.Level;
        ((flow, embedding, constraints), this.full, point, anchor) = (formulas.Compile(model), full, [.. near], [.. near]);
        (Names, FlowOrder) = (formulas.Names[..level.Space.Dimension], (level.Order ?? 1) + level.Graded.TimeShift);
        (registers, residuals, sizes) = (flow.NewRegisters(), new double[near.Length - Names.Count], near[..Names.Count]);
        FastSpecies = [.. Enumerable.Range(0, model.Names.Length).Where(i => !Names.Contains(model.Names[i]))];
    }

    public override IReadOnlyList<string> Names { get; }

    public override int FlowOrder { get; }

    public override ImmutableArray<int> FastSpecies { get; }

    public override bool HasCostlyJacobian => true;

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        slope.Fill(double.NaN);
        return Move(state) && flow.Evaluate(time, point, slope, registers);
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state) => Differences(time, state, sizes);

    public override double[]? Embed(double time, ReadOnlySpan<double> state) =>
        Move(state) && embedding.Evaluate(time, point) is var species && double.IsFinite(Vectors.Largest(species)) ? species : null;

    /// <summary>The full model's eigenvalues less those nearest the flow's own, since a fast mode may have fallen below a slow one.</summary>
    public override Complex[] FastEigenvalues(double time, ReadOnlySpan<double> state)
    {
        if (Embed(time, state) is not { } species)
        {
            return [0];
        }

        List<Complex> rest = [.. Spectrum.Of(full.Jacobian(time, species))!];
        foreach (var slow in Spectrum.Of(Jacobian(time, state))!)
        {
            var nearest = rest.Count - 1;
            for (var i = nearest - 1; i >= 0; i--)
            {
                nearest = (rest[i] - slow).Magnitude < (rest[nearest] - slow).Magnitude ? i : nearest;
            }

            rest.RemoveAt(nearest);
        }

        return [.. rest];
    }

    public override bool Accept(double time, ReadOnlySpan<double> state)
    {
        if (Move(state))
        {
            point.CopyTo(anchor, 0);
            Vectors.Raise(sizes, state);
        }

        return true;
    }

    /// <summary>The constraints are triangular, so Newton's method finds each dependent coordinate in turn.</summary>
    private bool Move(ReadOnlySpan<double> state)
    {
        anchor.CopyTo(point, 0);
        state.CopyTo(point);
        return Enumerable.Range(0, residuals.Length).All(SolveConstraint);
    }

    private bool SolveConstraint(int row)
    {
        var unknown = Names.Count + row;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            constraints.Evaluate(0, point, residuals, null);
            var change =
                residuals[row] == 0
                    ? 0
                    : residuals[row] / constraints.Jacobian(0, point, null).Row(row).Sum(entry => entry.Key == unknown ? entry.Value : 0);
            if (Math.Abs(change) <= 1e-10 * Math.Abs(point[unknown] -= change))
            {
                return double.IsFinite(change);
            }
        }

        return false;
    }
}
