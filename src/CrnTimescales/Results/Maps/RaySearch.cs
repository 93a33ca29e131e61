using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;

namespace CrnTimescales.Results.Maps;

/// <summary>
/// Samples rays until no boundary can lie between neighbours. It begins with the axes and the diagonal, and goes on
/// where the leading terms that it has met tie, or else on the simplest ray in a gap.
/// </summary>
internal sealed class RaySearch(OrderPlane plane, ReductionOptions options, Budget budget)
{
    public const int MostSamples = 60;
    public const int HighestOrder = 24;

    // Beside an edge whose chain is another, and beside one whose chain says nothing.
    private const int HighestOrderOfGuess = 12;
    private const int HighestOrderOfProbe = 4;

    private readonly List<RaySample> samples = [];

    /// <summary>By rising slope.</summary>
    public IReadOnlyList<RaySample> Samples => samples;

    /// <summary>Null if the search came to its end.</summary>
    public Stop? Run()
    {
        var end = Outcome.Of(Search, also: StopKind.Cancelled);
        return end.Stop ?? end.Value;
    }

    private Stop? Search()
    {
        var meter = budget.Start(Allowance.Map);
        var diagonal = Take(new(1, 1));
        RefuseInputs(diagonal.Findings);
        var due = new Queue<OrderPair>([.. diagonal.TiesInDenominators(plane), new(1, 0), new(0, 1)]);
        while ((due.Count > 0 ? due.Dequeue() : Next()) is { } ray)
        {
            if (meter.IsSpent || samples.Count >= MostSamples)
            {
                return new Stop(
                    StopKind.Limit,
                    meter.IsSpent
                        ? Stop.OutOfWork.Message
                        : $"the map needs more than {Figures.Count(MostSamples)} samples"
                );
            }

            if (!samples.Exists(one => one.Orders.Slope == ray.Slope))
            {
                Take(ray);
            }
        }

        return null;
    }

    /// <summary>
    /// Every gap gets its first sample before any is narrowed, so that a map that is cut short is even.
    /// </summary>
    private OrderPair? Next() =>
        samples
            .Zip(samples.Skip(1), Within)
            .OfType<OrderPair>()
            .OrderBy(ray => ray.Largest)
            .Cast<OrderPair?>()
            .FirstOrDefault();

    private static OrderPair? Within(RaySample low, RaySample high)
    {
        var fit = (low.IsEdge, high.IsEdge) switch
        {
            (false, true) => low.FitTo(high),
            (true, false) => high.FitTo(low),
            (false, false) when low.AgreesWith(high) => EdgeFit.Reaches,
            _ => EdgeFit.Differs,
        };
        var simplest = OrderPair.Between(low.Orders, high.Orders);
        var highest =
            fit == EdgeFit.Reaches || (fit == EdgeFit.Unknown && (low.IsEdge ? high : low).IsOpen) ? 0
            : fit == EdgeFit.Unknown ? HighestOrderOfProbe
            : low.IsEdge != high.IsEdge ? HighestOrderOfGuess
            : HighestOrder;
        var ties = low.TiesWith(high)
            .Concat(high.TiesWith(low))
            .Where(ray =>
                fit == EdgeFit.Differs && ray.IsBetween(low.Orders, high.Orders) && ray.Largest <= HighestOrder
            );
        return ties.OrderBy(ray => ray.Largest)
            .Concat(simplest.Largest <= highest ? [simplest] : [])
            .Cast<OrderPair?>()
            .FirstOrDefault();
    }

    private RaySample Take(OrderPair ray)
    {
        budget.Check();
        budget.Report(
            string.Create(
                CultureInfo.InvariantCulture,
                $"finding the chain for the orders {ray.First} and {ray.Second}"
            )
        );
        var (network, orders) = plane.At(ray);
        var choices = options with
        {
            Depth = options.Depth * orders.Largest,
            EpsRoot = Math.Max(1, plane.OrderOfOwnEps(orders)),
        };
        var findings = Analyser.AtOneScale(network, choices, budget).Expanded;

        // A chain that was interrupted would pass for a shorter one.
        if (findings.Shortfall?.Kind == StopKind.Cancelled)
        {
            throw findings.Shortfall.ToException();
        }

        var sample = new RaySample(plane, orders, findings);
        samples.Insert(samples.Count(one => one.Orders.Slope < ray.Slope), sample);
        return sample;
    }

    /// <summary>The powers of the two quantities cannot be read inside an input or a condition.</summary>
    private void RefuseInputs(Findings findings)
    {
        var members = plane.First.Members.Concat(plane.Second.Members).ToHashSet();
        if (findings.Graded?.Forcing is not null)
        {
            throw new InputException(
                "an input changes with time, and its pace is a third scale, for which a map has no axis",
                "hold the input constant, or give the parameters fixed orders with --small"
            );
        }

        if (findings.Graded?.Opaque.SelectMany(one => one.Value.Symbols()).FirstOrDefault(members.Contains) is { } name)
        {
            throw new InputException(
                $"'{name}' stands inside a condition or a law in pieces, where its order cannot be followed",
                "write the law for the piece of interest, or give the parameters fixed orders with --small"
            );
        }
    }
}
