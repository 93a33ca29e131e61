using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// The events of one run, by the rules of SBML Level 3: which conditions hold, and which executions are pending. It
/// sees only the model's quantities, and so may pass from one system and integrator to the next.
/// </summary>
internal sealed class EventRun(EventCode code, Budget budget)
{
    // A state that is projected twice at one time differs by this share at most, which must not undo a crossing.
    private const double Noise = 1e-9;

    private TriggerWatch watch = new(code);
    private EndlessEvents endless = new(code);
    private bool[] holds = [.. code.Rules.Select(rule => !rule.FiresAtStart)];
    private long[] repeats = new long[code.Rules.Length];
    private double[] nextTimes = [.. code.Rules.Select(rule => TimeOf(rule, 0))];
    private List<Pending> pending = [];
    private ImmutableList<FiredEvent> fired = [];
    private (double Time, double[] Quantities)? seen;
    private ulong draws;

    // The end of the last instant at which something was due, and the next time at which something is.
    private double instantEnd = double.NegativeInfinity;
    private double nextDue;

    /// <summary>The executions so far, in their order.</summary>
    public IReadOnlyList<FiredEvent> Fired => fired;

    /// <summary>The end of the run, by which events that are too frequent are judged.</summary>
    public double End { get; set; }

    /// <summary>About how many bytes a copy holds.</summary>
    public long Bytes => 500 + (100L * holds.Length) + (8L * (pending.Count + (3 * code.Names.Count)));

    /// <summary>A run that goes on from the same point by itself.</summary>
    public EventRun Copy()
    {
        var copy = (EventRun)MemberwiseClone();
        (copy.watch, copy.endless) = (new(code), new(code));
        (copy.holds, copy.repeats, copy.nextTimes) = ([.. holds], [.. repeats], [.. nextTimes]);
        copy.pending = [.. pending];
        if (seen is var (time, quantities))
        {
            copy.seen = (time, [.. quantities]);
            copy.watch.Read(time, quantities);
        }

        return copy;
    }

    /// <summary>The first time up to the end at which, whatever the state, <see cref="Execute"/> is needed.</summary>
    public double? NextStop(double time, double end) =>
        watch.FirstChangeOfTime(time, Math.Min(end, nextDue)) ?? (nextDue <= end ? nextDue : null);

    /// <summary>The first time in a step at which the state makes <see cref="Execute"/> necessary.</summary>
    public double? FirstCrossing(double start, double end, Switches.Path quantities) =>
        watch.FirstChangeOfState(start, end, quantities);

    /// <summary>
    /// Triggers and executes all that is due at a time, and gives the new quantities, or null if nothing was executed.
    /// A run whose first time is after 0 starts with nothing triggered.
    /// </summary>
    /// <param name="time">No earlier than the last.</param>
    /// <param name="quantities">They are not changed.</param>
    /// <param name="settle">Makes the quantities consistent after each execution.</param>
    /// <exception cref="LimitException">The events never end, or give something that is no number.</exception>
    public double[]? Execute(double time, double[] quantities, Func<double, double[], double[]>? settle = null)
    {
        if (seen?.Time != time)
        {
            watch.Arrive(time, quantities);
        }

        if (seen is null && time > 0)
        {
            StartLate(time, quantities);
        }

        Observe(time, quantities);
        if (time > instantEnd && pending.Exists(one => one.Time <= time + Instants.Width(time)))
        {
            // What is due at 5 and what is triggered by time > 5 are simultaneous.
            instantEnd = time + Instants.Width(time);
            Observe(time, quantities);
        }

        var count = fired.Count;
        while (TakeNext(time, quantities) is { } next)
        {
            budget.Check();
            quantities = Assign(next, time, quantities);
            quantities = settle?.Invoke(time, quantities) ?? quantities;
            fired = fired.Add(new(time, code.Rules[next.Event].Label));
            endless.Check(next.Event, fired, End);
            Observe(time, quantities);
        }

        var review = watch.MeetsEquality ? time + (2 * Instants.Width(time)) : double.PositiveInfinity;
        nextDue = pending.Select(one => one.Time).Append(nextTimes.Min()).Append(review).Min();
        return fired.Count > count ? quantities : null;
    }

    private static double TimeOf(EventRule rule, long repeat) =>
        rule.Times is var (from, period, until)
        && Instants.Rounded(repeat == 0 ? from : from + (repeat * period)) is var time
        && time <= Instants.Rounded(until)
            ? time
            : double.PositiveInfinity;

