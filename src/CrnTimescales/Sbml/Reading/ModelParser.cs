using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Declares every id, and then reads the formulas, which may use ids from anywhere in the file.</summary>
internal sealed class ModelParser
{
    private readonly Element model;
    private readonly ProblemLog log;
    private readonly FormulaGuard guard;
    private readonly MathReader math;
    private readonly FreshNames names;
    private readonly OrderedDictionary<string, Quantity> quantities = [];
    private readonly Dictionary<string, Element> functions = [];
    private readonly Dictionary<string, (string Name, Element At)> rates = [];
    private HashSet<string?>? setByRules;

    public ModelParser(Element model, ProblemLog log)
    {
        (this.model, this.log, guard) = (model, log, new(log));
        math = new(functions, IsNotNegative, guard, log);
        DeclareAll();
        names = new(quantities.Keys);
    }

    // Level 2 has defaults for attributes, and gives a species reference's id no value.
    private bool IsLevel2 => !model.Namespace.Contains("level3", StringComparison.Ordinal);

    public SbmlModel Parse()
    {
        foreach (var species in quantities.Values.Where(quantity => quantity.Kind == QuantityKind.Species))
        {
            species.Compartment = Find(species.At, "compartment", QuantityKind.Compartment);
            var owner = species.At["conversionFactor"] is null ? model : species.At;
            species.ConversionFactor = owner["conversionFactor"] is null ? null : Find(owner, "conversionFactor", QuantityKind.Parameter)?.Symbol;
        }

        foreach (var rule in model.List("listOfRules").Concat(model.List("listOfInitialAssignments")))
        {
            ReadRule(rule);
        }

        var all = model.List("listOfReactions").Select(reaction => (Element: reaction, Read: ReadReaction(reaction))).ToList();
        if (all.FindAll(reaction => reaction.Read is null) is [var first, .. var others])
        {
            log.Add(first.Element, Problems.NoLaw(first.Element["id"] ?? "", others.Count));
        }

        var title = model["name"] is { Length: > 0 } name ? name.ReplaceLineEndings(" ") : model["id"];
        return new(title, quantities, [.. all.Select(reaction => reaction.Read).OfType<SbmlReaction>()], rates, names, guard);
    }

    private static IEnumerable<Element> References(Element reaction) => reaction.List("listOfReactants").Concat(reaction.List("listOfProducts"));

    private void DeclareAll()
    {
        foreach (var element in model.List("listOfFunctionDefinitions").Where(element => !functions.TryAdd(element.Id("id", log), element)))
        {
            log.Add(element, Problems.Duplicate(element.Id("id", log)));
        }

        foreach (var element in model.List("listOfCompartments"))
        {
            Declare(element, QuantityKind.Compartment, "size").IsPoint = element.Number("spatialDimensions", log) is { IsZero: true };
        }

        foreach (var element in model.List("listOfSpecies"))
        {
            var species = Declare(element, QuantityKind.Species, "initialConcentration");
            species.InitialAmount = element.Number("initialAmount", log);
            species.HasOnlySubstanceUnits = element.Flag("hasOnlySubstanceUnits", log);
            species.IsHeld = element.Flag("boundaryCondition", log) | element.Flag("constant", log);
            if (species is { Value: not null, InitialAmount: not null })
            {
                log.Add(element, Problems.SetTwice(species.Id));
            }
        }

        foreach (var element in model.List("listOfParameters"))
        {
            Declare(element, QuantityKind.Parameter, "value");
        }

        foreach (var reaction in model.List("listOfReactions"))
        {
            Declare(reaction, QuantityKind.Reaction, "").AssignmentRule = Expr.Zero;
            foreach (var reference in References(reaction).Where(reference => !IsLevel2 && reference["id"] is not null))
            {
                Declare(reference, QuantityKind.Stoichiometry, "stoichiometry");
            }
        }
    }

    private Quantity Declare(Element element, QuantityKind kind, string valueAttribute)
    {
        var quantity = new Quantity(element.Id("id", log), kind, element) { Value = element.Number(valueAttribute, log) };
        if (!quantities.TryAdd(quantity.Id, quantity))
        {
            log.Add(element, Problems.Duplicate(quantity.Id));
        }

        return quantity;
    }

    private Quantity? Find(Element element, string attribute, QuantityKind? kind)
    {
        var found = quantities.GetValueOrDefault(element.Id(attribute, log));
        if (found is not null && (kind is null ? found.Kind != QuantityKind.Reaction : found.Kind == kind))
        {
            return found;
        }

        if (element[attribute] is { } id)
        {
            log.Add(element, Problems.Undeclared(id, kind?.ToString().ToLowerInvariant() ?? "variable"));
        }

        return null;
    }

