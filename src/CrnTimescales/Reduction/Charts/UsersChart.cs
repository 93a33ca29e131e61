using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Charts;

/// <summary>Reads a <c>chart</c> line, and checks that it parametrises a manifold of zeros of F0.</summary>
internal sealed class UsersChart(GradedField graded, Field field, ChartDeclaration declaration)
{
    private readonly VariableTable variables = graded.Variables;

    public Chart Read()
    {
        var assigned = declaration.Assignments.Select(assignment => CoordinateAbove(assignment.Name)).ToList();
        var written = declaration.Assignments.Select(assignment => graded.Expand(assignment.Value)).ToList();
        var fresh = written
            .SelectMany(value => value.Symbols())
            .Distinct()
            .Select(name =>
                variables.Find(name)
                ?? variables.Declare(name, new Meaning(Role.Coordinate, IsRootOfASpecies(name, assigned, written)))
            )
            .Where(v => variables[v].Role != Role.Parameter && !field.Space.Coordinates.Contains(v))
            .ToList();
        fresh.FindAll(v => variables[v].Role == Role.Species).ForEach(v => CoordinateAbove(variables.Name(v)));

        var roots = new ConstantRoots(variables);
        var conversion = new ExprTranslator(
            variables,
            name => variables.Ring.Variable(variables.Find(name)!.Value),
            roots.Take
        );
        var map = new Dictionary<int, RationalFunction>(Chart.Identity(field.Space).Map);
        foreach (var (variable, value) in assigned.Zip(written.ConvertAll(conversion.Of)))
        {
            var solution = variables.TrySubstitute(value, map) ?? throw NoValue();
            if (variables.DependsOn(solution, variable) || variables.DependsOn(solution, variables.Eps))
            {
                throw Wrong(
                    $"it gives {variables.Name(variable)} in terms of itself or of eps",
                    "write the manifold at eps = 0, solved for each name on the left"
                );
            }

            var known = new Dictionary<int, RationalFunction> { [variable] = solution };
            map = map.ToDictionary(
                pair => pair.Key,
                pair => variables.TrySubstitute(pair.Value, known) ?? throw NoValue()
            );
        }

        var space = new Space(variables, [.. field.Space.Coordinates.Except(assigned), .. fresh], []);
        var chart = new Chart(space, roots.Into(map)) { IsUsers = true };
        Check(chart);
        return chart;
    }

    public InputException Wrong(string cause, string remedy) =>
        declaration.Span is { } span
            ? new InputException([new Diagnostic("CRN090", true, span, $"the chart cannot be used: {cause}", remedy)])
            : new InputException($"the chart cannot be used: {cause}", remedy);

    private InputException NoValue() => Wrong("a rate law has no value on it", "correct the chart, or remove it");

    private void Check(Chart chart)
    {
        var printer = new Printer(graded);
        var leading = field[0]
            .Zip(field.Space.Free, (rate, v) => (Value: rate, Name: $"the fastest part of d{variables.Name(v)}/dt"));
        foreach (
            var (value, name) in leading.Concat(
                field.Space.Constraints.Select(c => ((RationalFunction)c.Equation, "a constraint of the level above"))
            )
        )
        {
            var defect = chart.TryRestrict(value) ?? throw NoValue();
            if (!chart.Space.IsZero(defect))
            {
                throw Wrong(
                    $"on it {name} is {(defect.Size < 20 ? printer.Factored(defect) : "a long formula")}, not 0",
                    "correct the chart, or remove it and the critical manifold will be found for you"
                );
            }
        }

        if (
            chart
                .Space.Jacobian([.. field.Space.Free.Select(v => chart.Map[v])])
                .IndependentColumns(chart.Space.IsZero)
                .Length < chart.Dimension
        )
        {
            throw Wrong(
                $"its coordinates {string.Join(", ", chart.Space.Free.Select(variables.Name))} are not independent",
                "every new name on the right is a coordinate, and so is every species that is not on the left; "
                    + "check the spelling, or use fewer"
            );
        }
    }

    private int CoordinateAbove(string name) =>
        variables.Find(name) is { } variable && field.Space.Coordinates.Contains(variable)
            ? variable
            : throw Wrong(
                $"{name} is no coordinate of the level above",
                $"write it in {string.Join(", ", field.Space.Coordinates.Select(variables.Name))}, "
                    + $"or choose others with --coordinates"
            );

    /// <summary>
    /// A new coordinate is taken as positive only where a positive variable is a constant times a power of it.
    /// </summary>
    private bool IsRootOfASpecies(string name, List<int> assigned, List<Expr> written) =>
        assigned
            .Zip(written)
            .Any(pair =>
                variables[pair.First].IsPositive
                && pair.Second.Symbols().Contains(name)
                && pair.Second.Coefficient.Sign > 0
                && pair.Second.Factors.All(factor =>
                    (factor.Kind == ExprKind.Power ? factor.Arguments[0] : factor).Name == name
                    || factor
                        .Symbols()
                        .All(other => variables.Find(other) is { } v && variables[v].Role == Role.Parameter)
                )
            );
}
