using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Printing;

/// <summary>Writes rational functions as a person would: factored, and with the user's <c>let</c> names where they shorten a formula.</summary>
/// <param name="graded">The network's names and definitions.</param>
/// <param name="positive">Functions that are known to be positive, whose factors are then written the right way up.</param>
internal sealed class Printer(GradedField graded, IEnumerable<RationalFunction>? positive = null)
{
    private const int LargestFactored = 400;
    private const int LargestRegrouped = 24;
    private const int LargestRegroupedFraction = 128;
    private const long WorkOfPrinting = 3_000_000;

    private readonly Alphabet alphabet = graded.Alphabet;
    private readonly Products products = new(graded.Alphabet, positive ?? []);
    private readonly Dictionary<RationalFunction, Expr> printed = [];
    private List<(int Constant, RationalFunction Value)[]>? abbreviations;

    /// <summary>The shortest form that we can find at a bounded cost.</summary>
    public Expr Factored(RationalFunction f) => printed.TryGetValue(f, out var known) ? known : printed[f] =
        (f.Size <= LargestFactored ? alphabet.Budget.Attempt<Expr?>(WorkOfPrinting, () => Shortest(f), null) : null) ?? Plain(f);

    /// <summary>The expanded numerator over the factored denominator.</summary>
    public Expr Plain(RationalFunction f) => products.Unfactored(f);

    public Expr Symbol(int variable) => Plain(alphabet.Ring.Variable(variable));

    /// <summary>What a named root stands for.</summary>
    public Expr Meaning(int root) => Expr.Power(products.Factored(alphabet[root].RootOf!.Value.Radicand), new Rational(1, alphabet[root].RootOf!.Value.Degree));

    /// <summary>A positive multiple of f, as its positive terms less its negative ones.</summary>
    public (Expr Left, Expr Right) Balanced(Polynomial f)
    {
        var brief = alphabet.Budget.Attempt<RationalFunction>(WorkOfPrinting, () => Abbreviated(f), f);
        var content = (RationalFunction)brief.Numerator.MonomialContent;
        var constants = content.Variables.Where(alphabet.IsConstant).Aggregate(alphabet.Ring.One, (product, v) => product * alphabet.Ring.Variable(v).Pow(content.Numerator.Degree(v)));
        var sign = alphabet.ManifestSign(brief / brief.Numerator * constants);
        var terms = products.Collected(sign == 0 ? f : ((RationalFunction)brief.Numerator / constants).Numerator * sign).Terms;
        if (terms is [{ IsNumber: false } unknown, { IsNumber: true } number] && unknown.Coefficient.Sign > 0)
        {
            return (unknown, -number);
        }

        return (Expr.Sum(terms.Where(term => term.Coefficient.Sign > 0)), Expr.Sum(terms.Where(term => term.Coefficient.Sign < 0).Select(term => -term)));
    }

    private Expr Shortest(RationalFunction f)
    {
        var spelt = alphabet.Substitute(f, f.Variables.Where(v => alphabet[v].RootOf?.Degree == 1).ToDictionary(v => v, v => alphabet[v].RootOf!.Value.Radicand));
        if (spelt.Size > LargestFactored)
        {
            return products.Factored(f);
        }

        f = spelt;
        var power = f.IsZero ? 0 : f.Numerator.LowestDegree(alphabet.Eps);
        return Expr.Power(Expr.Eps, power) * Saturating(Abbreviated(f / alphabet.Ring.Variable(alphabet.Eps).Pow(power)));
    }

    /// <summary>Enzymologists divide through by a named constant: V·S/(S + Km·(1 + I/Ki)), not V·Ki·S/(Ki·S + Km·I + Km·Ki).</summary>
    private Expr Saturating(RationalFunction f)
    {
        var name = f.Numerator.Variables.FirstOrDefault(v => alphabet[v].RootOf?.Degree == 1 && f.Numerator.LowestDegree(v) == 1, -1);
        if (name < 0 || f.Numerator.TermCount > 1 || f.DenominatorFactors is not [{ Exponent: 1, Base.TermCount: > 2 } below])
        {
            return Regrouped(f);
        }

        var divisor = alphabet.Ring.Variable(name);
        var terms = below.Base.Terms.Select(term => (RationalFunction)Polynomial.FromTerms(alphabet.Ring, [term]) / divisor).OrderBy(term => term.DenominatorFactors.Length).ToList();
        if (!terms.Exists(term => term.Variables is [var only] && alphabet[only].Role == Role.Species && f.Numerator.Contains(only)))
        {
            return Regrouped(f);
        }

        // What a term shares with one that was divided is the thing that the inhibitor multiplies.
        var shared = terms.Find(term => term.DenominatorFactors.IsEmpty && terms.Exists(other => !other.DenominatorFactors.IsEmpty && !term.IsConstant
            && (other / term).DenominatorFactors.Length == 1 && (other / term).Numerator.TotalDegree == 1 && !(other / term).Contains(term.Variables[0])));
        var grouped = shared is null ? [] : terms.FindAll(term => (term / shared).DenominatorFactors.All(factor => factor.Base.Contains(name)));
        var sum = Expr.Sum(terms.Except(grouped).Select(products.Factored)
            .Append(shared is null ? Expr.Zero : products.Factored(shared) * Expr.Sum(grouped.Select(term => products.Factored(term / shared)))));
        return products.Factored(f * below.Base / divisor) / sum;
    }

