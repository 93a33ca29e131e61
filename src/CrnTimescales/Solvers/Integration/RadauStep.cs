using System.Runtime.Intrinsics;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// One attempt at a step: the stages by the simplified Newton method, and the error of the polynomial through them.
/// </summary>
internal sealed class RadauStep(OdeSystem system, StageLanes method, ErrorScale scale, int size)
{
    // Newton's method stops when its remaining error is this share of the tolerance.
    private const double NewtonTolerance = 0.03;

    // The defect at the start overstates the polynomial's error about this many times.
    private const double StartExcess = 5;

    private readonly Aligned<Lanes> slopes = new(size);
    private readonly Aligned<ComplexLanes> modes = new(size);
    private readonly double[] point = new double[size];
    private readonly double[] slope = new double[size];

    /// <summary>
    /// The change of state at each node: the first guess before <see cref="Solve"/>, and the solution after.
    /// </summary>
    public Aligned<Lanes> Stages { get; set; } = new(size);

    /// <summary>The change over the whole step, after <see cref="Solve"/>.</summary>
    public double[] Change { get; } = new double[size];

    /// <summary>The factor by which the last iteration shrank the correction.</summary>
    public double Contraction { get; private set; }

    public int Iterations { get; private set; }

    /// <summary>The variable that did most to spoil the last attempt.</summary>
    public int WorstVariable =>
        Undefined >= 0 ? Undefined : Enumerable.Range(0, size).MaxBy(i => modes.Span[i].Size[0] * scale.Weights[i]);

    /// <summary>The variable whose rate was no number in the last attempt, or -1.</summary>
    public int Undefined { get; private set; } = -1;

    public bool Solve(double time, double[] state, double step, StageMatrices matrices)
    {
        var (most, previous) = (4 + method.Tableau.Stages, 0.0);
        (Contraction, Undefined) = (0, -1);
        for (Iterations = 1; Iterations <= most; Iterations++)
        {
            if (!EvaluateStages(time, state, step))
            {
                return false;
            }

            DefectToModes(step);
            if (!matrices.Solve(modes.Span))
            {
                return false;
            }

            Correct();
            if (Iterations == 1)
            {
                scale.Update(state, Change, step);
            }

            var norm = Lanes.WeightedNorm(slopes.Span, scale.Weights);
            Contraction = Iterations > 1 ? norm / previous : 0;
            if (
                norm < NewtonTolerance / 10
                || (Iterations > 1 && Contraction < 1 && norm * Contraction < NewtonTolerance * (1 - Contraction))
            )
            {
                return true;
            }

            // The second correction can be large where a species has only just appeared, so judgement waits for the
            // third.
            if (
                !double.IsFinite(norm)
                || Contraction > 2
                || (
                    Iterations > 2
                    && !(norm * Math.Pow(Contraction, most - Iterations + 1) < NewtonTolerance * (1 - Contraction))
                )
            )
            {
                return false;
            }

            previous = norm;
        }

        return false;
    }

    /// <summary>
    /// The error over the tolerance, from the polynomial's defect filtered through the real matrix. Hairer and Wanner
    /// take the defect at the start alone; for a stiff variable that is small even where the polynomial strays between
    /// the nodes, and rows are read from there.
    /// </summary>
    public double Error(double time, double[] state, double[] firstSlope, double step, StageMatrices matrices)
    {
        var (probes, rate) = (method.Probes, 1 / step);
        Span<Lanes> stages = Stages.Span,
            rates = slopes.Span;
        var defects = modes.Span;
        for (var i = 0; i < stages.Length; i++)
        {
            var probed = probes.Times(ref stages[i]).Low;
            point[i] = state[i] + probed[0];
            rates[i] = new(probed * rate, default);
        }

        if (!Evaluate(time + (method.Tableau.Probe * step), point, slope))
        {
            return double.NaN;
        }

        for (var i = 0; i < defects.Length; i++)
        {
            defects[i] = new(
                Vector256.CreateScalar(slope[i] - rates[i].Low[1]),
                Vector256.CreateScalar((firstSlope[i] - rates[i].Low[2]) * (1 / StartExcess))
            );
        }

        return matrices.SolveReal(defects) ? ComplexLanes.WeightedNorm(defects, scale.Weights) : double.NaN;
    }

    /// <summary>Computes f, and notes where it does not exist.</summary>
    public bool Evaluate(double time, double[] state, double[] rates)
    {
        var exists = system.Evaluate(time, state, rates);
        Undefined = exists ? -1 : Math.Max(0, Array.FindIndex(rates, value => !double.IsFinite(value)));
        return exists;
    }

    private bool EvaluateStages(double time, double[] state, double step)
    {
        var nodes = method.Tableau.Nodes;
        var times = Lanes.Of(time) + (method.Nodes * step);
        if (system.EvaluateTogether(times, state, Stages.Span, slopes.Span, nodes.Length))
        {
            return true;
        }

        Span<double> changes = Lanes.Numbers(Stages.Span),
            results = Lanes.Numbers(slopes.Span);
        for (var k = 0; k < nodes.Length; k++)
        {
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = state[i] + changes[(i * Lanes.Count) + k];
            }

            if (!Evaluate(time + (nodes[k] * step), point, slope))
            {
                return false;
            }

            for (var i = 0; i < slope.Length; i++)
            {
                results[(i * Lanes.Count) + k] = slope[i];
            }
        }

        return true;
    }

    private void DefectToModes(double step)
    {
        var (differentiation, toModes, rate) = (method.Differentiation, method.ToModes, Lanes.Of(1 / step));
        Span<Lanes> stages = Stages.Span,
            defects = slopes.Span;
        var results = modes.Span;
        for (var i = 0; i < defects.Length; i++)
        {
            defects[i] -= differentiation.Times(ref stages[i]) * rate;
        }

        for (var i = 0; i < defects.Length; i++)
        {
            var parts = toModes.Times(ref defects[i]);
            results[i] = new(parts.Low, parts.High);
        }
    }

    /// <summary>Adds the solved modes to the stages, and leaves the correction in place of the slopes.</summary>
    private void Correct()
    {
        var (fromModes, change) = (method.FromModes, Change);
        Span<Lanes> stages = Stages.Span,
            corrections = slopes.Span;
        var solved = modes.Span;
        for (var i = 0; i < stages.Length; i++)
        {
            var correction = fromModes.Times(ref solved[i]);
            var corrected = stages[i] + correction;
            corrections[i] = correction;
            stages[i] = corrected;
            change[i] = corrected.High[3];
        }
    }
}
