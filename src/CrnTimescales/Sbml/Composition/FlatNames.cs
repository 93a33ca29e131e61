using System.Xml.Linq;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Composition;

/// <summary>The ids of the flat model: those of the main model as they are, and SUBMODEL__ID for the others.</summary>
internal sealed class FlatNames
{
    private readonly Dictionary<XElement, string> names = [];
    private readonly Dictionary<(ModelInstance, string Kind, string Id), string> prefixed = [];
    private readonly Dictionary<string, FreshNames> fresh = [];

    public FlatNames(ModelInstance main)
    {
        IEnumerable<string> Taken(string attribute, string? kind) =>
            main
                .Elements.Where(one => kind is null || ModelInstance.KindOfId(one) == kind)
                .Select(one => one.Given(attribute))
                .OfType<string>();
        fresh["idRef"] = new(Taken("id", "idRef"));
        fresh["unitRef"] = new(Taken("id", "unitRef"));
        fresh["metaIdRef"] = new(Taken("metaid", null));
        foreach (var instance in main.All)
        {
            foreach (var element in instance.Elements.Skip(1).Where(element => !element.IsComp()))
            {
                if (
                    ModelInstance.KindOfId(element) is ("idRef" or "unitRef") and var kind
                    && element.Given("id") is { } id
                )
                {
                    names[element] = Prefixed(instance, kind, id);
                }
            }
        }
    }

    /// <summary>Null for an element without an id, and for a parameter that stays local.</summary>
    public string? Of(XElement element) => names.GetValueOrDefault(element);

    /// <summary>An id that is not declared gets a prefix too, so that it never comes to mean another model's.</summary>
    public string Prefixed(ModelInstance instance, string kind, string id) =>
        instance.Parent is null ? id
        : prefixed.TryGetValue((instance, kind, id), out var name) ? name
        : prefixed[(instance, kind, id)] = fresh[kind].Take(instance.Prefix + id);

    public void HandOver(XElement from, XElement to)
    {
        if (Of(from) is { } name)
        {
            names[to] = name;
        }
    }

    /// <summary>Names a local parameter for use outside its law.</summary>
    public void MakeGlobal(XElement local) =>
        names[local] = Of(local) ?? fresh["idRef"].Take($"{Of(local.Parent!.Parent!.Parent!)}_{local.Given("id")}");
}