    /// <summary>A name may pay throughout a formula, or only in some of its factors.</summary>
    private RationalFunction Abbreviated(RationalFunction f)
    {
        abbreviations ??= [.. graded.NamedConstants().Select(Abbreviation)];
        foreach (var ways in abbreviations.Where(ways => ways.Length > 0).Reverse())
        {
            IEnumerable<RationalFunction> Forms(RationalFunction g) => ways.Where(way => g.Contains(way.Constant)).Select(way => alphabet.Substitute(g, way.Constant, way.Value))
                .Where(form => form.Numerator.TermCount <= g.Numerator.TermCount).Prepend(g);
            var byFactors = f.Factors().Aggregate(
                alphabet.Ring.Constant(f.Coefficient), (product, factor) => product * Forms(factor.Base).MinBy(form => form.Numerator.TermCount)!.Pow(factor.Exponent));
            f = Forms(f).Append(byFactors).MinBy(form => products.Factored(form).Size)!;
        }

        return f;
    }

    /// <summary>Each way to write one of a definition's constants through its name.</summary>
    private (int Constant, RationalFunction Value)[] Abbreviation(int name)
    {
        var value = alphabet[name].RootOf!.Value.Radicand;
        return [.. value.Variables.Select(v => (Constant: v, Value: alphabet.SolveLinear(value, v, alphabet.Ring.Variable(name))))
            .Where(way => way.Value is not null).Select(way => (way.Constant, way.Value!))];
    }

    /// <summary>Production less decay reads better as two terms than over one denominator.</summary>
    private Expr Regrouped(RationalFunction f)
    {
        var whole = products.Factored(f);
        var isOneSum = f.DenominatorFactors.IsEmpty && f.Variables.Length == 1;
        if (f.IsZero || isOneSum || f.Numerator.TermCount == 1 || f.Numerator.TermCount > (f.DenominatorFactors.Length > 1 ? LargestRegroupedFraction : LargestRegrouped))
        {
            return whole;
        }

        var rest = f / f.Numerator;
        var split = f.Numerator.Variables.Where(v => f.Numerator.Degree(v) == 1 && !rest.Contains(v))
            .Select(v => f.Numerator.Coefficients(v).Select((part, i) => rest * part * alphabet.Ring.Variable(v).Pow(i)).ToList())
            .Where(parts => !parts[0].IsZero && parts.Exists(part => !part.DenominatorFactors.SequenceEqual(f.DenominatorFactors) || f.DenominatorFactors.IsEmpty))
            .MinBy(parts => parts.Sum(part => products.Factored(part).Size));
        var apart = split is null ? whole : Expr.Sum(split.SelectMany(part => Regrouped(part).Terms).OrderBy(term => term.Coefficient.Sign < 0));
        return split is not null && OverWhatTheyShare(split) is { } buffered && buffered.Size <= Math.Min(apart.Size, whole.Size) ? buffered
            : apart.Size < 0.9 * whole.Size ? apart
            : whole;
    }

    /// <summary>A store slows production and decay alike, so its factor stands outside both. Null unless the parts share one sum below, and differ in another.</summary>
    private Expr? OverWhatTheyShare(List<RationalFunction> parts)
    {
        var shared = parts[0] / ImmutableArray.Create(parts[0], parts[1]).WithoutContent()[0];
        var apart = parts.SelectMany(part => part.DenominatorFactors.Except(parts.Find(other => other != part)!.DenominatorFactors))
            .Aggregate(alphabet.Ring.One, (product, factor) => product * ((RationalFunction)factor.Base).Pow(factor.Exponent));
        var common = shared * apart * (Rational)shared.Coefficient.Sign;
        foreach (var (basis, _) in common.Numerator.Factor().Factors.Where(factor => factor.Base.TermCount > 1))
        {
            common *= ((RationalFunction)basis).Pow(parts.Max(part => (part / common).Numerator.Factor().Factors.FirstOrDefault(factor => factor.Base.Equals(basis)).Exponent));
        }

        return common.DenominatorFactors.All(factor => factor.Base.TermCount == 1) || apart.Numerator.TermCount == 1
            ? null
            : products.Factored(common) * Expr.Sum(parts.Select(part => products.Factored(part / common)).OrderBy(term => term.Coefficient.Sign < 0));
    }
}
