using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Composition;

/// <summary>The main model, or one submodel's own copy of its model, with what its ids and ports name.</summary>
internal sealed class ModelInstance
{
    private readonly DiagnosticLog log;
    private readonly string title;
    private readonly Dictionary<(string Attribute, string Name), XElement> named = [];
    private readonly OrderedDictionary<XElement, ModelInstance> parts = [];

    public ModelInstance(
        XElement model,
        ModelDefinitions definitions,
        DiagnosticLog log,
        ModelInstance? parent = null,
        XElement? submodel = null
    )
    {
        (Model, this.log, Parent, Submodel) = (model, log, parent, submodel);
        title = model.Given("id") is { } name ? $"the model '{name}'" : "the model";
        Prefix = submodel is null ? "" : $"{parent!.Prefix}{submodel.Given("id")}__";
        model.AddAnnotation(this);
        Elements = SbmlPackages.Content(model);
        foreach (var element in Elements.Skip(1))
        {
            if (element.Given("metaid") is { } metaid)
            {
                named.TryAdd(("metaIdRef", metaid), element);
            }

            if (
                KindOfId(element) is { } kind
                && element.Given("id") is { } id
                && !named.TryAdd((kind, id), element)
                && element.IsComp()
            )
            {
                log.Add(element, SbmlProblems.Duplicate(id));
            }
        }

        foreach (var part in model.Submodels())
        {
            var definition = definitions[XmlSource.OriginalOf(part)];
            var copy = Copy(definition, definition.Document!.Root!.Name.Namespace, model.Name.Namespace);
            copy.Name = model.Name;
            parts[part] = new(copy, definitions, log, this, part);
        }
    }

    public XElement Model { get; }

    public ModelInstance? Parent { get; }

    /// <summary>The element of the parent that it stands for.</summary>
    public XElement? Submodel { get; }

    /// <summary>What its ids start with in the flat model.</summary>
    public string Prefix { get; }

    public List<XElement> Elements { get; }

    /// <summary>Itself and all within it, each before its parts.</summary>
    public IEnumerable<ModelInstance> All => parts.Values.SelectMany(part => part.All).Prepend(this);

    public static ModelInstance Of(XElement element) => element.Annotation<ModelInstance>() ?? Of(element.Parent!);

    public static bool IsLocal(XElement element) =>
        element.Parent?.Parent?.Tag == "kineticLaw" && element.Tag is "localParameter" or "parameter";

    /// <summary>The attribute that refers to its id, since units and ports have their own. Null for a local id.</summary>
    public static string? KindOfId(XElement element) =>
        element.Tag switch
        {
            "unitDefinition" => "unitRef",
            "port" => "portRef",
            _ => IsLocal(element) ? null : "idRef",
        };

    public XElement? Named(string kind, string name) => named.GetValueOrDefault((kind, name));

    /// <summary>The conversion factor that an element of this model names, as a list of none or one.</summary>
    public ImmutableArray<(XElement Parameter, int Power)> Factor(XElement owner, string attribute) =>
        owner.Given(attribute) is not { } id ? []
        : Named("idRef", id) is { Tag: "parameter" } parameter ? [(parameter, 1)]
        : throw log.Fatal(owner, CompProblems.NotFound(id, $"a parameter of {title}"));

    /// <summary>What a deletion or a replacement of this model points at.</summary>
    public XElement Target(XElement reference)
    {
        if (reference.Tag == "deletion")
        {
            return parts[reference.Parent!.Parent!].Find(reference);
        }

        var id = reference.Required("submodelRef", log);
        return Part(Named("idRef", id), id, reference).Find(reference);
    }

    // The versions of Level 3 differ in their namespace, and may be mixed.
    private static XElement Copy(XElement element, XNamespace from, XNamespace to)
    {
        XName Renamed(XName name) => name.Namespace == from ? to + name.LocalName : name;
        var copy = new XElement(Renamed(element.Name));
        foreach (
            var given in element
                .Attributes()
                .Where(one => !one.IsNamespaceDeclaration || one.Value != from.NamespaceName)
        )
        {
            copy.SetAttributeValue(
                given.Name.Namespace == XNamespace.None ? given.Name : Renamed(given.Name),
                given.Value
            );
        }

        copy.Add(element.Nodes().Select(node => node is XElement child ? Copy(child, from, to) : node));
        XmlSource.MarkAsCopy(copy, element);
        return copy;
    }

    private ModelInstance Part(XElement? submodel, string id, XElement at) =>
        submodel is not null && parts.TryGetValue(submodel, out var part)
            ? part
            : throw log.Fatal(at, CompProblems.NotFound(id, $"a submodel of {title}"));

    private XElement Find(XElement reference)
    {
        string[] kinds = ["idRef", "metaIdRef", "unitRef", .. reference.Tag == "port" ? [] : (string[])["portRef"]];
        var kind = Array.Find(kinds, kind => reference.Given(kind) is not null) ?? "idRef";
        var name = reference.Required(kind, log);
        var what = kind switch
        {
            "idRef" => "an id",
            "metaIdRef" => "a metaid",
            "unitRef" => "a unit",
            _ => "a port",
        };
        var found = Named(kind, name) ?? throw log.Fatal(reference, CompProblems.NotFound(name, $"{what} of {title}"));
        found = kind == "portRef" ? Find(found) : found;
        return reference.Comp("sBaseRef").Concat(reference.Comp("sbaseRef")).FirstOrDefault() is { } inner
            ? Of(found).Part(found, name, reference).Find(inner)
            : found;
    }
}
