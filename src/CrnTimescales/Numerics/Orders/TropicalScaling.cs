using System.Numerics;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Orders;

/// <summary>
/// Rounds the logarithms of the species' sizes, and of the fluxes at those sizes, to whole multiples of one unknown
/// ratio. Only quotients of sizes enter, so the units do not.
/// </summary>
internal sealed class TropicalScaling
{
    private const double LeastRatio = 10;
    private const double LargestRatio = 1e9;
    private const double Stride = 1.02;

    // Constants of one order differ too. Without this, a few sizes would fit some small ratio by chance.
    private const double LeastScatter = 0.5;

    // What is smaller still counts as of these orders, with a small constant.
    private const int HighestScale = 4;
    private const int HighestOrder = 6;

    private readonly NumericModel model;
    private readonly ImmutableArray<MeasuredTerm> terms;
    private readonly double[] logVolumes;
    private readonly double[] logAmounts;
    private readonly List<(MeasuredTerm Term, int[] Rows)> processes;

    public TropicalScaling(NumericModel model, ImmutableArray<MeasuredTerm> terms, ImmutableArray<double> sizes)
    {
        (this.model, this.terms, Sizes) = (model, terms, sizes);
        logVolumes = [.. sizes.Select((_, i) => Math.Log(model.VolumeOf(i)))];
        logAmounts = [.. sizes.Select((size, i) => Math.Log(size) + logVolumes[i])];
        processes =
        [
            .. terms
                .GroupBy(term => term.Process)
                .Select(same =>
                    (
                        Term: same.First(),
                        Rows: same.SelectMany(term => term.Changes, (_, change) => change.Row).Distinct().ToArray()
                    )
                )
                .Where(process => process.Rows.Length > 0),
        ];
    }

    /// <summary>Of the species, as concentrations.</summary>
    public ImmutableArray<double> Sizes { get; }

    /// <summary>
    /// Those with more than one order and different scaled fields, the closest to whole orders first.
    /// </summary>
    public IEnumerable<Grading> Gradings()
    {
        // Species that no process converts into each other may have different units. One for all is plainer, if it
        // fits.
        var ratios = Enumerable
            .Range(0, (int)(Math.Log(Math.Log(LargestRatio) / Math.Log(LeastRatio)) / Math.Log(Stride)))
            .Select(k => Math.Log(LeastRatio) * Math.Pow(Stride, k));
        var found =
            from isShared in (bool[])[true, false]
            let groups = UnitGroups(isShared)
            from ratio in ratios
            let grading = Round(groups, ratio)
            where grading is not null
            group (Grading: grading, IsShared: isShared) by grading.Key(terms);
        return from same in found
               let best = same.Min(one => one.Grading.Misfit)
               orderby best
               select same.MinBy(one =>
                   (!(one.IsShared && one.Grading.IsClear), one.Grading.Misfit * one.Grading.LogRatio)
               ).Grading with
               {
                   Misfit = best,
               };
    }

    public Network Apply(Grading grading)
    {
        var network = model.Network;
        var orders = terms
            .Zip(grading.Orders)
            .ToLookup(pair => (pair.First.Owner, pair.First.IsOfEquation), pair => pair.Second);
        ImmutableDictionary<string, ImmutableArray<int>> Of(IEnumerable<string> owners, bool areEquations) =>
            owners.ToImmutableDictionary(owner => owner, owner => orders[(owner, areEquations)].ToImmutableArray());
        return network.WithTermOrders(
            new(
                Of(network.Steps.Select(step => step.Label), false),
                Of(network.Species.Where(one => one.Equation is not null).Select(one => one.Name), true)
            ),
            model.Names.Zip(grading.Scales, KeyValuePair.Create).Where(pair => pair.Value > 0).ToImmutableDictionary()
        );
    }

    /// <summary>The shift that brings some numbers closest to whole ones: their mean on the circle.</summary>
    private static double Offset(IEnumerable<double> orders) =>
        orders.Aggregate(Complex.Zero, (sum, order) => sum + Complex.FromPolarCoordinates(1, Math.Tau * order)).Phase
        / Math.Tau;

    private List<int[]> UnitGroups(bool isShared)
    {
        var groups = Enumerable.Range(0, logAmounts.Length).Select(i => new[] { i }).ToList();
        int[] reacting =
        [
            .. groups.Select(one => one[0]).Where(i => isShared && model.Network.Species[i].Equation is null),
        ];
        foreach (var rows in processes.Select(process => process.Rows).Append(reacting).Where(rows => rows.Length > 1))
        {
            var joined = groups.FindAll(group => group.Intersect(rows).Any());
            groups = [.. groups.Except(joined), [.. joined.SelectMany(group => group)]];
        }

        return groups;
    }

