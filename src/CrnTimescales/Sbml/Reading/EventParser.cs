using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// Reads events, whose targets are still SBML's ids. An attribute that is left out has the meaning of Level 2.
/// </summary>
/// <param name="math">The formula of an element, or null if it has none.</param>
/// <param name="variable">What an assignment sets, or null after an error.</param>
/// <param name="log">For the errors.</param>
internal sealed class EventParser(Func<XElement?, Expr?> math, Func<XElement, Quantity?> variable, DiagnosticLog log)
{
    public ImmutableArray<Event> Parse(XElement model)
    {
        var elements = model.List("listOfEvents").ToList();
        var ids = new HashSet<string>();
        foreach (var element in elements.Where(element => element.Given("id") is { } id && !ids.Add(id)))
        {
            log.Add(element, SbmlProblems.Duplicate(element.Given("id")!));
        }

        var labels = new FreshNames(ids);
        string Label(XElement element, int place) =>
            element.Given("id") is null ? labels.Take(Event.DefaultLabel(place)) : element.Id("id", log);
        return [.. elements.Select((element, place) => Read(element, Label(element, place))).OfType<Event>()];
    }

    private Event? Read(XElement element, string label)
    {
        // Level 3 Version 2 lets any formula be missing. Without a trigger, nothing ever happens.
        var trigger = element.Child("trigger");
        return math(trigger) is not { } condition
            ? null
            : new(label, condition, [.. Assignments(element)])
            {
                Delay = math(element.Child("delay")),
                Priority = math(element.Child("priority")),
                IsPersistent = trigger!.Flag("persistent", log, otherwise: true),
                FiresAtStart = !trigger!.Flag("initialValue", log, otherwise: true),
                UsesTriggerValues = element.Flag("useValuesFromTriggerTime", log, otherwise: true),
            };
    }

    private IEnumerable<EventAssignment> Assignments(XElement element)
    {
        var targets = new HashSet<Quantity>();
        foreach (var assignment in element.List("listOfEventAssignments"))
        {
            if (variable(assignment) is not { } target || math(assignment) is not { } value)
            {
                continue;
            }

            if (target.AssignmentRule is not null || !targets.Add(target))
            {
                log.Add(assignment, SbmlProblems.SetTwice(target.Id));
            }

            target.IsUsed = target.IsSetByEvent = true;
            yield return new(target.Id, value);
        }
    }
}
