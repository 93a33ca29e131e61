using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>An equation of the critical manifold, and the unknowns whose rates of change it is part of.</summary>
internal sealed record FastEquation(Expr Value, IReadOnlySet<Expr> Moves);

/// <summary>
/// Solves the fast equations one after another, each for an unknown in which it is linear, quadratic or a pure power,
/// and binds the unknowns' placeholders. Among several roots it takes the one that the samples lie nearest to.
/// </summary>
/// <param name="graph">Where the values live.</param>
/// <param name="samples">Points of a run, at which each open unknown has the run's value.</param>
/// <param name="sizes">The size of each unknown in that run.</param>
internal sealed class ClosedForms(ExprGraph graph, SampledValues samples, IReadOnlyDictionary<Expr, double> sizes)
{
    // A root this share of an unknown's size away from the run is taken only if no other equation gives a nearer one.
    private const double Far = 0.3;

    /// <summary>Whether every equation has been solved, for other unknowns than those to keep for later.</summary>
    public bool Solve(IEnumerable<FastEquation> equations, ImmutableArray<Expr> keeping)
    {
        // An equation keeps its roots until one of its own unknowns is bound.
        var roots = new Dictionary<(Expr Equation, Expr Unknown), List<Root>>();
        for (var open = equations.ToList(); open.Count > 0;)
        {
            var within = new Dictionary<Expr, ImmutableHashSet<Expr>>();
            var forms = sizes.Keys.ToDictionary(unknown => unknown, unknown => new UnivariateFactors(graph, unknown));
            List<Root> RootsOf(Expr equation, Expr unknown) =>
                roots.GetValueOrDefault((equation, unknown))
                ?? (
                    roots[(equation, unknown)] = [
                        .. from root in forms[unknown].Factors(equation)?.SelectMany(Roots) ?? []
                        select new Root(root.Root, root.Divisor, root.IsRadical, Distance(root.Root, unknown)),
                    ]
                );
            var pairs =
                from equation in open
                let unknowns = UnknownsIn(equation.Value, within).Except(keeping)
                from unknown in sizes.Keys.Where(unknowns.Contains)
                orderby unknowns.Count > 1, !equation.Moves.Contains(unknown), unknowns.Count
                select (Equation: equation, Unknown: unknown, IsAlone: unknowns.Count == 1);
            Step? best = null;
            foreach (var (equation, unknown, isAlone) in pairs)
            {
                // The pairs that follow cost at least this much.
                if (best?.Cost <= (isAlone || equation.Moves.Contains(unknown) ? 0 : 1))
                {
                    break;
                }

                foreach (var (root, divisor, isRadical, distance) in RootsOf(equation.Value, unknown))
                {
                    // A root or a quotient in the other unknowns makes their equations harder.
                    var cost =
                        (distance > Far ? 8 : 0)
                        + (
                            isAlone
                                ? 0
                                : (isRadical ? 4 : 0)
                                    + (equation.Moves.Contains(unknown) ? 0 : 1)
                                    + (UnknownsIn(divisor, within).IsEmpty ? 0 : 2)
                        );
                    var isRival = best is not null && best.Equation == equation && best.Unknown == unknown;
                    best =
                        best is null || (isRival ? distance < 0.999 * best.Distance : cost < best.Cost)
                            ? new(equation, unknown, root, cost, distance)
                            : best;
                }
            }

            if (best is null)
            {
                return false;
            }

            roots = roots.Where(one => !UnknownsIn(one.Key.Equation, within).Contains(best.Unknown)).ToDictionary();
            graph.Bind(best.Unknown, best.Root);
            open.Remove(best.Equation);
        }

        return true;
    }

    private IEnumerable<(Expr Root, Expr Divisor, bool IsRadical)> Roots(Expr[] polynomial)
    {
        if (polynomial is [var constant, var slope])
        {
            yield return (-graph.Quotient(constant, slope), slope, false);
        }
        else if (polynomial[1..^1].All(coefficient => coefficient.IsZero))
        {
            var (power, exponent) = (
                -graph.Quotient(polynomial[0], polynomial[^1]),
                new Rational(1, polynomial.Length - 1)
            );
            yield return (graph.Power(power, exponent), polynomial[^1], true);
            yield return (-graph.Power(polynomial.Length % 2 == 0 ? -power : power, exponent), polynomial[^1], true);
        }
        else if (polynomial is [var c, var b, var a])
        {
            var root = graph.Power(graph.Sum(graph.Power(b, 2), graph.Product(-4, a, c)), new Rational(1, 2));
            foreach (var sign in (int[])[-1, 1])
            {
                // Each root has two forms. The one without cancellation comes first, and gives way only if it has no
                // value.
                var (sum, conjugate) = (graph.Sum(sign * root, -b), graph.Sum(-sign * root, -b));
                double Kept(Expr form) =>
                    samples.Of(form).Zip(samples.Of(root), (value, size) => Math.Abs(value) / size).Min();
                Expr[] forms = [graph.Quotient(sum, 2 * a), graph.Quotient(2 * c, conjugate)];
                foreach (var form in Kept(sum) >= Kept(conjugate) ? forms : Enumerable.Reverse(forms))
                {
                    yield return (form, a, true);
                }
            }
        }
    }

    /// <summary>
    /// The mean distance from the run, where the smallest that rounding could explain all count alike.
    /// </summary>
    private double Distance(Expr root, Expr unknown) =>
        1e-6
        + samples
            .Of(root)
            .Zip(
                samples.Of(unknown),
                (value, actual) => double.IsFinite(value) ? Math.Abs(value - actual) / sizes[unknown] : 1e100
            )
            .Average();

    private ImmutableHashSet<Expr> UnknownsIn(Expr node, Dictionary<Expr, ImmutableHashSet<Expr>> known) =>
        known.GetValueOrDefault(node)
        ?? (
            known[node] =
                graph.DefinitionOf(node) is { } meaning ? UnknownsIn(meaning, known)
                : sizes.ContainsKey(node) ? [node]
                : node.Arguments.Aggregate(
                    ImmutableHashSet<Expr>.Empty,
                    (all, argument) => all.Union(UnknownsIn(argument, known))
                )
        );

    private sealed record Root(Expr Value, Expr Divisor, bool IsRadical, double Distance);

    private sealed record Step(FastEquation Equation, Expr Unknown, Expr Root, int Cost, double Distance);
}
