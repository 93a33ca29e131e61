using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Charts;

/// <summary>
/// Parametrises the positive solutions of binomial constraints. Each dependent variable is a constant times a product
/// of rational powers of the free ones; writing each free one as a power of a new coordinate makes all exponents whole.
/// </summary>
internal static class MonomialChart
{
    /// <summary>
    /// Null unless every constraint is a binomial in positive variables, and the chart has a value on their solutions.
    /// </summary>
    public static Chart? From(Chart chart)
    {
        var variables = chart.Variables;
        var roots = new ConstantRoots(variables);
        var solved = new Dictionary<int, Monomial>();
        var units = new Dictionary<int, RationalFunction>();
        foreach (var (variable, equation) in chart.Space.Constraints)
        {
            if (Solve(variables, equation, variable, solved, units, roots) is not { } value)
            {
                return null;
            }

            solved[variable] = value;
        }

        var degrees = chart.Space.Free.ToDictionary(
            v => v,
            v =>
                (int)
                    Rational
                        .Content(solved.Values.Select(monomial => monomial.Powers.GetValueOrDefault(v)).Append(1))
                        .Denominator
        );
        var ring = variables.Ring;
        RationalFunction Unit(int variable) => units.GetValueOrDefault(variable, ring.One);
        var coordinates = chart.Space.Free.ToDictionary(
            v => v,
            v => degrees[v] == 1 ? v : variables.NamedRoot(ring.Variable(v) / Unit(v), degrees[v])
        );
        var values = coordinates.ToDictionary(
            pair => pair.Key,
            pair => Unit(pair.Key) * ring.Variable(pair.Value).Pow(degrees[pair.Key])
        );
        foreach (var (variable, monomial) in solved)
        {
            values[variable] = monomial.Powers.Aggregate(
                monomial.Constant,
                (product, power) =>
                    product
                    * ring.Variable(coordinates[power.Key]).Pow((int)(power.Value * degrees[power.Key]).Numerator)
            );
        }

        return chart.Map.Values.AllOrNone(value => variables.TrySubstitute(value, values)) is { } map
            ? new Chart(
                new Space(variables, [.. chart.Space.Free.Select(v => coordinates[v])], []),
                roots.Into(chart.Map.Keys.Zip(map, KeyValuePair.Create))
            )
            : null;
    }

    private static Monomial? Solve(
        VariableTable variables,
        Polynomial equation,
        int variable,
        Dictionary<int, Monomial> solved,
        Dictionary<int, RationalFunction> units,
        ConstantRoots roots
    )
    {
        var states = equation.Variables.Where(v => !variables.IsConstant(v)).ToList();
        if (
            states.Exists(v => !variables[v].IsPositive || variables[v].Atom is not null)
            || equation.Collect(states.Contains).OrderByDescending(term => term.Key.Degree(variable)).ToList()
                is not [var high, var low]
        )
        {
            return null;
        }

        var degree = high.Key.Degree(variable) - low.Key.Degree(variable);
        var constant = -(RationalFunction)low.Value / high.Value;
        var powers = new Dictionary<int, Rational>();
        foreach (var other in states.Where(v => v != variable))
        {
            var exponent = low.Key.Degree(other) - high.Key.Degree(other);
            var value =
                solved.GetValueOrDefault(other)
                ?? new Monomial(units.GetValueOrDefault(other, variables.Ring.One), new() { [other] = 1 });
            constant *= value.Constant.Pow(exponent);
            foreach (var (free, power) in value.Powers)
            {
                powers[free] = powers.GetValueOrDefault(free) + power * exponent / degree;
            }
        }

        // A number has no constant to replace by a power of its root. Measuring a free variable in a power of it may
        // avoid the root.
        if (constant is { IsConstant: true, Coefficient.Sign: > 0 } && !roots.Take(constant, degree).IsConstant)
        {
            var ways =
                from power in powers
                where !solved.Values.Any(monomial => monomial.Powers.ContainsKey(power.Key))
                from times in Enumerable.Range(1, degree)
                where (power.Value * times + new Rational(1, degree)).IsInteger
                select (power.Key, Times: times, Total: power.Value * times + new Rational(1, degree));
            foreach (var (free, times, total) in ways.Take(1))
            {
                units[free] = constant.Pow(times);
                return new Monomial(constant.Pow((int)total.Numerator), powers);
            }
        }

        return variables.ManifestSign(constant) > 0 ? new Monomial(roots.Take(constant, degree), powers) : null;
    }

    /// <summary>The constant times each free variable, over its unit, to its power.</summary>
    private sealed record Monomial(RationalFunction Constant, Dictionary<int, Rational> Powers);
}
