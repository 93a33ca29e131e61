using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

/// <summary>
/// One routine, applied again: finds the critical manifold of a field, expands it, and reduces the flow on it in turn.
/// </summary>
internal sealed class ChainBuilder
{
    private const int MostTiesExplored = 8;

    private readonly GradedField graded;
    private readonly ReductionOptions options;
    private readonly Budget budget;
    private readonly InitialStates initial;
    private readonly ImmutableArray<int> required;
    private readonly HashSet<int> wanted;
    private bool takesRoots = true;

    private ChainBuilder(GradedField graded, ReductionOptions options)
    {
        (this.graded, this.options, budget) = (graded, options, graded.Variables.Budget);
        initial = new(graded);
        required = [.. options.Coordinates.Select(Coordinate)];

        // A chart of a lower level must find its names among the coordinates above.
        var named = graded
            .Network.Graded.Charts.Where(chart => chart.Level > 1)
            .SelectMany(chart => chart.Assignments)
            .SelectMany(assignment => assignment.Value.Symbols().Prepend(assignment.Name));
        wanted = [.. required, .. named.Select(graded.Variables.Find).OfType<int>().Where(graded.Species.Contains)];
    }

    /// <summary>
    /// The chain that the file's run follows. Where that run keeps off every branch because something is absent from
    /// it, the levels are those of the field without the absent terms.
    /// </summary>
    public static Chain Build(GradedField graded, ReductionOptions options)
    {
        if (!graded.HasSmallParameter)
        {
            return new ChainEnd(EndKind.NoSmallParameter);
        }

        var builder = new ChainBuilder(graded, options);
        var chain = builder.Descend(null, graded.Field, () => builder.initial.Points);
        if (IsHinderedByRoot(chain, graded.Variables))
        {
            builder.takesRoots = false;
            chain = builder.Descend(null, graded.Field, () => builder.initial.Points);
        }

        return
            chain.Levels.FirstOrDefault(level => level.Choice.IsMissed) is { } missed
            && builder.WithoutAbsent() is { } particular
            && particular.Levels.Length >= missed.Number
            && !particular.Levels.Any(level => level.Choice.IsMissed)
            ? particular
            : chain;
    }

    /// <summary>
    /// Whether what follows the first level must carry the root that a coordinate of the user's has brought in.
    /// </summary>
    private static bool IsHinderedByRoot(Chain chain, VariableTable variables) =>
        chain.Levels is [var first, ..]
        && NamedCoordinates.HoldRoot(variables, first.Chart.Map.Values.SelectMany(f => f.Variables))
        && (
            chain.Levels.Length > 1
            || chain.End.Kind == EndKind.Undecided
            || chain.End.Branches.Any(branch =>
                !branch.Piece.Space.Constraints.IsEmpty || branch.Species.Any(f => variables.AtomsIn(f.Variables).Any())
            )
        );

    /// <summary>
    /// The branches of the first level in the order of their numbers, each with the way to follow it within an
    /// allowance. The file's run and its charts play no part.
    /// </summary>
    public static Outcome<ImmutableArray<(Branch Branch, Func<Chain> Follow)>> EachBranch(
        GradedField graded,
        ReductionOptions options,
        Allowance each
    )
    {
        var (builder, budget) = (new ChainBuilder(graded, options), graded.Variables.Budget);
        Chain Along(BranchChoice choice) =>
            budget.Try(each, () => builder.Follow(null, graded.Field, choice, new(() => []))).Then(chain => chain)
                is var found
            && found.IsFinished
                ? found.Value
                : new ChainEnd(EndKind.Undecided) { Stop = found.Stop };
        return budget
            .Try(Allowance.Branches, () => builder.Branches(graded.Field, null, builder.wanted))
            .Then<ImmutableArray<(Branch, Func<Chain>)>>(all =>
                ImmutableArray.CreateRange(
                    all,
                    branch => (branch, new Func<Chain>(() => Along(new(all, branch, ChoiceReason.Asked))))
                )
            );
    }

