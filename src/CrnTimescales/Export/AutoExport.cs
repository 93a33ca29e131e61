using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Numerics.Starts;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Export;

/// <summary>The automatic search, held to splits whose exported model itself meets the tolerance.</summary>
internal sealed class AutoExport
{
    private const int HighestOrder = 3;

    // Work is counted in nodes of the model's formulas, so that a search ends alike on every machine.
    private const long WorkOfSolving = 1_500_000;
    private const long WorkOfMeasuring = 100_000;
    

    // While nothing has passed, the runs may take this many times longer.
    private const int Patience = 4;

    private readonly Network network;
    private readonly ExportOptions options;
    private readonly Budget budget;
    private readonly ReferenceRun reference;
    private readonly long size;
    private readonly Dictionary<Network, ExportedModel> passed = new(ReferenceEqualityComparer.Instance);
    private readonly List<HashSet<string>> unsolvable = [];
    private long work;
    private bool wereSomeRefused;

    private AutoExport(Network network, ExportOptions options, Budget budget)
    {
        (this.network, this.options, this.budget, reference) = (network, options, budget, new(new(new(network, budget), options.Until!.Value)));
        size =
            100
            + network
                .RightHandSides()
                .Concat(network.Definitions.Select(definition => definition.Value))
                .Sum(formula => Math.Min(formula.Size, 10_000L));
    }

    /// <summary>The model with the fewest equations that was found, at the lowest order that serves.</summary>
    /// <exception cref="NoReductionException">No split was found that can be written.</exception>
    public static ExportedModel Find(Network network, ExportOptions options, Budget budget) => new AutoExport(network, options, budget).Search();

    private ExportedModel Search()
    {
        var search = new SearchOptions(options.Until!.Value)
        {
            Tolerance = options.Tolerance,
            HighestOrder = Math.Min(options.Order ?? HighestOrder, HighestOrder),
            LowestOrder = Math.Min(options.Order ?? 1, HighestOrder),
            Admits = options.MayBeImplicit ? null : HasClosedForm,
            Measure = Measure,
            Measurements = (int)Math.Clamp(WorkOfMeasuring / size, 6, 60),
        };
        var finder = new SplitFinder(network, search, budget);
        var best = finder.Candidates().FirstOrDefault()
            ?? throw Refusals.NoSplit(finder.Obstacle, finder.Remedy, wereSomeRefused, options.MayBeImplicit);
        var order = options.Order
            ?? Enumerable.Range(1, HighestOrder).First(one => one == passed[best.Network].Options.Order || Quickly(best.Network, one) is not null);
        var export = new Exporter(best.Network, options with { Order = order }, budget, reference).Export() with { Split = best.Fast.ToString() };
        if (export.IsNoSmaller)
        {
            var absent = reference.Model.Absent;
            export = export with { Model = export.Model.Hold(absent.Members, absent.Premises()) };
        }

        return export.IsNoSmaller ? throw Refusals.NoSmaller(export) : export;
    }

    private double Measure(Network regraded, int order, double bound)
    {
        if (budget.Work > budget.Units(Allowance.TrialRuns) * (passed.Count == 0 ? Patience : 1))
        {
            return double.PositiveInfinity;
        }

        if (Quickly(regraded, options.Order ?? order) is { } found)
        {
            return (passed[regraded] = found).Start!.Error;
        }

        wereSomeRefused = true;
        return double.PositiveInfinity;
    }

    private ExportedModel? Quickly(Network regraded, int order) =>
        new Exporter(regraded, options with { Order = order, Level = 1 }, budget, reference).ExportQuickly();

    /// <summary>Lumps do not change the fast equations, and more fast species seldom make them easier.</summary>
    private bool HasClosedForm(IReadOnlyList<string> fast)
    {
        if (unsolvable.Exists(set => set.IsSubsetOf(fast)) || (work += size) > WorkOfSolving)
        {
            return false;
        }

        try
        {
            if (
                FastDirections.Of(network.WithFastSpecies([.. fast.Select(name => new FastSpecies(name, []))]), budget) is { } directions
                && StepwiseModel.IsSolvable(directions, reference)
            )
            {
                return true;
            }
        }
        catch (Exception failure) when (failure is InputException or LimitException or UndecidedException)
        {
            // The laws tie these species to each other, or their formulas are too large.
        }

        unsolvable.Add([.. fast]);
        wereSomeRefused = true;
        return false;
    }
}
