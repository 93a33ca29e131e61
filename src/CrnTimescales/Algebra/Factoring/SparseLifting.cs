using System.Numerics;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Factoring;

/// <summary>
/// Recovers a factor g of f from its image in the main variable at one point, where it is coprime to its cofactor.
/// The other variables come back one at a time, as in the sparse Hensel lifting of Monagan and Tuncer: lift many images
/// in two variables, and interpolate them on the monomials found so far, as Zippel does. An unlucky point gives null,
/// never a wrong factor.
/// </summary>
/// <param name="f">Primitive in the main variable.</param>
/// <param name="main">The main variable.</param>
/// <param name="lead">
/// A multiple of g's leading coefficient that divides f's. The lifted polynomial is the multiple of g that it leads.
/// </param>
/// <param name="point">A value below 2^61 for each other variable.</param>
internal sealed class SparseLifting(Polynomial f, int main, Polynomial lead, Func<int, ulong> point)
{
    // A result this far below the modulus is worth a trial division.
    private const int SettledBits = 8;

    private readonly SplitMix random = new(7);

    /// <summary>
    /// The primitive factor that passes the test, given its image modulo each prime from the first on.
    /// </summary>
    public Polynomial? Lift(Modulus modulus, Func<UnivariateRing, ulong[]> image, Func<Polynomial, bool> test)
    {
        var (known, product, bits) = (f.Ring.ZeroPolynomial, BigInteger.One, Residues.FactorBits(f) + SettledBits);
        for (; product.GetBitLength() <= bits + 1; modulus = modulus.NextPrime())
        {
            var field = new UnivariateRing(modulus, f.Ring.Budget);
            if (LiftModulo(field, image(field)) is not { } residue)
            {
                return null;
            }

            var step = Residues.Symmetric((residue - known) * modulus.Inverse(modulus.Reduce(product)), modulus.Value);
            (known, product) = (known + step * product, product * modulus.Value);
            if (known.Bits + SettledBits < product.GetBitLength() && known.Contains(main))
            {
                var candidate = known.DivideExactly(MultivariateGcd.Content(known, main))!.PrimitivePart;
                if (test(candidate))
                {
                    return candidate;
                }

                if (step.IsZero)
                {
                    break;
                }
            }
        }

        return null;
    }

    private Polynomial? LiftModulo(UnivariateRing field, ulong[] image)
    {
        var factor = Residues.Lift(
            f.Ring,
            field.Scale(field.Monic(image), TermValues.Sum(lead, field.Modulus, point)),
            main,
            field.Modulus
        );
        foreach (var variable in f.Variables)
        {
            factor = variable == main || factor is null ? factor : Recover(field, factor, variable);
        }

        return factor;
    }

    /// <summary>Brings one variable back into a factor that has all the variables before it.</summary>
    private Polynomial? Recover(UnivariateRing field, Polynomial factor, int variable)
    {
        var modulus = field.Modulus;
        var ratios = f.Variables.ToDictionary(
            other => other,
            other => other < variable && other != main ? random.Next() : 1
        );
        Progression ValuesOf(Polynomial polynomial) =>
            new(
                polynomial,
                TermValues.Of(polynomial, modulus, other => other > variable && other != main ? point(other) : 1),
                TermValues.Of(polynomial, modulus, other => ratios[other], withCoefficients: false),
                main,
                variable
            );

        var (whole, leading, known) = (ValuesOf(f), ValuesOf(lead), ValuesOf(factor));
        var groups = Enumerable
            .Range(0, factor.TermCount)
            .GroupBy(term => known.MainExponents[term])
            .Select(group => group.ToArray())
            .ToList();
        var images = new ulong[groups.Count == 0 ? 0 : groups.Max(group => group.Length)][][];
        for (var i = 0; i < images.Length; i++)
        {
            if (
                BivariateHensel.Lift(
                    field,
                    whole.Next(modulus),
                    leading.Next(modulus),
                    known.Next(modulus)[0],
                    point(variable)
                )
                is not { } lifted
            )
            {
                return null;
            }

            images[i] = lifted;
        }

        var terms = new List<Term>();
        foreach (var group in groups)
        {
            var column = known.MainExponents[group[0]];
            var values = Enumerable
                .Range(0, images.Max(image => image.Length))
                .Select(power =>
                    Array.ConvertAll(
                        images,
                        image => power < image.Length && column < image[power].Length ? image[power][column] : 0
                    )
                )
                .ToList();
            if (
                SolveVandermonde(field, Array.ConvertAll(group, term => known.Ratios[term]), values)
                is not { } solutions
            )
            {
                return null;
            }

            terms.AddRange(
                solutions.SelectMany(
                    (solution, power) =>
                        group.Select(
                            (term, i) =>
                                new Term(
                                    modulus.Symmetric(solution[i]),
                                    factor.TermAt(term).Powers.Add((variable, power))
                                )
                        )
                )
            );
        }

        return Polynomial.FromTerms(f.Ring, terms);
    }

