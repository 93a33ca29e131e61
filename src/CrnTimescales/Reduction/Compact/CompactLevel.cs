using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Compact;

/// <summary>All that is known of a level before n0 is inverted, which is where its formulas begin to swell.</summary>
internal sealed record CompactLevel(
    GradedField Graded,
    Field Field,
    BranchChoice Choice,
    Chart Chart,
    FastDynamics Fast,
    ChartGauge Gauge
)
{
    /// <summary>The same level with its expanded series. Null where those would swell from the first order.</summary>
    public Level? Expanded { get; init; }

    public Space Space => Chart.Space;

    public Stability Stability => Choice.Branch.Stability!;

    public IEnumerable<Chart> ChartsFromFirst => Expanded?.LevelsFromFirst.Select(level => level.Chart) ?? [Chart];

    public static CompactLevel Of(Level level) =>
        new(
            level.Graded,
            level.Field,
            level.Choice,
            level.Chart,
            level.Manifold.Projections.FastPart,
            level.Manifold.Projections.Gauge
        )
        {
            Expanded = level,
        };

    /// <summary>
    /// The first level, without the chain. Null unless one branch leaves no choice, is positive and attracts somewhere.
    /// </summary>
    public static CompactLevel? First(GradedField graded, bool? isGraphGauge)
    {
        var (field, initial) = (graded.Field, new InitialStates(graded));
        var all = graded.Variables.Budget.Try(Allowance.Branches, new BranchFinder(graded, field, []).Find).Or([]);
        if (
            all.Where(branch => branch.Defect == Defect.None).ToList() is not [var only]
            || only is not { MeetsOrthant: true, Stability: { AttractsSomewhere: true, Provided.IsEmpty: true } }
        )
        {
            return null;
        }

        var starts = all.Length > 1 || !initial.AbsentFromRates.IsEmpty ? initial.Points : [];
        var rests = starts.Select(new RestPoints(graded, initial, field, all).From).ToList();
        var (choice, chart) = (BranchChoice.Among(all, [only], rests).First(), only.Chart);
        return choice.Arrival is Arrival.NotFollowed or Arrival.Direct
            ? new(
                graded,
                field,
                choice,
                chart,
                FastDynamics.On(field, chart, field.Columns)!,
                new(field, chart, isGraphGauge ?? chart.Kind == ChartKind.Graph, [])
            )
            : null;
    }

    /// <summary>The pools, for fast variables that are no coordinates where the fibres allow it.</summary>
    public Lumps Pools()
    {
        var rows = Enumerable
            .Range(0, Field.Space.Dimension)
            .OrderBy(row => Choice.Branch.Piece.Space.Free.Contains(Field.Space.Free[row]))
            .ToList();
        var fast = Fast.Basis.Rows(rows).Transpose().IndependentColumns(Space.IsZero).Select(i => rows[i]);
        return Lumps.Eliminating(Fast.Basis, Space, [.. fast])!;
    }
}
