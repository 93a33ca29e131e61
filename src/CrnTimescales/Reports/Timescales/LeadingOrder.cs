using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>One level's manifold and flow to leading order, as a textbook would set them out.</summary>
internal sealed class LeadingOrder
{
    /// <summary>In characters. A law that fits a line is written again, rather than referred to.</summary>
    private const int ShortestReferredTo = 70;

    private readonly Wording words;
    private readonly LevelFindings found;
    private readonly Level level;
    private readonly GradedField graded;
    private readonly List<(int Variable, RationalFunction Value)>? eliminated;
    private readonly List<(int Variable, RationalFunction Value)> laws;
    private readonly List<(Formula Lump, RationalFunction Rate)>? lumped;

    public LeadingOrder(Wording words, LevelFindings found)
    {
        (this.words, this.found, level, graded) = (words, found, found.Level, words.Graded);
        var isGraph = level.Chart.Kind is ChartKind.Graph or ChartKind.Parametric && level.Choice.Branch.Eliminated.All(graded.Species.Contains);
        eliminated = isGraph ? [.. Eliminated().Select(v => (v, FirstTerm(v)))] : null;
        laws = level.Order is not { } order ? [] : [.. HasOwnCoordinates ? CoordinatesLaws(order) : LeadersLaws()];
        lumped = HasLongLaws() ? LumpedLaws() : null;
        var formulas = (eliminated ?? [])
            .Concat(lumped is null ? laws : [])
            .Select(row => row.Value)
            .Concat(lumped?.Select(law => law.Rate) ?? [])
            .Where(f => !f.IsZero);
        words.NameDenominators(formulas.DistinctBy(WithoutNumber));
    }

    private bool HasOwnCoordinates => level.Space.Free.Any(v => words.Variables[v].Role == Role.Coordinate);

    public Equations Manifold() =>
        new([
            .. eliminated?.Select(row => Value(row.Variable, row.Value)) ?? Balances().Select(Approximate),
            .. words.NamesUsed(),
        ]);

    public Equations Flow()
    {
        var roots = level.Space.Free.Where(v => words.Variables[v] is { Role: Role.Coordinate, RootOf: not null });
        return new([
            .. lumped?.Select(law => new Equation(law.Lump, words.ShownUpTo(law.Rate, Wording.LongLaw)))
                ?? laws.GroupBy(law => WithoutNumber(law.Value)).SelectMany(group => Proportional([.. group])),
            .. roots.Select(v => new Equation(words.Printer.Symbol(v), words.Printer.Meaning(v))),
            .. words.NamesUsed(),
        ]);
    }

    /// <summary>The laws that <see cref="Flow"/> leaves out, as far as they are short.</summary>
    public List<Equation> Followers() =>
        [
            .. graded
                .Species.Zip(found.Laws.Rates)
                .Where(law => !law.Second.IsZero && (lumped is not null || !laws.Exists(leader => leader.Variable == law.First)))
                .Select(law => words.Within(law.Second, Wording.ShortFormula) is { } formula ? new Equation(Rate(law.First), formula) : null)
                .OfType<Equation>(),
        ];

    private static RationalFunction WithoutNumber(RationalFunction f) => f / f.Ring.Constant(f.Coefficient);

    private Equation Value(int species, RationalFunction value) =>
        value.IsZero && found.FirstTerms[graded.Species.IndexOf(species)].Order is { } order
            ? words.AtMost(species, order + words.Variables[species].Scale)
            : new(words.Printer.Symbol(species), words.Shown(value), "≈");

    /// <summary>A species that is zero on the critical manifold shows its first term.</summary>
    private Equation Approximate(Equation balance) =>
        balance is { Left: Scalar { Value: { Kind: ExprKind.Symbol } name }, Right: Scalar { Value.IsZero: true } }
        && words.Variables.Find(name.Name) is { } species
        && graded.Species.Contains(species)
            ? Value(species, FirstTerm(species))
            : balance with { Relation = "≈" };

    private bool HasLongLaws() =>
        level.Above is null
        && !HasOwnCoordinates
        && graded.System.Scales.All(scale => scale == 0)
        && !laws.TrueForAll(law => words.Fits(law.Value, Wording.LongFormula))
        && level.Balances is not null;

    /// <summary>Where buffering makes the species' own laws long, those of the lumps say the same in a line each.</summary>
    private List<(Formula, RationalFunction)> LumpedLaws()
    {
        IEnumerable<Formula> Term(RationalFunction weight, int species, bool isFirst) =>
            [
                .. isFirst ? [] : new Formula[] { new Sign(weight.Coefficient.Sign < 0 ? "-" : "+") },
                .. Multiple(words.Printer.Factored(weight.Coefficient.Sign < 0 ? -weight : weight), graded.Species[species]),
            ];
        Formula Lump(ImmutableArray<RationalFunction> weights, int member) =>
            new Sequence([
                .. weights
                    .Index()
                    .Where(part => !part.Item.IsZero)
                    .OrderBy(part => part.Index != member)
                    .SelectMany(part => Term(part.Item, part.Index, part.Index == member)),
            ]);
        var lumps = Lumps.Of(level)!;
        return
        [
            .. lumps
                .Weights.Zip(lumps.Members, level.Balances!.Value)
                .Where(lump => !lump.Third.IsZero)
                .Select(lump => (Lump(lump.First, lump.Second), found.Laws.Actual(lump.Third, level.Order!.Value + graded.TimeShift))),
        ];
    }

