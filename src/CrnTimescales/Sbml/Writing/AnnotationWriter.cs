using System.Globalization;
using System.Xml;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Writing;

/// <summary>Writes what SBML has no place for. A simulator can ignore all of it.</summary>
internal static class AnnotationWriter
{
    public static void Write(Network network, SbmlIds ids, XmlWriter xml)
    {
        using var annotation = xml.Open("annotation");
        using var root = xml.OpenIn(
            SbmlVocabulary.Annotation,
            "network",
            ("eps", ids.Eps),
            ("source", network.Descriptions.Source is { IsForeign: true } ? "sbml" : null),
            ("concentrationUnit", network.Units?.Concentration.Name),
            ("timeUnit", network.Units?.Time.Name)
        );
        var quantities = network.QuantitiesToWrite();
        var scales = network
            .Species.Select(one => (one.Name, one.DeclaredScale))
            .Concat(network.Parameters.Select(one => (one.Name, one.DeclaredScale)))
            .Where(one => one.DeclaredScale != 0)
            .ToDictionary(one => one.Name, one => Text(one.DeclaredScale));
        var positive = network.Species.Where(one => one.IsDeclaredPositive).Select(one => one.Name).ToHashSet();
        foreach (var name in ids.Names)
        {
            xml.Leaf(
                "symbol",
                ("id", ids[name]),
                ("name", ids.NameOf(name)),
                ("small", scales.GetValueOrDefault(name)),
                ("intermediate", network.Intermediates.Contains(name) ? "true" : null),
                ("positive", positive.Contains(name) ? "true" : null),
                ("idle", ids.Placement.IsIdle(name) ? "true" : null),
                ("unit", quantities.GetValueOrDefault(name)?.Unit)
            );
        }

        foreach (var renamed in network.Events.Where(one => ids.Of(one) != one.Label))
        {
            xml.Leaf("symbol", ("id", ids.Of(renamed)), ("name", renamed.Label));
        }

        foreach (var (id, _) in ids.Compartments.Values.Where(compartment => compartment.IsGenerated))
        {
            xml.Leaf("compartment", ("id", id));
        }

        foreach (var (id, _) in ids.Yields.Values)
        {
            xml.Leaf("yield", ("id", id));
        }

        foreach (var reaction in network.Reactions)
        {
            xml.Leaf(
                "reaction",
                ("id", ids.Of(reaction)),
                ("name", reaction.Label == ids.Of(reaction) ? null : reaction.Label),
                ("order", Text(reaction.Forward.Order)),
                ("massAction", reaction.Forward.IsMassAction ? "true" : null),
                ("backwardOrder", reaction.Backward is { } backward ? Text(backward.Order) : null),
                ("backwardMassAction", reaction.Backward is { IsMassAction: true } ? "true" : null)
            );
        }

        var math = new MathWriter(xml, ids, isVersion1: false);
        foreach (var chart in network.Charts)
        {
            using var element = xml.Open("chart", ("level", Text(chart.Level)));
            foreach (var (name, value) in chart.Assignments)
            {
                using var assignment = xml.Open("assignment", ("id", ids[name]));
                math.Write(value);
            }
        }
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
