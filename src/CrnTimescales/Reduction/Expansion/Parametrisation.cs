using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Expansion;

/// <summary>
/// Solves the conjugacy equation Dphi·r = F(phi, eps) order by order, as far as anyone asks. G_i is the coefficient of
/// eps^i in F(phi) - Dphi·r while phi_i and r_i are still zero, so no derivative tensor is ever formed.
/// </summary>
internal sealed class Parametrisation
{
    private readonly Field field;
    private readonly Space space;
    private readonly Composition composition;
    private readonly List<ImmutableArray<RationalFunction>> embedding;
    private readonly List<ImmutableArray<RationalFunction>> flow;
    private readonly List<ImmutableArray<RationalFunction>> inhomogeneity;
    private readonly Dictionary<(int Order, int Row, int Coordinate), RationalFunction> slopes = [];

    public Parametrisation(Field field, Chart chart, Projections projections)
    {
        (this.field, space, Projections) = (field, chart.Space, projections);
        embedding =
        [
            [.. field.Space.Free.Select(v => chart.Map[v])],
        ];
        flow = [space.Ring.Zeros(space.Dimension)];
        inhomogeneity = [space.Ring.Zeros(field.Space.Dimension)];
        composition = new Composition(
            field.Space,
            chart.Map,
            (row, order) => order < embedding.Count ? embedding[order][row] : space.Ring.Zero
        );
    }

    public Projections Projections { get; }

    /// <summary>With inputs that drift, the left side also holds eps^Lag·∂phi/∂τ.</summary>
    public InputDrift? Inputs { get; init; }

    /// <summary>phi_i, in the free coordinates above.</summary>
    public ImmutableArray<RationalFunction> Embedding(int order) => embedding[Reach(order)];

    /// <summary>r_i, in the time of the field above.</summary>
    public ImmutableArray<RationalFunction> Flow(int order) => flow[Reach(order)];

    /// <summary>G_i.</summary>
    public ImmutableArray<RationalFunction> Inhomogeneity(int order) => inhomogeneity[Reach(order)];

    /// <summary>
    /// The coefficient of eps^order in the sum of eps^j·term(j), a function of the space above, on the slow manifold.
    /// </summary>
    public RationalFunction OnManifold(Func<int, RationalFunction> term, int order) =>
        space.Simplify(composition.Coefficient(term, Reach(order)));

    private int Reach(int order)
    {
        while (embedding.Count <= order)
        {
            try
            {
                Advance(embedding.Count);
            }
            finally
            {
                // The tape has seen the last order as zero, whether or not the step finished.
                composition.Tape.Forget(embedding.Count - 1);
            }
        }

        return order;
    }

    private void Advance(int order)
    {
        var ring = space.Ring;
        ring.Budget.Report(
            string.Create(CultureInfo.InvariantCulture, $"order {order} on the manifold of dimension {space.Dimension}")
        );
        ImmutableArray<RationalFunction> known =
        [
            .. field.Space.Free.Select(
                (_, row) =>
                    space.Simplify(
                        composition.Coefficient(j => field[j][row], order) - Drift(row, order) - Driven(row, order)
                    )
            ),
        ];
        ImmutableArray<RationalFunction> owed =
        [
            .. Projections.Totals.Zip(
                Projections.Gauge.Formulas,
                (total, formula) =>
                    formula is not null ? space.Simplify(composition.Coefficient(j => formula[j], order))
                    : total is null ? ring.Zero
                    : RationalFunction.Sum(
                        ring,
                        Enumerable.Range(1, order).Select(lag => ring.Dot(total.At(lag), embedding[order - lag]))
                    )
            ),
        ];
        ImmutableArray<RationalFunction> r = [.. Projections.Slow.Apply(known).Select(space.Simplify)];
        ImmutableArray<RationalFunction> phi =
        [
            .. Projections.Lift.Apply(known).Plus(Projections.TotalsLift.Apply(owed)).Select(space.Simplify),
        ];
        inhomogeneity.Add(known);
        flow.Add(r);
        embedding.Add(phi);
    }

    /// <summary>The sum of Dphi_j·r_(i-j) over 0 &lt; j &lt; i.</summary>
    private RationalFunction Drift(int row, int order) =>
        RationalFunction.SumOfProducts(
            space.Ring,
            from j in Enumerable.Range(1, order - 1)
            where !embedding[j][row].IsZero
            from c in Enumerable.Range(0, space.Dimension)
            where !flow[order - j][c].IsZero
            select (Slope(j, row, c), flow[order - j][c])
        );

    private RationalFunction Driven(int row, int order) =>
        order >= Inputs?.Lag ? Inputs.Of(embedding[order - Inputs.Lag][row]) : space.Ring.Zero;

    private RationalFunction Slope(int order, int row, int coordinate) =>
        slopes.TryGetValue((order, row, coordinate), out var slope)
            ? slope
            : slopes[(order, row, coordinate)] = space.Derivative(embedding[order][row], space.Free[coordinate]);
}
