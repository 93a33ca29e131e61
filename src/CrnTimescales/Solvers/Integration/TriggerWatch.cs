namespace CrnTimescales.Solvers.Integration;

/// <summary>Finds when the events' conditions may change, and says which hold at an instant.</summary>
internal sealed class TriggerWatch(EventCode code)
{
    // The first step after a crossing is also looked at after 1/8, 1/64, … of its length.
    private const int EarlyLooks = 12;

    private readonly Switches? switches = code.Switches?.At([]);
    private readonly double[] registers = code.Triggers.NewRegisters();

    // The equalities that are met within this instant, each with the difference that rounding leaves.
    private readonly Dictionary<int, double> met = [];
    private double[]? justBefore;
    private bool hasCrossed;

    /// <summary>Whether an equality is taken to hold, and so must be looked at again after this instant.</summary>
    public bool MeetsEquality => met.Count > 0;

    /// <summary>The first time in a stretch at which a comparison of time alone changes.</summary>
    public double? FirstChangeOfTime(double start, double end)
    {
        var unread = switches is { ReadTimeAlone: true } ? new double[switches.InputCount] : null;
        return unread is null ? null : switches!.FirstChange(start, end, _ => unread, ofState: false);
    }

    /// <summary>The same for the comparisons that read the quantities, along a step.</summary>
    public double? FirstChangeOfState(double start, double end, Switches.Path path)
    {
        if (switches is not { ReadState: true })
        {
            return null;
        }

        // An event may turn the solution straight back through the threshold that it has crossed, as in a bounce.
        var looks = hasCrossed && !switches.HasChanged(start, path, ofState: true) ? EarlyLooks : 0;
        for (; looks > 0; looks--)
        {
            if (start + Math.ScaleB(end - start, -3 * looks) is var early && switches.HasChanged(early, path, true))
            {
                end = early;
                break;
            }
        }

        var change = switches.FirstChange(start, end, path, ofState: true);
        (hasCrossed, justBefore) = change is { } time ? (true, path(Math.BitDecrement(time)).ToArray()) : (false, null);
        return change;
    }

    /// <summary>Begins an instant. An equality holds in it if its two sides pass each other there.</summary>
    public void Arrive(double time, double[] quantities)
    {
        met.Clear();
        if (switches is not { HasEqualities: true })
        {
            return;
        }

        switches.Hold(time, quantities);
        var (here, width) = (switches.Tested(time, quantities), Instants.Width(time));
        double[][] near =
        [
            switches.Tested(time - width, quantities),
            switches.Tested(time + width, quantities),
            switches.Tested(time, justBefore ?? quantities),
        ];
        justBefore = null;
        foreach (var i in Enumerable.Range(0, here.Length).Where(switches.IsEquality))
        {
            if (here[i] != 0 && Array.Exists(near, other => here[i] > 0 ? other[i] <= 0 : other[i] >= 0))
            {
                met[i] = near.Max(other => Math.Max(Math.Abs(other[i]), Math.Abs(here[i])));
            }
        }
    }

    /// <summary>Each condition's truth. Later changes are sought from the point that was read last.</summary>
    public double[] Read(double time, double[] quantities)
    {
        switches?.Hold(time, quantities);
        var held = switches?.Held;
        if (MeetsEquality)
        {
            var tested = switches!.Tested(time, quantities);
            held = [.. held!.Select((value, i) => Math.Abs(tested[i]) <= met.GetValueOrDefault(i, -1) ? 1 : value)];
        }

        var truths = new double[code.Rules.Length];
        code.Triggers.Evaluate(time, quantities, truths, registers, held);
        return truths;
    }
}
