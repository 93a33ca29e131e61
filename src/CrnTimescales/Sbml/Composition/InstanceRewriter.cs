using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;
using static CrnTimescales.Sbml.Composition.Replacements;
using Factors = System.Collections.Immutable.ImmutableArray<(System.Xml.Linq.XElement Parameter, int Power)>;

namespace CrnTimescales.Sbml.Composition;

/// <summary>Rewrites each instance in the ids and the units of the flat model.</summary>
internal sealed class InstanceRewriter(FlatNames names, Replacements replacements, DiagnosticLog log)
{
    private static readonly XNamespace MathML = SbmlVocabulary.MathML;

    // The local parameters of the law at hand, with the texts that name them. A text moves with its ci.
    private Dictionary<string, (XElement Parameter, List<XText> Uses)> locals = [];
    private int factorsWritten;

    public void Rewrite(ModelInstance instance)
    {
        var core = instance.Model.Name.Namespace;
        foreach (var element in instance.Elements.Where(element => element.Name.Namespace == core))
        {
            if (
                element.Child("math")?.Children is [var formula]
                && !element.AncestorsAndSelf().Any(replacements.IsRemoved)
            )
            {
                RewriteMath(instance, element, formula);
            }

            foreach (
                var attribute in element.Attributes().Where(attribute => attribute.Name.Namespace == XNamespace.None)
            )
            {
                attribute.Value =
                    Renamed(instance, element, attribute.Name.LocalName, attribute.Value.Trim()) ?? attribute.Value;
            }
        }

        // Annotations name what they describe by its metaid.
        foreach (var about in instance.Model.Descendants().Attributes().Where(one => one.Name.LocalName == "about"))
        {
            about.Value = about.Value is ['#', .. var metaid]
                ? "#" + names.Prefixed(instance, "metaIdRef", metaid)
                : about.Value;
        }
    }

    private static bool IsSymbol(XElement element, string name) =>
        element.Tag == "csymbol" && element.Given("definitionURL") == SbmlVocabulary.Symbols + name;

    private static XElement Apply(string operation, IEnumerable<XElement> operands) =>
        new(MathML + "apply", new XElement(MathML + operation), operands);

    private string? Renamed(ModelInstance instance, XElement element, string attribute, string value) =>
        attribute switch
        {
            "id" => names.Of(element),
            "metaid" => names.Prefixed(instance, "metaIdRef", value),
            "compartment" or "species" or "variable" or "symbol" or "conversionFactor" => Meaning(instance, value).Name,
            _ when attribute.EndsWith("units", StringComparison.OrdinalIgnoreCase)
                    && instance.Named("unitRef", value) is { } unit => names.Of(replacements.Survivor(unit).Element),
            _ => null,
        };

    private (string Name, Factors Factors) Meaning(ModelInstance instance, string id) =>
        instance.Named("idRef", id) is { } element && names.Of(element) is not null
            ? Meaning(element)
            : (names.Prefixed(instance, "idRef", id), []);

    private (string Name, Factors Factors) Meaning(XElement element)
    {
        var (survivor, factors) = replacements.Survivor(element);
        return (names.Of(survivor) ?? names.Of(element) ?? element.Given("id") ?? "", factors);
    }

    private void RewriteMath(ModelInstance instance, XElement owner, XElement formula)
    {
        locals = [];
        foreach (var local in owner.List("listOfLocalParameters").Concat(owner.List("listOfParameters")))
        {
            // One that is deleted uncovers the model's id of that name.
            if (
                replacements.IsReplaced(local)
                || !(replacements.IsRemoved(local) || replacements.IsRemoved(local.Parent!))
            )
            {
                locals.TryAdd(local.Given("id") ?? "", (local, []));
            }
        }

        RewriteFormula(instance, formula, owner.Tag == "functionDefinition");
        var assigned = (owner.Given("variable") ?? owner.Given("symbol")) is { } id
            ? Meaning(instance, id).Factors
            : [];
        Scale(
            formula,
            owner.Tag switch
            {
                "kineticLaw" => Rate(instance),
                "rateRule" => [.. assigned, .. Inverse(Time(instance))],
                "delay" => Time(instance),
                _ => assigned,
            }
        );
        UncoverGlobals(formula);
    }