    private void StartLate(double time, double[] quantities)
    {
        var truths = watch.Read(time, quantities);
        foreach (var (i, rule) in code.Rules.Index())
        {
            holds[i] = truths[i] != 0;
            repeats[i] = rule.Times is var (from, period, _) ? (long)Math.Max(0, (time - from) / period) : 0;
            while ((nextTimes[i] = TimeOf(rule, repeats[i])) <= time)
            {
                repeats[i]++;
            }
        }
    }

    /// <summary>Triggers the events whose conditions have turned true, and cancels those that do not persist.</summary>
    private void Observe(double time, double[] quantities)
    {
        var steady =
            seen is var (last, earlier) && last == time
                ?
                [
                    .. quantities.Zip(
                        earlier,
                        (now, then) => Math.Abs(now - then) <= Noise * Math.Abs(then) ? then : now
                    ),
                ]
                : quantities.ToArray();
        seen = (time, steady);
        var later = time < instantEnd ? watch.Read(instantEnd, steady) : null;
        var truths = watch.Read(time, steady);
        for (var i = 0; i < holds.Length; i++)
        {
            var isTrue = truths[i] != 0 || later?[i] is not (null or 0);
            if (nextTimes[i] <= Math.Max(time, instantEnd))
            {
                nextTimes[i] = Math.Max(TimeOf(code.Rules[i], ++repeats[i]), time + (2 * Instants.Width(time)));
                Trigger(i, time, quantities);
            }
            else if (isTrue && !holds[i])
            {
                Trigger(i, time, quantities);
            }
            else if (!isTrue && holds[i] && !code.Rules[i].IsPersistent)
            {
                Cancel(i);
            }

            holds[i] = isTrue;
        }
    }

    private void Cancel(int index) => pending.RemoveAll(one => one.Event == index);

    private void Trigger(int index, double time, double[] quantities)
    {
        var rule = code.Rules[index];
        var delay = rule.Delay?.Evaluate(time, quantities)[0] ?? 0;
        pending.Add(
            delay >= 0
                ? new(
                    index,
                    delay == 0 ? time : Instants.Rounded(time + delay),
                    rule.UsesTriggerValues ? rule.Values.Evaluate(time, quantities) : null
                )
                : throw Failure(time, $"the delay of the event '{rule.Label}' is {Figures.Short(delay)}")
        );
    }

    /// <summary>
    /// The execution that is due with the highest priority, by lot among equals. Those without a priority come last, in
    /// the order in which they were triggered.
    /// </summary>
    private Pending? TakeNext(double time, double[] quantities)
    {
        var (chosen, highest, ties) = (-1, (double?)null, 0UL);
        for (var k = 0; k < pending.Count; k++)
        {
            if (pending[k].Time > Math.Max(time, instantEnd))
            {
                continue;
            }

            var rule = code.Rules[pending[k].Event];
            var priority = rule.Priority?.Evaluate(time, quantities)[0];
            if (priority is double.NaN)
            {
                throw Failure(time, $"the priority of the event '{rule.Label}' is not a number");
            }

            if (chosen < 0 || priority > highest || (priority is not null && highest is null))
            {
                (chosen, highest, ties) = (k, priority, 1);
            }
            else if (priority is not null && priority == highest && SplitMix.At(draws++) % ++ties == 0)
            {
                chosen = k;
            }
        }

        if (chosen < 0)
        {
            return null;
        }

        var next = pending[chosen];
        pending.RemoveAt(chosen);
        return next;
    }

    private double[] Assign(Pending next, double time, double[] quantities)
    {
        var rule = code.Rules[next.Event];
        var (values, sizes) = (
            next.Values ?? rule.Values.Evaluate(time, quantities),
            rule.Sizes.Evaluate(time, quantities)
        );
        double[] assigned = [.. quantities];
        foreach (var (k, target) in rule.Targets.Index())
        {
            seen!.Value.Quantities[target] = assigned[target] = values[k] * sizes[k];
            if (!double.IsFinite(assigned[target]))
            {
                var value = Figures.Short(assigned[target]);
                throw Failure(time, $"the event '{rule.Label}' would set {code.Names[target]} to {value}");
            }
        }

        return assigned;
    }

    private LimitException Failure(double time, string cause) =>
        new($"at time {Figures.Precise(time)}{code.TimeSuffix}, {cause}", "Correct that formula of the event.");

    private sealed record Pending(int Event, double Time, double[]? Values);
}
