using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>A function's leading term, which grows as t^Degree, and the conditions under which it is close.</summary>
internal sealed record LeadingForm(RationalFunction Value, Rational Degree, ImmutableArray<Dominance> Conditions);

/// <summary>The limit in which each symbol is multiplied by t to the power of its weight, and t grows.</summary>
internal sealed class SymbolScaling(VariableTable variables, IReadOnlyDictionary<int, Rational> weights)
{
    private readonly Dictionary<int, LeadingForm?> known = [];

    public SymbolScaling(VariableTable variables, IEnumerable<int> symbols, int weight)
        : this(variables, symbols.Distinct().ToDictionary(v => v, _ => (Rational)weight)) { }

    /// <summary>By variable. One that is left out stays as it is.</summary>
    public IReadOnlyDictionary<int, Rational> Weights => weights;

    /// <summary>For p + q·sqrt(D), the sum p - q·sqrt(D). Null if there is no such root.</summary>
    public static Polynomial? Conjugate(VariableTable variables, Polynomial sum) =>
        sum.Variables.LastOrDefault(v => IsRootOfSum(variables, v) && variables[v].Atom!.RootDegree == 2, -1)
            is >= 0
                and var root
        && sum.Coefficients(root) is [{ IsZero: false } p, var q]
            ? p - (q * variables.Ring.Variable(root).Numerator)
            : null;

    public static bool IsRootOfSum(VariableTable variables, int variable) =>
        variables[variable].Atom is { Kind: AtomKind.Root } atom
        && atom.Argument.Factors()
            .Any(one => one.Base.TermCount > 1 || one.Base.Variables.Any(v => IsRootOfSum(variables, v)));

    /// <summary>Null where a radicand turns negative, or a symbol moves within a function that is no root.</summary>
    public LeadingForm? Of(RationalFunction f)
    {
        var whole = new LeadingForm(variables.Ring.Constant(f.Coefficient), Rational.Zero, []);
        foreach (var (basis, exponent) in f.Factors())
        {
            if (OfSum(basis) is not { } part)
            {
                return null;
            }

            whole = new(
                whole.Value * part.Value.Pow(exponent),
                whole.Degree + (exponent * part.Degree),
                [.. whole.Conditions, .. part.Conditions]
            );
        }

        return variables.TryReduceRoots(whole.Value) is { } value ? whole with { Value = value } : null;
    }

    /// <summary>The power of t by which f is multiplied, if that is all that happens to it.</summary>
    public Rational? DegreeOf(RationalFunction f) => Of(f) is { Conditions: [] } form ? form.Degree : null;

    private LeadingForm? OfSum(Polynomial sum)
    {
        if (sum.Variables.Any(v => OfVariable(v) is null))
        {
            return null;
        }

        variables.Budget.Spend(100L * sum.TermCount);
        var terms = sum.Terms.ToLookup(term =>
            term.Powers.Aggregate(Rational.Zero, (all, one) => all + (one.Exponent * known[one.Variable]!.Degree))
        );
        var degree = terms.Max(same => same.Key);
        var kept = terms.Count == 1 ? sum : Polynomial.FromTerms(sum.Ring, terms[degree]);
        var roots = kept.Variables.Where(v => !known[v]!.Conditions.IsEmpty).ToDictionary(v => v, v => known[v]!.Value);
        var value = variables.TrySubstitute(kept, roots);
        if (value is null or { IsZero: true })
        {
            // Where p and q·sqrt(D) cancel, their difference does not, and their product holds the root no more.
            return Conjugate(variables, sum) is { } other ? Quotient(variables.ReduceRoots(sum * other), other) : null;
        }

        ImmutableArray<Dominance> conditions = [.. roots.Keys.SelectMany(v => known[v]!.Conditions)];
        if (terms.Count == 1)
        {
            return new(value, degree, conditions);
        }

        var dropped = Polynomial.FromTerms(
            sum.Ring,
            terms
                .Where(same => same.Key != degree)
                .SelectMany(same => same)
                .Select(term => term with { Coefficient = BigInteger.Abs(term.Coefficient) })
        );
        var size = variables.ManifestSign(value) < 0 ? -value : value;
        return new(value, degree, [.. conditions, new(size, variables.Substitute(dropped, roots))]);
    }

    private LeadingForm? Quotient(RationalFunction norm, Polynomial conjugate) =>
        !norm.IsZero && Of(norm) is { } above && OfSum(conjugate) is { } below
            ? new(above.Value / below.Value, above.Degree - below.Degree, [.. above.Conditions, .. below.Conditions])
            : null;

    private LeadingForm? OfVariable(int variable)
    {
        if (known.TryGetValue(variable, out var form))
        {
            return form;
        }

        var self = variables.Ring.Variable(variable);
        return known[variable] = variables[variable].Atom switch
        {
            null => new(self, weights.GetValueOrDefault(variable), []),
            { Kind: AtomKind.Root } root => Of(root.Argument) is { } inner && variables.ManifestSign(inner.Value) >= 0
                ? new(
                    inner.Conditions.IsEmpty ? self : variables.Power(inner.Value, root.Exponent!.Coefficient),
                    inner.Degree / root.RootDegree,
                    inner.Conditions
                )
                : null,
            _ => variables[variable].Inside.All(v => weights.GetValueOrDefault(v).IsZero) ? new(self, 0, []) : null,
        };
    }
}