    private void RewriteFormula(ModelInstance instance, XElement formula, bool isInFunction)
    {
        switch (formula.Tag, formula.Children)
        {
            // A function sees only its arguments, so no factor can be written into it.
            case ("csymbol", _) when isInFunction && IsSymbol(formula, "time") && !Time(instance).IsEmpty:
            case ("apply", [var called, ..])
                when isInFunction
                    && (IsRateOf(instance, called) || IsSymbol(called, "delay"))
                    && !Time(instance).IsEmpty:
                throw log.Fatal(formula, CompProblems.TimeInFunction());
            case ("ci", _) when !isInFunction:
                Scale(formula, Inverse(Rename(instance, formula)));
                break;
            case ("csymbol", _) when IsSymbol(formula, "time"):
                Scale(formula, Inverse(Time(instance)));
                break;
            case ("cn", _):
                foreach (var unit in formula.Attributes().Where(attribute => attribute.Name.LocalName == "units"))
                {
                    unit.Value = Renamed(instance, formula, "units", unit.Value) ?? unit.Value;
                }

                break;
            case ("apply", [var head, { Tag: "ci" } target]) when !isInFunction && IsRateOf(instance, head):
                RenameFunction(instance, head);
                Scale(formula, [.. Time(instance), .. Inverse(Rename(instance, target))]);
                break;
            case ("apply", [var head, .. var operands]):
                RenameFunction(instance, head);
                operands.ForEach(operand => RewriteFormula(instance, operand, isInFunction));
                if (IsSymbol(head, "delay") && operands is [_, var lag])
                {
                    Scale(lag, Time(instance));
                }

                break;
            case (not ("annotation" or "annotation-xml"), var parts):
                parts.ForEach(part => RewriteFormula(instance, part, isInFunction));
                break;
        }
    }

    private static bool IsRateOf(ModelInstance instance, XElement head) =>
        IsSymbol(head, "rateOf")
        || (
            head.Tag == "ci"
            && instance.Named("idRef", head.Text.Trim()) is { } function
            && MathReader.IsRateOf(function)
        );

    private void RenameFunction(ModelInstance instance, XElement head)
    {
        if (head.Tag == "ci")
        {
            head.Value = Meaning(instance, head.Text.Trim()).Name;
        }
    }

    /// <summary>Gives a ci its flat name. The result turns the value that it had into the one that it has.</summary>
    private Factors Rename(ModelInstance instance, XElement ci)
    {
        var isLocal = locals.TryGetValue(ci.Text.Trim(), out var local);
        if (isLocal && !replacements.IsReplaced(local.Parameter) && names.Of(local.Parameter) is null)
        {
            local.Uses.Add(new(ci.Text.Trim()));
            ci.ReplaceNodes(local.Uses[^1]);
            return [];
        }

        (ci.Value, var factors) = isLocal ? Meaning(local.Parameter) : Meaning(instance, ci.Text.Trim());
        return factors;
    }

    /// <summary>Renames each local parameter that would hide an id which has come into its law from outside.</summary>
    private void UncoverGlobals(XElement formula)
    {
        var uses = locals.Values.SelectMany(local => local.Uses).Select(text => text.Parent).ToHashSet();
        var globals = formula
            .DescendantsAndSelf()
            .Where(one => one.Tag == "ci" && !uses.Contains(one))
            .Select(ci => ci.Text)
            .ToHashSet();
        FreshNames? fresh = null;
        foreach (var (id, (parameter, own)) in locals.Where(local => globals.Contains(local.Key)))
        {
            var name = (fresh ??= new(globals.Concat(locals.Keys))).Take(id);
            parameter.SetAttributeValue("id", name);
            own.ForEach(text => text.Value = name);
        }
    }

    /// <summary>Multiplies a formula in its place, so that it keeps its line in the file.</summary>
    private void Scale(XElement formula, Factors factors, XElement? at = null, int depth = 0)
    {
        factors =
        [
            .. from factor in factors
            group factor.Power by factor.Parameter into powers
            let net = powers.Sum()
            from power in Enumerable.Repeat(Math.Sign(net), Math.Abs(net))
            select (powers.Key, power),
        ];
        if (factors.IsEmpty)
        {
            return;
        }

        at ??= formula;
        if (depth > SbmlLimits.Submodels || (factorsWritten += factors.Length) > SbmlLimits.FlatElements)
        {
            throw log.Fatal(at, depth > SbmlLimits.Submodels ? CompProblems.TooManyLevels() : CompProblems.TooLarge());
        }

        XElement Value(XElement parameter)
        {
            var (name, own) = Meaning(parameter);
            var ci = new XElement(MathML + "ci", name);
            Scale(ci, Inverse(own), at, depth + 1);
            return ci;
        }

        var values = factors.ToLookup(factor => factor.Power > 0, factor => Value(factor.Parameter));
        var (attributes, nodes) = (formula.Attributes().ToList(), formula.Nodes().ToList());
        formula.RemoveAll();
        var moved = new XElement(formula.Name, attributes, nodes);
        formula.Name = MathML + "apply";
        formula.Add(
            new XElement(MathML + "divide"),
            Apply("times", values[true].Prepend(moved)),
            Apply("times", values[false])
        );
    }
}
