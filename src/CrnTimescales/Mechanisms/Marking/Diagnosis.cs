using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Marking;

/// <summary>Finds short and exact accounts of how a wrong answer differs from what was expected.</summary>
internal sealed class Diagnosis(Mechanism mechanism, LawPrinter printer, RationalFunction answer)
{
    private const int MostTerms = 2;
    private const int MostSymbols = 30;

    private readonly VariableTable variables = mechanism.Variables;
    private readonly List<int> amounts = [.. mechanism.Concentrations, .. mechanism.Pools.Select(mechanism.TotalOf)];

    /// <summary>The accounts that are complete, each with its length. The shortest is the likeliest.</summary>
    public IEnumerable<(int Length, ImmutableArray<Discrepancy> Mistakes)> Against(RationalFunction expected)
    {
        if (answer.IsZero || expected.IsZero)
        {
            yield break;
        }

        var ratio = variables.Rationalised(answer / expected);
        if (ratio.IsConstant)
        {
            yield return (0, [new WrongNumber(ratio.Coefficient)]);
            yield break;
        }

        if (Renaming(expected) is { } renaming)
        {
            yield return (3, [renaming]);
        }

        if (IsProduct(ratio))
        {
            var constant = variables.Substitute(ratio, amounts.ToDictionary(v => v, _ => mechanism.Ring.One));
            Discrepancy[] factor =
                constant.IsOne ? []
                : constant.IsConstant ? [new WrongNumber(constant.Coefficient)]
                : [new WrongConstant(printer.InConstants(constant))];
            var symbols = variables.Plain(ratio.Variables).ToList();
            yield return (2 * symbols.Count + factor.Length, [.. Orders(expected), .. factor]);
        }

        if (Power(expected, ratio) is { } power)
        {
            yield return (1, [power]);
        }

        RationalFunction below = expected.Denominator;
        var above = expected * below;
        foreach (
            var terms in new[] { Terms(true, above, below, above / answer), Terms(false, below, above, answer * below) }
        )
        {
            if (terms is not null)
            {
                yield return (2 + terms.Missing.Terms.Length + terms.Extra.Terms.Length, [terms]);
            }
        }
    }

    /// <summary>Each concentration in which the orders differ, at its low end or at its high one.</summary>
    public IEnumerable<Discrepancy> Orders(RationalFunction expected)
    {
        OrderRange Range(RationalFunction f, int v) =>
            new(
                -new SymbolScaling(variables, [v], -1).Of(f)?.Degree,
                new SymbolScaling(variables, [v], 1).Of(f)?.Degree
            );
        return from v in answer.IsZero || expected.IsZero ? [] : amounts
               let order = new WrongOrder(variables.Name(v), Range(answer, v), Range(expected, v))
               {
                   IsGivenConstant = new SymbolScaling(variables, [v], 1).DegreeOf(answer) is not null,
                   IsExpectedConstant = new SymbolScaling(variables, [v], 1).DegreeOf(expected) is not null,
               }
               where order is { Given: { Low: not null, High: not null }, Expected: { Low: not null, High: not null } }
               where order.Given != order.Expected
               select order;
    }

    private bool IsProduct(RationalFunction f) =>
        f.Factors().All(one => one.Base.TermCount == 1)
        && f.Variables.All(v =>
            variables[v].Atom is null
            || (variables[v].Atom!.Kind == AtomKind.Root && !SymbolScaling.IsRootOfSum(variables, v))
        );

    private WrongSymbol? Renaming(RationalFunction expected)
    {
        var (given, wanted) = (
            variables.Plain(answer.Variables).ToList(),
            variables.Plain(expected.Variables).ToList()
        );
        var point = new Point(
            variables,
            given.Union(wanted).Select((v, i) => KeyValuePair.Create(v, 1 + Math.Sqrt(2 + i) % 1))
        );
        bool Mends(Dictionary<int, int> names) =>
            !(
                Math.Abs(
                    point.With(names.Select(one => (one.Key, point[one.Value]))).Of(answer) / point.Of(expected) - 1
                ) > 1e-6
            )
            && variables.TrySubstitute(
                answer,
                names.ToDictionary(one => one.Key, one => mechanism.Ring.Variable(one.Value))
            )
                is { } mended
            && variables.AreEqual(mended, expected);
        return (
            from a in given.Count > MostSymbols ? [] : given
            from b in wanted
            where a != b && amounts.Contains(a) == amounts.Contains(b)
            let isSwapped = given.Contains(b) && wanted.Contains(a)
            where Mends(isSwapped ? new() { [a] = b, [b] = a } : new() { [a] = b })
            select new WrongSymbol(variables.Name(a), variables.Name(b), isSwapped)
        ).FirstOrDefault();
    }

    /// <summary>The sum may be divided by one of its terms, as in (1 + K·x)².</summary>
    private WrongPower? Power(RationalFunction expected, RationalFunction ratio) =>
        (
            from factor in expected.Factors()
            where factor.Base.TermCount is > 1 and <= MostSymbols
            let given = answer.Factors().FirstOrDefault(one => one.Base.Equals(factor.Base)).Exponent
            where given != 0 && given != factor.Exponent
            let terms = factor
                .Base.Terms.Select(term => (RationalFunction)Polynomial.FromTerms(ratio.Ring, [term]))
                .ToList()
            from unit in terms.Prepend(ratio.Ring.One)
            where ratio.Equals((factor.Base / unit).Pow(given - factor.Exponent))
            select new WrongPower(
                Expr.Sum(terms.Select(term => printer.InConstants(term / unit))),
                given,
                factor.Exponent
            )
        ).FirstOrDefault();

    private WrongTerms? Terms(
        bool isBelow,
        RationalFunction otherSide,
        RationalFunction expected,
        RationalFunction given
    )
    {
        given = variables.ReduceRoots(given);
        var sums = given.DenominatorFactors.Where(one => one.Base.TermCount > 1).ToList();
        if (variables.Plain(sums.SelectMany(one => one.Base.Variables)).Any(amounts.Contains))
        {
            return null;
        }

        // Over a sum of constants, a term is all that multiplies the same concentrations.
        List<RationalFunction> Split(RationalFunction f) =>
            [
                .. f
                    .Numerator.Collect(v => sums.Count == 0 || variables.Plain([v]).Any(amounts.Contains))
                    .Select(one => f / f.Numerator * one.Key * one.Value),
            ];
        var (wanted, found) = (Split(expected), Split(given));
        var (missing, extra) = (wanted.Except(found).ToList(), found.Except(wanted).ToList());
        var isAlike = missing.Count < wanted.Count || (missing.Count == extra.Count && missing.Count > 1);
        Expr Written(List<RationalFunction> terms) => Expr.Sum(terms.Select(printer.InConstants));
        return isAlike && missing.Count <= MostTerms && extra.Count <= MostTerms
            ? new(isBelow, printer.InConstants(otherSide), Written(missing), Written(extra))
            : null;
    }
}
