using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Ranges;

/// <summary>Points of the unit cube, the same on every machine.</summary>
internal static class PointDesign
{
    private const int MostForAllCorners = 5;

    /// <summary>
    /// Every corner, or in many dimensions the rows of a Hadamard matrix and their opposites. Among those, any three
    /// ranges still meet in every combination of their ends.
    /// </summary>
    public static IEnumerable<double[]> Corners(int dimension)
    {
        var hasAll = dimension <= MostForAllCorners;
        var count = hasAll ? 1 << dimension : 2 * (int)BitOperations.RoundUpToPowerOf2((uint)dimension);
        double End(int corner, int axis) =>
            BitOperations.PopCount((uint)(corner & (hasAll ? 1 << axis : (2 * axis) + 1))) % 2;
        return Enumerable
            .Range(0, count)
            .Select(corner => Enumerable.Range(0, dimension).Select(axis => End(corner, axis)).ToArray());
    }

    /// <summary>A Latin hypercube: each range is cut into as many parts as there are points, with one in each.</summary>
    public static IEnumerable<double[]> Filling(int dimension, int count, ulong seed)
    {
        var random = new SplitMix(seed);
        double Within() => (random.Next(bits: 20) - 0.5) / (1 << 20);
        var axes = Enumerable
            .Range(0, dimension)
            .Select(_ => Enumerable.Range(0, count).OrderBy(_ => random.Next()).ToList())
            .Select(parts => parts.ConvertAll(part => (part + Within()) / count))
            .ToList();
        return Enumerable.Range(0, count).Select(k => axes.Select(axis => axis[k]).ToArray());
    }

    /// <summary>The same, stretched so that many lie on the faces and edges, where errors tend to be largest.</summary>
    public static IEnumerable<double[]> Outward(int dimension, int count, ulong seed) =>
        Filling(dimension, count, seed)
            .Select(point => Array.ConvertAll(point, share => dimension == 1 ? share : (1.5 * share) - 0.25));

    /// <summary>The points that lie a step away along one axis.</summary>
    public static IEnumerable<double[]> Around(double[] point, double step) =>
        from axis in Enumerable.Range(0, point.Length)
        from move in new[] { -step, step }
        select point.Select((share, i) => i == axis ? share + move : share).ToArray();
}
