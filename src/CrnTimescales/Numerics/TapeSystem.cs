using System.Runtime.InteropServices;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics;

/// <summary>A system whose right-hand sides are on a tape, with their exact sparse Jacobian.</summary>
internal sealed class TapeSystem : OdeSystem
{
    /// <summary>A value this share of its size below zero is still taken for the solver's error.</summary>
    public const double UndershootShare = 1e-6;

    private readonly Code code;
    private readonly double[] parameters;
    private readonly Dictionary<int, double> ramps = [];
    private readonly double[] clipped;
    private readonly double[] peaks;

    // The time, state and switches of the linked Jacobian. A watch and then the solver ask for it at the same point.
    private readonly List<double> linkedAt = [];
    private LinkedMatrix? linked;
    private TapeField field;
    private Switches? switches;
    private Thresholds? thresholds;

    /// <param name="names">The variables, which are the tape's inputs.</param>
    /// <param name="laws">Rows that are conserved.</param>
    /// <param name="write">Writes the right-hand sides.</param>
    public TapeSystem(IReadOnlyList<string> names, SparseMatrix? laws, Writer write)
        : this(names, laws, new Code(names.Count, 0, write, []), []) { }

    /// <summary>A system that runs code which is already compiled, at these values of its parameters.</summary>
    public TapeSystem(IReadOnlyList<string> names, SparseMatrix? laws, Code code, double[] parameters)
    {
        (Names, Laws, this.code, this.parameters) = (names, laws, code, parameters);
        (clipped, peaks) = (new double[names.Count], new double[names.Count]);
        (field, switches) = (code.Field.At(parameters), code.Switches?.At(parameters));
    }

    public delegate TapeValue[] Writer(TapeBuilder builder, IReadOnlyDictionary<int, double> ramps);

    public override IReadOnlyList<string> Names { get; }

    public override SparseMatrix? Laws { get; }

    public override Switches? Switches => switches;

    public override Thresholds Thresholds => thresholds ??= Thresholds.Of(code.Operands.At(parameters));

    public override bool IsForced => this.field.ReadsTime;

    /// <summary>
    /// How far below zero each variable may be taken for zero, where the laws do not exist otherwise.
    /// </summary>
    /// <remarks>By default it is a share of the largest value at which a Jacobian was taken.</remarks>
    public Func<int, double>? Undershoot { get; init; }

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        // A held branch may not exist beyond its switch.
        if (
            field.Evaluate(time, state, slope, switches?.Held)
            || (switches is not null && field.Evaluate(time, state, slope, null))
        )
        {
            return true;
        }

        // A species that runs out under a law such as x^0.5 is overshot by a little. It may be a total less the rest.
        for (var i = 0; i < clipped.Length; i++)
        {
            clipped[i] =
                state[i] < 0 && -state[i] <= (Undershoot?.Invoke(i) ?? UndershootShare * peaks[i]) ? 0 : state[i];
        }

        return field.Evaluate(time, clipped, slope, switches?.Held)
            || field.RepeatWithRootsOfZero(slope, switches?.Held, UndershootShare);
    }

    public override bool EvaluateTogether(
        in Lanes times,
        double[] state,
        ReadOnlySpan<Lanes> changes,
        Span<Lanes> slopes,
        int count
    ) => field.Together.Evaluate(times, state, changes, slopes, count, switches?.Held);

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        Vectors.Raise(peaks, state[..peaks.Length]);
        linked = null;
        return field.Jacobian(time, state, switches?.Held);
    }

    public override LinkedMatrix LinkedJacobian(double time, ReadOnlySpan<double> state)
    {
        ReadOnlySpan<double> held = switches?.Held,
            last = CollectionsMarshal.AsSpan(linkedAt);
        if (linked is { } known && last[0] == time && last[1..].StartsWith(state) && last.EndsWith(held))
        {
            return known;
        }

        linkedAt.Clear();
        linkedAt.Add(time);
        linkedAt.AddRange(state);
        linkedAt.AddRange(held);
        Vectors.Raise(peaks, state[..peaks.Length]);
        return (linked = field.LinkedJacobian(time, state, switches?.Held)).Value;
    }

    public override bool ReplaceByRamp(int index, double width)
    {
        (ramps[index], linked) = (width, null);
        var ramped = new Code(Names.Count, parameters.Length, code.Write, ramps);
        (field, switches) = (ramped.Field.At(parameters), ramped.Switches?.At(parameters));
        return true;
    }

    /// <summary>The compiled equations. No run changes them, so any number of systems may share them.</summary>
    internal sealed class Code
    {
        public Code(int size, int parameterCount, Writer write, Dictionary<int, double> ramps)
        {
            var builder = new TapeBuilder(size, parameterCount);
            var outputs = (Write = write)(builder, ramps);
            Field = new(builder, outputs, size, mayLink: outputs.Length == size);
            Operands = Thresholds.Operands(builder, outputs);
            Switches = Switches.Of(builder, outputs, ramps.Keys);
        }

        public Writer Write { get; }

        public TapeField Field { get; }

        public Tape Operands { get; }

        public Switches? Switches { get; }
    }
}
