using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>
/// Writes the rate, the balances, the equilibria and the pools, their sums and their leading terms, each when it is
/// first needed.
/// </summary>
internal sealed class RelationLines(Worksheet sheet, RateLaw law)
{
    private readonly Mechanism mechanism = law.Mechanism;
    private readonly LeadingBalances leading = law.State.Balances;
    private readonly Dictionary<int, WrittenLine> balances = [];
    private readonly Dictionary<Relation, WrittenLine> written = [];
    private readonly bool isChain = law.Mechanism.IsChain();

    /// <summary>The target's rate, with as few terms as sums with these relations leave.</summary>
    public WrittenLine Rate(IReadOnlyList<Relation> relations)
    {
        const DerivationStage Stage = DerivationStage.SimplerRate;
        var (name, one) = (mechanism.NameOf(law.Target), mechanism.Ring.One);
        var terms = TermsOf(law.Target);
        var rate = new WrittenLine(sheet.Add(DerivationStage.Rate, terms, new WantedRate(), name), terms, one);
        rate = Sum(Stage, [(rate, one), .. Weighted(law.State.RateOf(law.Target).Added)], name);
        rate = Leading(Stage, rate, name);

        var (value, added) = (sheet.Total(rate.Terms), new List<(WrittenLine, RationalFunction)>());
        while (
            (
                from relation in relations
                where !relation.HasTotal && !value.IsZero
                from multiple in SuccessiveElimination.Cancelling(value, relation.Value)
                let sum = value + (multiple * relation.Value)
                where (sum.IsZero ? 0 : sum.Numerator.TermCount) < value.Numerator.TermCount
                select new
                {
                    relation,
                    multiple,
                    sum,
                }
            ).MinBy(shorter => shorter.sum.Size)
                is { } best
        )
        {
            value = best.sum;
            added.Add((Of(best.relation), mechanism.Ring.Constant(best.multiple)));
        }

        return Sum(Stage, [(rate, one), .. added], name);
    }

    /// <summary>Any relation into which nothing has been put yet.</summary>
    public WrittenLine Of(Relation relation) =>
        written.TryGetValue(relation, out var line)
            ? line
            : written[relation] = relation switch
            {
                BalanceRelation one when leading.IsGraded && WholeBalance(one.Value) is { } whole => whole,
                BalanceRelation one => Leading(DerivationStage.Sums, Sum(DerivationStage.Sums, Weighted(one.Weights))),
                EquilibriumRelation one => Equilibrium(one),
                PoolRelation one => Leading(DerivationStage.Solving, Pool(one.Pool)),
                _ => Sum(DerivationStage.Sums, [.. Summands(relation, Rational.One)]),
            };

    /// <summary>The balance that says the same with nothing dropped, if there is one.</summary>
    private WrittenLine? WholeBalance(RationalFunction value) =>
        (
            from species in mechanism.Unknowns
            let ratio = sheet.Actual(sheet.Total(TermsOf(species))) / value
            where ratio is { IsConstant: true, IsZero: false }
            select Leading(DerivationStage.Sums, Balance(species)) with
            {
                Scale = ratio,
            }
        ).FirstOrDefault();

    private IEnumerable<(WrittenLine, RationalFunction)> Summands(Relation relation, Rational weight) =>
        relation is SumRelation sum
            ? Summands(sum.First, weight).Concat(Summands(sum.Second, weight * sum.Multiple))
            : [(Of(relation), mechanism.Ring.Constant(weight))];

    private List<(WrittenLine, RationalFunction)> Weighted(IReadOnlyDictionary<int, RationalFunction> weights) =>
        [.. weights.OrderBy(one => one.Key).Select(one => (Balance(one.Key), one.Value))];

    private ImmutableArray<LineTerm> TermsOf(int species) =>
        Gathered(
            from one in mechanism.Processes.Zip(law.State.Rates)
            where !one.First[species].IsZero
            select new LineTerm(
                leading.Scaled(one.First[species] * one.Second / mechanism.VolumeOf(species)),
                [one.First]
            )
        );

