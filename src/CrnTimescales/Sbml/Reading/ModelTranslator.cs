using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// Turns each of SBML's quantities into a species, a parameter or a definition under its own id. A concentration in a
/// compartment that changes size becomes a definition over a new amount, since it is the amount that reactions and
/// boundaries govern.
/// </summary>
internal sealed class ModelTranslator(SbmlModel model, NetworkAnnotation? annotation, DiagnosticLog log)
{
    private readonly HashSet<string> varying = VaryingQuantities.Of(model);
    private readonly bool isSingularLimit = model.Reactions.Any(reaction => reaction.IsFast);
    private readonly List<Species> species = [];
    private readonly List<Parameter> parameters = [];
    private readonly List<AlgebraicRule> rules = [];
    private readonly OrderedDictionary<string, Expr> definitions = [];

    // For each species without a rule, the name that stands for it in reactions: its id, or its amount.
    private readonly Dictionary<string, string> carriers = [];

    // For each concentration that is kept as an amount, the name of that.
    private readonly Dictionary<string, string> amounts = [];

    public Network Translate()
    {
        foreach (var quantity in model.Quantities.Values)
        {
            Add(quantity);
        }

        var reactions = new ReactionTranslator(model, annotation, carriers, varying, log)
        {
            IsSingularLimit = isSingularLimit,
        };
        var network = new Network
        {
            Title = model.Title,
            Species = [.. species],
            Parameters = [.. parameters],
            Reactions = [.. model.Reactions.SelectMany(reactions.Translate)],
            IsSingularLimit = isSingularLimit,
            Events = [.. model.Events.Select(new EventTranslator(model, amounts).Translate)],
        };
        if (model.Rates.Count > 0)
        {
            new RateTranslator(model, network, definitions, parameters, rules, log).Define(varying);
        }

        return network with
        {
            Parameters = [.. parameters],
            Rules = [.. rules],
            Definitions = SortedDefinitions(),
            KineticLaws = annotation is null ? [.. Laws(network)] : [],
        };
    }

    /// <summary>Each reaction's law, and each direction's where it has two.</summary>
    private IEnumerable<Definition> Laws(Network network) =>
        model
            .Quantities.Values.Where(quantity => quantity.Kind == QuantityKind.Reaction)
            .Select(reaction => new Definition(reaction.Id, reaction.AssignmentRule!))
            .Concat(
                network
                    .Steps.Where(step => step.Reaction.Backward is not null)
                    .Select(step => new Definition(step.Label, step.Rate))
            );

    private void Add(Quantity quantity)
    {
        if (
            quantity
            is { Kind: QuantityKind.Reaction, IsUsed: false }
                or { IsSizeless: true, IsUsed: false, HasRule: false }
        )
        {
            return;
        }

        if (quantity.AssignmentRule is { } rule)
        {
            definitions[quantity.Id] = rule;
        }
        else if (quantity.AlgebraicRule is { } residual)
        {
            parameters.Add(new(quantity.Id, Start(quantity)));
            rules.Add(new(quantity.Id, residual) { IsSpecies = quantity.Kind == QuantityKind.Species });
        }
        else if (quantity.RateRule is { } rate)
        {
            // Beside fast reactions, a rate rule is slow. In a file of ours it has its eps already.
            species.Add(
                new(quantity.Id)
                {
                    Initial = Start(quantity),
                    Equation = isSingularLimit && annotation is null ? Expr.Eps * rate : rate,
                }
            );
        }
        else if (quantity is { Kind: QuantityKind.Species, Compartment: { } compartment })
        {
            AddSpecies(quantity, compartment);
        }
        else if (quantity.IsSetByEvent)
        {
            species.Add(new(quantity.Id) { Initial = Start(quantity), Equation = Expr.Zero });
        }
        else if (quantity is { Kind: QuantityKind.Stoichiometry, InitialAssignment: null })
        {
            // The number is built into the reaction, so it must not look like a parameter that can be set.
            definitions[quantity.Id] = quantity.Value ?? Expr.One;
        }
        else
        {
            parameters.Add(new(quantity.Id, Start(quantity)));
        }
    }

