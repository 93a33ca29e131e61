using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Numerics.Starts;

/// <summary>
/// Starts for an initial layer that is far from linear: fixed steps of the full model through it, and then of the
/// reduced one back to time 0, all written out. They are long, and so a last resort, and for code alone.
/// </summary>
internal sealed class LayerSteps
{
    private const int LargestStart = 40_000;

    // Each way back takes this share of the steps forward, since the fast modes are gone.
    private const int StepsForOneBack = 4;

    // Rosenbrock's method ROS2 is of order 2 with any value, and damps infinitely fast modes with 1 - 1/√2.
    private static readonly Expr Gamma = new Rational(29, 99);

    // The number of steps, and how many times longer the last is than the first.
    private static readonly (int Count, double Spread)[] Grids = [(6, 8), (12, 30), (24, 100)];
    private static readonly double[] SharesOfLayer = [0.25, 1.0 / 16, 1];

    private readonly ReducedModel model;
    private readonly StartWriter writer;
    private readonly ExprGraph graph;
    private readonly Equations full;

    private LayerSteps(ReducedModel model, Equations full, Budget budget)
    {
        (this.model, this.full, writer) = (model, full, new(model, budget, atZero: []));
        graph = writer.Graph;
    }

    /// <summary>The model with each such start, the shortest first. There are none if time or events act.</summary>
    /// <param name="model">One without a start.</param>
    /// <param name="reference">It gives the length of the layer, and the guesses for unknowns.</param>
    public static IEnumerable<ReducedModel> Of(ReducedModel model, ReferenceRun reference)
    {
        if (
            model is not { Limits: null, AreCoordinatesApproximate: false, Held.IsEmpty: true }
            || model.Source is not { Events.IsEmpty: true, Rules.IsEmpty: true, Graded.IsSingularLimit: false }
            || model.Coordinates.Concat(model.Unknowns.Select(one => one.Species)).Contains(null)
            || Equations.Of(model.Source, reference.Budget) is not { } full
        )
        {
            yield break;
        }

        var ends = Array.ConvertAll(SharesOfLayer, share => share * reference.LayerEnd(model.FastModes));
        foreach (var (grid, end) in Grids.SelectMany(_ => ends, (grid, end) => (grid, end)))
        {
            ReducedModel? Write() => new LayerSteps(model, full, reference.Budget).Write(Lengths(grid, end));
            if (
                grid.Count * full.Size > 4 * LargestStart
                || reference.Budget.Try(Allowance.FittingAStart, Write).Value is not { } started
                || started.Size - model.Size > LargestStart
            )
            {
                yield break;
            }

            yield return StartFormulas.WithGuesses(started, reference);
        }
    }

    /// <summary>In a constant ratio, and in few digits.</summary>
    private static Rational[] Lengths((int Count, double Spread) grid, double end)
    {
        double[] shares =
        [
            .. Enumerable.Range(0, grid.Count).Select(k => Math.Pow(grid.Spread, k / (grid.Count - 1.0))),
        ];
        return Array.ConvertAll(shares, share => Rational.Parse(Figures.Write(end * share / shares.Sum(), 2)));
    }

    private ReducedModel? Write(Rational[] lengths)
    {
        Expr[]? state = [.. full.Names.Select(Expr.Symbol).Select(writer.OfFull)];
        foreach (var length in lengths)
        {
            state = state is null ? null : Forward(state, length);
        }

        if (state is null)
        {
            return null;
        }

        var meanings = model.Coordinates.Concat(model.Unknowns.Select(one => one.Species));
        Expr[]? point = [.. meanings.Select(one => one!.Substitute(full.Definitions)).Select(At(state))];
        var count = 1 + (lengths.Length / StepsForOneBack);
        var back = -lengths.Aggregate((sum, length) => sum + length) / count;
        for (var k = 0; k < count && point is not null; k++)
        {
            point =
                Flow(point) is var (here, first) && Flow(Moved(here, back / 2, first)) is var (middle, second)
                    ? [.. Moved(here, back, second)[..model.Equations], .. middle[model.Equations..]]
                    : null;
        }

        return point is null ? null : writer.Write(point[..model.Equations], StartKind.Followed);
    }

