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
    private readonly LinkedMatrix linked;
    private SparseMatrix? eliminated;

    /// <summary>The field's variables are the first <paramref name="size"/> inputs.</summary>
    public TapeField(TapeBuilder builder, IReadOnlyList<TapeValue> outputs, int size, bool mayLink = false)
    {
        var jacobian = builder.Jacobian(outputs, size, mayLink);
        (values, slopes, linked) = (
            builder.Build(outputs),
            jacobian.Tape,
            new(new(size + jacobian.Links, jacobian.Starts, jacobian.Columns), jacobian.Links)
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
        var pattern = other.linked.Bordered;
        linked = other.linked with { Bordered = new(pattern.ColumnCount, pattern.Starts, pattern.Columns) };
    }

    public bool ReadsTime { get; }

    /// <summary>The Jacobian where it was last computed.</summary>
    public SparseMatrix Matrix => eliminated ??= linked.Eliminated();

    /// <summary>The field at several points at once.</summary>
    public LaneTape Together => field ??= new(values);

    /// <summary>The same code at these parameters, with working space of its own.</summary>
    public TapeField At(double[] parameters) => new(this, parameters);

    public bool Evaluate(double time, ReadOnlySpan<double> inputs, Span<double> results, double[]? held) =>
        values.Evaluate(time, inputs, results, valueRegisters, held);

    /// <inheritdoc cref="Tape.RepeatWithRootsOfZero"/>
    public bool RepeatWithRootsOfZero(Span<double> results, double[]? held, double share) =>
        values.RepeatWithRootsOfZero(results, valueRegisters, held, share);

    public SparseMatrix Jacobian(double time, ReadOnlySpan<double> inputs, double[]? held) =>
        eliminated = LinkedJacobian(time, inputs, held).Eliminated(eliminated);

    /// <summary>
    /// An infinite slope, as of x^0.5 at 0, is given as 0: a huge one would make Newton's method seem to have
    /// converged.
    /// </summary>
    public LinkedMatrix LinkedJacobian(double time, ReadOnlySpan<double> inputs, double[]? held)
    {
        var entries = linked.Bordered.Values;
        if (
            !slopes.Evaluate(time, inputs, entries, slopeRegisters, held)
            && !slopes.RepeatWithFlatTails(entries, slopeRegisters, held)
        )
        {
            foreach (ref var entry in entries.AsSpan())
            {
                entry = double.IsFinite(entry) ? entry : 0;
            }
        }

        return linked;
    }
}
