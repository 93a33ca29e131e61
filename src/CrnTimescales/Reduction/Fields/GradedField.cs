using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Fields;

/// <summary>
/// A conserved total over its lowest power of eps: the sum of Weights[i]·eps^Lags[i]·x_i in the scaled species.
/// </summary>
internal sealed record Total(int Variable, ImmutableArray<RationalFunction> Weights, ImmutableArray<int> Lags)
{
    /// <summary>The weights of order eps^lag.</summary>
    public ImmutableArray<RationalFunction> At(int lag) =>
        [.. Weights.Select((weight, i) => Lags[i] == lag ? weight : weight.Ring.Zero)];
}

/// <summary>
/// The network's equations in the scaled species, sorted by powers of eps, with the fastest term at order 0.
/// </summary>
internal sealed class GradedField
{
    public const int MostSpecies = 60;

    private readonly Dictionary<string, Expr> definitions;
    private readonly FileValues values;
    private readonly bool putInValues;
    private readonly OpaqueSymbols? opaque;
    private readonly ImmutableArray<RationalFunction> volumes;
    private readonly Dictionary<Step, ImmutableArray<Laurent>> shares = [];

    /// <param name="network">The network.</param>
    /// <param name="budget">What the algebra may spend.</param>
    /// <param name="putInValues">Whether the file's values take the place of the constants.</param>
    /// <param name="carriesInputs">Whether time and conditions become symbols. Otherwise they are undecided.</param>
    public GradedField(Network network, Budget budget, bool putInValues = false, bool carriesInputs = false)
    {
        CheckSize(network);
        (Network, this.putInValues, values, definitions) = (
            network,
            putInValues,
            new FileValues(network),
            network.ExpandedDefinitions()
        );
        Laws = network.ConservationLaws(budget);
        Variables = new VariableTable(
            budget,
            [.. network.Species.Select(s => s.Name), .. network.Parameters.Select(p => p.Name), .. definitions.Keys]
        );
        foreach (var parameter in network.Parameters)
        {
            var isPositive = values.Of(parameter.Name) is not { IsNumber: true, Value.Sign: <= 0 };
            Variables.Declare(
                parameter.Name,
                new Meaning(Role.Parameter, isPositive, System.SmallParameters.GetValueOrDefault(parameter.Name))
                {
                    IsHeldFixed = parameter.IsFixedSpecies,
                }
            );
        }

        var totals = Laws.Select(law =>
                Variables.Declare(law.Name, new Meaning(Role.Total, IsPositive(law), law.Scale))
            )
            .ToList();
        Species =
        [
            .. network.Species.Select(s =>
                Variables.Declare(s.Name, new Meaning(Role.Species, s.IsNonNegative, System.ScaleOf(s)))
            ),
        ];
        opaque = carriesInputs && OpaqueSymbols.AreNeeded(network) ? new(this) : null;
        volumes = [.. network.Species.Select(s => s.Volume is { } volume ? Scaled(volume) : Ring.One)];
        Totals =
        [
            .. Laws.Select(
                (law, t) =>
                    new Total(
                        totals[t],
                        [.. volumes.Select((volume, i) => law.Weights[i] * volume)],
                        [.. network.Species.Select(s => System.ScaleOf(s) - law.Scale)]
                    )
            ),
        ];

        var rows = System.RightHandSides().Select((side, i) => Scaled(side) / EpsTo(System.Scales[i])).ToList();
        var graded = rows.ConvertAll(row => Laurent.Of(Variables, row));
        TimeShift = graded.Min(row => row.Valuation) ?? 0;
        Opaque = [.. opaque?.All ?? []];
        Forcing = opaque is null ? null : Forcing.Of(this, opaque);
        Exact = [.. rows.Select(row => row / EpsTo(TimeShift))];
        ImmutableArray<RationalFunction> Term(int order) => [.. graded.Select(row => row.At(order + TimeShift))];
        Field = new Field(new Space(Variables, Species, []), Term)
        {
            Species = [.. Species.Select(Ring.Variable)],
            Singularities =
            [
                .. Exact
                    .SelectMany(row => Field.PolesOf(Variables, row))
                    .Distinct()
                    .Select(pole => Laurent.Of(Variables, pole).Series[0].Numerator),
            ],
            Columns =
            [
                .. (network.Split.FastSpecies.IsEmpty ? System.Steps.Select(LeadingColumn) : FastColumns()).Where(
                    column => column.Any(entry => !entry.IsZero)
                ),
            ],
        };
    }

    public Network Network { get; }

    public GradedSystem System => Network.Graded;

    public VariableTable Variables { get; }

    public Ring Ring => Variables.Ring;

    /// <summary>The variable of each species. Within the analysis it means the actual value over eps^Scale.</summary>
    public ImmutableArray<int> Species { get; }

    public ImmutableArray<ConservationLaw> Laws { get; }

