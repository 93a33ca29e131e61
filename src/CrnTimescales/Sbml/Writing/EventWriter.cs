using System.Xml;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Writing;

internal sealed class EventWriter(XmlWriter xml, SbmlIds ids, MathWriter math)
{
    public void Write(Event one)
    {
        using var element = xml.Open(
            "event",
            ("id", ids.Of(one)),
            ("name", ids.Of(one) == one.Label ? null : one.Label),
            ("useValuesFromTriggerTime", XmlConvert.ToString(one.UsesTriggerValues))
        );
        using (
            xml.Open(
                "trigger",
                ("initialValue", XmlConvert.ToString(!one.FiresAtStart)),
                ("persistent", XmlConvert.ToString(one.IsPersistent))
            )
        )
        {
            math.WriteCondition(one.Trigger);
        }

        Write("delay", one.Delay);
        Write("priority", one.Priority);
        xml.List(
            "listOfEventAssignments",
            one.Assignments,
            set => Write("eventAssignment", set.Result, ids[set.Target])
        );
    }

    private void Write(string tag, Expr? formula, string? variable = null)
    {
        if (formula is not null)
        {
            using var element = xml.Open(tag, ("variable", variable));
            math.Write(formula);
        }
    }
}
