using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// One attempt at a step: the stages by the simplified Newton method, and the error of the polynomial through them.
/// </summary>
internal sealed class RadauStep(OdeSystem system, RadauTableau tableau, ErrorScale scale, int size)
{
    // Newton's method stops when its remaining error is this share of the tolerance.
    private const double NewtonTolerance = 0.03;

    // The defect at the start overstates the polynomial's error about this many times.
    private const double StartExcess = 5;

    private readonly double[][] slopes = Vectors.New(tableau.Stages, size);
    private readonly double[][] modes = Vectors.New(tableau.Stages, size);
    private readonly double[] point = new double[size];

    /// <summary>
    /// The change of state at each node: the first guess before <see cref="Solve"/>, and the solution after.
    /// </summary>
    public double[][] Stages { get; set; } = Vectors.New(tableau.Stages, size);

    /// <summary>The factor by which the last iteration shrank the correction.</summary>
    public double Contraction { get; private set; }

    public int Iterations { get; private set; }

    /// <summary>The variable that did most to spoil the last attempt.</summary>
    public int WorstVariable =>
        Undefined >= 0 ? Undefined : Enumerable.Range(0, size).MaxBy(i => Math.Abs(slopes[^1][i] * scale.Weights[i]));

    /// <summary>The variable whose rate was no number in the last attempt, or -1.</summary>
    public int Undefined { get; private set; } = -1;

    public bool Solve(double time, double[] state, double step, StageMatrices matrices)
    {
        var (stages, most, previous) = (tableau.Stages, 4 + tableau.Stages, 0.0);
        (Contraction, Undefined) = (0, -1);
        for (Iterations = 1; Iterations <= most; Iterations++)
        {
            for (var i = 0; i < stages; i++)
            {
                Vectors.Sum(point, state, Stages[i]);
                if (!Defect(time + (tableau.Nodes[i] * step), tableau.Differentiation[i], step, slopes[i]))
                {
                    return false;
                }
            }

            for (var i = 0; i < stages; i++)
            {
                Vectors.Combine(modes[i], null, tableau.ToModes[i], slopes);
            }

            if (!matrices.Solve(modes))
            {
                return false;
            }

            for (var i = 0; i < stages; i++)
            {
                Vectors.Combine(slopes[i], null, tableau.FromModes[i], modes);
                Vectors.Sum(Stages[i], Stages[i], slopes[i]);
            }

            if (Iterations == 1)
            {
                scale.Update(state, Stages[^1], step);
            }

            var norm = 0.0;
            foreach (var correction in slopes)
            {
                norm = Math.Max(norm, Vectors.WeightedNorm(correction, scale.Weights));
            }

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
    public double Error(double time, double[] state, double[] slope, double step, StageMatrices matrices)
    {
        var defect = slopes[^1];
        Vectors.Combine(modes[0], slope, tableau.SlopeAtStart, Stages, -1 / step);
        Vectors.Combine(point, state, tableau.AtProbe, Stages);
        if (
            !Defect(time + (tableau.Probe * step), tableau.SlopeAtProbe, step, defect)
            || !matrices.SolveReal(modes[0], defect)
        )
        {
            return double.NaN;
        }

        return Math.Max(
            Vectors.WeightedNorm(modes[0], scale.Weights) / StartExcess,
            Vectors.WeightedNorm(defect, scale.Weights)
        );
    }

    /// <summary>Computes f, and notes where it does not exist.</summary>
    public bool Evaluate(double time, double[] state, double[] slope)
    {
        var exists = system.Evaluate(time, state, slope);
        Undefined = exists ? -1 : Math.Max(0, Array.FindIndex(slope, value => !double.IsFinite(value)));
        return exists;
    }

    private bool Defect(double time, double[] slopeWeights, double step, double[] defect)
    {
        var exists = Evaluate(time, point, defect);
        Vectors.Combine(defect, defect, slopeWeights, Stages, -1 / step);
        return exists;
    }
}
