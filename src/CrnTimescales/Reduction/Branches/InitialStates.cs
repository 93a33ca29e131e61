using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

/// <summary>Where the file's run starts, and what stays at 0 in it.</summary>
internal sealed class InitialStates(GradedField graded)
{
    // The branch is often decided by the amounts alone, so constants that have no value are tried at several.
    private const int DrawsOfConstants = 4;

    private readonly VariableTable variables = graded.Variables;

    /// <summary>
    /// One point if every constant has a value, several if not, and none if the file describes no run.
    /// </summary>
    public ImmutableArray<Point> Points => field.IsDefault ? field = FindPoints() : field;

    /// <summary>The constants that are 0, and the species that start at 0 and that nothing then makes.</summary>
    public ImmutableArray<int> Absent => field.IsDefault ? field = FindAbsent() : field;

    /// <summary>Those that some rate depends on, in the run that the file describes.</summary>
    public ImmutableArray<int> AbsentFromRates =>
        field.IsDefault ? field = Points.IsEmpty ? [] : Absent.RemoveAll(graded.IsEndProduct) : field;

    private IEnumerable<int> Constants => graded.Network.Parameters.Select(one => variables.Find(one.Name)!.Value);

    /// <summary>The point with the totals that its species have.</summary>
    public Point WithTotals(Point point) =>
        point.With(
            graded.Totals.Select(sum => (sum.Variable, point.Of(graded.Ring.Dot(sum.At(0), graded.Field.Species))))
        );

    private ImmutableArray<Point> FindPoints()
    {
        var species = graded.Species.Select(graded.ValueOf).ToList();
        var constants = Constants.ToDictionary(constant => constant, graded.ValueOf);
        foreach (var symbol in graded.Opaque)
        {
            constants[symbol.Variable] = AtStart(symbol);
        }

        var hasEveryValue = !constants.ContainsValue(null);

        // With no initial value at all, a run is meant only if sources get every species going.
        var isRun = graded.Network.Species.Any(one => one.Initial is not null) || (hasEveryValue && Absent.IsEmpty);
        var random = new Random(1);
        Point Draw() =>
            new Point(variables, [])
                .With(constants.Select(one => (one.Key, one.Value ?? Math.Pow(10, (2 * random.NextDouble()) - 1))))
                .With(graded.Species.Zip(species, (variable, value) => (variable, value!.Value)));
        return !isRun || species.Contains(null)
            ? []
            : [.. Enumerable.Range(0, hasEveryValue ? 1 : DrawsOfConstants).Select(_ => WithTotals(Draw()))];
    }

    /// <summary>
    /// Null where the start says nothing of what follows: for a switch, and for an input that is off.
    /// </summary>
    private double? AtStart(OpaqueSymbol symbol)
    {
        double Leaf(Expr leaf) =>
            leaf.Kind == ExprKind.Time ? 0
            : leaf.Kind == ExprKind.Eps ? graded.Network.Eps.ToDouble()
            : graded.ActualValueOf(variables.Find(leaf.Name)!.Value) ?? double.NaN;
        return
            !symbol.PicksAPiece
            && ExprCompiler.Evaluate(symbol.Value, Leaf) is not 0 and var value
            && double.IsFinite(value)
            ? value
            : null;
    }

    private ImmutableArray<int> FindAbsent()
    {
        var known = Constants.Concat(graded.Species).ToDictionary(variables.Name, graded.ValueOf);

        // What has no value is positive, and equal to nothing else.
        double Leaf(Expr leaf) =>
            leaf.Kind == ExprKind.Symbol
                ? known[leaf.Name] ?? Sampler.Generic(variables.Find(leaf.Name)!.Value)
                : double.NaN;
        var species = Siphon
            .Absent(graded.Network, formula => ExprCompiler.Evaluate(graded.Written(formula), Leaf))
            .Members;
        return
        [
            .. Constants
                .Where(v => known[variables.Name(v)] == 0)
                .Concat(species.Select(name => variables.Find(name)!.Value))
                .Order(),
        ];
    }
}
