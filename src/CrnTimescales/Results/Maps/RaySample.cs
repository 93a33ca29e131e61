using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Results.Maps;

/// <summary>One timescale of a sample.</summary>
/// <param name="Order">Of its rate, in the user's time.</param>
/// <param name="Dimension">Of the set on which it acts.</param>
/// <param name="Level">That set, or null for the whole space.</param>
internal sealed record RayStage(int Order, int Dimension, Level? Level)
{
    /// <summary>The size of its rate. On an axis it is not read.</summary>
    public PlaneMonomial Rate { get; init; }

    /// <summary>Where terms tie, <see cref="Rate"/> leads on one side of the ray, and this on the other.</summary>
    public PlaneMonomial OtherRate { get; init; }

    public bool IsTied { get; init; }

    /// <summary>How much of the first quantity's power in <see cref="Rate"/> is owed to the file's own eps.</summary>
    public Rational OwnEps { get; init; }

    /// <summary>The place of its manifold among the branches of the field above.</summary>
    public int Branch => Level?.Choice.All.IndexOf(Level.Choice.Branch) ?? 0;
}

/// <summary>What a sector's chain has to do with the chain on a ray at its edge.</summary>
internal enum EdgeFit
{
    /// <summary>That chain is the limit of the sector's, so no term overtakes a leading one before the edge.</summary>
    Reaches,

    /// <summary>That chain is another, as it is if a boundary lies between them.</summary>
    Differs,
    Unknown,
}

/// <summary>The exact chain on one ray of the plane.</summary>
internal sealed class RaySample
{
    public RaySample(OrderPlane plane, OrderPair orders, Findings findings)
    {
        (Orders, Findings) = (orders, findings);
        if (findings.Graded is not { } graded)
        {
            return;
        }

        var (powers, carried) = (new AxisPowers(graded, plane.Counted), new AxisPowers(graded, plane.Carrier));
        RayStage Stage(Level? level)
        {
            var (space, order) = (level?.Space ?? graded.Field.Space, level?.Order ?? 0);
            var stage = new RayStage(order + graded.TimeShift, space.Dimension, level);
            if (orders.IsAxis)
            {
                return stage;
            }

            var field = level?.FreeFlow(order) ?? graded.Field[0];
            var (range, first) = (powers.OfField(space.Free, field), carried.OfField(space.Free, field));
            var rate = plane.Monomial(orders, stage.Order, range.Low);
            var isApart = plane is { HasOwnEps: true, Carrier.IsEps: false } && !range.IsMixed && !first.IsMixed;
            return stage with
            {
                Rate = rate,
                OwnEps = isApart ? rate.First - first.Low : 0,
                OtherRate = plane.Monomial(orders, stage.Order, range.High),
                IsTied = range.IsMixed,
            };
        }

        Stages =
        [
            Stage(null),
            .. findings.Levels.Where(one => one.Timescale is not null).Select(one => Stage(one.Level)),
        ];
    }

    public OrderPair Orders { get; }

    public Findings Findings { get; }

    /// <summary>The fastest first. There are none if not even the equations could be graded.</summary>
    public ImmutableArray<RayStage> Stages { get; } = [];

    /// <summary>Whether the ray bounds a sector: it is an axis, or some leading terms tie on it.</summary>
    public bool IsEdge => Orders.IsAxis || Stages.Any(stage => stage.IsTied);

    /// <summary>Whether more work might have found further stages.</summary>
    public bool IsOpen => Findings.Shortfall is not null || Findings.End.Kind is EndKind.NoFlow or EndKind.Undecided;

    /// <summary>The rays on which the lowest terms of a denominator in the laws tie.</summary>
    public IEnumerable<OrderPair> TiesInDenominators(OrderPlane plane)
    {
        if (Findings.Graded is not { } graded)
        {
            return [];
        }

        var powers = new AxisPowers(graded, plane.Counted);
        return graded
            .Exact.SelectMany(row => Field.AllPolesOf(graded.Variables, row))
            .Distinct()
            .SelectMany(pole =>
                PlaneMonomial.Edges(
                    pole.Terms.Zip(
                            pole.Exponents(graded.Variables.Eps),
                            (term, order) => plane.Monomial(Orders, order, powers.Of(term).Low)
                        )
                        .ToHashSet()
                )
            );
    }

    /// <summary>Whether two samples without ties have the same chain, as far as both know it.</summary>
    public bool AgreesWith(RaySample other) =>
        Stages.Zip(other.Stages).All(pair => AreAlike(pair.First, pair.Second))
        && (Stages.Length == other.Stages.Length || (Stages.Length < other.Stages.Length ? this : other).IsOpen);

    /// <summary>The rays on which two of its own rates tie, or one of them with the other sample's.</summary>
    public IEnumerable<OrderPair> TiesWith(RaySample other)
    {
        IEnumerable<OrderPair?> own = IsEdge ? [] : Stages.Zip(Stages.Skip(1), (a, b) => a.Rate.TieWith(b.Rate));
        var across =
            Orders.IsAxis || other.Orders.IsAxis
                ? []
                : Stages
                    .Zip(other.Stages)
                    .SkipWhile(pair => AreAlike(pair.First, pair.Second))
                    .Take(1)
                    .SelectMany(pair =>
                        new[] { pair.Second.Rate, pair.Second.OtherRate }.Select(pair.First.Rate.TieWith)
                    );
        return own.Concat(across).OfType<OrderPair>();
    }

    /// <summary>
    /// The order of a term is linear along the way to the edge. So a term that lies above the leading one here, and not
    /// below it there, lies above it in between. Where two stages meet on the edge, the lower one's terms are products
    /// of the upper one's, and cannot fall below it. For every other stage, the edge's own chain has the lowest order.
    /// </summary>
    public EdgeFit FitTo(RaySample edge)
    {
        var (fit, above) = (Stages.IsEmpty ? EdgeFit.Unknown : EdgeFit.Reaches, (Rational?)null);
        foreach (var stage in Stages)
        {
            var order = edge.Orders.OrderOf(stage.Rate);
            if (order < above)
            {
                return EdgeFit.Differs;
            }

            if (order == above)
            {
                continue;
            }

            above = order;
            var there = edge.Stages.FirstOrDefault(one => one.Dimension == stage.Dimension);
            if (there is null || there.Order != order)
            {
                return there is null && edge.IsOpen ? EdgeFit.Unknown : EdgeFit.Differs;
            }

            fit = IsSameManifold(stage.Level, there.Level) ? fit : EdgeFit.Unknown;
        }

        return fit;
    }

    private static bool AreAlike(RayStage a, RayStage b) =>
        !a.IsTied && !b.IsTied && (a.Rate, a.Dimension, a.Branch) == (b.Rate, b.Dimension, b.Branch);

    /// <summary>The two analyses have rings of their own, so formulas are compared as they are written.</summary>
    private static bool IsSameManifold(Level? here, Level? there) =>
        here is null
        || there is null
        || there.Choice.All.Count(one => one.Defect == Defect.None && one.Dimension == there.Space.Dimension) == 1
        || (
            here.Space.Constraints.IsEmpty
            && there.Space.Constraints.IsEmpty
            && here.Species(0).Select(f => f.ToString()).SequenceEqual(there.Species(0).Select(f => f.ToString()))
        );
}
