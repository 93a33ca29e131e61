using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>The reduction to the first slow manifold of a split, in numbers alone.</summary>
/// <param name="fastSlow">The field.</param>
/// <param name="order">As <see cref="Truncation"/> counts it.</param>
internal sealed class PointwiseReduction(FastSlowField fastSlow, int order) : IReduction
{
    // A fast matrix whose eigenvalues span more than the first may be singular, and one beyond the second is taken to
    // be.
    private const double PlainSpectrum = 1e9;
    private const double WidestSpectrum = 1e13;

    private FibreChart? lastImage;

    public NumericModel Model => fastSlow.Model;

    public int Order => order;

    public int Level => 1;

    public bool HasFormulas => false;

    /// <summary>
    /// What an order keeps at a model's values, near a state. Null if the expansion finds no manifold there.
    /// </summary>
    public static Truncation? TruncationAt(
        NumericModel model,
        int order,
        double time,
        double[] state,
        double[] sizes
    ) =>
        (
            Outcome
                .Of(() => new PointwiseReduction(FastSlowField.Of(model), order).Enter(time, state, sizes))
                .Value?.System as PointwiseSystem
        )?.Truncation;

    public double FastestRate(double time, double[] state) =>
        fastSlow.Fast.Jacobian(time, fastSlow.ToVariables(state), null).LargestOnDiagonal();

    public ReducedState? Enter(double time, double[] state, double[] sizes)
    {
        var variables = fastSlow.ToVariables(state);
        fastSlow.Switches?.Hold(time, variables);
        if (FindBase(time, variables, sizes) is not { } point)
        {
            return null;
        }

        double[] here = [.. point.Variables];
        var truncation = new Truncation(order, Model.Network, new GeneralPoint(fastSlow, point, sizes), values: Model);
        point.StartFrom(here);
        return new(new PointwiseSystem(fastSlow, point, truncation, sizes), point.Chart.Coordinates(variables));
    }

    /// <summary>The leading flow on the critical manifold, at the point under a state that is near it.</summary>
    public ReducedState? EnterLeading(double time, double[] state, double[] sizes)
    {
        var variables = fastSlow.ToVariables(state);
        fastSlow.Switches?.Hold(time, variables);
        return FindBase(time, variables, sizes) is { } point
            ? new(new PointwiseSystem(fastSlow, point, null, sizes), point.Chart.Coordinates(variables))
            : null;
    }

    /// <summary>The leading flow on the critical manifold itself, from where the fast flow takes a state.</summary>
    public ReducedState? EnterLimit(double time, double[] state)
    {
        var (variables, sizes) = (fastSlow.ToVariables(state), Array.ConvertAll(state, Math.Abs));
        if (
            new LayerProblem(fastSlow, time, FibreChart.OfStoichiometry(fastSlow, sizes).Totals).Limit(variables, 1e-10)
            is not { } limit
        )
        {
            return null;
        }

        Vectors.Raise(sizes, limit);
        fastSlow.Switches?.Hold(time, limit);
        return FindBase(time, limit, sizes) is { } point
            ? new(
                new PointwiseSystem(fastSlow, point, null, sizes),
                point.Chart.Coordinates(point.Chart.FibreColumns is null ? variables : limit)
            )
            : null;
    }

    /// <summary>
    /// The normally hyperbolic point of the critical manifold that lies along the fast fibre from some variables, if
    /// there is one.
    /// </summary>
    public BasePoint? FindBase(double time, double[] variables, double[] sizes)
    {
        BasePoint? Try(FibreChart chart, double[] near, double widest = WidestSpectrum)
        {
            var point = new BasePoint(fastSlow, chart, near, sizes);
            return
                chart.Fast.Length > 0
                && point.MoveTo(time, chart.Coordinates(variables))
                && point.MayAttract
                && IsRegular(point, widest)
                ? point
                : null;
        }

        BasePoint? TryImage(double[] near, FibreChart constant)
        {
            var chart = FibreChart.OfImage(
                fastSlow.Fast.Jacobian(time, Cleared(near, variables), fastSlow.Switches?.Held),
                sizes
            );
            var point = chart.Fast.Length < constant.Fast.Length ? Try(chart, near) : null;
            lastImage = point?.Chart;
            return point;
        }

        var constant = FibreChart.OfStoichiometry(fastSlow, sizes);
        if (
            lastImage is not null
            && Try(lastImage, variables) is { } again
            && TryImage(again.Variables, constant) is { } found
        )
        {
            return found;
        }

        return Try(constant, variables, PlainSpectrum)
            ?? (
                new LayerProblem(fastSlow, time, constant.Totals).Limit(variables, 1e-4) is { } limit
                    ? Try(constant, limit, PlainSpectrum) ?? TryImage(limit, constant) ?? Try(constant, limit)
                    : null
            );
    }

    private static double[] Cleared(double[] near, double[] variables) =>
        [.. near.Select((value, i) => Math.Abs(value) < 1e-14 * Math.Abs(variables[i]) ? 0 : value)];

    /// <summary>
    /// Whether a very wide spectrum comes from the species' own rates, and from no cancellation. So it is where one has
    /// died out at an enormous rate. Even its slowest mode must be fast by now.
    /// </summary>
    private static bool IsGraded(BasePoint point, System.Numerics.Complex[] eigenvalues) =>
        point.Chart.FibreColumns is null
        && eigenvalues.Length == point.Chart.Fast.Length
        && eigenvalues[^1].Magnitude * point.Time > 1
        && point
            .OwnRates()
            .OrderDescending()
            .Zip(eigenvalues)
            .All(pair => pair.Second.Magnitude * PlainSpectrum > pair.First);

    private static bool IsRegular(BasePoint point, double widest)
    {
        var eigenvalues = point.FastEigenvalues();
        var isResolved =
            eigenvalues[^1].Magnitude * widest > eigenvalues[0].Magnitude
            || (widest == WidestSpectrum && IsGraded(point, eigenvalues));
        if (!isResolved)
        {
            return false;
        }

        if (point.Chart.FibreColumns is null)
        {
            return true;
        }

        // Where DF0 is nilpotent its rank is too low, and the chart claims directions in which the manifold does not
        // extend.
        double[] here = [.. point.Variables];
        var (coordinates, typical) = (
            point.Chart.Coordinates(here),
            Vectors.Largest(here) is > 0 and var largest ? largest : 1
        );
        double[] aside =
        [
            .. coordinates.Select(
                (value, k) => value + (1e-3 * (2 + Math.Sin(k)) * (value != 0 ? value : 1e-2 * typical))
            ),
        ];
        var isManifold = point.MoveTo(point.Time, aside) && point.IsEquilibrium();
        point.StartFrom(here);
        return isManifold && point.MoveTo(point.Time, coordinates);
    }
}
