using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Numerics.Starts;

/// <summary>
/// Formulas for the point of the manifold at which the sums that the <see cref="FormingSteps"/> keep have their initial
/// values. What those steps do not touch, such as a product, then starts where it does in the full model.
/// </summary>
internal sealed class SumMatching(StartWriter writer, FormingSteps forming)
{
    private const int MostSteps = 8;
    private const int MostUnknowns = 6;
    private const int LargestModel = 1500;
    private const double Accuracy = 1e-10;

    // Newton's method takes as many steps as it needs with the initial values multiplied by each of these.
    private static readonly double[] Factors = [1, 0.1, 10];

    private readonly ReducedModel model = writer.Model;
    private readonly ExprGraph graph = writer.Graph;

    /// <summary>Each variable's formula, with the sums in place of the species. Null if it has none.</summary>
    private Expr[]? OwnSums => field ??= SumsOfVariables();

    /// <summary>Whether the variables are formulas in the species and the parameters alone.</summary>
    private bool AreVariablesExplicit =>
        model
            .Coordinates.Take(model.Equations)
            .All(one => one?.Symbols().Intersect(model.Source.Definitions.Select(name => name.Name)).Any() == false);

    /// <summary>The model's own map, where it knows of fast species that the sums take to start at 0.</summary>
    private FibreMap? OwnLanding => forming.AtZero.IsEmpty ? null : model.Fibres;

    /// <summary>Whether the last step's matrix was constant, so that it needs no safeguard.</summary>
    private bool IsLinear { get; set; }

    /// <summary>The variables at leading order, where the fast terms use the fast species up.</summary>
    public Expr[]? Landed() =>
        forming.Landing is null || !AreVariablesExplicit
            ? null
            : [.. model.Coordinates.Take(model.Equations).Select(one => Target(one!))];

    /// <summary>
    /// Each variable as its sum, less what the formed species hold of that. It is right to first order if they are
    /// small, and null if they are not, or hold nothing.
    /// </summary>
    /// <param name="manifold">The model that gives the formed species: this one, or that of order 1.</param>
    /// <param name="isNonNegative">Of a formula in the full model's names.</param>
    public Expr[]? Subtracted(ReducedModel manifold, Func<Expr, bool> isNonNegative)
    {
        var (full, read) = (model.Source, model.Coordinates.SelectMany(one => one?.Symbols() ?? []).ToHashSet());
        var areSmall = full.Split.FastSpecies.IsEmpty
            ? forming
                .Sums.Where(sum => read.Contains(full.Species[sum.Key].Name))
                .All(sum => sum.Value.Keys.All(i => full.Graded.Scales[i] > full.Graded.Scales[sum.Key]))
            : model.Fibres is { } map
                && writer.Variables.Zip(model.Coordinates).All(one => map.Leading[one.First].Equals(one.Second));
        if (
            !(areSmall || forming.Landing is not null)
            || model.Implicit is not null
            || model.AreCoordinatesApproximate
            || OwnSums is not { } sums
        )
        {
            return null;
        }

        Expr[] targets = OwnLanding is { } landing ? writer.Base(model, landing) : [.. sums.Select(Target)];
        Expr[] held =
        [
            .. sums.Zip(model.Coordinates, (sum, own) => Expr.Sum([sum, .. own!.Terms.Select(term => -term)]))
                .Select(ReducedModelBuilder.WithLikeTermsCollected)
                .Select(writer.On(manifold, targets)),
        ];
        Expr Value(int k) =>
            graph.Sum(targets[k], -held[k]) is var rest
            && !graph.IsZero(held[k])
            && isNonNegative(model.Coordinates[k]!)
                ? Expr.Call(Function.Max, 0, rest)
                : rest;
        return Array.TrueForAll(held, graph.IsZero) ? null : [.. Enumerable.Range(0, sums.Length).Select(Value)];
    }