    /// <summary>Null too if a law has no value without them, or if the options fit only the general chain.</summary>
    private Chain? WithoutAbsent() =>
        initial.AbsentFromRates.IsEmpty || !graded.Network.Split.Absent.IsEmpty
            ? null
            : Outcome.Of(() => Build(graded.Without(initial.AbsentFromRates), options), also: StopKind.BadInput).Value;

    private Chain Descend(Level? above, Field field, Func<ImmutableArray<Point>> starts)
    {
        var chain = Outcome.Of(() => Choose(above, field, starts), also: StopKind.Cancelled).Then(chosen => chosen);
        if (chain.IsFinished)
        {
            return chain.Value;
        }

        var areIsolated =
            above is not null
            && chain.Stop.Kind != StopKind.Cancelled
            && EquilibriumProofs.ZerosAreIsolated(graded, field);
        return new ChainEnd(areIsolated ? EndKind.IsolatedEquilibria : EndKind.Undecided) { Stop = chain.Stop };
    }

    private Outcome<Chain> Choose(Level? above, Field field, Func<ImmutableArray<Point>> starts)
    {
        var number = (above?.Number ?? 0) + 1;
        budget.Report(string.Create(CultureInfo.InvariantCulture, $"looking for critical manifold {number}"));
        var declared = graded.System.Charts.FirstOrDefault(chart => chart.Level == number);
        var found = budget.Try(Allowance.Branches, () => Branches(field, declared, number == 1 ? wanted : required));
        if (!found.IsFinished)
        {
            return found.Stop;
        }

        var branches = found.Value;
        var usable = branches
            .Where(branch => branch.Defect == Defect.None && (above is not null || branch.Dimension > 0))
            .ToList();
        var restPoints = new Lazy<List<RestPoint?>>(() =>
            [.. starts().Select(new RestPoints(graded, initial, field, branches).From)]
        );
        if (number <= options.Branches.Length)
        {
            var asked = Asked(branches, number);
            return usable.Contains(asked)
                ? Follow(above, field, new BranchChoice(branches, asked, ChoiceReason.Asked), restPoints)
                : new Chain([], EndWithoutLevel(above, branches, [asked]));
        }

        if (usable.Count == 0 && above is null && graded.Holds(field[0], symbol => symbol.PicksAPiece))
        {
            return new Stop(
                StopKind.Undecided,
                "the fastest terms are in pieces, and no manifold is common to them all",
                "write the law for the regime of interest, or use `crn simulate --reduced`, which needs no formulas"
            );
        }

        if (usable.Count == 0)
        {
            return new Chain([], EndWithoutLevel(above, branches, branches));
        }

        Chain? best = null;
        var ties = BranchChoice.Among(
            branches,
            usable,
            declared is null && RunMatters(above, branches, usable) ? restPoints.Value : []
        );
        foreach (var choice in ties.Take(MostTiesExplored))
        {
            var next = Follow(
                above,
                field,
                declared is null ? choice : choice with { Reason = ChoiceReason.Asked },
                restPoints
            );
            if (!next.IsFinished)
            {
                return next;
            }

            best = best is null || IsLongerOrFaster(next.Value, best) ? next.Value : best;
        }

        return best!;
    }

    /// <summary>Whether the run could choose among the branches, or could miss one that would be followed.</summary>
    private bool RunMatters(Level? above, ImmutableArray<Branch> all, List<Branch> usable) =>
        usable.Count > 1
        || (
            (above is null || usable[0].Dimension > graded.Totals.Length)
            && (all.Length > 1 || !initial.AbsentFromRates.IsEmpty)
        );