    public ImmutableArray<Total> Totals { get; }

    /// <summary>The power of eps by which the equations were divided.</summary>
    public int TimeShift { get; }

    /// <summary>F(x, eps), unexpanded.</summary>
    public ImmutableArray<RationalFunction> Exact { get; }

    public Field Field { get; }

    /// <summary>The names for the parts of the laws that are not smooth functions of the state.</summary>
    public IReadOnlyList<OpaqueSymbol> Opaque { get; }

    /// <summary>Null unless some of them change smoothly with time.</summary>
    public Forcing? Forcing { get; }

    /// <summary>What those names and their derivatives stand for.</summary>
    public IEnumerable<Definition> OpaqueDefinitions =>
        Opaque.Select(symbol => new Definition(symbol.Name, symbol.Value)).Concat(Forcing?.Derivatives ?? []);

    public bool HasSmallParameter => Exact.Any(row => Variables.DependsOn(row, Variables.Eps));

    /// <summary>Whether F is F0 + eps·F1 and no more.</summary>
    public bool IsLinearInEps =>
        Exact.Minus(Field[0]).Zip(Field[1]).All(pair => pair.First.Equals(EpsTo(1) * pair.Second));

    public static void CheckSize(Network network)
    {
        if (network.Species.Length > MostSpecies)
        {
            throw new LimitException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"formulas are worked out for at most {MostSpecies} species, and there are {network.Species.Length}"
                ),
                "`crn simulate --reduced` and `crn compare` need no formulas"
            );
        }
    }

    public RationalFunction EpsTo(int power) => Ring.Variable(Variables.Eps).Pow(power);

    /// <summary>
    /// A function of actual values. If only small parameters bring eps into the laws, it is no part of them, and
    /// what is left of it under a root, or beside the file's values, gives way to its number.
    /// </summary>
    public RationalFunction WithoutDummyEps(RationalFunction f) =>
        System.SmallParameters.IsEmpty
        || Forcing is not null
        || !Variables.DependsOn(f, Variables.Eps)
        || System.RightHandSides().Select(Expanded).Nodes().Contains(Expr.Eps)
            ? f
            : Variables.Substitute(f, Variables.Eps, Ring.Constant(putInValues ? Network.Eps : 1));

    /// <summary>
    /// Whether a species is an end product, which enters no rate. Nothing swells when it is written through a total.
    /// </summary>
    public bool IsEndProduct(int species) => !Exact.Any(row => Variables.DependsOn(row, species));

    /// <summary>Whether a variable is one of the split's fast species.</summary>
    public bool IsFast(int variable) =>
        Variables[variable].Role == Role.Species && Network.Split.IsFast(Variables.Name(variable));

    /// <summary>Whether a variable is one of the intermediates or their carriers.</summary>
    public bool IsSteady(int variable) =>
        Variables[variable].Role == Role.Species && System.IsSteady(Variables.Name(variable));

    /// <summary>The same field without the terms that these species and constants take part in.</summary>
    public GradedField Without(IEnumerable<int> absent) =>
        For(Network with { Split = Network.Split with { Absent = [.. absent.Select(Variables.Name)] } });

    /// <summary>The field of another network, made in the same way.</summary>
    public GradedField For(Network other) => new(other, Variables.Budget, putInValues, opaque is not null);

    /// <summary>Whether some of these functions holds a symbol of this sort.</summary>
    public bool Holds(IEnumerable<RationalFunction> functions, Func<OpaqueSymbol, bool> isMeant) =>
        Opaque.Where(isMeant).Any(symbol => functions.Any(f => Holds(f, symbol.Variable)));

    /// <summary>What one direction of a reaction adds to F_order.</summary>
    public ImmutableArray<RationalFunction> Share(Step step, int order)
    {
        if (!shares.TryGetValue(step, out var rows))
        {
            var share = System.PartsOf(step).Select(Contribution).Aggregate((sum, part) => sum.Plus(part));
            shares[step] = rows = [.. share.Select(row => Laurent.Of(Variables, row))];
        }

        return [.. rows.Select(row => row.At(order + TimeShift))];
    }

    /// <summary>
    /// The expression with its definitions written out, and with the file's values if the analysis is numeric.
    /// </summary>
    public Expr Written(Expr expression) => WithValues(Expanded(expression));

    /// <summary>The same with names for its inputs and conditions.</summary>
    public Expr Expand(Expr expression) => opaque is null ? Written(expression) : WithValues(opaque.In(expression));

    /// <summary>An expression in the actual concentrations, as a function of the scaled ones.</summary>
    public RationalFunction Scaled(Expr expression) => Translated(Expand(expression));

    /// <summary>A coefficient, or a symbolic yield.</summary>
    public RationalFunction AmountOf(Participant participant) =>
        participant.Yield is { } share ? Scaled(share) : Ring.Constant(participant.Coefficient);

    /// <summary>
    /// A variable for each <c>let</c> name that stands for a formula in the constants, unless that mixes their orders.
    /// </summary>
    public IEnumerable<int> NamedConstants() =>
        from definition in Network.Graded.Definitions
        let written = Written(definition.Value)
        where
            !written.Arguments.IsEmpty
            && written
                .Nodes()
                .All(node =>
                    node.Kind is ExprKind.Number or ExprKind.Sum or ExprKind.Product
                    || node
                        is
                    {
                        Kind: ExprKind.Power,
                        Arguments: [{ IsZero: false }, { IsNumber: true, Value.IsInteger: true }]
                    }
                    || (
                        node.Kind == ExprKind.Symbol
                        && Variables[Variables.Find(node.Name)!.Value].Role == Role.Parameter
                    )
                )
        let whole = Scaled(written)
        let scale = Laurent.Of(Variables, whole).Valuation ?? 0
        let value = whole / EpsTo(scale)
        where !Variables.DependsOn(value, Variables.Eps)
        select Variables.Find(definition.Name)
            ?? Variables.Declare(
                definition.Name,
                new Meaning(Role.Parameter, Variables.ManifestSign(value) > 0, scale) { RootOf = (value, 1) }
            );

    /// <summary>The file's number for a parameter, or for a scaled species at time 0.</summary>
    public double? ValueOf(int variable)
    {
        // An input has no one value.
        var value =
            definitions.ContainsKey(Variables.Name(variable)) && Variables[variable].RootOf is null
                ? null
                : values.Of(Variables.Name(variable));
        var unit = Math.Pow(Network.Eps.ToDouble(), Variables[variable].Scale);
        return value is null ? null
            : opaque is not null && value.Nodes().Any(LawForms.IsNonSmooth)
                ? ExprCompiler.Evaluate(value, _ => double.NaN) / unit
            : Outcome.Of<double?>(() => new Point(Variables, []).Of(Translated(value)) / unit).Value;
    }

    /// <summary>The file's number for a parameter, as it stands in a law.</summary>
    public double? ActualValueOf(int variable) =>
        ValueOf(variable) * Math.Pow(Network.Eps.ToDouble(), Variables[variable].Scale);

    private Expr Expanded(Expr expression) => definitions.Count == 0 ? expression : expression.Substitute(definitions);

    private RationalFunction Translated(Expr expression) =>
        new ExprTranslator(
            Variables,
            name =>
            {
                var variable = Variables.Find(name)!.Value;
                return Variables[variable].Scale is not 0 and var scale
                    ? EpsTo(scale) * Ring.Variable(variable)
                    : Ring.Variable(variable);
            }
        ).Of(expression);

    // An input may bear a definition's name, and does not keep its value at time 0.
    private Expr WithValues(Expr written) =>
        !putInValues
            ? written
            : written.Replace(leaf =>
                !definitions.ContainsKey(leaf.Name)
                && Variables.Find(leaf.Name) is { } v
                && Variables[v].Role == Role.Parameter
                && values.Of(leaf.Name) is { } value
                    ? value * Network.Eps.Pow(-Variables[v].Scale) * Expr.Power(Expr.Eps, Variables[v].Scale)
                    : null
            );

    private bool Holds(RationalFunction f, int variable) =>
        Variables
            .Plain(f.Variables)
            .Any(v => v == variable || (Variables[v].RootOf is var (radicand, _) && Holds(radicand, variable)));

    private ImmutableArray<RationalFunction> Contribution(GradedPart part)
    {
        var rate = Scaled(part.Rate);
        return
        [
            .. Column(part.Change).Select((entry, i) => entry.IsZero ? entry : entry * rate / EpsTo(System.Scales[i])),
        ];
    }

    private ImmutableArray<RationalFunction> Column(ImmutableArray<Participant> amounts)
    {
        var change = amounts.ToDictionary(participant => participant.Name, participant => participant);
        return
        [
            .. Network.Species.Select(
                (s, i) => change.TryGetValue(s.Name, out var one) ? AmountOf(one) / volumes[i] : Ring.Zero
            ),
        ];
    }

    // A yield may hold a small parameter.
    private ImmutableArray<RationalFunction> LeadingColumn(Step step) =>
        [
            .. Column(step.Amounts)
                .Zip(
                    Share(step, 0),
                    (entry, share) =>
                        share.IsZero ? share
                        : step.HasYields ? Laurent.Of(Variables, entry).Series[0]
                        : entry
                ),
        ];

    private IEnumerable<ImmutableArray<RationalFunction>> FastColumns() =>
        System.Columns.Take(Network.Split.FastSpecies.Length).Select(column => Column(column.Steps[0].Change));

    private bool IsPositive(ConservationLaw law) =>
        Network
            .Species.Select((s, i) => law.Weights[i].IsZero || (law.Weights[i].Sign > 0 && s.IsNonNegative))
            .All(holds => holds);
}
