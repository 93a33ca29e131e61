using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Numerics.Starts;

/// <summary>The starts that are formulas in the full model's parameters and initial values, and so need no run.</summary>
internal sealed class StartFormulas
{
    private readonly ReducedModel model;
    private readonly ReferenceRun? reference;
    private readonly Budget budget;
    private readonly StartWriter writer;
    private readonly SumMatching? matching;
    private readonly Dictionary<ReducedModel, Expr[]> written = new(ReferenceEqualityComparer.Instance);

    public StartFormulas(ReducedModel model, ReferenceRun? reference, Budget budget)
    {
        var forming = FormingSteps.Of(model, budget);
        (this.model, this.reference, this.budget) = (model, reference, budget);
        writer = new(model, budget, model.Fibres is null ? forming?.AtZero ?? [] : []);
        matching = forming is null ? null : new(writer, forming);
    }

    /// <summary>The model with each of them, the shortest first. There are none if the fast fibres are curved.</summary>
    /// <param name="model">One without a start.</param>
    /// <param name="reference">It gives the guesses for unknowns, and the number of Newton's steps.</param>
    public static IEnumerable<ReducedModel> Of(ReducedModel model, ReferenceRun reference) =>
        new StartFormulas(model, reference, reference.Budget).All();

    /// <summary>The one to write where there is no run to judge by, or else the full model's own values.</summary>
    public static ReducedModel Unjudged(ReducedModel model, Budget budget)
    {
        var formulas = new StartFormulas(model, null, budget);
        var own = model.Coordinates.Take(model.Equations).Select(one => formulas.writer.OfFull(one ?? Expr.One));
        return formulas.All().FirstOrDefault() ?? formulas.writer.Write([.. own], StartKind.Copied);
    }

    /// <summary>As <see cref="Of"/> gives them.</summary>
    public IEnumerable<ReducedModel> All()
    {
        var leading = Try(Leading);
        (StartKind Kind, Func<Expr[]?> Values)[] ways =
        [
            (StartKind.Projected, () => leading),
            (StartKind.Matched, () => Subtracted(model.Truncation.Order == 1 ? model : model.OfOrderOne?.Value)),
            (StartKind.Matched, () => model.Truncation.Order == 1 ? null : Subtracted(model)),
            (StartKind.Corrected, () => Corrected()?.Select(AtLeastZero).ToArray()),
            (StartKind.Solved, () => leading is null ? null : Solved(leading, steps: 1)),
            (StartKind.Solved, () => Solved(leading, steps: null)),
            (StartKind.Corrected, () => model.Coordinates.Any(IsNonNegative) ? Corrected() : null),
        ];

        // Without the user's values, nothing shows whether a species that a total gives would start below 0.
        ways =
            reference is null or { IsMadeUp: true } && !model.Totals.IsEmpty ? [ways[1], ways[0], .. ways[2..]] : ways;
        return ways.Select(way => Write(way.Values, way.Kind)).OfType<ReducedModel>();
    }

    /// <summary>
    /// One of these starts, moved by what some species that the laws give lack of 0. Null if no variable stands in their
    /// laws.
    /// </summary>
    /// <param name="started">The model with that start.</param>
    /// <param name="negative">The species.</param>
    /// <param name="margin">The move is this many times as long, because the small species move too.</param>
    public ReducedModel? Lifted(ReducedModel started, IEnumerable<string> negative, Rational margin)
    {
        var laws = model
            .Network.Definitions.Where(one => one.IsSpecies && !model.FromSeries.Contains(one.Name))
            .ToDictionary(one => one.Name, one => one.Value);
        Expr Opened(Expr formula) =>
            formula.Replace(leaf => laws.TryGetValue(leaf.Name, out var law) ? Opened(law) : null);
        var moves = negative
            .Select(Expr.Symbol)
            .SelectMany(species =>
                writer
                    .Variables.Select((name, k) => (species, k, Slope: Opened(species).Derivative(Expr.Symbol(name))))
                    .Where(one => one.Slope is { IsNumber: true, IsZero: false })
                    .Take(1)
            )
            .ToLookup(one => one.k);
        Expr[] Values()
        {
            var point = Array.ConvertAll(written[started], value => writer.Graph.Intern(value));
            var there = writer.On(model, point);
            IEnumerable<Expr> Shifts(int k) =>
                moves[k]
                    .GroupBy(one => one.Slope.Value.Sign, one => there(one.species) / one.Slope.Value.Abs())
                    .Select(lacks =>
                        -margin * lacks.Key * lacks.Aggregate(Expr.Zero, (a, b) => Expr.Call(Function.Min, a, b))
                    );
            return
            [
                .. point.Select((value, k) => moves[k].Any() ? AtLeastZero(Expr.Sum([value, .. Shifts(k)]), k) : value),
            ];
        }

        return moves.Count == 0 || model.Implicit is not null ? null : Write(Values, started.Start!.Value);
    }

