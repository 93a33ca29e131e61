using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>Where a solution is positive and attracts, with the other species held fixed.</summary>
internal sealed class SteadyConditions
{
    private readonly Mechanism mechanism;
    private readonly LeadingBalances balances;
    private readonly Solution solution;
    private readonly Domain domain;
    private readonly List<RationalFunction> needed = [];
    private readonly List<RationalFunction> unproved = [];

    public SteadyConditions(
        Mechanism mechanism,
        ImmutableArray<RationalFunction> rates,
        LeadingBalances balances,
        Solution solution
    )
    {
        (this.mechanism, this.balances, this.solution) = (mechanism, balances, solution);
        domain = new Domain(new Space(Variables, mechanism.Field.Species, []), []);
        Existence();
        ExistenceCount = needed.Count;
        IsAttractionDecided = IsFirstOrder(rates);
        if (!IsAttractionDecided)
        {
            solution.Draw();
            IsAttractionDecided = mechanism.Budget.Try(Allowance.Stability, () => Attraction(rates)).Or(false);
        }
    }

    /// <summary>What must be positive, and is not always.</summary>
    public IReadOnlyList<RationalFunction> Needed => needed;

    /// <summary>
    /// How many of <see cref="Needed"/> make the concentrations positive. The rest make them attract.
    /// </summary>
    public int ExistenceCount { get; }

    /// <summary>What must be positive too, and was at every point that was tried, without a proof.</summary>
    public IReadOnlyList<RationalFunction> Unproved => unproved;

    /// <summary>Whether the conditions are proved to make the steady state attract.</summary>
    public bool IsAttractionDecided { get; }

    /// <summary>Whether one of the conditions is proved never to hold.</summary>
    public bool IsImpossible => needed.Exists(condition => condition.IsConstant);

    /// <summary>The sampled points at which the solution is positive and meets the conditions.</summary>
    public List<Point> Points => solution.Points.FindAll(HoldAt);

    /// <summary>The first of <see cref="Points"/>, if any.</summary>
    public Point? FirstPoint => solution.First(HoldAt);

    private VariableTable Variables => mechanism.Variables;

    private bool HoldAt(Point point) => solution.IsPositiveAt(point) && needed.TrueForAll(one => point.Of(one) > 0);

    private void Existence()
    {
        foreach (var root in Variables.AtomsIn(solution.Values.Values.SelectMany(value => value.Variables)).Reverse())
        {
            if (Variables[root].Atom is { Kind: AtomKind.Root } atom)
            {
                Require(atom.Argument, solution.Points);
            }
        }

        // An unknown needs no condition of its own if a relation gives it as a positive function of the others.
        var open = solution
            .Values.Where(one => Variables[one.Key].IsPositive && Variables.ManifestSign(one.Value) <= 0)
            .ToDictionary(one => one.Key, one => domain.Unsettled(one.Value));
        var relations = solution.Path.Steps.Select(step => step.From).Concat(balances.Relations).ToList();
        bool Follows(int unknown) =>
            relations.Exists(relation =>
                Variables.SolveLinear(relation.Value, unknown, mechanism.Ring.Zero) is { } value
                && !Variables.Plain(value.Variables).Any(open.ContainsKey)
                && IsImplied(domain.Unsettled(value))
            );
        while (open.Count > 0)
        {
            var next = open.Keys.FirstOrDefault(v => IsImplied(open[v]) || Follows(v), -1);
            if (next < 0)
            {
                next = open.MinBy(one => one.Value.Size).Key;
                Require(open[next], solution.Points.Where(point => needed.TrueForAll(one => point.Of(one) > 0)));
            }

            open.Remove(next);
        }
    }

    private RationalFunction WithoutKnown(RationalFunction open) =>
        needed
            .Concat(unproved)
            .Aggregate(open, (rest, known) => rest / known is { DenominatorFactors: [] } quotient ? quotient : rest);

    private bool IsImplied(RationalFunction open) => WithoutKnown(open) is { IsConstant: true, Coefficient.Sign: > 0 };

    private void Require(RationalFunction f, IEnumerable<Point> points)
    {
        var open = WithoutKnown(domain.Unsettled(f));
        if (!IsImplied(open))
        {
            var tried = points.ToList();
            (open.IsConstant || tried.Count == 0 || tried.Exists(point => point.Of(open) <= 0) ? needed : unproved).Add(
                open
            );
        }
    }

    /// <summary>
    /// Balances that are linear, and in which no unknown removes another, have a Metzler matrix. By Perron's theorem a
    /// positive steady state of such a system attracts.
    /// </summary>
    private bool IsFirstOrder(ImmutableArray<RationalFunction> rates) =>
        mechanism
            .Processes.Zip(rates)
            .All(one =>
                mechanism.Unknowns.All(i => one.First[i].IsZero)
                || Variables.ManifestSign(one.Second) > 0
                    && mechanism
                        .Unknowns.Where(i => Variables.DependsOn(one.Second, mechanism.VariableOf(i)))
                        .ToList() switch
                    {
                        [] => mechanism.Unknowns.All(i => one.First[i].Sign >= 0),
                        [var source] => !(one.Second / mechanism.Concentration(source)).Variables.Any(
                            mechanism.IsUnknown
                        ) && mechanism.Unknowns.All(i => i == source || one.First[i].Sign >= 0),
                        _ => false,
                    }
            );

    /// <summary>Routh and Hurwitz, on the unknowns that the pools leave free.</summary>
    private bool Attraction(ImmutableArray<RationalFunction> rates)
    {
        var tied = new Dictionary<int, RationalFunction>();
        foreach (var pool in mechanism.Pools)
        {
            var excess = Variables.Substitute(mechanism.Excess(pool), tied);
            var free = pool.Forms.OrderBy(i => i != pool.Carrier).Select(mechanism.VariableOf).First(excess.Contains);
            var value = Variables.SolveLinear(excess, free, mechanism.Ring.Zero)!;
            tied = tied.ToDictionary(one => one.Key, one => Variables.Substitute(one.Value, free, value));
            tied[free] = value;
        }

        var moving = mechanism.Unknowns.Where(i => !tied.ContainsKey(mechanism.VariableOf(i))).ToList();
        var sides = moving.ConvertAll(i => mechanism.Balance(i, rates) / mechanism.VolumeOf(i));
        RationalFunction Slope(RationalFunction side, int by) =>
            tied.Aggregate(
                Variables.Partial(side, by),
                (sum, one) => sum + (Variables.Partial(side, one.Key) * one.Value.Derivative(by))
            );
        var jacobian = new Matrix(
            mechanism.Ring,
            moving.Count,
            moving.Count,
            (i, j) => Slope(sides[i], mechanism.VariableOf(moving[j]))
        );
        foreach (
            var condition in NetworkTheorems.Blocks(jacobian).SelectMany(block => new Hurwitz(block, domain).Conditions)
        )
        {
            var leading = balances.Lead(balances.Scaled(condition));
            if (Variables.ManifestSign(leading) > 0)
            {
                continue;
            }

            if (solution.Put(leading) is not { IsZero: false } value)
            {
                return false;
            }

            Require(value, Points);
        }

        return true;
    }
}
