using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Fits fibres to the errors of reduced runs. The estimate holds only while the lag is small, and a fit to it alone
/// soon finds the fibres for which it is most wrong.
/// </summary>
/// <param name="trials">What makes the runs, and is charged for them.</param>
/// <param name="options">What a split is held to.</param>
/// <param name="ranking">The species, the fastest first.</param>
/// <param name="choiceOf">The split for some fibres, with <see cref="Digits"/> in each weight.</param>
internal sealed class RunFitting(Trials trials, SearchOptions options, int[] ranking, Func<Fibres, FastChoice> choiceOf)
{
    /// <summary>A fit needs weights that vary smoothly.</summary>
    public const int Digits = 5;

    // A step must change the errors by well over a rough run's own.
    private const double Step = 3e-3;

    // A fit seldom gains more than this factor.
    private const double MostGain = 10;
    private const int HighestFirstOrder = 3;
    private const int MostStalls = 5;

    // Rounding the weights loses a little.
    private const double Goal = 0.8;

    private long work;
    private long runs;

    private bool HasWorkLeft => work < Allowance.RunFits.Units;

    /// <summary>The splits that a fit brings within the tolerance, from the starts whose runs are best.</summary>
    public IEnumerable<EstimatedSplit> Fit(IEnumerable<EstimatedSplit> starts)
    {
        var (waiting, stalls) = (new PriorityQueue<EstimatedSplit, double>(), new List<double>());
        void Offer(EstimatedSplit start, int order)
        {
            if (
                order <= options.HighestOrder
                && Errors(start.Fibres, order) is { } errors
                && Vectors.Largest(errors) is var error
                && error <= MostGain * options.Tolerance
            )
            {
                // The fibres do not move the manifold of order 1, so a fit gains least there.
                waiting.Enqueue(start with { Order = order, Error = error }, order == 1 ? 2 * error : error);
            }
        }

        foreach (var start in starts.TakeWhile(_ => 3 * work < 2 * Allowance.RunFits.Units))
        {
            for (var order = options.LowestOrder; order <= Math.Max(options.LowestOrder, HighestFirstOrder); order++)
            {
                Offer(start, order);
            }
        }

        while (stalls.Count < MostStalls && HasWorkLeft && waiting.TryDequeue(out var start, out _))
        {
            // Other names for the same directions, and other orders, often stall at the very same error.
            if (stalls.Exists(stall => Math.Abs((start.Error / stall) - 1) < 0.01))
            {
                continue;
            }

            var (fibres, error) = FibreFitting.Fit(
                start.Fibres,
                ranking,
                one => Errors(one, start.Order),
                new(Goal * options.Tolerance, Allowance.RunFits.Units * runs / work / 2, Step),
                trials.Account
            );
            stalls.Add(error);
            if (error <= options.Tolerance)
            {
                yield return start with
                {
                    Fibres = fibres,
                    Error = error,
                };
            }
            else if (error < 0.9 * start.Error && start.Order <= HighestFirstOrder)
            {
                Offer(start with { Fibres = fibres }, start.Order + 1);
            }
        }
    }

    private double[]? Errors(Fibres fibres, int order)
    {
        if (!HasWorkLeft)
        {
            return null;
        }

        var before = trials.Account.Work;
        var errors = trials.Errors(choiceOf(fibres), order);
        (work, runs) = (work + trials.Account.Work - before, runs + 1);
        return errors;
    }
}
