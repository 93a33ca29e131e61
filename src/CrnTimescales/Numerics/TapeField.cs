using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics;

/// <summary>A vector field on a tape and its Jacobian, with the working space to evaluate them.</summary>
internal sealed class TapeField
{
    private readonly Tape values;
    private readonly Tape slopes;
    private readonly double[] valueRegisters;
    private readonly double[] slopeRegisters;

    /// <summary>The field's variables are the first <paramref name="size"/> inputs.</summary>
    public TapeField(TapeBuilder builder, IReadOnlyList<TapeValue> outputs, int size)
    {
        var jacobian = builder.Jacobian(outputs, size);
        (values, slopes, Matrix) = (
            builder.Build(outputs),
            jacobian.Tape,
            new(size, jacobian.Starts, jacobian.Columns)
        );
        (valueRegisters, slopeRegisters, ReadsTime) = (
            values.NewRegisters(),
            slopes.NewRegisters(),
            builder.Needed(outputs)[Tape.TimeRegister]
        );
    }

    private TapeField(TapeField other, double[] parameters)
    {
        (values, slopes, ReadsTime) = (other.values.At(parameters), other.slopes.At(parameters), other.ReadsTime);
        (valueRegisters, slopeRegisters) = (values.NewRegisters(), slopes.NewRegisters());
        Matrix = new(other.Matrix.ColumnCount, other.Matrix.Starts, other.Matrix.Columns);
    }

    public bool ReadsTime { get; }

    /// <summary>The Jacobian where it was last computed.</summary>
    public SparseMatrix Matrix { get; }

    /// <summary>The field at several points at once.</summary>
    public LaneTape Together => field ??= new(values);

    /// <summary>The same code at these parameters, with working space of its own.</summary>
    public TapeField At(double[] parameters) => new(this, parameters);

    public bool Evaluate(double time, ReadOnlySpan<double> inputs, Span<double> results, double[]? held) =>
        values.Evaluate(time, inputs, results, valueRegisters, held);

    /// <inheritdoc cref="Tape.RepeatWithRootsOfZero"/>
    public bool RepeatWithRootsOfZero(Span<double> results, double[]? held, double share) =>
        values.RepeatWithRootsOfZero(results, valueRegisters, held, share);

    /// <summary>
    /// An infinite slope, as of x^0.5 at 0, is given as 0: a huge one would make Newton's method seem to have
    /// converged.
    /// </summary>
    public SparseMatrix Jacobian(double time, ReadOnlySpan<double> inputs, double[]? held)
    {
        if (
            !slopes.Evaluate(time, inputs, Matrix.Values, slopeRegisters, held)
            && !slopes.RepeatWithFlatTails(Matrix.Values, slopeRegisters, held)
        )
        {
            foreach (ref var entry in Matrix.Values.AsSpan())
            {
                entry = double.IsFinite(entry) ? entry : 0;
            }
        }

        return Matrix;
    }
}
