using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Folds;

/// <summary>
/// The period of a singular cycle on a curve with coordinate u, as the integral of du over the leading flow. It is
/// found where the folds and landing points are rational in the constants, and so are the integrand's poles.
/// </summary>
/// <param name="Plain">The part without logarithms.</param>
/// <param name="Logarithms">The others: each a factor, and a positive argument.</param>
/// <param name="Power">The power of eps by which they are all multiplied, in the user's time.</param>
internal sealed record ExactPeriod(
    RationalFunction Plain,
    ImmutableArray<(RationalFunction Factor, RationalFunction Argument)> Logarithms,
    int Power
)
{
    private const double SamePoint = 1e-4;
    private const int HighestRoot = 8;

    /// <summary>It holds for constants near those of the point, with which the cycle keeps its arcs.</summary>
    /// <param name="level">A curve, once its totals are fixed.</param>
    /// <param name="folds">Its folds.</param>
    /// <param name="arcs">The values of u at which each arc of the cycle begins and ends.</param>
    /// <param name="values">The constants and totals.</param>
    public static ExactPeriod? Of(
        Level level,
        ImmutableArray<FoldSet> folds,
        IReadOnlyList<(double From, double To)> arcs,
        Point values
    )
    {
        var (variables, u) = (level.Space.Variables, FoldSet.Moving(level)[0]);
        var size = arcs.Max(arc => Math.Max(Math.Abs(arc.From), Math.Abs(arc.To)));
        RationalFunction? Among(IEnumerable<RationalFunction?> candidates, double wanted) =>
            candidates.FirstOrDefault(one =>
                one is not null && Math.Abs(values.Of(one) - wanted) <= SamePoint * (Math.Abs(wanted) + (1e-2 * size))
            );
        RationalFunction? Root(Polynomial factor) => variables.SolveLinear(factor, u, variables.Ring.Zero);

        // A jump keeps every slow coordinate of the space above.
        var kept = level
            .Field.Space.Free.Where(level.Field.IsSlow)
            .Select(v => level.Chart.Map[v])
            .FirstOrDefault(value => value.Contains(u));
        var ends = arcs.Select(arc => Among(folds.Select(fold => fold.Solved?.Value), arc.To)).ToList();
        var pace = variables.Ring.One / level.FreeFlow(level.Order!.Value)[level.Space.Free.IndexOf(u)];
        if (kept is null || ends.Contains(null) || variables.IsInsideAtom(pace.Variables, u))
        {
            return null;
        }

        RationalFunction At(RationalFunction f, RationalFunction value) => variables.Substitute(f, u, value);
        var starts = arcs.Select(
                (arc, k) =>
                    Among(
                        (kept - At(kept, ends[(k + arcs.Count - 1) % arcs.Count]!))
                            .Factors()
                            .Select(one => Root(one.Base)),
                        arc.From
                    )
            )
            .ToList();
        var poles = pace.DenominatorFactors.Where(factor => factor.Base.Contains(u)).ToList();
        if (starts.Contains(null) || poles.Exists(pole => pole.Exponent > 1 || Root(pole.Base) is null))
        {
            return null;
        }

        var (rest, logarithms) = (pace, new List<(RationalFunction, RationalFunction)>());
        foreach (var pole in poles.Select(factor => Root(factor.Base)!))
        {
            var distance = variables.Ring.Variable(u) - pole;
            var residue = At(pace * distance, pole);
            rest -= residue / distance;
            logarithms.Add(
                (residue, ends.Zip(starts, (to, from) => (to! - pole) / (from! - pole)).Aggregate((a, b) => a * b))
            );
        }

        var primitive = Primitive(variables, rest, u);
        return new(
            RationalFunction.Sum(
                variables.Ring,
                ends.Zip(starts, (to, from) => At(primitive, to!) - At(primitive, from!))
            ),
            [.. logarithms.Where(one => !one.Item2.IsOne).Select(one => Tidied(one.Item1, one.Item2, values))],
            -level.Order.Value - level.Graded.TimeShift
        );
    }

    public double Evaluate(Point values, double eps) =>
        (values.Of(Plain) + Logarithms.Sum(one => values.Of(one.Factor) * Math.Log(values.Of(one.Argument))))
        * Math.Pow(eps, Power);

    public Expr Written(Printer printer, Func<RationalFunction, RationalFunction> unscale) =>
        Expr.Sum([
            printer.Factored(unscale(Plain)),
            .. Logarithms.Select(one =>
                printer.Factored(unscale(one.Factor)) * Expr.Call(Function.Log, printer.Factored(unscale(one.Argument)))
            ),
        ]) * Expr.Power(Expr.Eps, Power);

    /// <summary>Of a polynomial in u, by its Taylor series.</summary>
    private static RationalFunction Primitive(VariableTable variables, RationalFunction f, int u)
    {
        var (sum, power) = (variables.Ring.Zero, variables.Ring.One);
        for (var k = 1; !f.IsZero; k++, f = f.Derivative(u))
        {
            power = power * variables.Ring.Variable(u) * new Rational(1, k);
            sum += variables.Substitute(f, u, variables.Ring.Zero) * power;
        }

        return sum;
    }

    /// <summary>The same term with an argument above 1, which if it is a number is no power.</summary>
    private static (RationalFunction, RationalFunction) Tidied(
        RationalFunction factor,
        RationalFunction argument,
        Point values
    )
    {
        (factor, argument) = values.Of(argument) < 1 ? (-factor, argument.Pow(-1)) : (factor, argument);
        for (var degree = HighestRoot; degree > 1 && argument.IsConstant; degree--)
        {
            BigInteger Root(BigInteger whole) =>
                new(Math.Round(Math.Pow(Math.Min((double)whole, 1e100), 1.0 / degree)));
            var root = new Rational(Root(argument.Coefficient.Numerator), Root(argument.Coefficient.Denominator));
            if (root.Pow(degree) == argument.Coefficient)
            {
                return (factor * (Rational)degree, argument.Ring.One * root);
            }
        }

        return (factor, argument);
    }
}