    private WrittenLine Balance(int species)
    {
        if (!balances.TryGetValue(species, out var line))
        {
            var terms = TermsOf(species);
            var id = sheet.Add(
                DerivationStage.Balances,
                terms,
                new ZeroBalance(Steps(terms)),
                mechanism.NameOf(species)
            );
            balances[species] = line = new(id, terms, mechanism.Ring.One / mechanism.VolumeOf(species));
        }

        return line;
    }

    private WrittenLine Equilibrium(EquilibriumRelation relation)
    {
        var (forward, backward) = (relation.Forward, relation.Backward);
        ImmutableArray<LineTerm> terms =
        [
            new(sheet.Actual(forward.Rate), [forward]),
            new(-sheet.Actual(backward.Rate), [backward]),
        ];
        var reason = new AtEquilibrium(forward.Step!, backward.Step!);
        return new(sheet.Add(DerivationStage.Equilibria, terms, reason, null), terms, mechanism.Ring.One);
    }

    private WrittenLine Pool(Pool pool)
    {
        var total = mechanism.LawOf(pool);
        ImmutableArray<LineTerm> terms =
        [
            new(mechanism.Ring.Variable(mechanism.TotalOf(pool)), []),
            .. total.Expression.Terms.Select(term => new LineTerm(-leading.Scaled(mechanism.Field.Scaled(term)), [])),
        ];
        return new(sheet.Add(DerivationStage.Solving, terms, new PoolTotal(total), null), terms, -mechanism.Ring.One);
    }

    /// <summary>The line for a weighted sum of the relations that these lines state.</summary>
    private WrittenLine Sum(
        DerivationStage stage,
        List<(WrittenLine Line, RationalFunction Weight)> summands,
        string? rateOf = null
    )
    {
        var parts = summands
            .GroupBy(one => one.Line, one => one.Weight / one.Line.Scale)
            .Select(same => (Line: same.Key, Multiple: RationalFunction.Sum(mechanism.Ring, same)))
            .Where(one => !one.Multiple.IsZero)
            .ToList();
        if (parts is [var only])
        {
            return only.Line with { Scale = mechanism.Ring.One / only.Multiple };
        }

        // The sum is led by a whole line, and for relations by the one that makes the other multiples whole.
        var unit = rateOf is null ? parts.MinBy(one => one.Multiple.Coefficient.Abs()).Multiple : mechanism.Ring.One;
        var all = parts
            .SelectMany(one => one.Line.Terms.Select(term => term with { Value = term.Value * one.Multiple / unit }))
            .ToList();
        var gathered = Gathered(all);
        var (terms, factor) = Primitive(gathered, rateOf);
        var reason = new SumOfLines([.. parts.Select(one => (one.Line.Id, sheet.Print(one.Multiple / unit)))], factor)
        {
            Cancelled = [.. Steps(all).Except(Steps(terms))],
            Kept = Steps(terms),
            Meaning = rateOf is null ? MeaningOf(terms) : SumMeaning.None,
        };
        return new(sheet.Add(stage, terms, reason, rateOf), terms, mechanism.Ring.Constant(factor) / unit);
    }

