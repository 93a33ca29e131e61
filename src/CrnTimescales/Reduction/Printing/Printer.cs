using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Printing;

/// <summary>Writes rational functions as a person would: factored, and with the user's <c>let</c> names where they shorten a formula.</summary>
/// <param name="graded">The network's names and definitions.</param>
/// <param name="positive">Functions that are known to be positive, whose factors are then written the right way up.</param>
internal sealed class Printer(GradedField graded, IEnumerable<RationalFunction>? positive = null)
{
    public const int LargestFactored = 400;

    private readonly Alphabet alphabet = graded.Alphabet;
    private readonly Products products = new(graded.Alphabet, positive ?? []);
    private readonly Dictionary<RationalFunction, Expr> printed = [];

    private Abbreviations Abbreviations => field ??= new(graded, products);

    /// <summary>The shortest form that we can find at a bounded cost.</summary>
    public Expr Factored(RationalFunction f) =>
        printed.TryGetValue(f, out var known)
            ? known
            : printed[f] = (f.Size <= LargestFactored ? alphabet.Budget.Try<Expr?>(Allowance.Printing, () => Shortest(f)).Value : null) ?? Plain(f);

    /// <summary>The expanded numerator over the factored denominator.</summary>
    public Expr Plain(RationalFunction f) => products.Unfactored(f);

    public Expr Symbol(int variable) => Plain(alphabet.Ring.Variable(variable));

    /// <summary>What a named root stands for.</summary>
    public Expr Meaning(int root) =>
        Expr.Power(products.Factored(alphabet[root].RootOf!.Value.Radicand), new Rational(1, alphabet[root].RootOf!.Value.Degree));

    /// <summary>A positive multiple of f, as its positive terms less its negative ones.</summary>
    public (Expr Left, Expr Right) Balanced(Polynomial f)
    {
        var brief = alphabet.Budget.Try<RationalFunction>(Allowance.Printing, () => Abbreviations.In(f)).Or(f);
        var content = (RationalFunction)brief.Numerator.MonomialContent;
        var constants = content
            .Variables.Where(alphabet.IsConstant)
            .Aggregate(alphabet.Ring.One, (product, v) => product * alphabet.Ring.Variable(v).Pow(content.Numerator.Degree(v)));
        var sign = alphabet.ManifestSign(brief / brief.Numerator * constants);
        var terms = products.Collected(sign == 0 ? f : ((RationalFunction)brief.Numerator / constants).Numerator * sign).Terms;
        if (terms is [{ IsNumber: false } unknown, { IsNumber: true } number] && unknown.Coefficient.Sign > 0)
        {
            return (unknown, -number);
        }

        return (
            Expr.Sum(terms.Where(term => term.Coefficient.Sign > 0)),
            Expr.Sum(terms.Where(term => term.Coefficient.Sign < 0).Select(term => -term))
        );
    }

    private Expr Shortest(RationalFunction f)
    {
        var spelt = alphabet.Substitute(
            f,
            f.Variables.Where(v => alphabet[v].RootOf?.Degree == 1).ToDictionary(v => v, v => alphabet[v].RootOf!.Value.Radicand)
        );
        if (spelt.Size > LargestFactored)
        {
            return products.Factored(f);
        }

        f = spelt;
        var power = f.IsZero ? 0 : f.Numerator.LowestDegree(alphabet.Eps);
        return Expr.Power(Expr.Eps, power)
            * new Regrouping(alphabet, products).Saturating(Abbreviations.In(f / alphabet.Ring.Variable(alphabet.Eps).Pow(power)));
    }
}
