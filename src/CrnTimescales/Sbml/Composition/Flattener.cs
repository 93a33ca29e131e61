using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Files;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Composition;

/// <summary>
/// Writes the submodels of the comp package out into the main model. It works on the XML, so the rest of the reader
/// sees SBML core, in which each element still knows its place in its file.
/// </summary>
internal static class Flattener
{
    /// <exception cref="InputException">A reference leads nowhere, or the hierarchy is a cycle or too large.</exception>
    public static void Flatten(XElement root, InputFile file, DiagnosticLog log)
    {
        if (
            root.Given("level") != "3"
            || root.Core().FirstOrDefault(child => child.Tag == "model") is not { } model
            || !SbmlPackages.Content(model).Exists(CompElements.IsComp)
        )
        {
            return;
        }

        var main = new ModelInstance(model, new(model, file, log), log);
        log.ThrowIfErrors();

        var names = new FlatNames(main);
        var replacements = new Replacements(main, names, log);
        var rewriter = new InstanceRewriter(names, replacements, log);
        var instances = main.All.Where(instance => !replacements.IsRemoved(instance)).ToList();
        instances.ForEach(rewriter.Rewrite);

        var shared = instances
            .SelectMany(instance => instance.Elements)
            .Where(element =>
                ModelInstance.IsLocal(element) && names.Of(element) is not null && !replacements.IsRemoved(element)
            )
            .ToHashSet();
        foreach (var instance in instances)
        {
            Prune(instance, element => element.IsComp() || replacements.IsRemoved(element) || shared.Contains(element));
        }

        foreach (var parameter in shared)
        {
            parameter.Name = model.Name.Namespace + "parameter";
            parameter.SetAttributeValue("constant", "true");
            ListIn(model, "listOfParameters").Add(parameter);
        }

        instances[1..].ForEach(instance => Merge(instance, model));
    }

    // Removing nodes one at a time takes a time that grows as the square of their number.
    private static void Prune(ModelInstance instance, Func<XElement, bool> isDropped)
    {
        foreach (var parent in instance.Elements.Where(element => element.Elements().Any(isDropped)))
        {
            parent.ReplaceNodes(parent.Nodes().Where(node => node is not XElement child || !isDropped(child)));
        }
    }

    private static void Merge(ModelInstance instance, XElement model)
    {
        foreach (var species in instance.Model.List("listOfSpecies"))
        {
            Inherit(species, "conversionFactor", instance);
            Inherit(species, "substanceUnits", instance);
        }

        foreach (var list in instance.Model.Core())
        {
            var members = list.Core().ToList();
            list.RemoveNodes();
            ListIn(model, list.Tag, list).Add(members);
        }
    }

    /// <summary>A submodel's defaults would be lost with its model element.</summary>
    private static void Inherit(XElement species, string attribute, ModelInstance instance)
    {
        for (var from = instance; from.Parent is not null && species.Given(attribute) is null; from = from.Parent)
        {
            species.SetAttributeValue(attribute, from.Model.Given(attribute));
        }
    }

    private static XElement ListIn(XElement model, string tag, XElement? like = null)
    {
        if (model.Element(model.Name.Namespace + tag) is not { } list)
        {
            model.Add(list = new(model.Name.Namespace + tag));
            XmlSource.MarkAsCopy(list, like ?? model);
        }

        return list;
    }
}
