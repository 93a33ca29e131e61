using System.Numerics;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Numerics.Orders;

/// <summary>A timescale's rate by the chain's leading formulas, beside the full model's.</summary>
/// <param name="Order">The timescale's power of eps.</param>
/// <param name="At">The time of the run at which both were taken.</param>
/// <param name="Predicted">From the formulas. Of several modes, it is the one that agrees least.</param>
/// <param name="Measured">The same in the full model.</param>
/// <param name="Modes">
/// How many eigenvalues were compared. A steady drift has none: its rate is a coordinate's speed over its size.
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

    private RateEvidence? OfLastFlow(Level level, double time, int faster)
    {
        var rates = new ChainRates(level, model);
        var sizes = rates.Coordinates(speciesSizes);
        for (var doublings = 0; doublings < MostDoublings && run.Reaches(Span * time); doublings++, time *= 2)
        {
            var predicted = rates.SlowModes(time);
            var (place, drift) = rates
                .Velocity(time)
                .Select((speed, i) => sizes[i] > 0 ? speed / sizes[i] : 0)
                .Index()
                .MaxBy(one => Math.Abs(one.Item));
            var rate = Math.Max(predicted.FirstOrDefault().Magnitude, Math.Abs(drift));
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
            if (predicted.Length > 0)
            {
                return Compare(level.Order!.Value, predicted, modes, faster);
            }

            double Position(double at) => rates.Coordinates(run.At(at))[place] / sizes[place];
            var speed = (Position(Span * time) - Position(time / Span)) / (time * (Span - (1 / Span)));
            return modes.Rate(faster) > rate
                ? null
                : IfAgreed(new(level.Order!.Value, time, Math.Abs(drift), Math.Sign(drift) * speed, 0));
        }

        return null;
    }
}
