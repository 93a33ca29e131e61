using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Fields;

/// <summary>A conserved total over its lowest power of eps: the sum of Weights[i]·eps^Lags[i]·x_i in the scaled species.</summary>
internal sealed record Total(int Variable, ImmutableArray<RationalFunction> Weights, ImmutableArray<int> Lags)
{
    /// <summary>The weights of order eps^lag.</summary>
    public ImmutableArray<RationalFunction> At(int lag) => [.. Weights.Select((weight, i) => Lags[i] == lag ? weight : weight.Ring.Zero)];
}

/// <summary>The network's equations in the scaled species, sorted by powers of eps, with the fastest term at order 0.</summary>
internal sealed class GradedField
{
    public const int MostSpecies = 60;

    private readonly Dictionary<string, Expr> definitions;
    private readonly GradedSystem system;
    private readonly FileValues values;
    private readonly bool putInValues;
    private readonly Dictionary<Step, ImmutableArray<Laurent>> shares = [];

    public GradedField(Network network, Budget budget, bool putInValues = false)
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

        (Network, this.putInValues, values, definitions) = (network, putInValues, new FileValues(network), network.ExpandedDefinitions());
        (system, Laws) = (GradedSystem.Of(network), network.ConservationLaws());
        Alphabet = new Alphabet(budget, [.. network.Species.Select(s => s.Name), .. network.Parameters.Select(p => p.Name), .. definitions.Keys]);
        foreach (var parameter in network.Parameters)
        {
            var isPositive = values.Of(parameter.Name) is not { IsNumber: true, Value.Sign: <= 0 };
            Alphabet.Declare(parameter.Name, new Letter(Role.Parameter, isPositive) { IsHeldFixed = parameter.IsFixedSpecies });
        }

        var totals = Laws.Select(law => Alphabet.Declare(law.Name, new Letter(Role.Total, IsPositive(law), law.Scale))).ToList();
        Species = [.. network.Species.Select(s => Alphabet.Declare(s.Name, new Letter(Role.Species, s.Equation is null, s.Scale)))];
        Totals =
        [
            .. Laws.Select(
                (law, t) =>
                    new Total(
                        totals[t],
                        [.. network.Species.Select((s, i) => law.Weights[i] * Scaled(s.Volume ?? Expr.One))],
                        [.. network.Species.Select(s => s.Scale - law.Scale)]
                    )
            ),
        ];

