namespace CrnTimescales.Expressions.Graphs;

/// <summary>
/// A graph's values as rational functions of one placeholder, with values that are free of it as coefficients.
/// </summary>
internal sealed class UnivariateFactors(ExprGraph graph, Expr unknown)
{
    private const int HighestDegree = 8;

    // A product of more binomials than this is seldom part of a quadratic or a pure power, and is dear to expand.
    private const int MostBinomials = 3;

    private readonly Dictionary<Expr, Form?> known = [];

    // Each polynomial stands once, so that it cancels against itself. The first is the unknown.
    private readonly List<Expr[]> polynomials =
    [
        [0, 1],
    ];

    /// <summary>
    /// The factors of the numerator, each as its coefficients from the lowest. Null if the value is not rational, or of
    /// a high degree.
    /// </summary>
    public List<Expr[]>? Factors(Expr value) =>
        Of(value)?.Powers.Where(power => power.Value > 0).Select(power => polynomials[power.Key]).ToList();

    private static Form Constant(Expr value) => new(value, []);

    private Form? Of(Expr node) => known.TryGetValue(node, out var form) ? form : known[node] = Compute(node);

    private Form? Compute(Expr node)
    {
        if (node.Equals(unknown))
        {
            return new(Expr.One, new() { [0] = 1 });
        }

        var inside = graph.DefinitionOf(node) is { } meaning ? [meaning] : node.Arguments;
        List<Form> parts = [.. inside.Select(Of).TakeWhile(part => part is not null).OfType<Form>()];
        return parts.Count < inside.Length ? null
            : parts.Zip(inside).All(part => part.First.Powers.Count == 0 && part.First.Scale.Equals(part.Second))
                ? Constant(node)
            : node.Kind switch
            {
                ExprKind.Symbol => parts[0],
                ExprKind.Sum => Sum(parts),
                ExprKind.Product => new(
                    graph.Product(parts.Select(part => part.Scale)),
                    Merged(parts.SelectMany(part => part.Powers))
                ),
                ExprKind.Power when ExprGraph.WholeNumber(node.Arguments[1]) is { } whole => new(
                    graph.Power(parts[0].Scale, whole),
                    parts[0].Powers.ToDictionary(power => power.Key, power => power.Value * whole)
                ),
                _ => parts.TrueForAll(part => part.Powers.Count == 0)
                    ? Constant(graph.Apply(node, parts.ConvertAll(part => part.Scale)))
                    : null,
            };
    }

    private static Dictionary<int, int> Merged(IEnumerable<KeyValuePair<int, int>> powers) =>
        powers
            .AggregateBy(power => power.Key, 0, (sum, power) => sum + power.Value)
            .Where(power => power.Value != 0)
            .ToDictionary();

    private Form? Sum(List<Form> terms)
    {
        var common = terms
            .SelectMany(term => term.Powers.Keys)
            .Distinct()
            .ToDictionary(key => key, key => terms.Min(term => term.Powers.GetValueOrDefault(key)));
        var factors = terms.ConvertAll(term =>
            common
                .SelectMany(power =>
                    Enumerable.Repeat(polynomials[power.Key], term.Powers.GetValueOrDefault(power.Key) - power.Value)
                )
                .Take(HighestDegree + 1)
                .ToList()
        );
        if (
            factors.Exists(product =>
                product.Sum(factor => factor.Length - 1) > HighestDegree
                || product.Sum(factor => factor.Count(coefficient => !coefficient.IsZero) - 1) > MostBinomials
            )
        )
        {
            return null;
        }

        var expanded = terms.Zip(factors, (term, product) => product.Aggregate((Expr[])[term.Scale], Times)).ToList();
        Expr[] all =
        [
            .. Enumerable
                .Range(0, expanded.Max(term => term.Length))
                .Select(k => graph.Sum(expanded.Select(term => term.ElementAtOrDefault(k) ?? Expr.Zero))),
        ];
        var (lowest, highest) = (
            Array.FindIndex(all, coefficient => !coefficient.IsZero),
            Array.FindLastIndex(all, coefficient => !coefficient.IsZero)
        );
        return lowest < 0 ? Constant(Expr.Zero)
            : lowest == highest ? new(all[lowest], Merged([.. common, new(0, lowest)]))
            : new(Expr.One, Merged([.. common, new(0, lowest), new(Place(all[lowest..(highest + 1)]), 1)]));
    }

    private Expr[] Times(Expr[] a, Expr[] b) =>
        [
            .. Enumerable
                .Range(0, a.Length + b.Length - 1)
                .Select(k =>
                    graph.Sum([
                        .. a.Index()
                            .Where(entry => k >= entry.Index && k - entry.Index < b.Length)
                            .Select(entry => graph.Product(entry.Item, b[k - entry.Index])),
                    ])
                ),
        ];

    private int Place(Expr[] polynomial)
    {
        var place = polynomials.FindIndex(other =>
            other.Select(graph.Fingerprint).SequenceEqual(polynomial.Select(graph.Fingerprint))
        );
        polynomials.AddRange(place < 0 ? [polynomial] : []);
        return place < 0 ? polynomials.Count - 1 : place;
    }

    /// <summary>A scale times powers of polynomials, which are given by their places.</summary>
    private sealed record Form(Expr Scale, Dictionary<int, int> Powers);
}
