using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Numerics.Ranges;

/// <summary>The values that a parameter, or a species' initial value, may take, in the network's units.</summary>
internal sealed record ValueRange(string Name, double Low, double High)
{
    // A range that reaches zero is spread evenly below this share of its larger end, and in a constant ratio above.
    private const double Knee = 1e-3;

    public bool IsSpecies { get; init; }

    /// <summary>Whether its points are spread in a constant ratio throughout.</summary>
    public bool IsLogarithmic => Low > 0 || High < 0;

    /// <summary>A value that stands for the whole range. It is not near zero, where terms vanish.</summary>
    public double Typical =>
        At(
            IsLogarithmic ? 0.5
            : High >= -Low ? 0.85
            : 0.15
        );

    private double Unit => Knee * Math.Max(-Low, High);

    /// <summary>The value at a share of the way from 0 to 1, in few enough digits to be typed back.</summary>
    public double At(double share)
    {
        if (share is <= 0 or >= 1)
        {
            return share <= 0 ? Low : High;
        }

        var spread = Spread(Low) + (share * (Spread(High) - Spread(Low)));
        var value = IsLogarithmic ? Math.Sign(Low) * Math.Exp(spread) : Unit * Math.Sinh(spread);
        var digits = 3 + (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(value) / (High - Low))), 0, 12);
        return Math.Clamp(Rational.Parse(Figures.Write(value, digits)).ToDouble(), Low, High);
    }

    public bool Holds(double value) => value >= Low && value <= High;

    public double ShareOf(double value) => (Spread(value) - Spread(Low)) / (Spread(High) - Spread(Low));

    private double Spread(double value) => IsLogarithmic ? Math.Log(Math.Abs(value)) : Math.Asinh(value / Unit);
}

/// <summary>A value in each range, in their order.</summary>
internal sealed record RangePoint(ImmutableArray<double> Values)
{
    public bool Equals(RangePoint? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);
}

/// <summary>Where a reduced model must hold, and in which species.</summary>
internal sealed record Coverage
{
    public const int MostRanges = 16;

    /// <summary>Every species, at the network's own values.</summary>
    public static Coverage Whole { get; } = new();

    public ImmutableArray<ValueRange> Ranges { get; init; } = [];

    /// <summary>The names that must be right. None stands for every species.</summary>
    public ImmutableArray<string> Targets { get; init; } = [];

    /// <summary>Null unless a gas's ignition is a target too.</summary>
    public IgnitionTarget? Ignition { get; init; }

    /// <summary>The network before anything was dropped from it, against which errors are then measured.</summary>
    public Network? Original { get; init; }

    public bool Varies => !Ranges.IsEmpty;

    /// <summary>Each range's name in a network. For a species that was dropped, it is that of its initial value.</summary>
    public IEnumerable<string> NamesIn(Network network) =>
        Ranges.Select(range => network.Pruning?.Starts.GetValueOrDefault(range.Name) ?? range.Name);

    /// <summary>The network with a point's values, as far as it has their names.</summary>
    public Network At(Network network, RangePoint point)
    {
        var known = network.Parameters.Select(one => one.Name).Concat(network.Species.Select(one => one.Name));
        var values = NamesIn(network)
            .Zip(point.Values)
            .IntersectBy(known, pair => pair.First)
            .ToDictionary(pair => pair.First, pair => Expr.Number(Rational.FromDouble(pair.Second)));
        return values.Count == 0 ? network : network.WithValues(values);
    }

    /// <summary>The network's own value of each range's name, or NaN.</summary>
    public IEnumerable<double> OwnValues(Network network)
    {
        var values = new InitialValues(Original ?? network);
        return NamesIn(Original ?? network)
            .Select(name => values.Missing([Expr.Symbol(name)]).Count == 0 ? values.Of(name) : double.NaN);
    }

    /// <summary>The network's own values, but for those that are zero or outside their ranges.</summary>
    public RangePoint CentreOf(Network network) =>
        new([.. Ranges.Zip(OwnValues(network), (range, own) => own != 0 && range.Holds(own) ? own : range.Typical)]);

    public Network Centred(Network network) => At(network, CentreOf(network));

    /// <summary>The point at a share of each range.</summary>
    public RangePoint PointAt(IEnumerable<double> shares) => new([.. Ranges.Zip(shares, (range, at) => range.At(at))]);

    public double[] SharesOf(RangePoint point) => [.. Ranges.Zip(point.Values, (range, at) => range.ShareOf(at))];

    /// <summary>As in <c>S = 0.1, E = 5</c>.</summary>
    public string Text(RangePoint point) =>
        string.Join(", ", Ranges.Zip(point.Values, (range, value) => $"{range.Name} = {Figures.Precise(value)}"));
}
