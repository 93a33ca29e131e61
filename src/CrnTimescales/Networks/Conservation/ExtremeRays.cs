using CrnTimescales.Foundation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks.Conservation;

/// <summary>
/// The non-negative conservation laws of minimal support (the moieties), by Motzkin's double description method.
/// There can be exponentially many, so the search is bounded, and then gives only some of them.
/// </summary>
internal sealed class ExtremeRays
{
    private const int MostNewRaysAtOnce = 200;
    private const int WorkPerWeight = 20;

    private readonly Dictionary<int, HashSet<Ray>> raysOf = [];
    private readonly HashSet<int> settled = [];
    private int made;
    private long work;

    /// <summary>
    /// The kernel must be in reduced echelon form, so that it spans the cone in which the free species have no negative
    /// weight.
    /// </summary>
    public static IEnumerable<Vector> Of(IReadOnlyList<Vector> kernel, Budget? budget)
    {
        var cone = new ExtremeRays();
        foreach (var law in kernel)
        {
            cone.Add(law);
        }

        cone.work = 0;
        var open = cone
            .raysOf.Where(entry => entry.Value.Any(ray => ray.Weights[entry.Key].Sign < 0))
            .Select(entry => entry.Key)
            .ToList();
        cone.settled.UnionWith(cone.raysOf.Keys.Except(open));
        foreach (var species in open.OrderBy(species => cone.raysOf[species].Count))
        {
            budget?.Check();
            cone.Cut(species);
        }

        return cone
            .raysOf.Values.SelectMany(rays => rays)
            .Distinct()
            .OrderBy(ray => ray.Number)
            .Select(ray => ray.Weights);
    }

    /// <summary>The positive multiple whose weights are coprime whole numbers.</summary>
    public static Vector Primitive(Vector law)
    {
        var factor = 1 / Rational.Content(law.Values);
        return factor.IsOne ? law : law.ToDictionary(entry => entry.Key, entry => entry.Value * factor);
    }

    private void Add(Vector weights)
    {
        var ray = new Ray(weights, made++);
        work += WorkPerWeight * weights.Count;
        foreach (var species in weights.Keys)
        {
            raysOf.TryAdd(species, []);
            raysOf[species].Add(ray);
        }
    }

    /// <summary>Intersects the cone with the half space in which this species' weight is not negative.</summary>
    private void Cut(int species)
    {
        var bySign = raysOf[species]
            .OrderBy(ray => (ray.Weights.Count, ray.Number))
            .ToLookup(ray => ray.Weights[species].Sign);
        var pairs = from positive in bySign[1] from negative in bySign[-1] select (positive, negative);
        var crossings = pairs
            .TakeWhile(_ => work < Allowance.Moieties.Units)
            .Where(pair => AreAdjacent(pair.positive, pair.negative))
            .Take(Math.Max(MostNewRaysAtOnce, bySign[-1].Count()))
            .Select(pair => Crossing(pair.positive.Weights, pair.negative.Weights, species))
            .ToList();
        foreach (var ray in bySign[-1])
        {
            foreach (var member in ray.Weights.Keys)
            {
                raysOf[member].Remove(ray);
            }
        }

        crossings.ForEach(Add);
        settled.Add(species);
    }

    // Two rays span a face when no third has its settled support within theirs.
    private bool AreAdjacent(Ray a, Ray b)
    {
        bool IsWithin(int species)
        {
            work++;
            return a.Weights.ContainsKey(species) || b.Weights.ContainsKey(species) || !settled.Contains(species);
        }

        work += a
            .Weights.Keys.Concat(b.Weights.Keys)
            .Sum(species => 1 + (settled.Contains(species) ? raysOf[species].Count : 0));
        return !a
            .Weights.Keys.Concat(b.Weights.Keys)
            .Where(settled.Contains)
            .SelectMany(species => raysOf[species])
            .Distinct()
            .Any(other => other != a && other != b && other.Weights.Keys.All(IsWithin));
    }

    private static Vector Crossing(Vector positive, Vector negative, int species) =>
        Primitive(
            positive
                .Keys.Union(negative.Keys)
                .Select(i =>
                    KeyValuePair.Create(
                        i,
                        negative.GetValueOrDefault(i) * positive[species]
                            - positive.GetValueOrDefault(i) * negative[species]
                    )
                )
                .Where(entry => !entry.Value.IsZero)
                .ToDictionary()
        );

    private sealed class Ray(Vector weights, int number)
    {
        public Vector Weights { get; } = weights;

        public int Number { get; } = number;
    }
}
