using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics;

/// <summary>The first jumps of a model's pilot run, and the flow without events that follows one.</summary>
internal static class EventCourse
{
    /// <summary>With more jumps than this, the events are taken to go on for ever.</summary>
    public const int MostJumps = 24;

    private const int Decades = 16;
    private const int Digits = 5;

    // A start from which no species moves by this share before the first jump is at rest.
    private const double Still = 0.02;

    /// <summary>All of them, or more than <see cref="MostJumps"/>.</summary>
    public static IReadOnlyList<EventJump> Jumps(NumericModel model)
    {
        var run = model.Pilot;
        foreach (var time in SampleTimes.Round(Math.Pow(10, SampleTimes.Decade(run.FirstRate))).Take(3 * Decades))
        {
            if (!run.Reaches(time) || run.Jumps.Count > MostJumps)
            {
                break;
            }
        }

        return [.. run.Jumps];
    }

    /// <summary>
    /// The flow that an analysis describes. It starts where the run has given most of the events' targets a value, so
    /// that what is 0 until a dose does not pass for absent.
    /// </summary>
    public static Network Between(Network network, Budget budget)
    {
        if (network.Events.IsEmpty)
        {
            return network;
        }

        var targets = network.EventTargets();
        var changed = network
            .ConservationLaws(budget)
            .Where(law => network.EventsChanging(law).Any())
            .Select(law => law.Weights.Support is [var only] ? network.Species[only].Name : law.Name);
        var interlude = new Interlude([.. network.Events.Select(one => one.Label)], [.. changed])
        {
            HasValues = NumericModel.HasValues(network),
        };
        if (!interlude.HasValues)
        {
            // Initial values then serve only to choose a branch, and would say that such a target is absent.
            var mislead = network.Species.Any(one =>
                targets.Contains(one.Name) && one.Initial is null or { IsZero: true }
            );
            var species = network.Species.Select(one => mislead ? one with { Initial = null } : one);
            return (network with { Species = [.. species] }).BetweenEvents() with { Interlude = interlude };
        }

        var model = new NumericModel(network, budget);
        var isTimed = network.BetweenEvents().AllExpressions().Nodes().Contains(Expr.Time);
        var jumps = Outcome.Of(() => Jumps(model)).Or([]).Where(jump => !isTimed || jump.Time == 0).ToList();
        int Given(IReadOnlyList<double> state) => targets.Count(name => state[model.IndexOf(name)] != 0);
        var best = jumps.MaxBy(jump => Given(jump.After));
        var moves = best is not null && model.Initial.Zip(jumps[0].Before).Any(pair => Differ(pair.First, pair.Second));
        return best is null || (moves && Given(model.Initial) >= Given(best.After))
            ? network.BetweenEvents() with
            {
                Interlude = interlude,
            }
            : After(model, best) with
            {
                Interlude = interlude with { Jump = best.Time },
            };
    }

    /// <summary>The network without events that starts from a jump. A formula's time then counts from there.</summary>
    public static Network After(NumericModel model, EventJump jump)
    {
        static Expr Rounded(double value) => Rational.Parse(Figures.Write(value, Digits));

        // A parameter that is written in initial values keeps the value that it had.
        Expr? Kept(Expr? value) =>
            value is not null
            && model.RestsOn(value, model.Names.ToHashSet())
            && value.Symbols().All(model.HasValue)
            && model.ValueOf(value) is var number
            && double.IsFinite(number)
                ? Rational.FromDouble(number)
                : value;
        var (network, state) = (model.Network, model.Pilot.At(jump.Time));
        return (
            network with
            {
                Species = [.. network.Species.Select((one, i) => one with { Initial = Rounded(state[i]) })],
                Parameters = [.. network.Parameters.Select(one => one with { Value = Kept(one.Value) })],
            }
        ).BetweenEvents();
    }

    /// <summary>
    /// The network for a run that is so many times longer, with its events' times and delays as much later. An event
    /// that is written in eps follows it by itself.
    /// </summary>
    public static Network Slowed(Network network, Rational factor)
    {
        var definitions = network.ExpandedDefinitions();
        Expr Later(Expr formula) =>
            formula.Substitute(definitions) is var written && written.Nodes().Contains(Expr.Time)
                ? written.Replace(leaf => leaf.Kind == ExprKind.Time ? leaf / factor : null)
                : formula;
        bool Follows(Expr formula) => formula.Substitute(definitions).Nodes().Contains(Expr.Eps);
        Event Slow(Event one) =>
            one.Map(formula => Follows(formula) ? formula : Later(formula)) with
            {
                Trigger =
                    Follows(one.Trigger) ? one.Trigger
                    : one.Schedule is var (period, from, until)
                        ? new Schedule(factor * period, factor * from, until is null ? null : factor * until).Trigger
                    : one.At is { } at ? Schedule.Since(factor * at)
                    : Later(one.Trigger),
                Delay = one.Delay is { } delay && !Follows(delay) ? factor * Later(delay) : one.Delay,
            };
        return network with { Events = [.. network.Events.Select(Slow)] };
    }

    private static bool Differ(double a, double b) => Math.Abs(a - b) > Still * Math.Max(Math.Abs(a), Math.Abs(b));
}
