using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// What a file of ours says beyond SBML: the user's names, eps, the speeds, <c>small</c> and the charts. It never
/// overrides the maths, so a file that another tool has edited still means what that tool meant.
/// </summary>
internal sealed record NetworkAnnotation(XElement At, string? Eps)
{
    public string? Title { get; init; }

    public string? Notes { get; init; }

    /// <summary>Whether the model was SBML to begin with, so that its laws hold its compartments' sizes.</summary>
    public bool IsForeign { get; init; }

    public AnnotatedUnits? Units { get; init; }

    /// <summary>Each id's name and scale, in the order of the network that was written.</summary>
    public OrderedDictionary<string, (string Name, int Scale)> Symbols { get; } = [];

    /// <summary>The compartments that exist only because SBML wants every species in one.</summary>
    public HashSet<string> Generated { get; } = [];

    public HashSet<string> Intermediates { get; } = [];

    public HashSet<string> Positive { get; } = [];

    /// <summary>The variables that are written as constant species only because nothing changes them.</summary>
    public HashSet<string> Idle { get; } = [];

    /// <summary>The species references whose initial assignments are symbolic yields.</summary>
    public HashSet<string> Yields { get; } = [];

    public Dictionary<string, AnnotatedSpeed> Speeds { get; } = [];

    public List<ChartDeclaration> Charts { get; } = [];

    /// <summary>
    /// The items in the order in which they were written. Those that another tool has added come last.
    /// </summary>
    public IEnumerable<T> InOrder<T>(IEnumerable<T> items, Func<T, string> id) =>
        items.OrderBy(item => (uint)Place(id(item)));

    // The amount that reading makes of a diluted concentration takes the place of that.
    private int Place(string id) =>
        Symbols.IndexOf(
            Symbols.ContainsKey(id) || !id.EndsWith("_amount", StringComparison.Ordinal) ? id : id[..^"_amount".Length]
        );

    public Network Restore(Network network, DiagnosticLog log)
    {
        network = Yields.Count == 0 ? network : WithYields(network);
        network = Units is null ? network : WithoutUnitVolumes(network);
        var withoutVolumes = network with { Species = [.. network.Species.Select(one => one with { Volume = null })] };
        var used = withoutVolumes.AllExpressions().Nodes().Select(node => node.Name).ToHashSet();
        var plain = network.Parameters.Where(parameter => !parameter.IsFixedSpecies).ToList();
        var sizes = plain
            .Where(parameter => Generated.Contains(parameter.Name) && !used.Contains(parameter.Name))
            .ToDictionary(parameter => parameter.Name, parameter => parameter.Value ?? Expr.One);
        var eps = Eps is null ? Expr.One : plain.Find(parameter => parameter.Name == Eps)?.Value;
        if (eps is not { IsNumber: true, Value.Sign: > 0 } || (!eps.IsOne && network.Steps.Any(IsUngraded)))
        {
            throw log.Fatal(
                At,
                SbmlProblems.BadAnnotation($"'{Eps}' is not a positive constant that multiplies each slow law")
            );
        }

        var restored = network with
        {
            Title = Title,
            Notes = Notes,
            Eps = eps.Value,
            Species = [.. InOrder(network.Species, species => species.Name).Select(species => Restore(species, sizes))],
            Parameters =
            [
                .. InOrder(network.Parameters, parameter => parameter.Name)
                    .Where(parameter => parameter.Name != Eps && !sizes.ContainsKey(parameter.Name))
                    .Select(parameter =>
                        parameter with
                        {
                            Name = Name(parameter.Name),
                            Value = Rename(parameter.Value),
                            DeclaredScale = Symbols.GetValueOrDefault(parameter.Name).Scale,
                        }
                    ),
            ],
            Intermediates =
            [
                .. InOrder(network.Species.Select(one => one.Name), id => id)
                    .Where(Intermediates.Contains)
                    .Select(Name),
            ],
            Definitions = [.. network.Definitions.Select(Rename)],
            Reactions = [.. network.Reactions.Select(Rename)],
            Rules =
            [
                .. network.Rules.Select(one =>
                    one with
                    {
                        Unknown = Name(one.Unknown),
                        Residual = Rename(one.Residual),
                    }
                ),
            ],
            Events = [.. network.Events.Select(Rename)],
            Charts = [.. Charts.Select(chart => chart with { Assignments = [.. chart.Assignments.Select(Rename)] })],
        };
        IEnumerable<string> names =
        [
            .. restored.Species.Select(one => one.Name),
            .. restored.Parameters.Select(one => one.Name),
            .. restored.Definitions.Select(one => one.Name),
        ];
        if ((Repeated(names) ?? Repeated(restored.Reactions.Select(reaction => reaction.Label))) is { } twice)
        {
            log.Add(At, SbmlProblems.BadAnnotation($"two ids have the name '{twice}'"));
            return restored;
        }

        return IsForeign ? CompartmentFactors.Cancel(WithLaws(restored)) : Units?.Restore(restored) ?? restored;
    }

    // The columns of a run are the laws before any size cancels. With an eps, they would go stale under another split.
    private Network WithLaws(Network network)
    {
        static IEnumerable<Definition> Laws(Reaction reaction) =>
            reaction.Steps is [var forward, var back]
                ?
                [
                    new(reaction.Label, forward.Rate - back.Rate),
                    new(forward.Label, forward.Rate),
                    new(back.Label, back.Rate),
                ]
                : [new(reaction.Label, reaction.Steps[0].Rate)];
        return Eps is null ? network with { KineticLaws = [.. network.Reactions.SelectMany(Laws)] } : network;
    }

