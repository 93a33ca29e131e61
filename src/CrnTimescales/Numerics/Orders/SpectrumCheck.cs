using System.Numerics;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Numerics.Orders;

/// <summary>A timescale's rate by the chain's leading formulas, beside the full model's.</summary>
/// <param name="Order">The timescale's power of eps.</param>
/// <param name="At">The time of the run at which both were taken.</param>
/// <param name="Predicted">From the formulas. Of several modes, it is the one that agrees least.</param>
/// <param name="Measured">The same in the full model.</param>
/// <param name="Modes">
/// How many eigenvalues were compared. With none, the rate is a drift: a coordinate's speed over its size.
/// </param>
internal sealed record RateEvidence(int Order, double At, double Predicted, double Measured, int Modes);

/// <summary>Holds each timescale of a chain against the full model, at a time when it is at work.</summary>
/// <param name="model">The full model.</param>
/// <param name="speciesSizes">Those that were graded.</param>
internal sealed class SpectrumCheck(NumericModel model, ImmutableArray<double> speciesSizes)
{
    /// <summary>The factor within which a predicted rate must be.</summary>
    private const double Agreement = 2;

    // What is left of a layer must be small beside what the next order feeds into it.
    private const double Lifetimes = 10;

    // The last flow is judged once it has gone this far, and by those of its modes that are not far slower.
    private const double Progress = 0.2;
    private const double LeastShare = 0.05;
    private const int MostDoublings = 80;
    private const double Span = 1.1;

    private readonly Trajectory run = model.Pilot;

    /// <summary>Whether a wide gap was seen within a timescale, which finer orders might explain.</summary>
    public bool LeavesAGap { get; private set; }

    public static bool Agree(double predicted, double measured) =>
        Discrepancy(predicted, measured) <= Math.Log(Agreement);

    /// <summary>One for each timescale, as far as the run bears them out.</summary>
    /// <param name="levels">Each has a flow.</param>
    public ImmutableArray<RateEvidence> Of(ImmutableArray<Level> levels)
    {
        var (found, time, faster) = (new List<RateEvidence>(), 0.0, 0);
        foreach (var level in levels)
        {
            var count = model.Names.Length - level.Space.Dimension;
            (time, var isOver) = Horizon.OfLayer(
                model,
                at => ModesAt(at)?.Rate(count - 1) ?? 0,
                Lifetimes,
                after: time
            );
            if (!isOver || ModesAt(time) is not { } modes)
            {
                return [.. found];
            }

            var predicted = new ChainRates(level, model).FastModes(time);
            if (
                !(modes.Gap(count, 0) >= Modes.WideGap)
                || predicted.Length != count - faster
                || Compare(level.Field.Offset, predicted, modes, faster) is not { } evidence
            )
            {
                return [.. found];
            }

            found.Add(evidence);
            faster = count;
        }

        return OfLastFlow(levels[^1], time, faster) is { } last ? [.. found, last] : [.. found];
    }

    private static double Discrepancy(double predicted, double measured) => Math.Abs(Math.Log(predicted / measured));

    private static RateEvidence? IfAgreed(RateEvidence evidence) =>
        Agree(evidence.Predicted, evidence.Measured) ? evidence : null;

    private Modes? ModesAt(double time) => run.Reaches(time) ? run.ModesAt(time) : null;

    private RateEvidence? Compare(int order, Complex[] predicted, Modes modes, int faster)
    {
        var pairs = predicted
            .Select((value, i) => (Predicted: value.Magnitude, Measured: modes.Rate(faster + i)))
            .ToList();
        var worst = pairs.MaxBy(pair => Discrepancy(pair.Predicted, pair.Measured));
        LeavesAGap |= Enumerable.Range(faster + 1, pairs.Count - 1).Any(k => modes.Separation(k) >= Modes.WideGap);

        // Growth must be predicted as growth.
        static int Growing(IEnumerable<Complex> values) => values.Count(value => value.Real > value.Magnitude / 2);
        return Growing(predicted) == Growing(modes.Values.Skip(faster).Take(pairs.Count))
            ? IfAgreed(new(order, modes.Time, worst.Predicted, worst.Measured, pairs.Count))
            : null;
    }

    /// <summary>
    /// Away from rest, the eigenvalues of a flow on a curved manifold depend on its coordinates, and need not be the
    /// full model's. Its velocity must be, so that decides where they differ or are 0.
    /// </summary>
    private RateEvidence? OfLastFlow(Level level, double time, int faster)
    {
        var (rates, order) = (new ChainRates(level, model), level.Order!.Value);
        var sizes = rates.Coordinates(speciesSizes);
        double[] OverSizes(IEnumerable<double> speeds) =>
            [.. speeds.Zip(sizes, (speed, size) => size > 0 ? speed / size : 0)];
        for (var doublings = 0; doublings < MostDoublings && run.Reaches(Span * time); doublings++, time *= 2)
        {
            var (predicted, drifts) = (rates.SlowModes(time), OverSizes(rates.Velocity(time)));
            var rate = Math.Max(predicted.FirstOrDefault().Magnitude, drifts.Max(Math.Abs));
            if (rate * time < Progress)
            {
                continue;
            }

            if (ModesAt(time) is not { } modes || !(modes.Decay(faster) >= Modes.WideGap * rate))
            {
                return null;
            }

            predicted = Array.FindAll(predicted, value => value.Magnitude >= LeastShare * rate);
            LeavesAGap |= modes.Rate(faster + predicted.Length) > 0;
            if (predicted.Length > 0 && Compare(order, predicted, modes, faster) is { } agreed)
            {
                return agreed;
            }

            var (before, after) = (rates.Coordinates(run.At(time / Span)), rates.Coordinates(run.At(Span * time)));
            var moved = drifts
                .Zip(OverSizes(after.Zip(before, (to, from) => (to - from) / (time * (Span - (1 / Span))))))
                .Where(pair => Math.Abs(pair.First) >= LeastShare * rate)
                .Select(pair => new RateEvidence(
                    order,
                    time,
                    Math.Abs(pair.First),
                    Math.Sign(pair.First) * pair.Second,
                    0
                ))
                .ToList();
            return
                modes.Rate(faster) < Modes.WideGap * rate && moved.TrueForAll(one => Agree(one.Predicted, one.Measured))
                ? moved.MaxBy(one => Discrepancy(one.Predicted, one.Measured))
                : null;
        }

        return null;
    }
}
