using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Writing;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Phrases;

internal static class EventPhrases
{
    private const int MostEvents = 8;
    private const int MostTimes = 4;

    public static Table Listed(Network network)
    {
        var lines = new EventLines(formula =>
            (formula.IsNumber ? Decimals.Exact(formula.Value) : null) ?? $"{formula}"
        );
        return Table.Of(
            ["Label", "Time", "Sets"],
            network.Events.Select(one => new Prose[] { new StepName(one.Label), lines.Head(one), lines.Body(one) })
        );
    }

    /// <summary>Which of the totals are conserved only between events, or null if none is.</summary>
    public static Paragraph? ChangedTotals(Network network, IEnumerable<ConservationLaw> laws) =>
        laws.Where(law => network.EventsChanging(law).Any()).Select(law => law.Name).ToList() is [_, ..] changed
            ? Paragraph.Of(
                $"{Prose.Symbols(changed)} {English.Agree(changed.Count, "is", "are")} conserved only between events."
            )
            : null;

    /// <summary>A clause for each event of a run that fired, and one for those that did not. The times are by label.</summary>
    public static IEnumerable<string> OfRun(Network network, ILookup<string, double> times)
    {
        foreach (var all in times.Take(MostEvents))
        {
            var (count, last) = (all.Count(), Figures.Precise(all.Last()) + network.TimeSuffix());
            var earlier = string.Join(", ", all.Take(Math.Min(count, MostTimes) - 1).Select(Figures.Precise));
            yield return $"the event '{all.Key}' fired "
                + (
                    count == 1
                        ? $"at time {last}"
                        : $"{Figures.Count(count)} times: at {earlier}{(count > MostTimes ? ", …" : "")} and {last}"
                );
        }

        if (times.Count > MostEvents)
        {
            yield return $"{English.InDigits(times.Count - MostEvents, "more event")} fired";
        }

        if (network.Events.Select(one => one.Label).Where(label => !times.Contains(label)).ToList() is [_, ..] idle)
        {
            var named = string.Join(", ", idle.Take(MostEvents).Select(label => $"'{label}'"));
            var more = idle.Count > MostEvents ? $" and {Figures.Count(idle.Count - MostEvents)} more" : "";
            yield return $"the {English.Agree(idle.Count, "event")} {named}{more} did not fire";
        }
    }
}
