using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Printing;

/// <summary>
/// Sets a fraction out in the shapes that kinetics knows: a saturating law, or production less decay.
/// </summary>
internal sealed class Regrouping(VariableTable variables, FactorLayout layout)
{
    private const int LargestRegrouped = 24;
    private const int LargestRegroupedFraction = 128;

    /// <summary>
    /// Enzymologists divide through by a named constant: V·S/(S + Km·(1 + I/Ki)), not V·Ki·S/(Ki·S + Km·I + Km·Ki).
    /// </summary>
    public Expr Saturating(RationalFunction f)
    {
        var name = f.Numerator.Variables.FirstOrDefault(
            v => variables[v].RootOf?.Degree == 1 && f.Numerator.LowestDegree(v) == 1,
            -1
        );
        if (
            name < 0
            || f.Numerator.TermCount > 1
            || f.DenominatorFactors is not [{ Exponent: 1, Base.TermCount: > 2 } below]
        )
        {
            return Regrouped(f);
        }

        var divisor = variables.Ring.Variable(name);
        var terms = below
            .Base.Terms.Select(term => (RationalFunction)Polynomial.FromTerms(variables.Ring, [term]) / divisor)
            .OrderBy(term => term.DenominatorFactors.Length)
            .ToList();
        if (
            !terms.Exists(term =>
                term.Variables is [var only] && variables[only].Role == Role.Species && f.Numerator.Contains(only)
            )
        )
        {
            return Regrouped(f);
        }

        // What a term shares with one that was divided is the thing that the inhibitor multiplies.
        var shared = terms.Find(term =>
            term.DenominatorFactors.IsEmpty
            && terms.Exists(other =>
                !other.DenominatorFactors.IsEmpty
                && !term.IsConstant
                && (other / term).DenominatorFactors.Length == 1
                && (other / term).Numerator.TotalDegree == 1
                && !(other / term).Contains(term.Variables[0])
            )
        );
        var grouped = shared is null
            ? []
            : terms.FindAll(term => (term / shared).DenominatorFactors.All(factor => factor.Base.Contains(name)));
        var sum = Expr.Sum(
            terms
                .Except(grouped)
                .Select(layout.Factored)
                .Append(
                    shared is null
                        ? Expr.Zero
                        : layout.Factored(shared) * Expr.Sum(grouped.Select(term => layout.Factored(term / shared)))
                )
        );
        return layout.Factored(f * below.Base / divisor) / sum;
    }

    /// <summary>Production less decay reads better as two terms than over one denominator.</summary>
    private Expr Regrouped(RationalFunction f)
    {
        var whole = layout.Factored(f);
        var isOneSum = f.DenominatorFactors.IsEmpty && f.Variables.Length == 1;
        if (
            f.IsZero
            || isOneSum
            || f.Numerator.TermCount == 1
            || f.Numerator.TermCount > (f.DenominatorFactors.Length > 1 ? LargestRegroupedFraction : LargestRegrouped)
        )
        {
            return whole;
        }

        var rest = f / f.Numerator;
        var split = f
            .Numerator.Variables.Where(v => f.Numerator.Degree(v) == 1 && !rest.Contains(v))
            .Select(v =>
                f.Numerator.Coefficients(v)
                    .Select((part, i) => rest * part * variables.Ring.Variable(v).Pow(i))
                    .ToList()
            )
            .Where(parts =>
                !parts[0].IsZero
                && parts.Exists(part =>
                    !part.DenominatorFactors.SequenceEqual(f.DenominatorFactors) || f.DenominatorFactors.IsEmpty
                )
            )
            .MinBy(parts => parts.Sum(part => layout.Factored(part).Size));
        var apart = split is null
            ? whole
            : Expr.Sum(split.SelectMany(part => Regrouped(part).Terms).OrderBy(term => term.Coefficient.Sign < 0));
        return split is not null
            && OverWhatTheyShare(split) is { } buffered
            && buffered.Size <= Math.Min(apart.Size, whole.Size)
                ? buffered
            : apart.Size < 0.9 * whole.Size ? apart
            : whole;
    }

    /// <summary>
    /// A store slows production and decay alike, so its factor stands outside both. Null unless the parts share one sum
    /// below, and differ in another.
    /// </summary>
    private Expr? OverWhatTheyShare(List<RationalFunction> parts)
    {
        var shared = parts[0] / ImmutableArray.Create(parts[0], parts[1]).WithoutContent()[0];
        var apart = parts
            .SelectMany(part => part.DenominatorFactors.Except(parts.Find(other => other != part)!.DenominatorFactors))
            .Aggregate(
                variables.Ring.One,
                (product, factor) => product * ((RationalFunction)factor.Base).Pow(factor.Exponent)
            );
        var common = shared * apart * (Rational)shared.Coefficient.Sign;
        foreach (var (basis, _) in common.Numerator.Factor().Factors.Where(factor => factor.Base.TermCount > 1))
        {
            common *= ((RationalFunction)basis).Pow(
                parts.Max(part =>
                    (part / common)
                        .Numerator.Factor()
                        .Factors.FirstOrDefault(factor => factor.Base.Equals(basis))
                        .Exponent
                )
            );
        }

        return common.DenominatorFactors.All(factor => factor.Base.TermCount == 1) || apart.Numerator.TermCount == 1
            ? null
            : layout.Factored(common)
                * Expr.Sum(
                    parts.Select(part => layout.Factored(part / common)).OrderBy(term => term.Coefficient.Sign < 0)
                );
    }
}