    private Formula[] Multiple(Expr factor, int variable) => factor.IsOne ? [Rate(variable)] : [new Scalar(factor), new Sign("·"), Rate(variable)];

    private TimeDerivative Rate(int variable) => new(words.Variables.Name(variable));

    /// <summary>Laws that differ by a number. A long one is written once, for a product if there is one.</summary>
    private IEnumerable<Equation> Proportional(List<(int Variable, RationalFunction Value)> group)
    {
        var first = group.OrderBy(each => (!graded.IsEndProduct(each.Variable), words.Variables.ManifestSign(each.Value) < 0)).First();
        var shown = words.ShownUpTo(first.Value, Wording.LongLaw);
        if (shown is Scalar law && law.Value.ToString().Length < ShortestReferredTo)
        {
            return group.Select(each => new Equation(Rate(each.Variable), words.Shown(each.Value)));
        }

        Sequence Referring(Rational ratio) =>
            new([.. ratio.Sign < 0 ? [new Sign("-")] : Array.Empty<Formula>(), .. Multiple(ratio.Abs(), first.Variable)]);
        return group
            .Where(each => each != first)
            .Select(each => new Equation(Rate(each.Variable), Referring(each.Value.Coefficient / first.Value.Coefficient)))
            .Prepend(new Equation(Rate(first.Variable), shown));
    }

    private IEnumerable<Equation> Balances()
    {
        var balances = level.Above is null ? [] : new ZeroSets(words.Findings.Levels[level.Number - 2]).Equations([level.Choice.Branch]);
        return balances.IsEmpty ? words.Defining(level.Choice.Branch) : balances.Select(equation => words.Balanced(equation));
    }

    /// <summary>Species that, with the variables of the rate laws, are coordinates of the level above. One that has run out says most.</summary>
    private List<int> Eliminated()
    {
        var (field, solved) = (level.Field, level.Choice.Branch.Eliminated.ToList());
        if (HasOwnCoordinates)
        {
            return solved;
        }

        var candidates = Enumerable
            .Range(0, graded.Species.Length)
            .Where(s => !found.Laws.IsWrittenIn(graded.Species[s]))
            .OrderBy(s => (!level.Species(0)[s].IsZero, !solved.Contains(graded.Species[s]), graded.IsEndProduct(graded.Species[s])))
            .ToList();
        ImmutableArray<RationalFunction> kept =
        [
            .. graded.Totals.Where(total => found.Laws.IsWrittenIn(total.Variable)).Select(total => graded.Ring.Dot(total.At(0), field.Species)),
            .. field.Species.Where((_, s) => found.Laws.IsWrittenIn(graded.Species[s])),
        ];
        return words.Variables.Budget.Try(
            Allowance.Printing,
            () =>
                field
                    .Space.Jacobian([.. kept, .. candidates.Select(s => field.Species[s])])
                    .Transpose()
                    .IndependentColumns(field.Space.IsZero)
                    .Where(i => i >= kept.Length)
                    .Select(i => graded.Species[candidates[i - kept.Length]])
                    .Order()
                    .ToList()
        ).Or(solved.FindAll(v => !found.Laws.IsWrittenIn(v)));
    }

    private RationalFunction FirstTerm(int species)
    {
        var (order, value) = found.FirstTerms[graded.Species.IndexOf(species)];
        var power = (order ?? 0) + words.Variables[species].Scale;
        return level.Chart.Kind == ChartKind.Parametric
            ? RateLaws.Unscale(graded, value) * graded.EpsTo(power)
            : found.Laws.Actual(value, power);
    }

    private IEnumerable<(int, RationalFunction)> CoordinatesLaws(int order) =>
        level
            .Space.Coordinates.Zip(level.Flow(order), (v, rate) => (v, Rate: rate * graded.EpsTo(order + graded.TimeShift)))
            .Where(law => !law.Rate.IsZero);

    /// <summary>The laws of the species that lead, rather than follow.</summary>
    private IEnumerable<(int, RationalFunction)> LeadersLaws()
    {
        var intermediates = level.LevelsFromFirst.First().Choice.Branch.Eliminated.ToHashSet();
        bool Leads(int v) =>
            found.Laws.IsWrittenIn(v)
            || (graded.IsEndProduct(v) && !intermediates.Contains(v))
            || (graded.Field.IsSlow(v) && words.Variables[v].Scale == 0 && eliminated?.Exists(row => row.Variable == v) != true);
        return graded.Species.Zip(found.Laws.Rates).Where((law, s) => !found.Laws.Velocity[s].IsZero && Leads(law.First));
    }
}
