using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>How a positive rate levels off as its substrates grow. Ligands are given by their variables.</summary>
/// <param name="Limit">Vmax.</param>
/// <param name="Michaelis">For each substrate in which the rate is a hyperbola once the others saturate.</param>
/// <param name="IsReached">
/// False under substrate inhibition, where these are only the constants of the law's form.
/// </param>
internal sealed record Saturation(
    RationalFunction Limit,
    OrderedDictionary<int, RationalFunction> Michaelis,
    bool IsReached
)
{
    /// <summary>Null if the rate has no limit, or one that depends on which substrate grows faster.</summary>
    public static Saturation? Of(RationalFunction rate, IReadOnlyList<int> substrates)
    {
        var ring = rate.Ring;
        var all = Product(ring, substrates);
        var (above, below) = (
            rate.Numerator.Collect(substrates.Contains),
            rate.Denominator.Collect(substrates.Contains)
        );
        if (above.Count == 1 && above.TryGetValue(all, out var top) && below.TryGetValue(all, out var unit))
        {
            // Cleland's definitions: each constant is a quotient of two coefficients.
            RationalFunction Constant(int s) =>
                below.TryGetValue(Product(ring, substrates.Except([s])), out var without)
                    ? (RationalFunction)without / unit
                    : ring.Zero;
            return new(
                rate.Coefficient * (RationalFunction)top / unit,
                new(substrates.Select(s => KeyValuePair.Create(s, Constant(s)))),
                substrates.All(s => rate.Denominator.Degree(s) == 1)
            );
        }

        var curves = substrates.ToDictionary(
            s => s,
            s => substrates.Except([s]).Aggregate((RationalFunction?)rate, Saturated)
        );
        return curves.Select(one => Saturated(one.Value, one.Key)).Distinct().ToList() is [{ } limit]
            ? new(
                limit,
                new(
                    from curve in curves
                    let michaelis = ((limit / curve.Value!) - ring.One) * ring.Variable(curve.Key)
                    where !michaelis.Contains(curve.Key)
                    select KeyValuePair.Create(curve.Key, michaelis)
                ),
                true
            )
            : null;
    }

    public static Polynomial Product(Ring ring, IEnumerable<int> variables) =>
        Polynomial.FromTerms(ring, [new Term(1, [.. variables.Select(v => (v, 1))])]);

    /// <summary>The limit as one ligand grows, if that is neither zero nor infinite.</summary>
    private static RationalFunction? Saturated(RationalFunction? rate, int ligand) =>
        rate is not null && rate.Numerator.Degree(ligand) == rate.Denominator.Degree(ligand)
            ? rate.Coefficient * (RationalFunction)rate.Numerator.Leading(ligand) / rate.Denominator.Leading(ligand)
            : null;
}
