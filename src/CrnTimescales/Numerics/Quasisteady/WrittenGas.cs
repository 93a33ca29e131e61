using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Quasisteady;

/// <summary>Runs a gas as it is exported, with Newton's method for its steady species.</summary>
internal static class WrittenGas
{
    private const double Accuracy = 1e-6;
    private const double NegligibleStart = 1e-6;

    /// <param name="gas">What dropping has left, with its steady species.</param>
    /// <param name="balances">Of the whole mechanism.</param>
    /// <param name="coverage">The ranges.</param>
    /// <param name="bound">A run is measured no further once its error is beyond this.</param>
    public static PointJudge Judge(Network gas, Balances balances, Coverage coverage, double bound)
    {
        // Its pools must be a split that --fast takes.
        var written = Outcome.Of(
            () =>
                SteadyGasModel.Of(
                    gas.Pruning!.Steady.IsEmpty ? gas : gas.WithFastSpecies([.. gas.Pruning.Fast]),
                    balances
                ),
            also: StopKind.BadInput
        );
        var code = new Lazy<FormulaCode>(() => new(written.OrThrow(), new(gas), coverage.NamesIn(gas)));
        return (point, whole, budget) =>
        {
            var model = new NumericModel(coverage.At(gas, point), budget);
            var reduction = new FormulaReduction(written.OrThrow(), model, code.Value);
            var start = reduction.Coordinates(0, [.. model.Initial]);
            var first = model.Names.Zip(reduction.Species(0, start));
            if (
                first.FirstOrDefault(one => one.Second < -NegligibleStart * balances.Size(one.First)).First is
                { } negative
            )
            {
                throw new NoReductionException($"{negative} starts below 0");
            }

            var run = new TrialRun(
                reduction.Formulas,
                reduction.SystemNear(start),
                0,
                start[..reduction.Variables.Length],
                whole.LatestEnd,
                1000 + (10 * whole.Steps),
                budget,
                accuracy: Accuracy
            );
            return whole.Error(run, model.Compile([.. whole.Judged.Select(Expr.Symbol)]), bound);
        };
    }
}
