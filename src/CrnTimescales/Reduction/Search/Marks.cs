using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reduction.Search;

/// <summary>What one grading gave.</summary>
/// <param name="Found">Each branch that attracts and has a flow, with the grading that selects it.</param>
/// <param name="Stop">Why there may be more: a limit was hit, or a branch's stability is open.</param>
internal sealed record MarksResult(ImmutableArray<(Marks Grading, Level Level)> Found, Stop? Stop);

/// <summary>A choice of speeds and sizes for a network.</summary>
/// <param name="Orders">
/// The order of each direction of each reaction, as <see cref="Network.Steps"/> lists them.
/// </param>
/// <param name="Scales">The scale of each species.</param>
internal sealed record Marks(ImmutableArray<int> Orders, ImmutableArray<int> Scales)
{
    /// <summary>
    /// The parameters that are of size eps, in place of the network's. Null leaves those as they are.
    /// </summary>
    public ImmutableArray<string>? Parameters { get; init; }

    /// <summary>The number of the branch to follow, where there is more than one to choose from.</summary>
    public int? Branch { get; init; }

    /// <summary>
    /// Whether the speeds are given by <c>--fast</c>, which also makes every equation slow, and not by marks.
    /// </summary>
    public bool IsByOption { get; init; }

    /// <summary>
    /// The network with these sizes, for <see cref="Try"/>. Its start is dropped, since that belongs to its own
    /// grading.
    /// </summary>
    public Network Resized(Network network)
    {
        var graded = network.Graded;
        Expr? Equation(Species one) =>
            IsByOption && graded.EquationOf(one) is { } equation
                ? Expr.Eps * equation.Replace(leaf => leaf.Kind == ExprKind.Eps ? Expr.One : null)
                : graded.EquationOf(one);
        return network with
        {
            Species =
            [
                .. network.Species.Select(
                    (one, i) => one with { DeclaredScale = Scales[i], Initial = null, Equation = Equation(one) }
                ),
            ],
            Parameters = Parameters is { } small
                ? [.. graded.Parameters.Select(one => one with { DeclaredScale = small.Contains(one.Name) ? 1 : 0 })]
                : graded.Parameters,
            Reactions = graded.Reactions,
            Definitions = graded.Definitions,
            Charts = [],
            Split = Split.Declared,
        };
    }

    /// <summary>The labels for <c>--fast</c>: a whole reaction where both its directions are fast.</summary>
    public ImmutableArray<string> Fast(Network network) =>
        [
            .. network
                .Graded.Steps.Where((_, i) => Orders[i] == 0)
                .GroupBy(step => step.Reaction.Label)
                .Select(group =>
                    group.Count() == group.First().Reaction.Steps.Length ? group.Key : group.First().Label
                ),
        ];

    public ImmutableArray<string> Small(Network network) =>
        [.. network.Species.Where((_, i) => Scales[i] > 0).Select(species => species.Name), .. Parameters ?? []];

    /// <summary>The first level on each branch that attracts, if something moves on it by this depth.</summary>
    public MarksResult Try(Network resized, Budget budget, int depth)
    {
        var network = resized.WithOrders(Orders);

        // A small species under a root rules the grading out. A limit leaves it open.
        var attempt = budget.Try(
            Allowance.OneSplit,
            () => TryBranches(new(network, budget), depth),
            also: StopKind.BadInput
        );
        return attempt.IsFinished ? attempt.Value : new([], attempt.Stop.IsRefusal ? null : attempt.Stop);
    }

    private MarksResult TryBranches(GradedField graded, int depth)
    {
        var tried = Trial.Of(
            graded,
            depth,
            branch => branch is { Stability.Kind: StabilityKind.Attracting, MeetsOrthant: true }
        );
        if (!tried.IsFinished)
        {
            return new([], tried.Stop);
        }

        // The branch that an analysis follows unasked comes first: the largest, and then the fastest.
        var (usable, followed) = tried.Value;
        var moving = followed.Where(one => one.Chain.Levels is [{ Order: not null }]).ToList();
        var first = moving
            .Where(one => one.Branch.Preference == usable[0].Preference)
            .MinBy(one => one.Chain.Levels[0].Order);
        var isOpen = usable.Any(branch =>
            branch.Stability is { Kind: StabilityKind.Undetermined, AttractsSomewhere: true }
        );
        return new(
            [
                .. from one in moving
                orderby one != first
                select (this with { Branch = usable.Length > 1 ? one.Number : null }, one.Chain.Levels[0]),
            ],
            followed.Select(one => one.Chain.End.Stop).FirstOrDefault(stop => stop is not null)
                ?? (isOpen ? new(StopKind.Undecided, "the stability of a branch is open") : null)
        );
    }
}
