using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>One way through the relations, which may or may not end at positive concentrations.</summary>
/// <param name="Steps">In the order in which they were taken.</param>
/// <param name="Constraints">What has no closed form: each relation, with its factor that vanishes.</param>
internal sealed record SolutionPath(
    ImmutableList<Solved> Steps,
    ImmutableList<(Relation From, Polynomial Equation)> Constraints
);

/// <summary>
/// Solves the relations as one does by hand: it adds those in which terms cancel, writes one unknown after another in
/// the rest, and comes to a pool's total last.
/// </summary>
internal sealed class SuccessiveElimination(Mechanism mechanism)
{
    private readonly VariableTable variables = mechanism.Variables;

    /// <summary>Whether some path ended with unknowns that no relation fixes.</summary>
    public bool IsUnderdetermined { get; private set; }

    /// <summary>
    /// The same relations, each replaced by its sum with another for as long as that has fewer terms, or as many terms
    /// and fewer unknowns.
    /// </summary>
    public ImmutableList<Relation> Shortened(IEnumerable<Relation> given)
    {
        var relations = given.ToImmutableList();
        (long, int) Length(Relation one) => (one.Value.Size, one.Value.Variables.Count(mechanism.IsUnknown));
        while (
            (
                from first in relations
                from second in relations
                where first != second && !first.HasTotal && !second.HasTotal
                from multiple in Cancelling(first.Value, second.Value)
                let sum = new SumRelation(first, multiple, second)
                where !sum.Value.IsZero && Length(sum).CompareTo(Length(first)) < 0
                select sum
            ).MinBy(sum => (sum.Value.Size, sum.Multiple.Sign < 0, -sum.First.Value.Size))
                is { } shorter
        )
        {
            relations = relations.Replace(shorter.First, shorter);
        }

        return relations;
    }

    /// <param name="relations">As many as there are unknowns.</param>
    /// <param name="isOnlyLinear">Whether to stop before anything that may swell, and leave constraints.</param>
    public List<SolutionPath> Solve(ImmutableList<Relation> relations, bool isOnlyLinear = false) =>
        [.. Continue(new([], []), relations, [.. mechanism.Unknowns.Select(mechanism.VariableOf)], isOnlyLinear)];

    /// <summary>The multiples of b that cancel a term of a.</summary>
    public static IEnumerable<Rational> Cancelling(RationalFunction a, RationalFunction b)
    {
        var (left, right) = (a.Numerator.Collect(_ => true), b.Numerator.Collect(_ => true));
        return left.Where(one => right.ContainsKey(one.Key) && a.DenominatorFactors.SequenceEqual(b.DenominatorFactors))
            .Select(one =>
                -a.Coefficient * one.Value.LeadingCoefficient / (b.Coefficient * right[one.Key].LeadingCoefficient)
            )
            .Distinct();
    }

    private IEnumerable<SolutionPath> Continue(
        SolutionPath path,
        ImmutableList<Relation> relations,
        ImmutableList<int> unknowns,
        bool isOnlyLinear
    )
    {
        relations = relations.RemoveAll(relation => relation.Value.IsZero);
        var factors = relations.ConvertAll(relation => MayVanish(relation.Value, unknowns));
        if (factors.Exists(list => list.Count == 0))
        {
            return [];
        }

        IsUnderdetermined |= relations.Count < unknowns.Count;
        if (relations.Count < unknowns.Count || unknowns.IsEmpty)
        {
            return unknowns.IsEmpty ? [path] : [];
        }

        var wholes = factors.ConvertAll(list => list.Aggregate((a, b) => a * b));
        var choices =
            from i in Enumerable.Range(0, relations.Count)
            from unknown in unknowns
            let rank = Rank(relations[i], factors[i], unknown, unknowns)
            where rank is not null && (!isOnlyLinear || IsLinear(wholes[i], unknown, unknowns))
            orderby rank, IsFreeForm(unknown), IsDifference(wholes[i], unknown), Holds(wholes[i], unknowns), !IsOwn(
                relations[i],
                unknown
            ), wholes[i].TermCount
            select (Place: i, Unknown: unknown);
        if (choices.FirstOrDefault((Place: -1, Unknown: -1)) is not ( >= 0 and var place, var chosen))
        {
            return [path with { Constraints = path.Constraints.AddRange(relations.Zip(wholes)) }];
        }

        var (from, rest, others) = (relations[place], relations.RemoveAt(place), unknowns.Remove(chosen));
        IEnumerable<SolutionPath> After(Solved solved)
        {
            var value = new Dictionary<int, RationalFunction> { [chosen] = solved.Value };
            var next = rest.ConvertAll(relation =>
                !variables.DependsOn(relation.Value, chosen) ? relation
                : variables.TrySubstitute(relation.Value, value) is { } image
                    ? new SubstitutedRelation(image, relation, solved)
                : null
            );
            return next.Contains(null) || (variables[chosen].IsPositive && variables.ManifestSign(solved.Value) < 0)
                ? []
                : Continue(path with { Steps = path.Steps.Add(solved) }, next!, others, isOnlyLinear);
        }

        return factors[place]
            .SelectMany(factor =>
                variables.Roots(factor, chosen) is { } roots
                    ? roots.SelectMany(root => After(new(chosen, root, from, factor)))
                    : Continue(
                        path with
                        {
                            Constraints = path.Constraints.Add((from, factor)),
                        },
                        rest,
                        others,
                        isOnlyLinear
                    )
            );
    }

