using CrnTimescales.Expressions.Tapes;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// The comparisons and floors of a system. They are held fixed within a step, so that the solver sees smooth equations.
/// </summary>
internal sealed class Switches
{
    private const int Samples = 8;
    private const int DeepestSampling = 3;
    private const int MostBisections = 80;

    // For each switch, its value and then the quantity that it tests.
    private readonly Tape tape;
    private readonly double[] registers;
    private readonly double[] readings;
    private readonly Operation[] operations;
    private readonly bool[] readsState;
    private readonly bool[] ignored;
    private readonly double[] reach;

    private Switches(TapeBuilder builder, IEnumerable<int> ramped)
    {
        var all = builder.Switches;
        tape = builder.Build([
            .. all.SelectMany(jump =>
                new[]
                {
                    builder.Emit(jump),
                    jump.Operation == Operation.Floor ? new(1, jump.A) : builder.Sum(new(1, jump.A), new(-1, jump.B)),
                }
            ),
        ]);
        (registers, readings, Held, reach) = (
            tape.NewRegisters(),
            new double[2 * all.Count],
            new double[all.Count],
            new double[all.Count]
        );
        operations = [.. all.Select(jump => jump.Operation)];
        readsState = [.. all.Select(jump => builder.ReadsInputs(jump.A) || builder.ReadsInputs(jump.B))];
        ignored = [.. Enumerable.Range(0, all.Count).Select(ramped.Contains)];
    }

    private Switches(Switches other, double[] parameters)
    {
        (tape, operations, readsState, ignored) = (
            other.tape.At(parameters),
            other.operations,
            other.readsState,
            other.ignored
        );
        var count = operations.Length;
        (registers, readings, Held, reach) = (
            tape.NewRegisters(),
            new double[2 * count],
            new double[count],
            new double[count]
        );
    }

    public delegate ReadOnlySpan<double> Path(double time);

    public double[] Held { get; }

    public bool ReadState => readsState.Contains(true);

    public bool ReadTimeAlone => readsState.Contains(false);

    public bool HasEqualities => operations.Contains(Operation.Equal);

    public int InputCount => tape.InputCount;

    /// <summary>The switch that the last search found changed first, or -1.</summary>
    public int Changed { get; private set; } = -1;

    /// <summary>The switches of everything on a tape, or null if there are none.</summary>
    public static Switches? Of(TapeBuilder builder, IEnumerable<TapeValue> outputs, IEnumerable<int>? ramped = null)
    {
        TurningPoints.AddSwitches(builder, outputs);
        return builder.Switches.Count > 0 ? new(builder, ramped ?? []) : null;
    }

    /// <summary>The same code at these parameters, with working space of its own.</summary>
    public Switches At(double[] parameters) => new(this, parameters);

    /// <summary>
    /// The largest size so far of the quantity that an inequality tests, or null for another kind of switch.
    /// </summary>
    public double? Reach(int index) =>
        operations[index] is Operation.Less or Operation.LessOrEqual ? reach[index] : null;

    public bool IsEquality(int index) => operations[index] == Operation.Equal;

    /// <summary>The quantity that each switch tests at a point, with the switches within it as they are held.</summary>
    public double[] Tested(double time, ReadOnlySpan<double> inputs)
    {
        tape.Evaluate(time, inputs, readings, registers, Held);
        return [.. readings.Where((_, i) => i % 2 == 1)];
    }

    public void Hold(double time, ReadOnlySpan<double> inputs)
    {
        tape.Evaluate(time, inputs, readings, registers);
        for (var i = 0; i < Held.Length; i++)
        {
            Held[i] = readings[2 * i];
        }
    }

    /// <summary>
    /// The first time after the start at which a switch no longer has its held value, among those that read the state
    /// or those that do not.
    /// </summary>
    public double? FirstChange(double start, double end, Path path, bool ofState, int depth = 0)
    {
        // Uneven samples cannot keep time with a periodic forcing.
        var (times, tested, count, changed) = (new double[Samples + 1], new double[Samples + 1][], 0, false);
        for (; count <= Samples && !changed; count++)
        {
            times[count] =
                count == Samples ? end : start + ((end - start) * (count + (0.3 * Math.Sin(count * count))) / Samples);
            changed = HasChanged(times[count], path, ofState) && count > 0;
            tested[count] = [.. readings];
        }

        if (
            depth < DeepestSampling
            && Enumerable.Range(0, Held.Length).Any(i => Watches(i, ofState) && MayHide(i, tested, count))
        )
        {
            for (var k = 1; k < count; k++)
            {
                if (FirstChange(times[k - 1], times[k], path, ofState, depth + 1) is { } found)
                {
                    return found;
                }
            }
        }

        if (!changed)
        {
            return null;
        }

        var (before, after) = (times[count - 2], times[count - 1]);
        for (
            var k = 0;
            k < MostBisections && before + ((after - before) / 2) is var middle && middle > before && middle < after;
            k++
        )
        {
            (before, after) = HasChanged(middle, path, ofState) ? (before, middle) : (middle, after);
        }

        HasChanged(after, path, ofState);
        return after;
    }

    /// <summary>Whether one of those switches does not have its held value at a time.</summary>
    public bool HasChanged(double time, Path path, bool ofState)
    {
        tape.Evaluate(time, path(time), readings, registers, Held);
        Changed = -1;
        for (var i = Held.Length - 1; i >= 0; i--)
        {
            reach[i] =
                Math.Abs(readings[(2 * i) + 1]) > reach[i] && Watches(i, ofState)
                    ? Math.Abs(readings[(2 * i) + 1])
                    : reach[i];
            Changed = Watches(i, ofState) && !readings[2 * i].Equals(Held[i]) ? i : Changed;
        }

        return Changed >= 0;
    }

    private bool Watches(int index, bool ofState) => !ignored[index] && readsState[index] == ofState;

    /// <summary>
    /// Whether a tested quantity turns round between the samples, near enough to its threshold to have crossed it and
    /// come back.
    /// </summary>
    private bool MayHide(int index, double[][] tested, int count)
    {
        for (var (k, at) = (1, (2 * index) + 1); k < count - 1; k++)
        {
            var (before, here, after) = (tested[k - 1][at], tested[k][at], tested[k + 1][at]);
            var distance = Math.Abs(operations[index] == Operation.Floor ? here - Math.Round(here) : here);
            if (
                (here - before) * (after - here) < 0
                && 4 * Math.Max(Math.Abs(here - before), Math.Abs(after - here)) > distance
            )
            {
                return true;
            }
        }

        return false;
    }
}
