using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Declares every id, and then reads the formulas, which may use ids from anywhere in the file.</summary>
internal sealed class ModelParser
{
    private readonly XElement model;
    private readonly DiagnosticLog log;
    private readonly FormulaGuard guard;
    private readonly MathReader math;
    private readonly FreshNames names;
    private readonly OrderedDictionary<string, Quantity> quantities = [];
    private readonly Dictionary<string, XElement> functions = [];
    private readonly Dictionary<string, (string Name, XElement At)> rates = [];
    private HashSet<string?>? setByRules;

    public ModelParser(XElement model, DiagnosticLog log)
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
            var owner = species.At.Given("conversionFactor") is null ? model : species.At;
            species.ConversionFactor = owner.Given("conversionFactor") is null
                ? null
                : Find(owner, "conversionFactor", QuantityKind.Parameter)?.Symbol;
        }

        foreach (var rule in model.List("listOfRules").Concat(model.List("listOfInitialAssignments")))
        {
            ReadRule(rule);
        }

        AlgebraicRuleParser.Match(model, quantities, rule => math.MathOf(rule, ScopeWith([])), log);
        var events = new EventParser(
            owner => math.MathOf(owner, ScopeWith([])),
            set => Find(set, "variable", null),
            log
        ).Parse(model);
        var all = model
            .List("listOfReactions")
            .Select(reaction => (At: reaction, Read: ReadReaction(reaction)))
            .ToList();
        if (all.FindAll(reaction => reaction.Read is null) is [var first, .. var others])
        {
            log.Add(first.At, SbmlProblems.NoLaw(first.At.Given("id") ?? "", others.Count));
        }

        var title = model.Given("name") is { Length: > 0 } name ? name.ReplaceLineEndings(" ") : model.Given("id");
        return new(
            title,
            quantities,
            [.. all.Select(reaction => reaction.Read).OfType<SbmlReaction>()],
            rates,
            names,
            guard,
            math.HasDelays
        )
        {
            Events = events,
        };
    }

    private static IEnumerable<XElement> References(XElement reaction) =>
        reaction.List("listOfReactants").Concat(reaction.List("listOfProducts"));

    private void DeclareAll()
    {
        foreach (
            var element in model
                .List("listOfFunctionDefinitions")
                .Where(element => !functions.TryAdd(element.Id("id", log), element))
        )
        {
            log.Add(element, SbmlProblems.Duplicate(element.Id("id", log)));
        }

        foreach (var element in model.List("listOfCompartments"))
        {
            Declare(element, QuantityKind.Compartment, "size").IsPoint =
                element.Number("spatialDimensions", log) is { IsZero: true };
        }

        foreach (var element in model.List("listOfSpecies"))
        {
            var species = Declare(element, QuantityKind.Species, "initialConcentration");
            species.InitialAmount = element.Number("initialAmount", log);
            species.HasOnlySubstanceUnits = element.Flag("hasOnlySubstanceUnits", log);
            species.IsHeld = element.Flag("boundaryCondition", log) | element.Flag("constant", log);
            if (species is { Value: not null, InitialAmount: not null })
            {
                log.Add(element, SbmlProblems.TwoStarts(species.Id));
            }
        }

        foreach (var element in model.List("listOfParameters"))
        {
            Declare(element, QuantityKind.Parameter, "value");
        }

        foreach (var reaction in model.List("listOfReactions"))
        {
            Declare(reaction, QuantityKind.Reaction, "").AssignmentRule = Expr.Zero;
            foreach (
                var reference in References(reaction).Where(reference => !IsLevel2 && reference.Given("id") is not null)
            )
            {
                Declare(reference, QuantityKind.Stoichiometry, "stoichiometry");
            }
        }
    }

    private Quantity Declare(XElement element, QuantityKind kind, string valueAttribute)
    {
        var quantity = new Quantity(element.Id("id", log), kind, element)
        {
            Value = element.Number(valueAttribute, log),
        };
        if (!quantities.TryAdd(quantity.Id, quantity))
        {
            log.Add(element, SbmlProblems.Duplicate(quantity.Id));
        }

        return quantity;
    }

    private Quantity? Find(XElement element, string attribute, QuantityKind? kind)
    {
        var found = quantities.GetValueOrDefault(element.Id(attribute, log));
        if (found is not null && (kind is null ? found.Kind != QuantityKind.Reaction : found.Kind == kind))
        {
            return found;
        }

        if (element.Given(attribute) is { } id)
        {
            log.Add(element, SbmlProblems.Undeclared(id, kind?.ToString().ToLowerInvariant() ?? "variable"));
        }

        return null;
    }

    private MathScope ScopeWith(Dictionary<string, Expr> locals) =>
        new(
            ci => locals.GetValueOrDefault(ci.Text.Trim()) ?? Global(ci),
            (name, at) => locals.ContainsValue(Expr.Symbol(name)) ? Expr.Zero : RateOf(name, at)
        );

    private Expr Global(XElement ci)
    {
        if (!quantities.TryGetValue(ci.Text.Trim(), out var quantity))
        {
            log.Add(ci, SbmlProblems.Undeclared(ci.Text.Trim(), "species, parameter, compartment or reaction"));
            return Expr.One;
        }

        quantity.IsUsed = true;
        return quantity.Symbol;
    }

    /// <summary>Whether an id is a species of reactions, a compartment, or a constant that is not below zero.</summary>
    private bool IsNotNegative(string id)
    {
        setByRules ??=
        [
            .. model
                .List("listOfRules")
                .Concat(model.List("listOfInitialAssignments"))
                .Concat(model.List("listOfEvents").SelectMany(one => one.List("listOfEventAssignments")))
                .Select(Target),
            .. AlgebraicRuleParser.Ids(model.List("listOfRules").Where(rule => rule.Tag == AlgebraicRuleParser.Tag)),
        ];
        return quantities.TryGetValue(id, out var quantity)
            && (quantity.Value ?? quantity.InitialAmount) is null or { IsNumber: true, Value.Sign: >= 0 }
            && (
                quantity.Kind == QuantityKind.Compartment
                || (quantity.Kind != QuantityKind.Reaction && !setByRules.Contains(id))
            );

        static string? Target(XElement rule) => rule.Given("variable") ?? rule.Given("symbol");
    }

    private Expr RateOf(string id, XElement at)
    {
        if (!rates.TryGetValue(id, out var rate))
        {
            rate = rates[id] = (names.Take(id + "_rate"), at);
        }

        return Expr.Symbol(rate.Name);
    }

    private void ReadRule(XElement rule)
    {
        var isInitial = rule.Tag == "initialAssignment";
        if (
            rule.Tag == AlgebraicRuleParser.Tag
            || Find(rule, isInitial ? "symbol" : "variable", null) is not { } target
            || math.MathOf(rule, ScopeWith([])) is not { } formula
        )
        {
            return;
        }

        if (isInitial ? (target.InitialAssignment ?? target.AssignmentRule) is not null : target.HasRule)
        {
            log.Add(rule, SbmlProblems.SetTwice(target.Id));
        }
        else if (isInitial)
        {
            target.InitialAssignment = formula;
        }
        else if (rule.Tag == "rateRule")
        {
            target.RateRule = formula;
        }
        else
        {
            target.AssignmentRule = formula;
        }
    }

    private SbmlReaction? ReadReaction(XElement reaction)
    {
        var id = reaction.Id("id", log);
        var law = reaction.Core().FirstOrDefault(child => child.Tag == "kineticLaw");
        var scope = ScopeWith(law is null ? [] : Locals(law, id));
        ImmutableArray<SpeciesReference> references =
        [
            .. reaction
                .List("listOfReactants")
                .Select(element => ReadReference(element, isProduct: false))
                .Concat(reaction.List("listOfProducts").Select(element => ReadReference(element, isProduct: true)))
                .OfType<SpeciesReference>(),
        ];
        (Expr Forward, Expr Backward)? difference = law?.Child("math")?.Children
            is [{ Tag: "apply", Children: [{ Tag: "minus" }, var a, var b] }]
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

    private Dictionary<string, Expr> Locals(XElement law, string reaction)
    {
        var locals = new Dictionary<string, Expr>();
        foreach (var element in law.List("listOfParameters").Concat(law.List("listOfLocalParameters")))
        {
            var id = element.Id("id", log);
            var local = new Quantity(names.Take($"{reaction}_{id}"), QuantityKind.Parameter, element)
            {
                Value = element.Number("value", log),
            };
            quantities.Add(local.Id, local);
            if (!locals.TryAdd(id, local.Symbol))
            {
                log.Add(element, SbmlProblems.Duplicate(id));
            }
        }

        return locals;
    }

    private SpeciesReference? ReadReference(XElement element, bool isProduct)
    {
        var species = Find(element, "species", QuantityKind.Species);
        if (species is { HasRule: true, IsHeld: false })
        {
            log.Add(element, SbmlProblems.SetTwice(species.Id));
        }

        var named = IsLevel2 || element.Given("id") is not { } id ? null : quantities[id];
        var stoichiometry = named is { HasRule: true } or { IsSetByEvent: true } or { InitialAssignment: not null }
            ? named.Symbol
            : math.MathOf(element.Child("stoichiometryMath"), ScopeWith([])) ?? element.Number("stoichiometry", log);
        if (stoichiometry is null && !IsLevel2)
        {
            log.Add(element, SbmlProblems.Assumed($"a stoichiometry of '{species?.Id}'", "1"));
        }

        return species is null ? null : new(species, isProduct, stoichiometry ?? Expr.One);
    }
}
