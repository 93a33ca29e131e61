using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Reduction.Compact;

/// <summary>
/// A level's series as formulas in its coordinates and in named parts. The outer index is the power of eps.
/// </summary>
/// <param name="Level">The level.</param>
/// <param name="Parts">Each uses only earlier ones.</param>
/// <param name="Species">Its first order uses no part.</param>
/// <param name="Flow">Of each coordinate, in the fast time.</param>
/// <param name="Fibres">Empty below the first level, where they stay expanded.</param>
internal sealed record CompactSeries(
    CompactLevel Level,
    ImmutableArray<Definition> Parts,
    ImmutableArray<Expr[]> Species,
    ImmutableArray<Expr[]> Flow,
    ImmutableArray<CompactFibre> Fibres
)
{
    public static Stop TooLarge { get; } =
        new(
            StopKind.Limit,
            "even the compact series grow too large",
            "ask for less with --order, --fibre-order or --levels"
        );

    /// <summary>
    /// The series of the first levels, as far down as they have a compact form, and with the orders that were finished.
    /// </summary>
    public static (List<CompactSeries> Series, Stop? Stop) Of(
        IReadOnlyList<CompactLevel> levels,
        int lastOrder,
        int lastFibreOrder,
        Budget budget
    )
    {
        var (drafts, fibres) = (new List<Draft>(), (CompactFibres?)null);
        List<Draft> Expand()
        {
            foreach (var level in levels)
            {
                if (
                    CompactExpansion.Of(level, drafts.LastOrDefault()?.Manifold) is not { } manifold
                    || (fibres ??= CompactFibres.Of(manifold)) is null
                )
                {
                    break;
                }

                drafts.Add(new(manifold, [], [manifold.Flow(0)], drafts.Count == 0 ? [fibres![0]] : []));
            }

            for (var order = 1; order <= Math.Max(lastOrder, lastFibreOrder) && drafts.Count > 0; order++)
            {
                budget.Report(string.Create(CultureInfo.InvariantCulture, $"order {order} of the compact series"));

                // The fibres are checked against the first level's series of the same order.
                foreach (var (manifold, corrections, flow, _) in drafts.Take(order <= lastOrder ? drafts.Count : 1))
                {
                    var (species, rates) = (manifold.Species(order), manifold.Flow(order));
                    corrections.Add(species);
                    flow.Add(rates);
                }

                drafts[0].Fibres.AddRange(order <= lastFibreOrder ? [fibres![order]] : []);
            }

            return drafts;
        }

        var stop = budget.Try(Allowance.CompactSeries, Expand, also: StopKind.Cancelled).Stop;
        return (drafts.ConvertAll(Written), stop?.Kind is StopKind.Limit or StopKind.Allowance ? TooLarge : stop);
    }

    private static CompactSeries Written(Draft draft)
    {
        var (level, printer) = (draft.Manifold.Level, new Printer(draft.Manifold.Level.Graded));
        var named = new NamedSubexpressions(
            draft.Manifold.Graph,
            level.Graded.Network.FreshNames(),
            [],
            [
                .. draft.Flow.Concat(draft.Corrections).SelectMany(order => order),
                .. draft.Fibres.SelectMany(order => order.Entries),
            ]
        );
        Expr[] Named(Expr[] order) => Array.ConvertAll(order, named.Of);
        IEnumerable<RationalFunction> leading = level.Expanded?.Species(0) ?? level.Choice.Branch.Species;
        return new(
            level,
            [.. named.Definitions],
            [
                [.. leading.Select(printer.Plain)],
                .. draft.Corrections.Select(Named),
            ],
            [.. draft.Flow.Select(Named)],
            [.. draft.Fibres.Select(order => order.Map(named.Of))]
        );
    }

    private sealed record Draft(
        CompactExpansion Manifold,
        List<Expr[]> Corrections,
        List<Expr[]> Flow,
        List<CompactFibre> Fibres
    );
}