    /// <summary>A step of ROS2, which keeps the conservation laws.</summary>
    private Expr[]? Forward(Expr[] state, Expr length)
    {
        var (here, size) = (At(state), state.Length);
        Expr Entry(Expr slope, int place) => graph.Sum(place % (size + 1) == 0 ? 1 : 0, -Gamma * length * here(slope));
        if (Factors([.. full.Slopes.Select(Entry)], size) is not { } matrix)
        {
            return null;
        }

        var first = Solved(matrix, full.Rates.Select(here));
        var there = At(Moved(state, length, first));
        var second = Solved(matrix, full.Rates.Zip(first, (rate, slope) => graph.Sum(there(rate), -2 * slope)));
        return Moved(state, length / 2, [.. first.Zip(second, (a, b) => graph.Sum(3 * a, b))]);
    }

    /// <summary>A point after two of Newton's steps for its unknowns, and the variables' rates there.</summary>
    private (Expr[] Point, Expr[] Rates)? Flow(Expr[] point)
    {
        for (var k = 0; k < 2 && model.Implicit is { } part; k++)
        {
            var here = writer.On(model, point);
            if (Factors([.. part.Jacobian.Select(here)], part.Unknowns.Length) is not { } matrix)
            {
                return null;
            }

            var unknowns = Moved(point[model.Equations..], -1, Solved(matrix, part.Residuals.Select(here)));
            point = [.. point[..model.Equations], .. unknowns];
        }

        return (point, [.. model.Network.RightHandSides().Select(writer.On(model, point))]);
    }

    private SymbolicLu? Factors(Expr[] entries, int size) => SymbolicLu.Of(graph, entries, size, _ => true);

    private Expr[] Solved(SymbolicLu matrix, IEnumerable<Expr> right) =>
        matrix.Solve(right, (_, value) => graph.Intern(value));

    /// <summary>What has no slope stays.</summary>
    private Expr[] Moved(Expr[] point, Expr length, Expr[] slopes) =>
        [.. point.Select((value, i) => i < slopes.Length ? graph.Intern(graph.Sum(value, length * slopes[i])) : value)];

    private Func<Expr, Expr> At(Expr[] state)
    {
        var values = full.Names.Zip(state).ToDictionary();
        return formula => graph.Import(formula, leaf => values.GetValueOrDefault(leaf.Name) ?? writer.OfFull(leaf));
    }

    /// <summary>The full model's rates and their derivatives by rows, with the definitions that vary put in.</summary>
    private sealed record Equations(string[] Names, Expr[] Rates, Expr[] Slopes, Dictionary<string, Expr> Definitions)
    {
        public long Size => Rates.Concat(Slopes).Sum(formula => (long)formula.Size);

        /// <summary>Null if they read the time, or are too large.</summary>
        public static Equations? Of(Network network, Budget budget)
        {
            string[] names = [.. network.Species.Select(one => one.Name)];
            var varying = new Dictionary<string, Expr>();
            bool Varies(Expr node) =>
                node.Kind == ExprKind.Time || names.Contains(node.Name) || varying.ContainsKey(node.Name);
            foreach (var one in network.Graded.Definitions.Where(one => one.Value.Nodes().Any(Varies)))
            {
                varying[one.Name] = one.Value.Substitute(varying);
            }

            Expr[] rates = [.. network.RightHandSides().Select(rate => rate.Substitute(varying))];
            if (
                rates.Sum(rate => (long)rate.Size) > LargestStart
                || rates.Nodes().Contains(Expr.Time)
                || FastDirections.Of(network, budget) is not { } fast
            )
            {
                return null;
            }

            // Only what the fast terms move needs implicit steps, and ROS2 keeps its order without the other columns.
            var stiff = fast.Vectors.SelectMany(vector => vector.Keys, (_, i) => names[i]).ToHashSet();
            Expr Slope(Expr rate, string name) => stiff.Contains(name) ? rate.Derivative(Expr.Symbol(name)) : 0;
            return new(names, rates, [.. rates.SelectMany(_ => names, Slope)], varying);
        }
    }
}
