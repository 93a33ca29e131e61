using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Charts;

/// <summary>
/// Exchanges a chart's coordinates for those that give the textbook forms: the user's, then the conserved totals.
/// </summary>
/// <param name="graded">The network.</param>
/// <param name="wanted">The variables that the user wants as coordinates.</param>
/// <param name="divisors">The factors of det n0, by which every order divides.</param>
internal sealed class CoordinateChoice(
    GradedField graded,
    IReadOnlyCollection<int> wanted,
    ImmutableArray<Polynomial> divisors
)
{
    private const int MostChartsTried = 200;
    private const int LongestDenominator = 6;
    private const int LongestDifference = 14;

    private readonly VariableTable variables = graded.Variables;
    private readonly Field field = graded.Field;
    private int tried;

    public Chart Apply(Chart chart)
    {
        var species = wanted.Where(v => field.Space.Free.Contains(v));
        var totals = graded.Totals.OrderBy(total =>
            (!wanted.Contains(total.Variable), total.Weights.Count(weight => !weight.IsZero))
        );
        return Best(chart, [.. species.Concat(totals.Select(total => total.Variable)).Distinct()]);
    }

    private Chart Best(Chart chart, ImmutableList<int> queue)
    {
        if (queue.IsEmpty || ++tried > MostChartsTried)
        {
            return chart;
        }

        var (entering, rest) = (queue[0], queue.RemoveAt(0));
        Chart? best = null;
        List<Chart> All() => [.. Exchanges(chart, entering)];
        var exchanges =
            chart.Space.Coordinates.Contains(entering) ? []
            : wanted.Contains(entering) ? Outcome.Of(All).Or([])
            : variables.Budget.Try(Allowance.Detail, All).Or([]);
        foreach (var exchanged in exchanges)
        {
            var result = Best(exchanged, rest);
            best = best is null || Score(result, queue) > Score(best, queue) ? result : best;
            if (queue.TrueForAll(best.Space.Coordinates.Contains))
            {
                break;
            }
        }

        return best ?? Best(chart, rest);
    }

    private int Score(Chart chart, ImmutableList<int> queue) =>
        queue.Where(chart.Space.Coordinates.Contains).Sum(v => wanted.Contains(v) ? queue.Count : 1);

    private IEnumerable<Chart> Exchanges(Chart chart, int entering)
    {
        var total = graded.Totals.FirstOrDefault(t => t.Variable == entering);
        var sum = total is null ? variables.Ring.Variable(entering) : variables.Ring.Dot(total.At(0), field.Species);
        var value = chart.Restrict(sum);
        return chart
            .Space.Free.Where(v => !wanted.Contains(v) && variables[v].Role == Role.Species)
            .Where(v => total is null || wanted.Contains(entering) || !total.Weights[graded.Species.IndexOf(v)].IsZero)
            .Select(v => (Leaving: v, Chart: chart.Exchange(v, entering, value)))
            .Where(exchange =>
                exchange.Chart is { } next
                && (wanted.Contains(entering) || !LengthensFormulas(chart, next, exchange.Leaving))
            )
            .OrderBy(exchange =>
                (
                    !graded.IsEndProduct(exchange.Leaving),
                    exchange.Chart!.Map.Values.Sum(f => f.Size),
                    field.IsSlow(exchange.Leaving),
                    -exchange.Leaving
                )
            )
            .Select(exchange => exchange.Chart!);
    }

    /// <summary>
    /// A species written as a difference of totals multiplies the terms of each denominator that holds it, and of all
    /// its powers. A long difference also brings parts of the network that are far apart under one denominator.
    /// </summary>
    private bool LengthensFormulas(Chart before, Chart after, int leaving)
    {
        List<int> Lengths(Chart chart) =>
            [
                .. chart
                    .Map.Values.SelectMany(value => value.DenominatorFactors)
                    .Select(factor => factor.Base)
                    .Concat(divisors.Select(divisor => chart.Restrict(divisor).Numerator))
                    .Distinct()
                    .Select(factor => factor.TermCount),
            ];
        return variables.ManifestSign(after.Map[leaving]) == 0
            && (
                after.Map[leaving].Numerator.TermCount > LongestDifference
                || (
                    Lengths(after) is var lengths
                    && lengths.Exists(length => length > LongestDenominator)
                    && lengths.Sum() > Lengths(before).Sum()
                )
            );
    }
}
