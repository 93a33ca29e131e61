using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Reads the formulas, which may use ids from anywhere in the file.</summary>
internal sealed class ModelParser
{
    private readonly XElement model;
    private readonly DiagnosticLog log;
    private readonly FormulaGuard guard;
    private readonly MathReader math;
    private readonly FreshNames names;
    private readonly OrderedDictionary<string, Quantity> quantities;
    private readonly Dictionary<string, (string Name, XElement At)> rates = [];
    private HashSet<string?>? setByRules;

    public ModelParser(XElement model, DiagnosticLog log)
    {
        (this.model, this.log, guard) = (model, log, new(log));
        var declared = new Declarations(model, log);
        quantities = declared.Quantities;
        math = new(declared.Functions, IsNotNegative, guard, log);
        names = new(quantities.Keys);
    }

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

        var named = !model.IsLevel3 || element.Given("id") is not { } id ? null : quantities[id];
        var stoichiometry = named is { HasRule: true } or { IsSetByEvent: true } or { InitialAssignment: not null }
            ? named.Symbol
            : math.MathOf(element.Child("stoichiometryMath"), ScopeWith([])) ?? element.Number("stoichiometry", log);
        if (stoichiometry is null && model.IsLevel3)
        {
            log.Add(element, SbmlProblems.Assumed($"a stoichiometry of '{species?.Id}'", "1"));
        }

        return species is null ? null : new(species, isProduct, stoichiometry ?? Expr.One);
    }
}