    private ReducedModel? Write(Func<Expr[]?> values, StartKind kind)
    {
        if (
            Try(values) is not { } found
            || writer.Write(found, kind) is var started && model.Limits?.Allow(started) == false
        )
        {
            return null;
        }

        written[started] = found;
        return reference is null ? started : WithGuesses(started, reference);
    }

    private Expr[]? Try(Func<Expr[]?> values) => budget.Try(Allowance.FittingAStart, values).Value;

    private Expr[]? Subtracted(ReducedModel? manifold) =>
        manifold?.Network.Species.Take(manifold.Equations).Select(one => one.Name).SequenceEqual(writer.Variables)
            == true
        && manifold.Totals.Keys.ToHashSet().SetEquals(model.Totals.Keys)
            ? matching?.Subtracted(manifold, IsNonNegative)
            : null;

    private Expr[]? Solved(Expr[]? near, int? steps) =>
        reference is null ? null : matching?.Solved(near, steps, reference.Model, IsNonNegative);

    private Expr[]? Leading() =>
        model.Fibres is { } map ? writer.Base(model, map with { Drift = null })
        : matching?.Landed() is { } landed ? landed
        : model.Guide?.Value is { Fibres: { } other } guide ? From(guide, other with { Drift = null })
        : null;

    private Expr[]? Corrected() =>
        model.CorrectedFibres?.Value is { Drift.IsEmpty: false } map ? writer.Base(model, map)
        : model.Guide?.Value is { CorrectedFibres.Value: { Drift.IsEmpty: false } other } guide ? From(guide, other)
        : null;

    /// <summary>The variables, from the species at the start of the model in the slow sums.</summary>
    private Expr[]? From(ReducedModel guide, FibreMap map) =>
        model.Coordinates.Contains(null) || !model.Held.IsEmpty
            ? null
            :
            [
                .. model
                    .Coordinates.Take(model.Equations)
                    .OfType<Expr>()
                    .Select(writer.On(guide, writer.Base(guide, map))),
            ];

    private Expr AtLeastZero(Expr value, int variable) =>
        IsNonNegative(model.Coordinates[variable]) && !writer.IsNeverNegative(value)
            ? Expr.Call(Function.Max, 0, value)
            : value;

    private bool IsNonNegative(Expr? formula) =>
        formula?.IsNeverNegative(name =>
            model.Source.Species.FirstOrDefault(one => one.Name == name) is not { IsNonNegative: false }
            || reference is { IsMadeUp: false } && reference.IsNonNegative(reference.Model.IndexOf(name))
        ) == true;

    /// <summary>The model with its unknowns solved for at its start, if the values are the user's.</summary>
    public static ReducedModel WithGuesses(ReducedModel started, ReferenceRun reference)
    {
        if (started.Implicit is null || reference.IsMadeUp)
        {
            return started;
        }

        var reduction = new FormulaReduction(started, reference.Model);
        var variables = reduction.StartOf(started)[..started.Network.Species.Length];
        (double Time, double[] State)[] states = [reference.Points[0], (0, [.. reference.Model.Initial])];
        var solved = states
            .Select(near =>
                reduction.Solved(0, [.. variables, .. reduction.Coordinates(near.Time, near.State)[variables.Length..]])
            )
            .FirstOrDefault(point => Array.TrueForAll(point, double.IsFinite));
        return solved is null ? started : started.Guessing(solved[variables.Length..]);
    }
}
