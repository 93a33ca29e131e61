using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Composition;

/// <summary>The elements of the comp package.</summary>
internal static class CompElements
{
    public static bool IsComp(this XElement element) => SbmlPackages.Is(element.Name.Namespace, "comp");

    public static IEnumerable<XElement> Comp(this XElement owner, string tag) =>
        owner.Elements().Where(child => child.Tag == tag && child.IsComp());

    public static IEnumerable<XElement> Comp(this XElement owner, string list, string tag) =>
        owner.Comp(list).SelectMany(members => members.Comp(tag));

    public static IEnumerable<XElement> Submodels(this XElement model) => model.Comp("listOfSubmodels", "submodel");

    public static string Required(this XElement element, string attribute, DiagnosticLog log) =>
        element.Given(attribute) ?? throw log.Fatal(element, SbmlProblems.Missing(element.Tag, attribute));

    /// <summary>Refuses a misspelt element, which would otherwise drop a submodel or a replacement silently.</summary>
    public static void CheckPlaces(XElement root, DiagnosticLog log)
    {
        foreach (var element in SbmlPackages.Content(root).Skip(1).Where(IsComp))
        {
            var parent = element.Parent!.Tag;
            var fits = element.Tag switch
            {
                "listOfModelDefinitions" or "listOfExternalModelDefinitions" => parent == "sbml",
                "listOfSubmodels" or "listOfPorts" => parent is "model" or "modelDefinition",
                "listOfDeletions" => parent == "submodel",
                "listOfReplacedElements" or "replacedBy" or "sBaseRef" or "sbaseRef" => true,
                var tag => parent.Equals($"listOf{tag}s", StringComparison.OrdinalIgnoreCase),
            };
            if (!fits)
            {
                log.Add(element, SbmlProblems.Unexpected(element.Tag, parent));
            }
        }
    }
}