    /// <summary>
    /// For each list of values v, the c with Σ c[i]·nodes[i]^(j+1) = v[j]. Null if two nodes coincide.
    /// </summary>
    private List<ulong[]>? SolveVandermonde(UnivariateRing field, ulong[] nodes, List<ulong[]> values)
    {
        var modulus = field.Modulus;
        f.Ring.Budget.Spend((long)nodes.Length * nodes.Length * values.Count);
        var master = nodes.Aggregate(
            (ulong[])[1],
            (product, node) => field.Multiply([modulus.Subtract(0, node), 1], product)
        );
        var solutions = values.ConvertAll(_ => new ulong[nodes.Length]);
        for (var i = 0; i < nodes.Length; i++)
        {
            // This vanishes at every other node, so as a linear form on the values it isolates one unknown.
            var others = field.Quotient(master, [modulus.Subtract(0, nodes[i]), 1]);
            ulong weight = 0;
            for (var j = others.Length - 1; j >= 0; j--)
            {
                weight = modulus.Multiply(modulus.Add(weight, others[j]), nodes[i]);
            }

            if (weight == 0)
            {
                return null;
            }

            weight = modulus.Inverse(weight);
            for (var k = 0; k < values.Count; k++)
            {
                ulong sum = 0;
                for (var j = 0; j < others.Length; j++)
                {
                    sum = modulus.Add(sum, modulus.Multiply(others[j], values[k][j]));
                }

                solutions[k][i] = modulus.Multiply(sum, weight);
            }
        }

        return solutions;
    }

    /// <summary>
    /// The images of a polynomial in two variables at the powers of one point, each for one product a term.
    /// </summary>
    private sealed class Progression(Polynomial polynomial, ulong[] values, ulong[] ratios, int main, int second)
    {
        private readonly int[] secondExponents = polynomial.Exponents(second);

        public int[] MainExponents { get; } = polynomial.Exponents(main);

        public ulong[] Ratios => ratios;

        /// <summary>For each power of the second variable, a polynomial in the main one.</summary>
        public ulong[][] Next(Modulus modulus)
        {
            var (height, width) = (polynomial.Degree(second) + 1, polynomial.Degree(main) + 1);
            polynomial.Ring.Budget.CheckTerms((long)height * width);
            polynomial.Ring.Budget.Spend(values.Length + (long)height * width);
            var image = new ulong[height][];
            for (var i = 0; i < height; i++)
            {
                image[i] = new ulong[width];
            }

            for (var term = 0; term < values.Length; term++)
            {
                ref var sum = ref image[secondExponents[term]][MainExponents[term]];
                sum = modulus.Add(sum, values[term] = modulus.Multiply(values[term], ratios[term]));
            }

            return Array.ConvertAll(image, UnivariateRing.Trim);
        }
    }
}
