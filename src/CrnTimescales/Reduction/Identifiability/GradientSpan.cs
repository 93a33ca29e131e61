using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Identifiability;

/// <summary>
/// The span of some functions' gradients by the constants, at a seeded point modulo a large prime. Functions whose
/// gradients are independent there are independent.
/// </summary>
internal sealed class GradientSpan(VariableTable variables, IReadOnlyList<int> constants)
{
    private static readonly Modulus Prime = Modulus.First;

    private readonly List<(int Pivot, ulong[] Row)> rows = [];
    private readonly Dictionary<int, ulong[]> ofVariables = [];

    public int Rank => rows.Count;

    /// <summary>Whether a function stays the same along every path of constants on which those added do.</summary>
    public bool Holds(RationalFunction f) => Remainder(f).All(entry => entry == 0);

    /// <summary>Whether the function raised the rank.</summary>
    public bool Add(RationalFunction f)
    {
        var row = Remainder(f);
        var pivot = Array.FindIndex(row, entry => entry != 0);
        if (pivot >= 0)
        {
            var inverse = Prime.Inverse(row[pivot]);
            rows.Add((pivot, Array.ConvertAll(row, entry => Prime.Multiply(entry, inverse))));
        }

        return pivot >= 0;
    }

    private static ulong Seeded(int variable) => (SplitMix.At((ulong)variable + 1) >> 4) + 2;

    private static void AddTo(ulong[] sum, ulong factor, ulong[] row)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] = Prime.Add(sum[i], Prime.Multiply(factor, row[i]));
        }
    }

    private ulong[] Remainder(RationalFunction f)
    {
        var gradient = OfLogarithm(f);
        foreach (var (pivot, row) in rows)
        {
            AddTo(gradient, Prime.Subtract(0, gradient[pivot]), row);
        }

        return gradient;
    }

    private ulong[] OfLogarithm(RationalFunction f)
    {
        var gradient = new ulong[constants.Count];
        foreach (var (factor, exponent) in f.DenominatorFactors.Append(new(f.Numerator, -1)))
        {
            variables.Budget.Spend(factor.TermCount * (100L + (10L * constants.Count)));
            var (value, slopes) = (0UL, new ulong[constants.Count]);
            foreach (var (coefficient, powers) in factor.Terms)
            {
                var term = powers.Aggregate(
                    Prime.Reduce(coefficient),
                    (product, power) =>
                        Prime.Multiply(product, Prime.Pow(Seeded(power.Variable), (ulong)power.Exponent))
                );
                value = Prime.Add(value, term);
                foreach (var (variable, power) in powers)
                {
                    AddTo(slopes, Prime.Multiply(term, (ulong)power), OfLogarithm(variable));
                }
            }

            AddTo(gradient, value == 0 ? 0 : Prime.Multiply(Prime.Reduce(-exponent), Prime.Inverse(value)), slopes);
        }

        return gradient;
    }

    private ulong[] OfLogarithm(int variable)
    {
        if (!ofVariables.TryGetValue(variable, out var gradient))
        {
            var self = variables.Ring.Variable(variable);
            ofVariables[variable] = gradient = variables[variable].RootOf is var (radicand, degree)
                ? Array.ConvertAll(OfLogarithm(radicand), entry => Prime.Multiply(entry, Prime.Inverse((ulong)degree)))
                :
                [
                    .. constants.Select(constant =>
                        Prime.Multiply(
                            variables.Partial(self, constant).EvaluateModulo(Prime.Value, Seeded) ?? 0,
                            Prime.Inverse(Seeded(variable))
                        )
                    ),
                ];
        }

        return gradient;
    }
}
