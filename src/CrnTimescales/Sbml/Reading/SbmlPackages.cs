using System.Xml.Linq;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Refuses the packages that change a document's equations, if it both uses and requires them.</summary>
internal static class SbmlPackages
{
    private const string Level3 = "http://www.sbml.org/sbml/level3/";
    private const string Distributions = SbmlVocabulary.Symbols + "distrib/";

    /// <summary>A package's namespace ends in its name and its version.</summary>
    public static string NameOf(string space) => space.Split('/') is [.., var name, _] ? name : space;

    public static bool Is(XNamespace space, string package) =>
        space.NamespaceName.StartsWith(Level3, StringComparison.Ordinal) && NameOf(space.NamespaceName) == package;

    /// <summary>An element and all below it, without what notes and annotations hold.</summary>
    public static List<XElement> Content(XElement top)
    {
        var (all, pending) = (new List<XElement>(), new Stack<XElement>([top]));
        while (pending.TryPop(out var element))
        {
            all.Add(element);
            foreach (
                var child in element.Elements().Where(child => child.Tag is not ("notes" or "annotation")).Reverse()
            )
            {
                pending.Push(child);
            }
        }

        return all;
    }

    public static void Check(XElement root, DiagnosticLog log)
    {
        if (root.Given("level") != "3")
        {
            return;
        }

        var required = root.Attributes()
            .Where(flag => flag.Name.LocalName == "required" && flag.Value.Trim() is "true" or "1")
            .Select(flag => flag.Name.Namespace)
            .ToHashSet();
        var seen = new HashSet<XNamespace> { XNamespace.None, root.Name.Namespace };
        foreach (var element in Content(root).Skip(1))
        {
            foreach (var name in element.Attributes().Select(attribute => attribute.Name).Prepend(element.Name))
            {
                if (seen.Add(name.Namespace) && ChangesEquations(name.Namespace, required))
                {
                    var package = NameOf(name.NamespaceName);
                    log.Add(
                        element,
                        required.Contains(name.Namespace)
                            ? SbmlProblems.Package(package)
                            : SbmlProblems.PackageNotRequired(package)
                    );
                }
            }

            // The drafts of distrib drew by an element, and the package draws by a symbol.
            if (
                element.Tag == "drawFromDistribution"
                || element.Given("definitionURL")?.StartsWith(Distributions, StringComparison.Ordinal) == true
            )
            {
                log.Add(element, SbmlProblems.Package("distrib"));
            }
        }
    }

    private static bool ChangesEquations(XNamespace space, HashSet<XNamespace> required) =>
        NameOf(space.NamespaceName) switch
        {
            "comp" or "l3v2extendedmath" or "distrib" or "fbc" or "groups" or "layout" or "render" or "req" => false,
            "arrays" or "dyn" or "multi" or "qual" or "spatial" => true,
            _ => required.Contains(space),
        };
}