    /// <summary>The factors that hold an unknown and are not plainly of one sign.</summary>
    private List<Polynomial> MayVanish(RationalFunction f, ImmutableList<int> unknowns) =>
        [
            .. f
                .Numerator.Factor()
                .Factors.Select(factor => factor.Base)
                .Where(factor => Holds(factor, unknowns) > 0 && variables.ManifestSign(factor) == 0),
        ];

    private int Holds(Polynomial f, ImmutableList<int> unknowns) =>
        variables.Plain(f.Variables).Count(unknowns.Contains);

    private bool IsLinear(Polynomial f, int unknown, ImmutableList<int> unknowns) =>
        f.Degree(unknown) == 1
        && !variables.IsInsideAtom(f.Variables, unknown)
        && Holds(f.Leading(unknown), unknowns) == 0;

    /// <summary>How gladly a relation is solved for an unknown, from 0. Null if it cannot be.</summary>
    private int? Rank(Relation relation, List<Polynomial> factors, int unknown, ImmutableList<int> unknowns)
    {
        int? Of(Polynomial f)
        {
            var (degree, isPlain) = (f.Degree(unknown), !variables.IsInsideAtom(f.Variables, unknown));
            var monomials = f.Collect(unknowns.Contains).Keys;

            // x^2 = K·y^2 gives x = sqrt(K)·y, where the pool would leave a quadratic.
            var isBinomial =
                isPlain
                && degree > 1
                && variables[unknown].IsPositive
                && monomials.Count == 2
                && monomials.All(monomial => monomial.Variables.All(v => monomial.Degree(v) % degree == 0));
            return !variables.DependsOn(f, unknown) ? null
                : Holds(f, unknowns) == 1 ? (isPlain && (degree == 1 || isBinomial) ? 0 : 3)
                : IsLinear(f, unknown, unknowns) ? (relation.HasTotal ? 5 : 1)
                : isBinomial ? 2
                : isPlain && degree == 1 ? (monomials.Count == 2 ? 4 : 6)
                : null;
        }

        var ranks = factors.ConvertAll(Of);
        return ranks.Contains(null) ? null : ranks.Max();
    }

    /// <summary>Whether solving for the unknown gives a formula that is not plainly positive.</summary>
    private bool IsDifference(Polynomial f, int unknown) =>
        f.Coefficients(unknown) is [var rest, var slope]
        && variables.ManifestSign(rest) * variables.ManifestSign(slope) >= 0;

    private bool IsFreeForm(int variable) =>
        mechanism.Pools.Any(pool => mechanism.VariableOf(mechanism.LawOf(pool).Namesake) == variable);

    private bool IsOwn(Relation relation, int variable) =>
        relation switch
        {
            BalanceRelation balance => balance.Weights.Keys.Any(i => mechanism.VariableOf(i) == variable),
            SumRelation sum => IsOwn(sum.First, variable),
            SubstitutedRelation substituted => IsOwn(substituted.Source, variable),
            _ => false,
        };
}
