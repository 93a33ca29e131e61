using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reduction.Verification;

/// <summary>The points at which a level is checked, and the user's own equations on series through them.</summary>
/// <param name="graded">The network.</param>
/// <param name="charts">Those of the levels from the first down to this one.</param>
/// <param name="species">Each species on the last of them.</param>
internal sealed class TestPoints(
    GradedField graded,
    ImmutableArray<Chart> charts,
    ImmutableArray<RationalFunction> species
)
{
    private const int Tries = 4;
    private const int RealTries = 16;
    private const int SpareOrders = 8;

    // Each factor of a large species costs a series its size in terms.
    private const int LargeFactors = 4;

    private readonly List<Expr> sides = [.. graded.Network.RightHandSides().Select(graded.Expand)];

    /// <summary>Each test is null at a pole, and where a double overflows.</summary>
    public CheckMethod Run(Func<Func<int, Residue>, bool?> holdsExactly, Func<Func<int, Rounded>, bool?> holdsNearly)
    {
        var variables = graded.Variables;
        var isRational =
            charts.All(chart =>
                chart.Space.Constraints.IsEmpty
                && !variables.AtomsIn(chart.Map.Values.SelectMany(f => f.Variables)).Any()
            )
            && !sides
                .Nodes()
                .Any(node =>
                    node.Kind == ExprKind.Call
                    || node is { Kind: ExprKind.Power, Arguments: [_, not { IsNumber: true, Value.IsInteger: true }] }
                );
        var attempts = isRational
            ? Enumerable.Range(1, Tries).Select(seed => holdsExactly(Residues(seed)))
            : new Domain(charts[^1].Space, graded.Species.Zip(species))
                .ModeratePoints.Take(RealTries)
                .Select(point => holdsNearly(v => Rounded.FromReal(point[v])));

        // A wrong formula fails almost everywhere, and a right one only where a double underflows.
        var failures = 0;
        foreach (var holds in attempts.OfType<bool>().Take(isRational ? 1 : Tries))
        {
            if (holds)
            {
                return isRational ? CheckMethod.Modular : CheckMethod.FloatingPoint;
            }

            failures++;
        }

        return failures == 0
            ? CheckMethod.None
            : throw new InvalidOperationException(
                string.Create(CultureInfo.InvariantCulture, $"the conjugacy equation fails on level {charts.Length}")
            );
    }

    public ImmutableArray<Jet<T>> NetworksField<T>(int count, Func<int, int, T> point, Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var scales = graded.System.Scales.ToList();
        var length =
            count
            + Math.Abs(graded.TimeShift)
            + scales.Max()
            + graded.System.SmallParameters.Values.Append(0).Max()
            - (LargeFactors * Math.Min(0, scales.Min()))
            + SpareOrders;
        return
        [
            .. Evaluate(sides, graded.Species, length, point, valueOf, v => graded.Variables[v].Scale)
                .Select((rate, s) => rate.Shifted(-scales[s] - graded.TimeShift)),
        ];
    }

    public ImmutableArray<Jet<T>> Evaluate<T>(
        List<Expr> expressions,
        ImmutableArray<int> coordinates,
        int length,
        Func<int, int, T> point,
        Func<int, T> valueOf,
        Func<int, int> scale
    )
        where T : struct, IScalar<T> =>
        Jet<T>.Evaluate(
            expressions,
            length,
            name =>
            {
                var variable = graded.Variables.Find(name)!.Value;
                return coordinates.IndexOf(variable) is >= 0 and var x
                    ? Jet<T>.Of(length, i => point(x, i), scale(variable))
                    : Jet<T>.Constant(length, valueOf(variable)).Shifted(scale(variable));
            }
        );

    private Func<int, Residue> Residues(int seed)
    {
        var random = new Random(seed);
        var drawn = Enumerable
            .Range(0, graded.Ring.Count)
            .Select(_ => new Residue((ulong)random.NextInt64(1, (long)Residue.Prime)))
            .ToList();
        var replaced = charts
            .SelectMany(chart => chart.Map)
            .Where(pair => graded.Variables.IsConstant(pair.Key))
            .DistinctBy(pair => pair.Key)
            .ToDictionary();
        Residue ValueOf(int variable) =>
            replaced.TryGetValue(variable, out var value)
                ? new PointEvaluator<Residue>(new(graded), charts[^1].Space, ValueOf).Of(value)[0]
                : drawn[variable];
        return ValueOf;
    }
}