    // A file with units multiplies its laws by a compartment of size 1.
    private Network WithoutUnitVolumes(Network network)
    {
        var ones = network
            .Parameters.Where(parameter => Generated.Contains(parameter.Name) && parameter.Value is { IsOne: true })
            .ToDictionary(parameter => parameter.Name, _ => Expr.One);
        Kinetics Law(Step step) => step.Kinetics with { Expression = step.Kinetics.Expression.Substitute(ones) };
        return network with { Reactions = [.. network.Reactions.Select(reaction => reaction.WithLaws(Law))] };
    }

    private static string? Repeated(IEnumerable<string> names) =>
        names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key;

    // Each reference was read as a parameter. It stays one if another tool has used it elsewhere.
    private Network WithYields(Network network)
    {
        var uses = network.AllExpressions().SelectMany(formula => formula.Symbols()).CountBy(id => id).ToDictionary();
        var shares = network.Reactions.SelectMany(one => one.Products, (_, product) => product.Yield?.Name).ToHashSet();
        var values = network
            .Parameters.Where(one => shares.Contains(one.Name) && uses[one.Name] == 1)
            .Where(one => one.Value is { IsNumber: false })
            .ToDictionary(one => one.Name, one => one.Value!);
        Participant Restored(Participant product) => product with { Yield = product.Yield?.Substitute(values) };
        return network with
        {
            Parameters = network.Parameters.RemoveAll(one => values.ContainsKey(one.Name)),
            Reactions =
            [
                .. network.Reactions.Select(one => one with { Products = [.. one.Products.Select(Restored)] }),
            ],
        };
    }

    private bool IsUngraded(Step step) => step.Order > 0 && !Speeds.ContainsKey(step.Reaction.Label);

    private Species Restore(Species species, Dictionary<string, Expr> sizes) =>
        new(Name(species.Name))
        {
            Initial = species.Initial is { IsZero: true } && !IsForeign ? null : Rename(species.Initial),
            Equation = Rename(species.Equation),
            Volume = Rename(species.Volume?.Substitute(sizes)) is { IsOne: false } volume ? volume : null,
            DeclaredScale = Symbols.GetValueOrDefault(species.Name).Scale,
            IsDeclaredPositive = species.Equation is not null && Positive.Contains(species.Name),
        };

    private string Name(string id) => Symbols.GetValueOrDefault(id).Name ?? id;

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(formula))]
    private Expr? Rename(Expr? formula) =>
        formula?.Replace(leaf =>
            leaf.Kind != ExprKind.Symbol ? null
            : leaf.Name == Eps ? Expr.Eps
            : Expr.Symbol(Name(leaf.Name))
        );

    private Definition Rename(Definition definition) =>
        definition with
        {
            Name = Name(definition.Name),
            Value = Rename(definition.Value),
        };

    private Event Rename(Event one) =>
        (
            one with
            {
                Label = Name(one.Label),
                Assignments = [.. one.Assignments.Select(set => set with { Target = Name(set.Target) })],
            }
        ).Map(formula => Rename(formula));

    private Participant Rename(Participant participant) =>
        participant with
        {
            Name = Name(participant.Name),
            Yield = Rename(participant.Yield),
        };

    private Reaction Rename(Reaction reaction) =>
        reaction with
        {
            Label = Name(reaction.Label),
            Reactants = [.. reaction.Reactants.Select(Rename)],
            Products = [.. reaction.Products.Select(Rename)],
            Forward = reaction.Forward with { Expression = Rename(reaction.Forward.Expression) },
            Backward = reaction.Backward is { } backward
                ? backward with
                {
                    Expression = Rename(backward.Expression),
                }
                : null,
        };
}

/// <summary>The order of each direction of a reaction, and whether it was written as mass action.</summary>
internal sealed record AnnotatedSpeed((int Order, bool IsMassAction) Forward, (int Order, bool IsMassAction)? Backward)
{
    public Reaction Restore(
        SbmlReaction reaction,
        ImmutableArray<Participant> reactants,
        ImmutableArray<Participant> products,
        string? eps
    ) =>
        (Backward, reaction.Difference) is ({ } back, var (forward, backward))
            ? new(
                reaction.Id,
                reactants,
                products,
                KineticsOf(forward, Forward, reactants, eps),
                KineticsOf(backward, back, products, eps)
            )
            : new(reaction.Id, reactants, products, KineticsOf(reaction.Law, Forward, reactants, eps))
            {
                HasNetRate = reaction.IsReversible,
            };

    private static Kinetics KineticsOf(
        Expr law,
        (int Order, bool IsMassAction) shape,
        ImmutableArray<Participant> reactants,
        string? eps
    )
    {
        var power = eps is null ? Expr.One : Expr.Power(Expr.Symbol(eps), shape.Order);
        var rate = power.IsOne ? law : LawShapes.Without(law, power) ?? law / power;
        var constant =
            !shape.IsMassAction ? null
            : rate.IsZero ? rate
            : LawShapes.WithoutReactants(rate, reactants);
        return new(constant ?? rate, constant is not null, shape.Order);
    }
}
