using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Quasisteady;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>What the searches for cuts in one network share: its runs, their judge, and the cuts that are worth a trial.</summary>
internal sealed class PruningTools
{
    private const double LeastShareOfAPool = 0.05;
    private const double LeastYield = 0.25;
    private const int MostWeight = 2;

    private readonly Network network;
    private readonly ImmutableArray<string> targets;
    private readonly HashSet<string> mixture;

    public PruningTools(Network exact, Skeletons skeletons, Coverage coverage, double until, Budget budget)
    {
        budget.Report("running the full model");
        var runs = new RangeRuns(new(exact, budget), until, coverage);
        (network, targets, Judge) = (exact, coverage.Targets, new(runs));
        Pruner = new(skeletons, Judge, exact.Gas is null ? Allowance.Dropping : Allowance.DroppingFromGas, budget);
        var varied = coverage.Ranges.Select(range => range.Name).ToHashSet();
        mixture =
        [
            .. from one in exact.Species
            where
                exact.Gas?.Species.GetValueOrDefault(one.Name) is { } names
                && (varied.Contains(names.Ratio) || runs.Model.ValueOf(one.Initial!) != 0)
            select one.Name,
        ];
    }

    public RunJudge Judge { get; }

    public Pruner Pruner { get; }

    /// <inheritdoc cref="RelationGraph.Species"/>
    public List<Cut> Species => field ??= Graph.Species().FindAll(Allows);

    /// <inheritdoc cref="RelationGraph.Steps"/>
    public List<Cut> Steps => field ??= Graph.Steps().FindAll(Allows);

    private FastYields Yields => field ??= new(Judge.SampleRuns);

    // Before a front, the temperature says nothing of what matters, and the fuel does.
    private RelationGraph Graph => field ??= new(Judge.SampleRuns, targets, mixture);

    /// <summary>What each list of cuts leaves, at the few points. It is null if that has more equations than these, or none.</summary>
    public IEnumerable<Skeleton?> Trials(List<ImmutableList<Cut>> trials, int mostEquations, double bound) =>
        Judge.AtFewPoints(trials, cuts => Pruner.Within(cuts, mostEquations), bound);

    /// <summary>The pools that the steady species of a gas might count towards: those of the scarce species that they turn into.</summary>
    public IEnumerable<Cut> Lumps(Network gas) =>
        from steady in gas.Pruning!.Steady
        from other in gas
            .Species.Where(one => one.Equation is null)
            .Select(one => one.Name)
            .Except(mixture.Concat(gas.Pruning.Steady))
        where Judge.Balances.Size(steady) > LeastShareOfAPool * Judge.Balances.Size(other)
        from weight in Enumerable.Range(1, MostWeight)
        where Yields.Of(steady, other) > weight - 1 + LeastYield
        select new Cut(CutKind.Lump, steady) { Into = new(other, weight) };

    /// <summary>
    /// A gas must stay a mechanism, with its elements and its equilibria: nothing is held, a reaction keeps both
    /// directions, and what the mixture starts with keeps its equation.
    /// </summary>
    public bool Allows(Cut cut) =>
        network.Gas is not { } gas
        || cut.Kind switch
        {
            CutKind.Hold => false,
            CutKind.Step => cut.Name is not [.., '+' or '-'],
            _ => gas.Species.ContainsKey(cut.Name)
                && !mixture.Contains(cut.Name)
                && (cut.Kind == CutKind.Steady || !targets.Contains(cut.Name)),
        };
}