    private Scope ScopeWith(Dictionary<string, Expr> locals) =>
        new(
            ci => locals.GetValueOrDefault(ci.Text.Trim()) ?? Global(ci),
            ci => locals.ContainsKey(ci.Text.Trim()) || Global(ci) is not { Kind: ExprKind.Symbol } target ? Expr.Zero : RateOf(target.Name, ci)
        );

    private Expr Global(Element ci)
    {
        if (!quantities.TryGetValue(ci.Text.Trim(), out var quantity))
        {
            log.Add(ci, Problems.Undeclared(ci.Text.Trim(), "species, parameter, compartment or reaction"));
            return Expr.One;
        }

        quantity.IsUsed = true;
        return quantity.Symbol;
    }

    /// <summary>Whether an id is a species of reactions, a compartment, or a constant that is not below zero.</summary>
    private bool IsNotNegative(string id)
    {
        setByRules ??= [.. model.List("listOfRules").Concat(model.List("listOfInitialAssignments")).Select(Target)];
        return quantities.TryGetValue(id, out var quantity)
            && (quantity.Value ?? quantity.InitialAmount) is null or { IsNumber: true, Value.Sign: >= 0 }
            && (quantity.Kind == QuantityKind.Compartment || (quantity.Kind != QuantityKind.Reaction && !setByRules.Contains(id)));

        static string? Target(Element rule) => rule["variable"] ?? rule["symbol"];
    }

    private Expr RateOf(string id, Element at)
    {
        if (!rates.TryGetValue(id, out var rate))
        {
            rate = rates[id] = (names.Take(id + "_rate"), at);
        }

        return Expr.Symbol(rate.Name);
    }

    private void ReadRule(Element rule)
    {
        var isInitial = rule.Name == "initialAssignment";
        if (Find(rule, isInitial ? "symbol" : "variable", null) is not { } target || math.MathOf(rule, ScopeWith([])) is not { } formula)
        {
            return;
        }

        if (isInitial ? (target.InitialAssignment ?? target.AssignmentRule) is not null : target.HasRule)
        {
            log.Add(rule, Problems.SetTwice(target.Id));
        }
        else if (isInitial)
        {
            target.InitialAssignment = formula;
        }
        else if (rule.Name == "rateRule")
        {
            target.RateRule = formula;
        }
        else
        {
            target.AssignmentRule = formula;
        }
    }

    private SbmlReaction? ReadReaction(Element reaction)
    {
        var id = reaction.Id("id", log);
        var law = reaction.Core().FirstOrDefault(child => child.Name == "kineticLaw");
        var scope = ScopeWith(law is null ? [] : Locals(law, id));
        ImmutableArray<Reference> references =
        [
            .. reaction
                .List("listOfReactants")
                .Select(element => ReadReference(element, isProduct: false))
                .Concat(reaction.List("listOfProducts").Select(element => ReadReference(element, isProduct: true)))
                .OfType<Reference>(),
        ];
        (Expr Forward, Expr Backward)? difference = law?.Child("math")?.Children is [{ Name: "apply", Children: [{ Name: "minus" }, var a, var b] }]
            ? (math.Read(a, scope), math.Read(b, scope))
            : null;
        if ((difference is var (forward, backward) ? forward - backward : math.MathOf(law, scope)) is not { } rate)
        {
            return null;
        }

        quantities[id].AssignmentRule = rate;
        return new(id, reaction, references, rate)
        {
            IsReversible = reaction.Flag("reversible", log, otherwise: true),
            IsFast = reaction.Flag("fast", log),
            Difference = difference,
        };
    }

    private Dictionary<string, Expr> Locals(Element law, string reaction)
    {
        var locals = new Dictionary<string, Expr>();
        foreach (var element in law.List("listOfParameters").Concat(law.List("listOfLocalParameters")))
        {
            var id = element.Id("id", log);
            var local = new Quantity(names.Take($"{reaction}_{id}"), QuantityKind.Parameter, element) { Value = element.Number("value", log) };
            quantities.Add(local.Id, local);
            if (!locals.TryAdd(id, local.Symbol))
            {
                log.Add(element, Problems.Duplicate(id));
            }
        }

        return locals;
    }

    private Reference? ReadReference(Element element, bool isProduct)
    {
        var species = Find(element, "species", QuantityKind.Species);
        if (species is { HasRule: true, IsHeld: false })
        {
            log.Add(element, Problems.SetTwice(species.Id));
        }

        var named = IsLevel2 || element["id"] is not { } id ? null : quantities[id];
        var stoichiometry = named is { HasRule: true } or { InitialAssignment: not null }
            ? named.Symbol
            : math.MathOf(element.Child("stoichiometryMath"), ScopeWith([])) ?? element.Number("stoichiometry", log);
        if (stoichiometry is null && !IsLevel2)
        {
            log.Add(element, Problems.Assumed($"a stoichiometry of '{species?.Id}'", "1"));
        }

        return species is null ? null : new(species, isProduct, stoichiometry ?? Expr.One);
    }
}
