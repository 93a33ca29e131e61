using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Expansion;

/// <summary>How the inputs move a function on a level while its free coordinates are held.</summary>
/// <param name="forcing">The inputs.</param>
/// <param name="charts">Those of the levels from the first down to this one.</param>
/// <param name="offset">The power of eps by which the level's field was divided.</param>
internal sealed class InputDrift(Forcing forcing, ImmutableArray<Chart> charts, int offset)
{
    private readonly Space space = charts[^1].Space;

    /// <summary>The order at which they move, in the time of that field.</summary>
    public int Lag => forcing.Order - offset;

    /// <summary>∂f/∂τ. A coordinate that a constraint ties moves with the inputs in that constraint.</summary>
    public RationalFunction Of(RationalFunction f) => f.IsZero ? f : Of(f, space.Constraints.Length);

    /// <summary>That of a constant or of an input.</summary>
    public RationalFunction Velocity(int variable) => InCharts(forcing.Velocity(variable));

    private RationalFunction Of(RationalFunction f, int dependents) =>
        InCharts(forcing.Rate(f))
        + RationalFunction.SumOfProducts(
            space.Ring,
            from tie in space.Constraints.Take(dependents).Index()
            let variable = tie.Item.Variable
            where space.Variables.DependsOn(f, variable)
            let slope = space.Variables.Partial(tie.Item.Equation, variable)
            select (space.Variables.Partial(f, variable), -Of(tie.Item.Equation, tie.Index) / slope)
        );

    // The rate of a named root is written in constants that a chart may have replaced.
    private RationalFunction InCharts(RationalFunction f) =>
        charts.Aggregate(
            f,
            (g, chart) =>
                space.Variables.Substitute(
                    g,
                    chart.Map.Where(pair => space.Variables.IsConstant(pair.Key)).ToDictionary()
                )
        );
}
