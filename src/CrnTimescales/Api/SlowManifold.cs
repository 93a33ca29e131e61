using CrnTimescales.Algebra;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;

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
    internal SlowManifold(LevelFindings found, Func<RationalFunction, ExactFormula> formula)
    {
        var (level, series, variables) = (found.Level, found.Series, found.Level.Graded.Variables);
        IReadOnlyList<ExactFormula> Formulas(IEnumerable<RationalFunction> terms) => [.. terms.Select(formula)];
        Dictionary<string, T> ByName<T>(ImmutableArray<int> indices, Func<int, T> value) =>
            indices.Index().ToDictionary(pair => variables.Name(pair.Item), pair => value(pair.Index));
        IReadOnlyList<IReadOnlyList<ExactFormula>> Row(Func<FibreOrder, int, RationalFunction> entry) =>
            [
                .. Enumerable
                    .Range(0, series.Fibres[0].Rates.ColumnCount)
                    .Select(column => Formulas(series.Fibres.Select(order => entry(order, column)))),
            ];

        Dimension = level.Space.Dimension;
        Coordinates = [.. level.Space.Coordinates.Select(variables.Name)];
        Constraints = Formulas(level.Space.Constraints.Select(constraint => (RationalFunction)constraint.Equation));
        Stability = Enum.Parse<ManifoldStability>(level.Stability.Kind.ToString());
        PositiveWhere = Formulas(level.Stability.Provided);
        Embedding = ByName(level.Graded.Species, s => Formulas(series.Species.Select(order => order[s])));
        Flow = ByName(level.Space.Coordinates, c => Formulas(series.Flow.Select(order => order[c])));
        Rates = ByName(level.Graded.Species, s => formula(found.Laws.Rates[s]));
        FibreBasis = ByName(level.Field.Space.Coordinates, row => Row((order, column) => order.Basis[row][column]));
        FibreMatrix =
        [
            .. Enumerable
                .Range(0, series.Fibres[0].Rates.RowCount)
                .Select(row => Row((order, column) => order.Rates[row, column])),
        ];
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

    /// <summary>Each species as a series in this level's coordinates.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ExactFormula>> Embedding { get; }

    /// <summary>Each coordinate's velocity as a series, in the fast time.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ExactFormula>> Flow { get; }

    /// <summary>Each species' leading rate law, in actual concentrations, eps and the user's time.</summary>
    public IReadOnlyDictionary<string, ExactFormula> Rates { get; }

    /// <summary>N: for each coordinate of the level above, a series for each fast direction.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<IReadOnlyList<ExactFormula>>> FibreBasis { get; }

    /// <summary>n: rows of series, in the time of the level above.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<ExactFormula>>> FibreMatrix { get; }
}
