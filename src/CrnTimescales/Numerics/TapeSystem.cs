using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Linear;

namespace CrnTimescales.Numerics;

/// <summary>A system whose right-hand sides are on a tape, with their exact sparse Jacobian.</summary>
internal sealed class TapeSystem : OdeSystem
{
    private readonly Writer write;
    private readonly Dictionary<int, double> ramps = [];
    private readonly double[] clipped;
    private TapeField field;
    private Switches? switches;

    /// <param name="names">The variables, which are the tape's inputs.</param>
    /// <param name="laws">Rows that are conserved.</param>
    /// <param name="write">Writes the right-hand sides.</param>
    public TapeSystem(IReadOnlyList<string> names, SparseMatrix? laws, Writer write)
    {
        (Names, Laws, this.write, clipped) = (names, laws, write, new double[names.Count]);
        (field, switches) = Compile();
    }

    public delegate Term[] Writer(TapeBuilder builder, IReadOnlyDictionary<int, double> ramps);

    public override IReadOnlyList<string> Names { get; }

    public override SparseMatrix? Laws { get; }

    public override Switches? Switches => switches;

    public override bool IsForced => this.field.ReadsTime;

    /// <summary>How far below zero each variable may be taken for zero, where the laws do not exist otherwise.</summary>
    public Func<int, double> Undershoot { get; init; } = _ => 0;

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        // A held branch may not exist beyond its switch.
        if (field.Evaluate(time, state, slope, switches?.Held) || (switches is not null && field.Evaluate(time, state, slope, null)))
        {
            return true;
        }

        // A species that runs out under a law such as x^0.5 is overshot by a little.
        for (var i = 0; i < clipped.Length; i++)
        {
            clipped[i] = state[i] < 0 && -state[i] <= Undershoot(i) ? 0 : state[i];
        }

        return field.Evaluate(time, clipped, slope, switches?.Held);
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state) => field.Jacobian(time, state, switches?.Held);

    public override bool Soften(int index, double width)
    {
        ramps[index] = width;
        (field, switches) = Compile();
        return true;
    }

    private (TapeField Field, Switches? Switches) Compile()
    {
        var builder = new TapeBuilder(Names.Count);
        var outputs = write(builder, ramps);
        return (new(builder, outputs, Names.Count), Switches.Of(builder, outputs, ramps.Keys));
    }
}