    /// <summary>Newton's method, written out. Null if it does not settle at the model's own values, or is too long.</summary>
    /// <param name="near">Where it starts, if the base point is known at leading order.</param>
    /// <param name="steps">Their number, or null for as many as it needs.</param>
    /// <param name="values">The full model's.</param>
    /// <param name="isNonNegative">Of a formula in the full model's names.</param>
    public Expr[]? Solved(Expr[]? near, int? steps, NumericModel values, Func<Expr, bool> isNonNegative)
    {
        Expr[] meanings =
        [
            .. model.Coordinates.Take(model.Equations).Concat(model.Unknowns.Select(one => one.Species)).OfType<Expr>(),
        ];
        if (
            OwnLanding is not null
            || meanings.Length > MostUnknowns
            || model.Size > LargestModel
            || meanings.Length < model.Equations + model.Unknowns.Length
            || Rows() is not { } rows
        )
        {
            return null;
        }

        var evaluators = Array.ConvertAll(Factors, factor => new ParameterValues(model, values, factor));
        var samples = new SampledValues(graph, Factors.Length, leaf => [.. evaluators.Select(one => one.Of(leaf))]);
        Expr[] first = near ?? [.. (OwnSums ?? meanings[..model.Equations]).Select(writer.OfFull)];
        Expr[] point = [.. first, .. meanings[model.Equations..].Select(writer.OfFull)];
        Expr[]? settled = null;
        for (var count = 0; count <= MostSteps && Step(point, rows, samples) is var (at, step); count++)
        {
            bool Rests(int sample) =>
                at.Zip(step)
                    .All(pair =>
                        Math.Abs(samples.Of(pair.Second)[sample])
                        <= Accuracy
                            * (
                                Math.Abs(samples.Of(pair.First)[sample])
                                + (1e-4 * at.Max(one => Math.Abs(samples.Of(one)[sample])))
                            )
                    );
            settled = Rests(0) ? point[..model.Equations] : null;
            if (Enumerable.Range(0, Factors.Length).All(Rests))
            {
                // The first guess may be right for these values alone.
                return count > 0 ? settled
                    : near is null ? [.. at.Zip(step, (a, b) => graph.Sum(a, b)).Take(model.Equations)]
                    : null;
            }

            // What is positive stays so, which keeps the iteration from a root that has no meaning.
            point =
            [
                .. at.Select(
                    (value, k) =>
                        isNonNegative(meanings[k]) && !IsLinear && !graph.IsZero(step[k])
                            ? Expr.Call(Function.Max, graph.Sum(value, step[k]), value / 10)
                            : graph.Sum(value, step[k])
                ),
            ];
            if (count + 1 == steps)
            {
                return point[..model.Equations];
            }
        }

        return settled;
    }

    private (Expr[] At, Expr[] Step)? Step(Expr[] point, Expr[] rows, SampledValues samples)
    {
        var names = writer.Variables.Concat(model.Unknowns.Select(one => one.Name));
        Expr[] at = [.. names.Select(name => graph.Placeholder(name + "_guess"))];
        var there = writer.On(model, at);
        Expr[] residuals =
        [
            .. rows.Select(row => graph.Sum(there(row), -Target(row))),
            .. (model.Implicit?.Residuals ?? []).Select(there),
        ];
        TaylorCoefficients Along(Expr direction) =>
            new(graph, (leaf, degree) => at.Contains(leaf) ? (leaf.Equals(direction) && degree.I == 1 ? 1 : 0) : null);
        var columns = Array.ConvertAll(at, Along);
        Expr[] matrix = [.. residuals.SelectMany(residual => columns.Select(one => one.Of(residual, new(1, 0))))];
        IsLinear = matrix.All(entry => columns.All(one => graph.IsZero(one.Of(entry, new(1, 0)))));
        foreach (var (placeholder, value) in at.Zip(point))
        {
            graph.Bind(placeholder, value);
        }

        return SymbolicLu.Of(graph, matrix, at.Length, pivot => Math.Abs(samples.Of(pivot)[0]) > 0) is { } factors
            ? (at, factors.Solve(residuals.Select(one => -one), (_, value) => graph.Intern(value)))
            : null;
    }

    /// <summary>One sum for each variable, none of which follows from the others and the totals.</summary>
    private Expr[]? Rows()
    {
        var full = model.Source;
        var kept = full.ConservationLaws()
            .Where(law => model.Totals.ContainsKey(law.Name) || law.Weights.Support.Length == 1)
            .Select(law => law.Weights.Entries)
            .ToList();
        var variables = writer.Variables.ToHashSet();
        int[] free = [.. forming.Sums.Keys.OrderBy(i => !variables.Contains(full.Species[i].Name))];
        var sums = free.Select(i => new Dictionary<int, Rational>(forming.Sums[i]) { [i] = 1 });
        var chosen = RationalMatrix.Independent([.. kept, .. sums]).Skip(kept.Count);
        Expr[] rows =
        [
            .. chosen.Select(k => forming.InSums(Expr.Symbol(full.Species[free[k - kept.Count]].Name), forming.Sums)),
        ];
        return rows.Length == model.Equations ? rows : null;
    }

    private Expr[]? SumsOfVariables() =>
        AreVariablesExplicit
        && model.Coordinates.Take(model.Equations).Select(one => forming.InSums(one!, forming.Sums)).ToArray()
            is var sums
        && !Array.Exists(sums, sum => sum.IsZero)
            ? sums
            : null;

    /// <summary>The value that a sum must have.</summary>
    private Expr Target(Expr sum) => writer.OfFull(forming.Landing is { } basis ? forming.InSums(sum, basis) : sum);
}
