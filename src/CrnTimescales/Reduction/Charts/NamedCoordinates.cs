using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Charts;

/// <summary>Brings the user's <c>let</c> names into a chart, such as T = S + C for the total steady state.</summary>
/// <param name="graded">The network.</param>
/// <param name="wanted">The variables that must not leave.</param>
internal sealed class NamedCoordinates(GradedField graded, IReadOnlyCollection<int> wanted)
{
    private readonly VariableTable variables = graded.Variables;

    /// <summary>Whether a square root may stand in the chart.</summary>
    public bool TakesRoots { get; init; } = true;

    /// <summary>Whether a root of such a coordinate is among these variables.</summary>
    public static bool HoldRoot(VariableTable variables, IEnumerable<int> used) =>
        variables
            .AtomsIn(used)
            .Any(atom =>
                variables[atom].Atom!.Kind == AtomKind.Root
                && variables[atom].Inside.Any(v => variables[v].Formula is not null)
            );

    /// <summary>The variable for a <c>let</c> name.</summary>
    /// <exception cref="InputException">Its formula is no smooth function of the species alone.</exception>
    public static int Declare(GradedField graded, string name)
    {
        var (variables, written) = (graded.Variables, graded.Written(Expr.Symbol(name)));
        if (variables.Find(name) is { } known && variables[known].Formula is not null)
        {
            return known;
        }

        if (written.Nodes().Any(node => node.Kind == ExprKind.Time || node.IsNonSmooth()))
        {
            throw new InputException(
                $"the coordinate {name} depends on the time, or is in pieces",
                "define it by a smooth formula in the species and the constants"
            );
        }

        var value = graded.Scaled(written);
        if (!graded.Species.Any(species => variables.DependsOn(value, species)))
        {
            throw new InputException(
                $"{name} holds no species, so it cannot be a coordinate",
                "define it by a formula such as: let T = S + C"
            );
        }

        var (scale, series) = Laurent.Of(variables, value);
        return variables.Declare(
            name,
            new(Role.Coordinate, variables.ManifestSign(series[0]) > 0, scale!.Value) { Formula = series }
        );
    }

    /// <summary>
    /// The chart with this coordinate in place of another, or as it was if none can leave. The one that leaves is
    /// solved for where that is linear, or a quadratic with one positive root. Otherwise a constraint ties it.
    /// </summary>
    public Chart Into(Chart chart, int entering)
    {
        if (chart.TryRestrict(variables[entering].Formula![0]) is not { } value)
        {
            return chart;
        }

        Func<Chart, int, int, RationalFunction, Chart?>[] ways = [Linear, Quadratic, Implicit];
        var exchanges =
            from leaving in chart.Space.Free.Except(wanted)
            where !chart.Space.IsZero(chart.Space.Derivative(value, leaving))
            group leaving by variables[leaving].Role == Role.Total into kind
            orderby kind.Key
            from way in ways
            from leaving in kind
            select way(chart, leaving, entering, value);
        return exchanges.FirstOrDefault(next => next is not null) ?? chart;
    }

    private Chart? Linear(Chart chart, int leaving, int entering, RationalFunction value)
    {
        if (variables.SolveLinear(value, leaving, variables.Ring.Variable(entering)) is not { } solution)
        {
            return null;
        }

        // Each constraint must still hold only its own variable and earlier ones.
        var constraints = chart.Space.Constraints.ToBuilder();
        foreach (var (i, (variable, equation)) in chart.Space.Constraints.Index())
        {
            if (!variables.DependsOn(equation, leaving))
            {
                continue;
            }

            var factors = variables.Substitute(equation, leaving, solution).Numerator.Factor().Factors;
            if (
                constraints.Skip(i + 1).Any(later => variables.DependsOn(solution, later.Variable))
                || factors.Where(factor => variables.DependsOn(factor.Base, variable)).ToList() is not [var only]
            )
            {
                return null;
            }

            constraints[i] = new(variable, only.Base);
        }

        var next = chart.Replace(leaving, entering, solution);
        return next with { Space = new(variables, next.Space.Free, constraints.ToImmutable()) };
    }

    private Chart? Quadratic(Chart chart, int leaving, int entering, RationalFunction value)
    {
        if (
            !TakesRoots
            || !chart.Space.Constraints.IsEmpty
            || variables.PositiveRoot(Tie(entering, value), leaving) is not { } root
        )
        {
            return null;
        }

        var next = chart.Replace(leaving, entering, root);
        var radical = variables.AtomsIn(root.Variables).First();
        return next with { Map = next.Map.ToImmutableDictionary(one => one.Key, one => Shortest(one.Value, radical)) };
    }

    private Chart? Implicit(Chart chart, int leaving, int entering, RationalFunction value) =>
        chart.Space.Constraints.Any(constraint => variables.DependsOn(constraint.Equation, leaving))
            ? null
            : chart with
            {
                Space = new(
                    variables,
                    chart.Space.Free.Replace(leaving, entering),
                    chart.Space.Constraints.Add(new(leaving, Tie(entering, value)))
                ),
            };

    private Polynomial Tie(int entering, RationalFunction value) =>
        (value - variables.Ring.Variable(entering)).Numerator;

    /// <summary>
    /// The same with no square root below, as the textbooks have it, unless that brings in a denominator that may
    /// vanish.
    /// </summary>
    private RationalFunction Shortest(RationalFunction f, int radical)
    {
        if (
            f.Denominator.Coefficients(radical) is not [var plain, var times]
            || variables.IsInsideAtom(f.Variables, radical)
        )
        {
            return f;
        }

        var conjugate = (RationalFunction)plain - ((RationalFunction)times * variables.Ring.Variable(radical));
        var below = variables.ReduceRoots(conjugate * f.Denominator);
        var rational = below.IsZero ? f : variables.ReduceRoots(f * f.Denominator * conjugate) / below;
        return rational.DenominatorFactors.All(factor => variables.ManifestSign(factor.Base) != 0) ? rational : f;
    }
}
