using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Roots;

/// <summary>
/// Solves polynomial equations with numbers for coefficients exactly, by Wang's elimination: pseudo-division takes out
/// one variable at a time, and each factor and each leading coefficient that may vanish is a case of its own. The cases
/// are disjoint, so no solution comes twice.
/// </summary>
/// <param name="ring">It gains two variables.</param>
/// <param name="nonNegative">
/// Solutions at which one of these variables is not real, or is negative, may be left out.
/// </param>
internal sealed class PolynomialSystem(Ring ring, IReadOnlySet<int> nonNegative)
{
    private static readonly Rational[] Samples = [new(37, 41), new(3, 83), new(1009, 43), new(1, 10007), new(-41, 37)];

    private readonly int root = ring.Add("root");
    private readonly int spare = ring.Add("shear");

    /// <summary>
    /// Whether some case left a variable free. Then only samples of that case are among the solutions.
    /// </summary>
    public bool HasFreeVariable { get; private set; }

    /// <summary>Where all equations vanish, and none of the other polynomials.</summary>
    public List<ConjugatePoints> Solve(
        IEnumerable<Polynomial> equations,
        IEnumerable<Polynomial> nonZero,
        IEnumerable<int> unknowns
    ) => [.. Split(new([], [.. nonZero], [.. unknowns], null), [.. equations])];

    private static bool AreInOneVariable(Polynomial a, Polynomial b) =>
        a.Variables is [var x] && b.Variables is [var y] && x == y;

    /// <summary>The variable that goes most cheaply: one that some equation gives, if there is any.</summary>
    private static int Cheapest(Case known) =>
        known
            .Unknowns.Where(x => known.Equations.Exists(f => f.Contains(x)))
            .MinBy(x =>
            {
                var holding = known.Equations.FindAll(f => f.Contains(x));
                var pivot = Pivot(holding, x);
                return (pivot.Degree(x), pivot.Leading(x).TotalDegree, holding.Sum(f => f.Degree(x)), pivot.TermCount);
            });

    private static Polynomial Pivot(IEnumerable<Polynomial> holding, int x) =>
        holding.MinBy(f => (f.Degree(x), f.Leading(x).TotalDegree, f.TermCount))!;

    /// <summary>Takes in further equations, a factor at a time.</summary>
    private IEnumerable<ConjugatePoints> Split(Case known, ImmutableList<Polynomial> added)
    {
        ring.Budget.Spend(1000);
        if (known.NonZero.Exists(f => f.IsZero))
        {
            return [];
        }

        if (added.MinBy(f => (f.Variables.Length, f.TermCount)) is not { } next)
        {
            return Eliminate(known);
        }

        var rest = added.Remove(next);
        if (next.IsZero || known.Equations.Exists(f => next.DivideExactly(f) is not null))
        {
            return Split(known, rest);
        }

        if (next.IsConstant || known.Equations.Exists(f => AreInOneVariable(f, next)))
        {
            return [];
        }

        var factors = next.Factor()
            .Factors.Select(factor => factor.Base)
            .Where(factor => !known.NonZero.Exists(f => f.DivideExactly(factor) is not null))
            .ToList();
        return factors.SelectMany(
            (factor, i) =>
            {
                var others = known with { NonZero = known.NonZero.AddRange(factors.Take(i)) };
                return IsOfOneSign(factor)
                    ? Split(others, rest.AddRange(factor.Terms.Select(term => Polynomial.FromTerms(ring, [term]))))
                    : Split(others with { Equations = known.Equations.Add(factor) }, rest);
            }
        );
    }

    /// <summary>Such a sum vanishes only where each of its terms does.</summary>
    private bool IsOfOneSign(Polynomial f) =>
        f.TermCount > 1
        && f.Terms.All(term =>
            term.Coefficient.Sign == f.LeadingCoefficient.Sign
            && term.Powers.All(power => power.Exponent % 2 == 0 || nonNegative.Contains(power.Variable))
        );

    private IEnumerable<ConjugatePoints> Eliminate(Case known)
    {
        if (known.Equations.IsEmpty)
        {
            return Unconstrained(known);
        }

        var x = known.Main is { } main && known.Equations.Exists(f => f.Contains(main)) ? main : Cheapest(known);
        var holding = known.Equations.FindAll(f => f.Contains(x));
        var pivot = Pivot(holding, x);
        var (lead, without) = (pivot.Leading(x), known.Equations.RemoveAll(f => f.Contains(x)));
        var regular = known with { Equations = without.Add(pivot), NonZero = known.NonZero.Add(lead), Main = x };
        var found =
            holding.Count == 1
                ? SolveLast(regular, pivot, x)
                : Split(regular, [.. holding.Remove(pivot).Select(f => f.PseudoRemainder(pivot, x))]);
        var tail = pivot - (lead * ring.Variable(x).Numerator.Pow(pivot.Degree(x)));
        return lead.IsConstant
            ? found
            : found.Concat(Split(known with { Equations = known.Equations.Remove(pivot), Main = x }, [lead, tail]));
    }

    /// <summary>Only the pivot holds the variable, so the others are solved first.</summary>
    private IEnumerable<ConjugatePoints> SolveLast(Case known, Polynomial pivot, int x)
    {
        var isLinear = pivot.Degree(x) == 1;
        var holding = known.NonZero.FindAll(f => f.Contains(x));
        var below = new Case(
            known.Equations.Remove(pivot),
            [.. known.NonZero.Except(holding), .. isLinear ? holding.Select(f => f.PseudoRemainder(pivot, x)) : []],
            known.Unknowns.Remove(x),
            null
        );
        return Split(below, [])
            .SelectMany(points => points.Extended(pivot, x, spare))
            .Where(points => isLinear || holding.TrueForAll(f => !points.At(f)!.IsZero));
    }

    private IEnumerable<ConjugatePoints> Unconstrained(Case known)
    {
        var origin = new ConjugatePoints(ring.Variable(root).Numerator, root, []);
        HasFreeVariable |= !known.Unknowns.IsEmpty;
        return known.Unknowns.IsEmpty
            ? [origin]
            : Samples
                .Select(sample =>
                    origin with
                    {
                        IsSample = true,
                        Values = known.Unknowns.ToImmutableDictionary(
                            v => v,
                            v => ring.Constant(sample * new Rational(v + 96, 97))
                        ),
                    }
                )
                .Where(points => known.NonZero.TrueForAll(f => !points.At(f)!.IsZero));
    }

    /// <summary>Irreducible equations, what must not vanish, and the variable that is being eliminated.</summary>
    private sealed record Case(
        ImmutableList<Polynomial> Equations,
        ImmutableList<Polynomial> NonZero,
        ImmutableList<int> Unknowns,
        int? Main
    );
}