        var rows = system.RightHandSides().Select((side, i) => Scaled(side) / EpsTo(network.Species[i].Scale)).ToList();
        var graded = rows.ConvertAll(row => Laurent.Of(Alphabet, row));
        TimeShift = graded.Min(row => row.Valuation) ?? 0;
        Exact = [.. rows.Select(row => row / EpsTo(TimeShift))];
        ImmutableArray<RationalFunction> Term(int order) => [.. graded.Select(row => row.At(order + TimeShift))];
        Field = new Field(new Space(Alphabet, Species, []), Term)
        {
            Species = [.. Species.Select(Ring.Variable)],
            Singularities =
            [
                .. Exact.SelectMany(row => Field.PolesOf(Alphabet, row)).Distinct().Select(pole => Laurent.Of(Alphabet, pole).Series[0].Numerator),
            ],
            Columns =
            [
                .. (network.Split.FastSpecies.IsEmpty ? network.Steps.Select(LeadingColumn) : FastColumns())
                    .Where(column => column.Any(entry => !entry.IsZero)),
            ],
        };
    }

    public Network Network { get; }

    public Alphabet Alphabet { get; }

    public Ring Ring => Alphabet.Ring;

    /// <summary>The variable of each species. Within the analysis it means the actual value over eps^Scale.</summary>
    public ImmutableArray<int> Species { get; }

    public ImmutableArray<ConservationLaw> Laws { get; }

    public ImmutableArray<Total> Totals { get; }

    /// <summary>The power of eps by which the equations were divided.</summary>
    public int TimeShift { get; }

    /// <summary>F(x, eps), unexpanded.</summary>
    public ImmutableArray<RationalFunction> Exact { get; }

    public Field Field { get; }

    public bool HasSmallParameter => Exact.Any(row => Alphabet.DependsOn(row, Alphabet.Eps));

    /// <summary>Whether F is F0 + eps·F1 and no more.</summary>
    public bool IsLinearInEps => Exact.Minus(Field[0]).Zip(Field[1]).All(pair => pair.First.Equals(EpsTo(1) * pair.Second));

    public RationalFunction EpsTo(int power) => Ring.Variable(Alphabet.Eps).Pow(power);

    /// <summary>Whether a species is an end product, which enters no rate. Nothing swells when it is written through a total.</summary>
    public bool IsInert(int species) => !Exact.Any(row => Alphabet.DependsOn(row, species));

    /// <summary>Whether a variable is one of the split's fast species.</summary>
    public bool IsFast(int variable) =>
        Alphabet[variable].Role == Role.Species && Network.Split.IsFast(Alphabet.Name(variable));

    /// <summary>The same field without the terms that these species and constants take part in.</summary>
    public GradedField Without(IEnumerable<int> absent) =>
        new(
            Network with { Split = Network.Split with { Absent = [.. absent.Select(Alphabet.Name)] } },
            Alphabet.Budget,
            putInValues
        );

    /// <summary>What one direction of a reaction adds to F_order.</summary>
    public ImmutableArray<RationalFunction> Share(Step step, int order)
    {
        if (!shares.TryGetValue(step, out var rows))
        {
            var share = system.PartsOf(step).Select(Contribution).Aggregate((sum, part) => sum.Plus(part));
            shares[step] = rows = [.. share.Select(row => Laurent.Of(Alphabet, row))];
        }

        return [.. rows.Select(row => row.At(order + TimeShift))];
    }

    /// <summary>The expression with its definitions written out, and with the file's values if the analysis is numeric.</summary>
    public Expr Expand(Expr expression) =>
        expression
            .Substitute(definitions)
            .Replace(leaf =>
                putInValues && Alphabet.Find(leaf.Name) is { } variable && Alphabet[variable].Role == Role.Parameter ? values.Of(leaf.Name) : null
            );

    /// <summary>An expression in the actual concentrations, as a function of the scaled ones.</summary>
    public RationalFunction Scaled(Expr expression) => new Translation(Alphabet, name =>
        {
            var variable = Alphabet.Find(name)!.Value;
            return EpsTo(Alphabet[variable].Scale) * Ring.Variable(variable);
        }).Of(Expand(expression));

    /// <summary>A variable for each <c>let</c> name that stands for a formula in the constants.</summary>
    public IEnumerable<int> NamedConstants() =>
        from definition in Network.Definitions
        let written = Expand(definition.Value)
        where
            !written.Arguments.IsEmpty
            && written
                .Nodes()
                .All(node =>
                    node.Kind is ExprKind.Number or ExprKind.Sum or ExprKind.Product
                    || node is { Kind: ExprKind.Power, Arguments: [{ IsZero: false }, { IsNumber: true, Value.IsInteger: true }] }
                    || (node.Kind == ExprKind.Symbol && Alphabet[Alphabet.Find(node.Name)!.Value].Role == Role.Parameter)
                )
        let value = Scaled(written)
        select Alphabet.Find(definition.Name)
            ?? Alphabet.Declare(definition.Name, new Letter(Role.Parameter, Alphabet.ManifestSign(value) > 0) { RootOf = (value, 1) });

    /// <summary>The file's number for a parameter, or for a scaled species at time 0.</summary>
    public double? ValueOf(int variable)
    {
        var value = values.Of(Alphabet.Name(variable));
        var unit = Math.Pow(Network.Eps.ToDouble(), Alphabet[variable].Scale);
        return value is null ? null : Outcome.Of<double?>(() => new Point(Alphabet, []).Of(Scaled(value)) / unit).Value;
    }

    private ImmutableArray<RationalFunction> Contribution(GradedPart part)
    {
        var rate = Scaled(part.Rate);
        return [.. Column(part.Change).Select((entry, i) => entry * rate / EpsTo(Network.Species[i].Scale))];
    }

    private ImmutableArray<RationalFunction> Column(ImmutableArray<Participant> amounts)
    {
        var change = amounts.ToDictionary(participant => participant.Name, participant => participant.Coefficient);
        return
        [
            .. Network.Species.Select(s => change.TryGetValue(s.Name, out var count) ? count * Scaled(Expr.One / (s.Volume ?? Expr.One)) : Ring.Zero),
        ];
    }

    private ImmutableArray<RationalFunction> LeadingColumn(Step step) =>
        [.. Column(step.Change).Zip(Share(step, 0), (entry, share) => share.IsZero ? share : entry)];

    private IEnumerable<ImmutableArray<RationalFunction>> FastColumns() =>
        system.Reactions.Take(Network.Split.FastSpecies.Length).Select(column => Column(column.Steps[0].Change));

    private bool IsPositive(ConservationLaw law) =>
        Network.Species.Select((s, i) => law.Weights[i].IsZero || (law.Weights[i].Sign > 0 && s.Equation is null)).All(holds => holds);
}