    /// <summary>The line of the leading terms, which is the same line if all are of one order.</summary>
    private WrittenLine Leading(DerivationStage stage, WrittenLine line, string? rateOf = null)
    {
        var whole = sheet.Total(line.Terms);
        if (!leading.IsGraded || whole.IsZero)
        {
            return line;
        }

        int Order(RationalFunction f) => Laurent.Of(mechanism.Variables, f).Valuation ?? 0;
        var (order, lead) = (Order(whole), leading.Lead(whole));
        var isLeading = line.Terms.ToLookup(term => Order(term.Value) == order);
        ImmutableArray<LineTerm> kept =
        [
            .. isLeading[true].Select(term => term with { Value = leading.Lead(term.Value) }),
        ];
        var isTermwise = sheet.Total(kept).Equals(lead);
        kept = isTermwise
            ? kept
            :
            [
                .. lead.Numerator.Terms.Select(term => new LineTerm(
                    lead / lead.Numerator * Polynomial.FromTerms(mechanism.Ring, [term]),
                    []
                )),
            ];
        var scale = leading.Lead(line.Scale);
        if (lead.Equals(sheet.Actual(whole)))
        {
            return new(line.Id, kept, scale);
        }

        var isPool = sheet[line.Id].Reason is PoolTotal;
        var (terms, factor) = isPool ? (kept, Rational.One) : Primitive(kept, rateOf);
        var dropped = isTermwise ? isLeading[false].ToList() : [];
        var graded = new Printer(mechanism.Field).Plain(whole / mechanism.Field.EpsTo(order));
        var reason = new SmallTermsDropped(line.Id, graded, factor)
        {
            Dropped = Steps(dropped),
            Kept = Steps(terms),
            RareForms = isPool
                ? [.. dropped.SelectMany(term => sheet.UnknownsIn(term.Value)).Select(mechanism.Variables.Name)]
                : [],
            IsForLongChains = law.IsLongChain && !mechanism.Field.HasSmallParameter,
            KeepsPropagation =
                Roles(terms).SetEquals([ChainRole.Propagation])
                && Roles(dropped).IsSubsetOf([ChainRole.Initiation, ChainRole.Termination]),
        };
        return new(sheet.Add(stage, terms, reason, rateOf), terms, factor * scale);
    }

    private SumMeaning MeaningOf(ImmutableArray<LineTerm> terms)
    {
        HashSet<ChainRole> Side(int sign) =>
            isChain ? Roles(terms.Where(term => term.Value.Coefficient.Sign == sign)) : [];
        var (gains, isTermination) = (Side(1), Side(-1).SetEquals([ChainRole.Termination]));
        bool IsWholeRate(LineTerm term) =>
            term.From is [{ Step: not null } only]
            && sheet.Actual(term.Value / only.Rate) is { IsConstant: true } ratio
            && ratio.Coefficient.Abs().IsOne;
        return isTermination && gains.SetEquals([ChainRole.Initiation]) ? SumMeaning.InitiationIsTermination
            : isTermination && gains.SetEquals([ChainRole.Initiation, ChainRole.Branching])
                ? SumMeaning.BranchingAndInitiationAreTermination
            : terms.Length == 2 && terms.All(IsWholeRate) ? SumMeaning.SameRate
            : SumMeaning.None;
    }

    private HashSet<ChainRole> Roles(IEnumerable<LineTerm> terms) =>
        [.. terms.SelectMany(term => term.From).Select(mechanism.RoleOf)];

    private ImmutableArray<Step> Steps(IEnumerable<LineTerm> terms) =>
        [
            .. mechanism
                .Processes.Intersect(terms.SelectMany(term => term.From))
                .Select(one => one.Step)
                .OfType<Step>()
                .Distinct(),
        ];

    /// <summary>Like terms added, in the order of the steps.</summary>
    private ImmutableArray<LineTerm> Gathered(IEnumerable<LineTerm> terms) =>
        [
            .. terms
                .Where(term => !term.Value.IsZero)
                .OrderBy(term => term.From.Select(one => mechanism.Processes.IndexOf(one)).DefaultIfEmpty().Min())
                .GroupBy(term => term.Value / mechanism.Ring.Constant(term.Value.Coefficient))
                .Select(like => new LineTerm(sheet.Total(like), [.. like.SelectMany(term => term.From).Distinct()]))
                .Where(term => !term.Value.IsZero),
        ];

    /// <summary>The terms of a relation without their common number. Those of a rate must keep it.</summary>
    private static (ImmutableArray<LineTerm> Terms, Rational Factor) Primitive(
        ImmutableArray<LineTerm> terms,
        string? rateOf
    )
    {
        var factor =
            rateOf is null && !terms.IsEmpty
                ? 1 / Rational.Content(terms.Select(term => term.Value.Coefficient)).Abs()
                : 1;
        return ([.. terms.Select(term => term with { Value = factor * term.Value })], factor);
    }
}
