using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;

namespace CrnTimescales;

/// <summary>The stability of a slow manifold, wherever its constants and concentrations are positive.</summary>
public enum ManifoldStability
{
    /// <summary>Proved to attract.</summary>
    Attracting,

    /// <summary>Proved to repel.</summary>
    Repelling,

    /// <summary>Proved to attract in some directions and to repel in others.</summary>
    Saddle,

    /// <summary>It changes along the manifold.</summary>
    Mixed,

    /// <summary>It depends on the constants, or was not proved.</summary>
    Undetermined,
}

/// <summary>
/// One level of the chain, as in the JSON report but keyed by the user's names. A series is a list whose index is the
/// power of eps; in a series, a <c>small</c> species of order j means its value over eps^j.
/// </summary>
public sealed class SlowManifold
{
    private SlowManifold(Findings findings, CompactLevel level, CompactSeries? compact, LevelFindings? found)
    {
        var (series, variables) = (found?.Series, level.Graded.Variables);
        var parts = (compact?.Parts ?? []).ToDictionary(part => part.Name, part => part.Value);
        ExactFormula InParts(Expr formula) => new(findings, formula, parts);
        ExactFormula Expanded(RationalFunction f) => new(findings, f);
        Dictionary<string, T> ByName<T>(ImmutableArray<int> indices, Func<int, T> value) =>
            indices.Index().ToDictionary(pair => variables.Name(pair.Item), pair => value(pair.Index));
        IReadOnlyList<ExactFormula> Series(
            IEnumerable<Expr[]>? inParts,
            IEnumerable<ImmutableArray<RationalFunction>>? expanded,
            int row
        ) =>
            [
                .. inParts?.Take(findings.Options.Order + 1).Select(order => InParts(order[row]))
                    ?? expanded!.Select(order => Expanded(order[row])),
            ];
        var directions = Enumerable.Range(0, level.Fast.Rates.RowCount).ToList();
        IReadOnlyList<IReadOnlyList<ExactFormula>> Row(
            Func<CompactFibre, Expr[]> inParts,
            Func<FibreOrder, ImmutableArray<RationalFunction>> expanded
        ) =>
            directions.ConvertAll<IReadOnlyList<ExactFormula>>(column =>
                compact is { Fibres: [_, ..] fibres }
                    ? [.. fibres.Select(order => InParts(inParts(order)[column]))]
                    : [.. series!.Fibres.Select(order => Expanded(expanded(order)[column]))]
            );

        Dimension = level.Space.Dimension;
        Coordinates = [.. level.Space.Coordinates.Select(variables.Name)];
        Constraints = [.. level.Space.Constraints.Select(constraint => Expanded(constraint.Equation))];
        Stability = Enum.Parse<ManifoldStability>(level.Stability.Kind.ToString());
        PositiveWhere = [.. level.Stability.Provided.Select(Expanded)];
        Parts = [.. (compact?.Parts ?? []).Select(part => KeyValuePair.Create(part.Name, InParts(part.Value)))];
        Embedding = ByName(level.Graded.Species, s => Series(compact?.Species, series?.Species, s));
        Flow = ByName(level.Space.Coordinates, c => Series(compact?.Flow, series?.Flow, c));
        Rates = ByName(found is null ? [] : level.Graded.Species, s => Expanded(found!.Laws.Rates[s]));
        PoolRates = (found?.Level.Above is null ? findings.Outline?.Pools ?? [] : []).ToDictionary(
            pool => pool.Sum.ToString(),
            pool => InParts(pool.Rate)
        );
        FibreBasis = ByName(level.Field.Space.Coordinates, row => Row(n => n.Basis[row], n => n.Basis[row]));
        FibreMatrix = directions.ConvertAll(row => Row(n => n.Rates[row], n => n.Rates.Row(row)));
    }

    /// <summary>In the space of all species, so conserved totals count.</summary>
    public int Dimension { get; }

    /// <summary>Species, conserved totals, or coordinates of the chart's own.</summary>
    public IReadOnlyList<string> Coordinates { get; }

    /// <summary>For an implicit chart, functions of the coordinates that vanish.</summary>
    public IReadOnlyList<ExactFormula> Constraints { get; }

    /// <summary>Judged where every species that is not zero on the manifold is positive.</summary>
    public ManifoldStability Stability { get; }

    /// <summary>
    /// The concentrations are positive, and <see cref="Stability"/> holds, only where all of these are positive.
    /// </summary>
    public IReadOnlyList<ExactFormula> PositiveWhere { get; }

    /// <summary>
    /// Under <see cref="AnalysisOptions.Compact"/>, names for formulas in the coordinates, the constants and earlier
    /// parts. The flow, the fibres and the corrections may use them.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, ExactFormula>> Parts { get; }

    /// <summary>Each species as a series in this level's coordinates.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ExactFormula>> Embedding { get; }

    /// <summary>Each coordinate's velocity as a series, in the fast time.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ExactFormula>> Flow { get; }

    /// <summary>
    /// Each species' leading rate law, in actual concentrations, eps and the user's time. It is empty where these are
    /// too long to expand, and <see cref="PoolRates"/> then stands in for it.
    /// </summary>
    public IReadOnlyDictionary<string, ExactFormula> Rates { get; }

    /// <summary>
    /// The leading rate, in the species, of each sum of species that the fast steps leave alone. Only the first level of
    /// a large network has them, under <see cref="AnalysisOptions.Compact"/> or <see cref="AnalysisOptions.Brief"/>.
    /// </summary>
    public IReadOnlyDictionary<string, ExactFormula> PoolRates { get; }

    /// <summary>N: for each coordinate of the level above, a series for each fast direction.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<IReadOnlyList<ExactFormula>>> FibreBasis { get; }

    /// <summary>n: rows of series, in the time of the level above.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<ExactFormula>>> FibreMatrix { get; }

    internal static ImmutableArray<SlowManifold> AllOf(Findings findings) =>
        findings.Unexpanded?.Series is { } only
            ? [new(findings, only.Level, only, null)]
            :
            [
                .. findings.Levels.Select(one => new SlowManifold(
                    findings,
                    CompactLevel.Of(one.Level),
                    one.Compact,
                    one
                )),
            ];
}
