using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Printing;

/// <summary>
/// Writes rational functions as a person would: factored, and with the user's <c>let</c> names where they shorten a
/// formula.
/// </summary>
/// <param name="graded">The network's names and definitions.</param>
/// <param name="positive">
/// Functions that are known to be positive, whose factors are then written the right way up.
/// </param>
internal sealed class Printer(GradedField graded, IEnumerable<RationalFunction>? positive = null)
{
    public const int LargestFactored = 400;

    private readonly VariableTable variables = graded.Variables;
    private readonly FactorLayout layout = new(graded.Variables, positive ?? []);
    private readonly Dictionary<RationalFunction, Expr> printed = [];

    private Abbreviations Abbreviations => field ??= new(graded, layout);

    /// <summary>The ring's eps is this root of the user's, in which formulas are written.</summary>
    public int EpsRoot { get; init; } = 1;

    /// <summary>The shortest form that we can find at a bounded cost.</summary>
    public Expr Factored(RationalFunction f) =>
        printed.TryGetValue(f, out var known)
            ? known
            : printed[f] =
                (
                    f.Size <= LargestFactored
                        ? variables.Budget.Try<Expr?>(Allowance.Printing, () => InUsersEps(Shortest(f))).Value
                        : null
                ) ?? Plain(f);

    /// <summary>The expanded numerator over the factored denominator.</summary>
    public Expr Plain(RationalFunction f) => InUsersEps(InOwnEps(f));

    /// <summary>The same for the network's own use, whatever root its eps is.</summary>
    public Expr InOwnEps(RationalFunction f) => layout.Unfactored(f);

    public Expr InUsersEps(Expr formula) =>
        EpsRoot == 1
            ? formula
            : formula.Fold<Expr>(
                (node, operands) =>
                    node switch
                    {
                        { Kind: ExprKind.Eps } => Expr.Power(node, new Rational(1, EpsRoot)),
                        { Kind: ExprKind.Power, Arguments: [{ Kind: ExprKind.Eps }, { IsNumber: true } power] } =>
                            Expr.Power(Expr.Eps, power.Value / EpsRoot),
                        _ => node.With(operands),
                    }
            );

    public Expr Symbol(int variable) => Plain(variables.Ring.Variable(variable));

    /// <summary>What a named root stands for.</summary>
    public Expr Meaning(int root) =>
        Expr.Power(
            layout.Factored(variables[root].RootOf!.Value.Radicand),
            new Rational(1, variables[root].RootOf!.Value.Degree)
        );

    /// <summary>A positive multiple of f, as its positive terms less its negative ones.</summary>
    public (Expr Left, Expr Right) Balanced(Polynomial f)
    {
        var brief = variables.Budget.Try<RationalFunction>(Allowance.Printing, () => Abbreviations.In(f)).Or(f);
        var content = (RationalFunction)brief.Numerator.MonomialContent;
        var constants = content
            .Variables.Where(variables.IsConstant)
            .Aggregate(
                variables.Ring.One,
                (product, v) => product * variables.Ring.Variable(v).Pow(content.Numerator.Degree(v))
            );
        var sign = variables.ManifestSign(brief / brief.Numerator * constants);
        var terms = InUsersEps(
            layout.Collected(sign == 0 ? f : ((RationalFunction)brief.Numerator / constants).Numerator * sign)
        ).Terms;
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
        var spelt = variables.Substitute(
            f,
            f.Variables.Where(v => variables[v].RootOf?.Degree == 1)
                .ToDictionary(v => v, v => variables[v].RootOf!.Value.Radicand)
        );
        if (spelt.Size > LargestFactored)
        {
            return layout.Factored(f);
        }

        f = spelt;
        var power = f.IsZero ? 0 : f.Numerator.LowestDegree(variables.Eps);
        return Expr.Power(Expr.Eps, power)
            * new Regrouping(variables, layout).Saturating(
                Abbreviations.In(f / variables.Ring.Variable(variables.Eps).Pow(power))
            );
    }
}
