using System.Globalization;
using System.Xml.Linq;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>
/// Gives a written model back the forms that a network does without: local parameters, the ids of species references,
/// participants that no reaction changes, functions and constraints. None of that changes the equations.
/// </summary>
internal sealed class SourceForms
{
    private readonly XElement model;
    private readonly XNamespace space;
    private readonly ILookup<string, XElement> uses;
    private readonly ILookup<string, XElement> setters;
    private readonly HashSet<string?> factors;

    public SourceForms(XElement model)
    {
        (this.model, space) = (model, model.Name.Namespace);
        var all = model.Descendants().ToList();
        uses = all.Where(one => one.Tag == "ci").ToLookup(one => one.Value.Trim());
        setters = all.ToLookup(one => one.Given("variable") ?? one.Given("symbol") ?? "");
        factors = [.. all.Select(one => one.Given("conversionFactor"))];
        foreach (var element in all.Where(one => one.Name.Namespace == space && one.Given("id") is not null))
        {
            ById[element.Given("id")!] = element;
        }
    }

    /// <summary>The written elements, by the ids that they were written under.</summary>
    public Dictionary<string, XElement> ById { get; } = [];

    /// <summary>Moves a parameter into its law, if nothing else needs it and reading makes the same name of it.</summary>
    public void MakeLocal(XElement source, XElement parameter)
    {
        var (local, id) = (source.Given("id"), parameter.Given("id")!);
        var owner = source.Ancestors().FirstOrDefault(one => one.Tag == "reaction")?.Given("id");
        if (
            local is null
            || id != $"{owner}_{local}"
            || ById.GetValueOrDefault(owner ?? "") is not { } reaction
            || reaction.Child("kineticLaw") is not { } law
            || parameter.Tag != "parameter"
            || setters.Contains(id)
            || factors.Contains(id)
            || uses[id].Any(use => !use.Ancestors().Contains(law))
            || reaction.Descendants().Any(one => (one.Tag == "ci" ? one.Value : one.Given("species")) == local)
        )
        {
            return;
        }

        foreach (var use in uses[id])
        {
            use.Value = local;
        }

        parameter.Remove();
        parameter.Name = space + "localParameter";
        parameter.SetAttributeValue("id", local);
        parameter.SetAttributeValue("constant", null);
        ListIn(law, "listOfLocalParameters").Add(parameter);
    }

    /// <summary>Gives an element the id of its source, unless something else has it.</summary>
    public void Identify(XElement source, XElement element)
    {
        if (source.Given("id") is not { } id || element.Given("id") is not null)
        {
            return;
        }

        // A stoichiometry's id was written as a parameter, whose rule is that number.
        if (
            setters[id].ToList() is [{ Tag: "assignmentRule" } rule]
            && source.Tag == "speciesReference"
            && rule.Child("math")?.Children is [{ Tag: "cn", HasElements: false } number]
            && number.Value == element.Given("stoichiometry")
            && ById.Remove(id, out var parameter)
        )
        {
            parameter.Remove();
            rule.Remove();
        }

        element.SetAttributeValue("id", ById.TryAdd(id, element) ? id : null);
    }

    /// <summary>Lists the modifiers that the law does not name, and the participants that the reaction does not change.</summary>
    public void AddParticipants(XElement source, XElement reaction, Func<string, string> idOf)
    {
        // Beside a total, the species that it is made of would seem to be counted twice.
        string[] sides = ["listOfReactants", "listOfProducts"];
        var hasNew = sides.Any(side =>
            reaction.List(side).Select(Species).Except(source.List(side).Select(Species).Select(idOf)).Any()
        );
        var isIdle = reaction.Child("kineticLaw") is null;
        foreach (var list in (hasNew ? [] : sides).Append("listOfModifiers"))
        {
            var (isModifier, listed) = (list == "listOfModifiers", reaction.List(list).Select(Species).ToHashSet());
            foreach (var reference in source.List(list))
            {
                var id = idOf(Species(reference));
                if (ById.GetValueOrDefault(id) is not { Tag: "species" } species || listed.Contains(id))
                {
                    continue;
                }

                var added = new XElement(space + reference.Tag, new XAttribute("species", id));
                if (!isModifier)
                {
                    if (
                        !(isIdle || species.Given("boundaryCondition") == "true")
                        || Stoichiometry(reference) is not { } number
                    )
                    {
                        continue;
                    }

                    added.Add(new XAttribute("stoichiometry", number), new XAttribute("constant", "true"));
                    reaction.List("listOfModifiers").Where(one => Species(one) == id).Remove();
                }

                ListIn(reaction, list).Add(added);
            }
        }
    }

    /// <summary>Copies the functions, which only constraints still call, and the constraints.</summary>
    /// <returns>Each with its copy.</returns>
    public List<(XElement From, XElement To)> CopyFormulas(XElement source, IReadOnlySet<string> unchanged)
    {
        var functions = source.List("listOfFunctionDefinitions").ToList();
        var callable = functions.Select(one => one.Given("id") ?? "").ToHashSet();
        if (callable.Overlaps(ById.Keys))
        {
            (functions, callable) = ([], []);
        }

        bool IsKnown(XElement one) =>
            one.Tag != "ci" || callable.Contains(one.Value.Trim()) || unchanged.Contains(one.Value.Trim());
        var constraints = source.List("listOfConstraints").Where(one => one.Descendants().All(IsKnown));
        var copies = functions.Concat(constraints).Select(one => (From: one, To: Copy(one))).ToList();
        foreach (var (from, to) in copies)
        {
            ListIn(model, from.Parent!.Tag).Add(to);
            Identify(from, to);
        }

        return copies;
    }

    private static string Species(XElement reference) => reference.Given("species") ?? "";

    private static string? Stoichiometry(XElement reference) =>
        (reference.Given("stoichiometry") ?? "1") is var text
        && reference.Child("stoichiometryMath") is null
        && reference.Given("constant") is not ("false" or "0")
        && double.TryParse(text, CultureInfo.InvariantCulture, out _)
            ? text
            : null;

    private XElement Copy(XElement holder)
    {
        var math = holder.Child("math") is { } given ? new XElement(given) : null;
        foreach (var element in math?.DescendantsAndSelf().ToList() ?? [])
        {
            var units = element.Attributes().FirstOrDefault(one => one.Name.LocalName == "units")?.Value;
            element.Attributes().Where(one => one.IsNamespaceDeclaration || one.Name.LocalName == "units").Remove();
            element.SetAttributeValue(XNamespace.Xmlns + "sbml", units is null ? null : space.NamespaceName);
            element.SetAttributeValue(space + "units", units);
        }

        var message = holder.Child("message") is { } text
            ? new XElement(space + "message", SourceMarkup.Notes(text))
            : null;
        return new(space + holder.Tag, math, message);
    }

    private XElement ListIn(XElement parent, string tag)
    {
        if (parent.Element(space + tag) is not { } list)
        {
            parent.Add(list = new(space + tag));
        }

        return list;
    }
}
