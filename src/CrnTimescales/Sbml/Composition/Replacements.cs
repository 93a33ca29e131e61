using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Sbml.Reading;
using Factors = System.Collections.Immutable.ImmutableArray<(System.Xml.Linq.XElement Parameter, int Power)>;

namespace CrnTimescales.Sbml.Composition;

/// <summary>
/// Works out which elements are deleted, which stand for others, and the factors between their values. It changes no
/// element, so every reference is followed in the models as they were written.
/// </summary>
internal sealed class Replacements
{
    private readonly FlatNames names;
    private readonly DiagnosticLog log;
    private readonly HashSet<XElement> deleted = [];

    // The value of By is that of the key, times the factors.
    private readonly Dictionary<XElement, (XElement By, Factors Factors)> replaced = [];

    public Replacements(ModelInstance main, FlatNames names, DiagnosticLog log)
    {
        (this.names, this.log) = (names, log);

        // Outer deletions come first, since they may delete an inner deletion or replacement.
        foreach (var instance in main.All)
        {
            foreach (
                var deletion in instance
                    .Model.Submodels()
                    .SelectMany(part => part.Comp("listOfDeletions", "deletion"))
                    .Where(IsInForce)
            )
            {
                Delete(instance.Target(deletion));
            }
        }

        foreach (var instance in main.All.Reverse())
        {
            foreach (var link in instance.Elements.SelectMany(Links).OrderBy(link => link.Tag == "replacedBy"))
            {
                Join(instance, link);
            }
        }

        foreach (var (by, _) in replaced.Values.Where(one => ModelInstance.IsLocal(one.By) && !IsRemoved(one.By)))
        {
            names.MakeGlobal(by);
        }
    }

    public static Factors Inverse(Factors factors) => [.. factors.Select(one => (one.Parameter, -one.Power))];

    /// <summary>What turns a time of the instance into one of the main model.</summary>
    public static Factors Time(ModelInstance instance) => Inherited(instance, "timeConversionFactor");

    /// <summary>The same for the rate of a reaction.</summary>
    public static Factors Rate(ModelInstance instance) =>
        [.. Inherited(instance, "extentConversionFactor"), .. Inverse(Time(instance))];

    public bool IsRemoved(XElement element) => deleted.Contains(element) || replaced.ContainsKey(element);

    public bool IsRemoved(ModelInstance instance) =>
        instance is { Parent: { } parent, Submodel: { } submodel }
        && (IsRemoved(submodel) || IsRemoved(submodel.Parent!) || IsRemoved(parent));

    public bool IsReplaced(XElement element) => replaced.ContainsKey(element);

    /// <summary>What is left of an element in the flat model, and what turns its own value into that one's.</summary>
    public (XElement Element, Factors Factors) Survivor(XElement element)
    {
        var (survivor, factors) = Follow(element);
        return (survivor, [.. factors, .. Implied(element)]);
    }

    private static Factors Inherited(ModelInstance instance, string attribute) =>
        instance is { Parent: { } parent, Submodel: { } submodel }
            ? [.. Inherited(parent, attribute), .. parent.Factor(submodel, attribute)]
            : [];

    private static Factors Implied(XElement element) =>
        element.Tag == "reaction" ? Rate(ModelInstance.Of(element)) : [];

    private static XElement OwnerOf(XElement link) => link.Tag == "replacedBy" ? link.Parent! : link.Parent!.Parent!;

    private (XElement Element, Factors Factors) Follow(XElement element)
    {
        Factors factors = [];
        for (var steps = 0; replaced.TryGetValue(element, out var next); steps++)
        {
            (element, factors) =
                steps + factors.Length < SbmlLimits.Nesting
                    ? (next.By, factors.AddRange(next.Factors))
                    : throw log.Fatal(element, CompProblems.TooManyLevels());
        }

        return (element, factors);
    }

    private bool IsInForce(XElement link) =>
        !deleted.Contains(link) && (link.Tag == "replacedBy" || !deleted.Contains(link.Parent!));

    // A replacement of a deletion only records what took its place.
    private IEnumerable<XElement> Links(XElement owner) =>
        owner
            .Comp("listOfReplacedElements", "replacedElement")
            .Concat(owner.Comp("replacedBy"))
            .Where(link => IsInForce(link) && link.Given("deletion") is null);

    private void Delete(XElement element)
    {
        foreach (var link in deleted.Add(element) ? Links(element) : [])
        {
            Delete(ModelInstance.Of(element).Target(link));
        }
    }

    private void Join(ModelInstance instance, XElement link)
    {
        var (owner, target) = (OwnerOf(link), instance.Target(link));
        var (outer, toOuter) = Follow(owner);
        var (inner, toInner) = Follow(target);
        if (outer == inner)
        {
            return;
        }

        if (link.Tag == "replacedBy")
        {
            replaced[outer] = (inner, [.. toInner, .. Inverse(toOuter)]);
            if (replaced[outer].Factors.IsEmpty)
            {
                names.HandOver(outer, inner);
            }

            return;
        }

        // The factors of time and extent do not reach a reaction that is replaced.
        Factors given = [.. instance.Factor(link, "conversionFactor"), .. Implied(owner), .. Inverse(Implied(target))];
        replaced[inner] =
            ModelInstance.Of(inner) == instance
                ? throw log.Fatal(link, CompProblems.ReplacedTwice())
                : (outer, [.. toOuter, .. given, .. Inverse(toInner)]);
    }
}