    private void AddSpecies(Quantity quantity, Quantity compartment)
    {
        var (name, start, size) = (
            quantity.Id,
            Start(quantity),
            quantity.IsConcentration ? compartment.Symbol : Expr.One
        );
        if (IsDiluted(quantity))
        {
            name = amounts[quantity.Id] = model.Names.Take(quantity.Id + "_amount");
            definitions[quantity.Id] = Expr.Symbol(name) / size;
            start =
                quantity is { InitialAssignment: null, InitialAmount: { } amount } ? amount
                : start is null ? null
                : start * size;
            size = Expr.One;
        }

        if (quantity is { IsHeld: true, IsSetByEvent: true })
        {
            species.Add(new(name) { Initial = start, Equation = Expr.Zero });
            return;
        }

        carriers[quantity.Id] = name;
        var isIdle =
            annotation?.Idle.Contains(quantity.Id) == true
            && !model.Reactions.Any(reaction => reaction.References.Any(one => one.Species == quantity));
        if (quantity.IsHeld && !isIdle)
        {
            parameters.Add(new(name, start) { IsFixedSpecies = true });
            return;
        }

        var volume = size / (quantity.ConversionFactor ?? Expr.One);
        species.Add(new(name) { Initial = start, Volume = volume.IsOne ? null : volume });
        if (quantity.ConversionFactor is { } factor && varying.Contains(factor.Name))
        {
            log.Add(
                quantity.At,
                SbmlProblems.BadValue(factor.Name, "a constant parameter, as a conversion factor must be")
            );
        }
    }

    private bool IsDiluted(Quantity quantity) =>
        quantity is { HasRule: false, IsConcentration: true, Compartment: { } compartment }
        && varying.Contains(compartment.Id);

    /// <summary>The value of the id at time 0, or null if the file gives none and nothing is assumed.</summary>
    private Expr? Start(Quantity quantity)
    {
        if (quantity.InitialAssignment is { } assigned)
        {
            // A given concentration must not be looked up through its amount: that would need the size, which may be
            // what is being set. Before time 0, which a delay reads, the assignment holds as a formula of time.
            return model
                .Guard.Substitute(assigned, GivenConcentration, quantity.At)
                .Replace(leaf => leaf.Kind == ExprKind.Time && !model.HasDelays ? Expr.Zero : null);
        }

        var size = quantity.Compartment is { IsSizeless: false } compartment ? compartment.Symbol : Expr.One;
        var given =
            quantity.InitialAmount is { } amount ? (quantity.IsConcentration ? amount / size : amount)
            : quantity.Value is { } value ? (quantity.IsConcentration ? value : value * size)
            : null;
        if (
            given is not null
            || annotation is not null
            || quantity.AlgebraicRule is not null
            || (quantity is { Kind: QuantityKind.Parameter, RateRule: null, IsSetByEvent: false })
        )
        {
            return given;
        }

        var isSize = quantity.Kind is QuantityKind.Compartment or QuantityKind.Stoichiometry;
        log.Add(quantity.At, SbmlProblems.Assumed($"the initial value of '{quantity.Id}'", isSize ? "1" : "0"));
        return isSize ? Expr.One : Expr.Zero;
    }

    private Expr? GivenConcentration(string id) =>
        model.Quantities.GetValueOrDefault(id) is { InitialAssignment: null } quantity && IsDiluted(quantity)
            ? quantity.Value
            : null;

    private ImmutableArray<Definition> SortedDefinitions()
    {
        var sorted = Sort(annotation is null ? definitions : new(annotation.InOrder(definitions, pair => pair.Key)));
        var atStart = new OrderedDictionary<string, Expr>(definitions);
        species.ForEach(variable => atStart[variable.Name] = variable.Initial ?? Expr.Zero);
        parameters.ForEach(parameter => atStart[parameter.Name] = parameter.Value ?? Expr.Zero);
        Sort(atStart);
        return
        [
            .. sorted.Select(name => new Definition(name, definitions[name])
            {
                IsSpecies = model.Quantities.GetValueOrDefault(name) is { Kind: QuantityKind.Species },
            }),
        ];
    }

    // SBML lets rules stand in any order. Only the first loop is reported, since each may be as long as the file.
    private List<string> Sort(OrderedDictionary<string, Expr> formulas)
    {
        List<string>? loop = null;
        var sorted = DependencyOrder.Of(formulas.Keys, formulas.GetValueOrDefault, cycle => loop ??= [.. cycle]);
        if (loop is not null)
        {
            var at = loop.Select(name => model.Quantities.GetValueOrDefault(name)?.At)
                .OfType<XElement>()
                .FirstOrDefault();
            log.Add(at ?? model.Rates.Values.First().At, SbmlProblems.Circular([.. loop, loop[0]]));
        }

        return sorted;
    }
}