    private Grading? Round(List<int[]> groups, double ratio)
    {
        var (scales, units) = (new int[logAmounts.Length], new double[logAmounts.Length]);
        var (squares, freedom) = (0.0, -1);
        foreach (var group in groups)
        {
            // What is 0 throughout has no size, and is taken to be as large as its neighbours.
            var present = Array.FindAll(group, i => double.IsFinite(logAmounts[i]));
            var unit = logAmounts.Where(double.IsFinite).DefaultIfEmpty().Max();
            if (present.Length > 0)
            {
                var top = present.Max(i => logAmounts[i]);
                double Order(int i) => (top - logAmounts[i]) / ratio;
                var sized = Array.FindAll(present, i => Order(i) < HighestScale + 0.5);
                var offset = Offset(sized.Select(Order));
                Array.ForEach(
                    present,
                    i => scales[i] = (int)Math.Clamp(Math.Round(Order(i) - offset), 0, HighestScale)
                );
                unit = sized.Average(i => logAmounts[i] + (scales[i] * ratio));
                squares += sized.Sum(i => Math.Pow(((unit - logAmounts[i]) / ratio) - scales[i], 2));
                freedom += sized.Length - 1;
            }

            Array.ForEach(group, i => units[i] = unit);
        }

        double LogFlux(MeasuredTerm term) =>
            term.LogCoefficient
            + term.Powers.Sum(f => f.Power * (units[f.Species] - (scales[f.Species] * ratio) - logVolumes[f.Species]));
        var fluxes = processes.ConvertAll(one => (units[one.Rows[0]] - LogFlux(one.Term)) / ratio);
        var deepest = processes.ConvertAll(one => one.Rows.Max(i => scales[i]));
        var fastest = fluxes.Zip(deepest, (flux, scale) => flux - scale).Where(double.IsFinite).DefaultIfEmpty().Min();
        var fitted = Enumerable
            .Range(0, fluxes.Count)
            .Where(k => fluxes[k] - deepest[k] - fastest < HighestOrder + 0.5)
            .Where(k => processes[k].Term.Powers.All(factor => double.IsFinite(logAmounts[factor.Species])))
            .ToList();
        var origin = fastest + Offset(fitted.Select(k => fluxes[k] - fastest));
        int?[] whole =
        [
            .. fluxes.Select(
                (flux, k) =>
                    double.IsFinite(flux)
                        ? (int)Math.Min(Math.Round(flux - origin), HighestOrder + deepest[k])
                        : (int?)null
            ),
        ];
        squares += fitted.Sum(k => Math.Pow(fluxes[k] - origin - whole[k]!.Value, 2));
        return Whole(scales, whole, ratio, Math.Sqrt(squares / Math.Max(1, freedom + fitted.Count)));
    }

    /// <summary>From the orders of the fluxes to those of the terms, without a common divisor.</summary>
    private Grading? Whole(int[] scales, int?[] fluxes, double ratio, double misfit)
    {
        var inRows = processes
            .Zip(fluxes)
            .Where(pair => pair.Second is not null)
            .SelectMany(pair => pair.First.Rows, (pair, row) => pair.Second!.Value - scales[row])
            .ToList();
        if (inRows.Distinct().Count() < 2)
        {
            return null;
        }

        // A term that is 0 in this run goes with the slowest. One that changes nothing may have any order.
        var last = inRows.Max();
        var written = processes
            .Zip(fluxes)
            .ToDictionary(
                pair => pair.First.Term.Process,
                pair =>
                    (pair.Second ?? last + pair.First.Rows.Max(i => scales[i]))
                    - pair.First.Term.Powers.Sum(factor => factor.Power * scales[factor.Species])
            );
        var lowest = written.Values.Min();
        int[] orders = [.. terms.Select(term => written.GetValueOrDefault(term.Process, lowest) - lowest)];
        var divisor = (int)
            orders.Concat(scales).Aggregate(BigInteger.Zero, (all, one) => BigInteger.GreatestCommonDivisor(all, one));
        return new(
            [.. scales.Select(scale => scale / divisor)],
            [.. orders.Select(order => order / divisor)],
            ratio * divisor,
            double.Hypot(misfit, LeastScatter / ratio) / divisor
        );
    }
}
