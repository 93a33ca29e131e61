using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Linear;

namespace CrnTimescales.Numerics;

/// <summary>A system whose right-hand sides are on a tape, with their exact sparse Jacobian.</summary>
internal sealed class TapeSystem : OdeSystem
{
    /// <summary>A value this share of its size below zero is still taken for the solver's error.</summary>
    public const double Slack = 1e-6;

    private readonly Writer write;
    private readonly Dictionary<int, double> ramps = [];
    private readonly double[] clipped;
    private readonly double[] peaks;
    private TapeField field;
    private Switches? switches;
    private Thresholds thresholds;

    /// <param name="names">The variables, which are the tape's inputs.</param>
    /// <param name="laws">Rows that are conserved.</param>
    /// <param name="write">Writes the right-hand sides.</param>
    public TapeSystem(IReadOnlyList<string> names, SparseMatrix? laws, Writer write)
    {
        (Names, Laws, this.write, clipped) = (names, laws, write, new double[names.Count]);
        peaks = new double[names.Count];
        (field, thresholds, switches) = Compile();
    }

    public delegate Term[] Writer(TapeBuilder builder, IReadOnlyDictionary<int, double> ramps);

    public override IReadOnlyList<string> Names { get; }

    public override SparseMatrix? Laws { get; }

    public override Switches? Switches => switches;

    public override Thresholds Thresholds => thresholds;

    public override bool IsForced => this.field.ReadsTime;

    /// <summary>How far below zero each variable may be taken for zero, where the laws do not exist otherwise.</summary>
    /// <remarks>By default it is a share of the largest value at which a Jacobian was taken.</remarks>
    public Func<int, double>? Undershoot { get; init; }

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        // A held branch may not exist beyond its switch.
        if (field.Evaluate(time, state, slope, switches?.Held) || (switches is not null && field.Evaluate(time, state, slope, null)))
        {
            return true;
        }

        // A species that runs out under a law such as x^0.5 is overshot by a little. It may be a total less the rest.
        for (var i = 0; i < clipped.Length; i++)
        {
            clipped[i] = state[i] < 0 && -state[i] <= (Undershoot?.Invoke(i) ?? Slack * peaks[i]) ? 0 : state[i];
        }

        return field.Evaluate(time, clipped, slope, switches?.Held) || field.RepeatWithRootsOfZero(slope, switches?.Held, Slack);
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        Vectors.Raise(peaks, state[..peaks.Length]);
        return field.Jacobian(time, state, switches?.Held);
    }

    public override bool Soften(int index, double width)
    {
        ramps[index] = width;
        (field, thresholds, switches) = Compile();
        return true;
    }

    private (TapeField Field, Thresholds Thresholds, Switches? Switches) Compile()
    {
        var builder = new TapeBuilder(Names.Count);
        var outputs = write(builder, ramps);
        return (new(builder, outputs, Names.Count), Thresholds.Of(builder, outputs), Switches.Of(builder, outputs, ramps.Keys));
    }
}
