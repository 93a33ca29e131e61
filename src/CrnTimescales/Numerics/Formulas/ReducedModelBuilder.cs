using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>The parts of a reduced model while they are worked out. Its formulas may use the graph's symbols.</summary>
internal sealed class ReducedModelBuilder(Network full, ExprGraph graph)
{
    private readonly ValuesAtStart atStart = new(full, []);
    private readonly Dictionary<string, Expr> totals = [];
    private readonly List<Parameter> constants = [];
    private readonly List<Definition> definitions = [];
    private readonly List<(Species Species, Expr? Coordinate)> variables = [];

    public FreshNames Names { get; } = full.FreshNames();

    public List<Reaction> Reactions { get; } = [];

    /// <summary>Its unknowns are named by placeholders of the graph.</summary>
    public ImplicitPart? Implicit { get; set; }

    /// <summary>What turns a concentration in one volume into the same amount in another.</summary>
    public static Expr VolumeRatio(Expr? from, Expr? to) =>
        Equals(from ?? Expr.One, to ?? Expr.One) ? Expr.One : (from ?? Expr.One) / (to ?? Expr.One);

    /// <summary>A reaction between other species, at the rates that it had.</summary>
    public static Reaction WithSides(
        Reaction reaction,
        ImmutableArray<Participant> reactants,
        ImmutableArray<Participant> products
    ) =>
        reaction.WithLaws(step => new(step.Rate, IsMassAction: false, step.Order)) with
        {
            Reactants = reactants,
            Products = products,
        };

    /// <summary>A sum of amounts, by the species' places, as a concentration beside one of them.</summary>
    public static Expr SumBeside(Network full, int home, IEnumerable<KeyValuePair<int, Foundation.Rational>> weights) =>
        Expr.Sum(
            weights.Select(one =>
                one.Value
                * Expr.Symbol(full.Species[one.Key].Name)
                * VolumeRatio(full.Species[one.Key].Volume, full.Species[home].Volume)
            )
        );

    /// <summary>A species from the solved laws, in which the totals' columns follow the species'.</summary>
    public static Expr FromLaws(
        Network full,
        ImmutableArray<ConservationLaw> laws,
        Dictionary<int, Dictionary<int, Foundation.Rational>> free,
        int given
    )
    {
        var count = full.Species.Length;
        return Expr.Sum(
            free.Where(other => other.Value.ContainsKey(given))
                .OrderBy(other => (other.Value[given].Sign < 0, other.Key < count, other.Key))
                .Select(other =>
                    other.Value[given]
                    * Expr.Symbol(other.Key < count ? full.Species[other.Key].Name : laws[other.Key - count].Name)
                    * VolumeRatio(other.Key < count ? full.Species[other.Key].Volume : null, full.Species[given].Volume)
                )
        );
    }

    /// <summary>The map with these leading values for the variables, and the totals' own.</summary>
    public FibreMap Fibres(IEnumerable<Expr> leading) =>
        new(
            variables
                .Zip(leading)
                .ToImmutableDictionary(pair => pair.First.Species.Name, pair => pair.Second)
                .AddRange(totals)
        );

    public void AddVariable(Species species, Expr? coordinate) => variables.Add((species, coordinate));

    public void Eliminate(Species species, Expr value) =>
        definitions.Add(new(species.Name, value) { IsSpecies = true });

    public void Define(string name, Expr value) => definitions.Add(new(name, value));

    /// <summary>
    /// Makes each total a parameter. A species that is a law by itself becomes the parameter: these are returned.
    /// </summary>
    public HashSet<int> AddLaws(IEnumerable<ConservationLaw> laws)
    {
        var (still, hasStart) = (
            new HashSet<int>(),
            full.Species.Any(species => species.Initial is not null) || NumericModel.HasValues(full)
        );
        foreach (var law in laws)
        {
            var isAlone = law.Weights.Support is [var only] && still.Add(only);
            var name = isAlone ? full.Species[law.Namesake].Name : law.Name;
            var total = totals[name] = isAlone ? Expr.Symbol(name) : law.Expression;
            constants.Add(
                new(name, hasStart ? WithLikeTermsCollected(atStart.Of(total)) : null) { IsFixedSpecies = isAlone }
            );
        }

        return still;
    }

    public ReducedModel Finish(int fastModes, Truncation truncation, int timeShift)
    {
        Expr[] others =
        [
            .. variables.Select(variable => variable.Species.Equation).OfType<Expr>(),
            .. Implicit?.Residuals ?? [],
            .. Implicit?.Jacobian ?? [],
        ];
        var named = new NamedSubexpressions(graph, Names, definitions, others);
        var network = new Network
        {
            Title = full.Title,
            Eps = full.Eps,
            Units = full.Units,
            Species =
            [
                .. variables
                    .Select(variable => variable.Species)
                    .Select(species => new Species(species.Name)
                    {
                        Equation = species.Equation is { } equation ? named.Of(equation) : null,
                        Volume = species.Volume,
                    }),
            ],
            Parameters =
            [
                .. full
                    .Parameters.Concat(constants)
                    .Select(parameter =>
                        parameter with
                        {
                            Value = parameter.Value is { } value ? atStart.Of(value) : null,
                            DeclaredScale = 0,
                        }
                    ),
            ],
            Reactions = [.. Reactions],
            Definitions = DependencyOrder.Sorted<Definition>(
                [
                    .. full.Graded.Definitions.ExceptBy(variables.Select(one => one.Species.Name), one => one.Name),
                    .. named.Definitions,
                ],
                one => one.Name,
                one => one.Value
            ),
        };
        ImmutableArray<Expr?> coordinates = [.. variables.Select(variable => variable.Coordinate)];
        return new(
            network,
            coordinates,
            totals.ToImmutableDictionary(),
            fastModes,
            truncation,
            timeShift + truncation.FirstOrder
        )
        {
            Source = full,
            Implicit = Implicit is null
                ? null
                : Implicit.With(named.Of) with
                {
                    Unknowns = [.. Implicit.Unknowns.Select(Named)],
                },
        };

        Unknown Named(Unknown unknown) => unknown with { Name = named.Of(Expr.Symbol(unknown.Name)).Name };
    }

    public static Expr WithLikeTermsCollected(Expr sum) =>
        Expr.Sum(
            sum.Terms.AggregateBy(
                    term => Expr.Product(term.Factors.Where(factor => !factor.IsNumber)),
                    Foundation.Rational.Zero,
                    (total, term) => total + term.Coefficient
                )
                .Select(like => like.Value * like.Key)
        );
}