    private ImmutableArray<Branch> Branches(Field field, ChartDeclaration? declared, IReadOnlyCollection<int> keep)
    {
        var finder = new BranchFinder(graded, field, keep);
        if (declared is null)
        {
            return finder.Find();
        }

        var reader = new UsersChart(graded, field, declared);
        var chart = reader.Read();
        var branch =
            finder.Classify(chart)
            ?? throw reader.Wrong("the level above has no value on it", "correct the chart, or remove it");
        return
            branch.Defect == Defect.RankDeficient
            && finder.Find().FirstOrDefault(other => BranchFinder.Contains(other, chart)) is { } larger
            ? throw reader.Wrong(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"it has dimension {chart.Dimension}, and lies inside a critical manifold of dimension "
                        + $"{larger.Dimension}"
                ),
                "give fewer equations, or remove the chart"
            )
            : [branch];
    }

    private Outcome<Chain> Follow(Level? above, Field field, BranchChoice choice, Lazy<List<RestPoint?>> restPoints)
    {
        var onlyTotals = choice.Branch.Dimension == graded.Totals.Length;
        var end = new ChainEnd(EndKind.IsolatedEquilibria) { Branches = choice.All, Branch = choice.Branch };
        if (above is not null && onlyTotals)
        {
            return new Chain([], end);
        }

        if (choice.Branch.MayBeDegenerate)
        {
            return new Stop(
                StopKind.Undecided,
                "the fastest terms vanish on an equation that is not polynomial, and no simple root of it was found",
                "give a `chart`, or use `crn simulate --reduced`, which needs no formulas"
            );
        }

        var chart = above is null ? FirstChart(choice.Branch.Chart) : choice.Branch.Chart;
        var level = new Level(
            graded,
            above,
            field,
            choice,
            chart,
            options.IsGraphGauge ?? chart.Kind == ChartKind.Graph
        );
        var flow = FindFlow(level, onlyTotals);
        if (!flow.IsFinished)
        {
            return flow.Stop;
        }

        if (flow.Value is { } still)
        {
            return above is null
                ? new Chain([level], still)
                : new Chain([], still with { Branches = choice.All, Branch = choice.Branch });
        }

        ImmutableArray<Point> Onward() =>
            [
                .. restPoints
                    .Value.OfType<RestPoint>()
                    .Where(one => chart.IsUsers || one.On.Contains(choice.Branch))
                    .Select(one => one.Limit),
            ];
        var rest =
            graded.Forcing?.Order <= level.Order ? new ChainEnd(EndKind.Driven)
            : graded.Holds(level.FreeFlow(level.Order!.Value), symbol => symbol.PicksAPiece)
                ? new ChainEnd(EndKind.Piecewise)
            : level.Number < options.Levels ? Descend(level, level.SlowField(), Onward)
            : new ChainEnd(EndKind.LevelLimit);
        return rest with { Levels = [level, .. rest.Levels] };
    }

    /// <summary>Null once the level moves; otherwise why it does not.</summary>
    private Outcome<ChainEnd?> FindFlow(Level level, bool onlyTotals)
    {
        var searched = level.Field.Offset;
        ChainEnd? Search()
        {
            for (var proofs = new EquilibriumProofs(level); !onlyTotals && searched < options.Depth; searched++)
            {
                if (level.Moves(searched + 1))
                {
                    return null;
                }

                // Equilibria for each value of the inputs may still drift as those change.
                if (graded.Forcing is null && proofs.Prove(searched + 1 - level.Field.Offset))
                {
                    return new ChainEnd(EndKind.ExactEquilibria);
                }
            }

            var kind =
                !onlyTotals ? EndKind.NoFlow
                : graded.Forcing is null ? EndKind.ExactEquilibria
                : EndKind.Driven;
            return new ChainEnd(kind) { Depth = searched };
        }

        var end = budget.Try(options.HasShortFlows ? Allowance.ShortFlow : Allowance.Flow, Search);
        return end.IsFinished || searched == level.Field.Offset
            ? end
            : new ChainEnd(EndKind.NoFlow) { Depth = searched, Stop = end.Stop };
    }

    private Chart FirstChart(Chart simplest)
    {
        var chart =
            simplest.IsUsers && required.IsEmpty
                ? simplest
                : new CoordinateChoice(graded, wanted, Divisors(simplest)).Apply(simplest);
        var named = required.Where(v => graded.Variables[v].Formula is not null).Distinct();
        chart = named.Aggregate(chart, new NamedCoordinates(graded, wanted) { TakesRoots = takesRoots }.Into);
        var missing = required.Where(v => !chart.Space.Coordinates.Contains(v)).Select(graded.Variables.Name).ToList();
        return missing.Count == 0 ? chart
            : named.FirstOrDefault(v => !chart.Named.Contains(v), -1) is >= 0 and var lost
                ? throw new InputException(
                    $"{graded.Variables.Name(lost)} cannot be a coordinate: on the slow manifold it is constant to leading order, "
                        + "follows from the others that were asked for, or cannot be tied to them",
                    $"these coordinates work: {string.Join(", ", chart.Space.Coordinates.Select(graded.Variables.Name))}"
                )
            : throw new InputException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the slow manifold, of dimension {chart.Dimension}, "
                        + $"is no rational graph over {string.Join(", ", options.Coordinates)}"
                ),
                $"these coordinates work: {string.Join(", ", chart.Space.Coordinates.Select(graded.Variables.Name))}"
            );
    }

    private ImmutableArray<Polynomial> Divisors(Chart chart) =>
        graded.Totals.IsEmpty
            ? []
            : budget
                .Try<ImmutableArray<Polynomial>>(
                    Allowance.Description,
                    () =>
                        [
                            .. NetworkTheorems
                                .Blocks(FastDynamics.On(graded.Field, chart, graded.Field.Columns)!.Rates)
                                .SelectMany(block => block.Determinant().Factors())
                                .Select(factor => factor.Base),
                        ]
                )
                .Or([]);

    private ChainEnd EndWithoutLevel(Level? above, ImmutableArray<Branch> all, ImmutableArray<Branch> considered)
    {
        var isBeyondReach = above is not null && considered.All(branch => branch.Defect == Defect.Singular);
        var manifold = considered.FirstOrDefault(branch =>
            isBeyondReach || branch.Dimension > (above is null ? 0 : graded.Totals.Length)
        );
        var kind =
            manifold is not null ? EndKind.LossOfHyperbolicity
            : considered.IsEmpty ? EndKind.NoEquilibria
            : EndKind.IsolatedEquilibria;
        return new ChainEnd(kind) { Branches = all, Branch = manifold ?? considered.FirstOrDefault() };
    }

    private static bool IsLongerOrFaster(Chain a, Chain b) =>
        a.Orders.Count() != b.Orders.Count() ? a.Orders.Count() > b.Orders.Count()
        : a.Orders.Zip(b.Orders, (x, y) => x - y).FirstOrDefault(difference => difference != 0) is not 0 and var lead
            ? lead < 0
        : a.End.Kind != EndKind.NoEquilibria && b.End.Kind == EndKind.NoEquilibria;

    private Branch Asked(ImmutableArray<Branch> branches, int level) =>
        branches.ElementAtOrDefault(options.Branches[level - 1] - 1)
        ?? throw new InputException(
            string.Create(
                CultureInfo.InvariantCulture,
                $"there is no branch {options.Branches[level - 1]} on level {level}, which has {branches.Length}"
            ),
            "the report without --branch lists the branches by number"
        );

    private int Coordinate(string name)
    {
        if (graded.System.Definitions.Any(one => one.Name == name))
        {
            return NamedCoordinates.Declare(graded, name);
        }

        var known = graded.Species.Concat(graded.Totals.Select(total => total.Variable)).ToList();
        return graded.Variables.Find(name) is { } variable && known.Contains(variable)
            ? variable
            : throw new InputException(
                $"the coordinate {name} is neither a species nor a conserved total",
                $"choose among {string.Join(", ", known.Select(graded.Variables.Name))}, or define it with 'let'"
            );
    }
}
