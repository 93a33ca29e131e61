using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Numerics.Orders;

/// <summary>
/// What the leading formulas of a level predict at a time of the full model's run, in the user's time.
/// </summary>
internal sealed class ChainRates(Level level, NumericModel model)
{
    private readonly Point constants = new(
        level.Graded.Variables,
        level
            .Graded.Network.Parameters.Select(one => level.Graded.Variables.Find(one.Name)!.Value)
            .Select(v => KeyValuePair.Create(v, level.Graded.ValueOf(v) ?? double.NaN))
    );

    private Matrix? flowJacobian;
    private Tape? inputs;

    /// <summary>The modes that die away on the way from the level above to this one, fastest first.</summary>
    public Complex[] FastModes(double time)
    {
        var point = At(time);
        var onLevel = point.With(level.Chart.Map.Select(pair => (pair.Key, point.Of(pair.Value))));
        var modes = ModesOf(level.Field.Jacobian, onLevel, level.Field.Offset);
        return [.. modes.Take(level.Field.Space.Dimension - level.Space.Dimension)];
    }

    /// <summary>The modes of its leading flow, fastest first.</summary>
    public Complex[] SlowModes(double time) =>
        ModesOf(
            flowJacobian ??= level.Space.Jacobian(level.FreeFlow(level.Order!.Value)),
            At(time),
            level.Order!.Value
        );

    /// <summary>The velocity of each of <see cref="Coordinates"/> under that flow.</summary>
    public double[] Velocity(double time)
    {
        var (point, order) = (At(time), level.Order!.Value);
        return [.. level.FreeFlow(order).Select(rate => point.Of(rate) * Slowness(order))];
    }

    public double[] Coordinates(IReadOnlyList<double> state)
    {
        var point = At(state);
        return [.. level.Space.Free.Select(v => point[v])];
    }

    private double Slowness(int order) => Math.Pow(model.Eps, level.Graded.TimeShift + order);

    /// <summary>None where the formulas have no value.</summary>
    private Complex[] ModesOf(Matrix jacobian, Point point, int order)
    {
        double[] entries = [.. jacobian.Entries.Select(entry => point.Of(entry) * Slowness(order))];
        return entries.All(double.IsFinite)
            ?
            [
                .. Eigenvalues
                    .Of(jacobian.RowCount, (i, j) => entries[(i * jacobian.RowCount) + j])
                    .OrderByDescending(value => value.Magnitude),
            ]
            : [];
    }

    private Point At(double time)
    {
        var (state, symbols) = (model.Pilot.At(time), level.Graded.Opaque);
        inputs ??= model.Compile([.. symbols.Select(symbol => symbol.Value)]);
        return At(state).With(symbols.Select(symbol => symbol.Variable).Zip(inputs.Evaluate(time, state)));
    }

    private Point At(IReadOnlyList<double> state)
    {
        var graded = level.Graded;
        double[] scaled = [.. state.Select((value, i) => value / Math.Pow(model.Eps, graded.System.Scales[i]))];
        var totals = graded.Totals.Select(total =>
            (
                total.Variable,
                scaled
                    .Select((value, i) => constants.Of(total.Weights[i]) * Math.Pow(model.Eps, total.Lags[i]) * value)
                    .Sum()
            )
        );
        return constants.With(graded.Species.Zip(scaled).Concat(totals));
    }
}
