using System.Numerics;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Factoring;

/// <summary>
/// Complete factorisation over the integers. Known factors are tried first, then contents, which finish any polynomial
/// that is linear in some variable. What is left is factored at a point, and lifted only if it splits there.
/// </summary>
internal static class Factoriser
{
    // Large enough that an irreducible polynomial seldom splits at the point, and small enough for a quick
    // factorisation there.
    private const int FirstPointBits = 10;

    public static Factorisation Factor(Polynomial polynomial)
    {
        var (ring, factors, monomial) = (polynomial.Ring, new List<Factor>(), polynomial.MonomialContent);
        foreach (var variable in monomial.Variables)
        {
            factors.Add(new Factor(ring.Variable(variable).Numerator, monomial.Degree(variable)));
        }

        var rest = polynomial.PrimitivePart.DivideByMonomial(monomial);
        for (var i = 0; i < ring.KnownFactors.Count && !rest.IsConstant && (i > 0 || !ring.IsKnownFactor(rest)); i++)
        {
            Remove(ref rest, ring.KnownFactors[i], factors);
        }

        while (!rest.IsConstant)
        {
            foreach (var irreducible in SomeIrreducibles(rest))
            {
                Remove(ref rest, ring.Remember(irreducible), factors);
            }
        }

        var sorted = factors.ToArray();
        Array.Sort(
            factors.ConvertAll(factor => factor.Base).ToArray(),
            sorted,
            Comparer<Polynomial>.Create(Polynomial.Compare)
        );
        return new Factorisation(polynomial.Content, [.. sorted]);
    }

    private static void Remove(ref Polynomial rest, Polynomial irreducible, List<Factor> factors)
    {
        var exponent = 0;
        if (rest.Equals(irreducible))
        {
            (rest, exponent) = (rest.Ring.OnePolynomial, 1);
        }

        for (var bound = rest.MultiplicityBound(irreducible, int.MaxValue); bound > 0; bound--, exponent++)
        {
            if (rest.Divide(irreducible) is not { } quotient)
            {
                break;
            }

            rest = quotient;
        }

        if (exponent > 0)
        {
            factors.Add(new Factor(irreducible, exponent));
        }
    }

    /// <summary>One or more irreducible factors of a primitive polynomial that no variable divides.</summary>
    private static List<Polynomial> SomeIrreducibles(Polynomial f)
    {
        if (f.Ring.IsKnownFactor(f))
        {
            return [f];
        }

        var main = f.Variables[0];
        foreach (var variable in f.Variables)
        {
            main = f.Degree(variable) < f.Degree(main) ? variable : main;
        }

        if (SplitOffContent(f, main) is { } split)
        {
            return split;
        }

        if (f.Degree(main) == 1)
        {
            return [f];
        }

        var image = f.Images.In(main);
        if (
            (image.Length <= f.Degree(main) || !f.Images.Ring.IsSquareFree(image))
            && Polynomial.Gcd(f, f.Derivative(main)) is { IsConstant: false } repeated
        )
        {
            return SomeIrreducibles(f.DivideExactly(repeated)!);
        }

        return f.Variables.Length == 1 ? Zassenhaus.Factor(f, main) : FromImages(f, main);
    }

    private static List<Polynomial>? SplitOffContent(Polynomial f, int variable) =>
        MultivariateGcd.Content(f, variable) is { IsConstant: false } content
            ? [.. SomeIrreducibles(content), .. SomeIrreducibles(f.DivideExactly(content)!)]
            : null;

    /// <summary>
    /// For a square-free polynomial that is primitive in the main variable, so that a factor with an irreducible image
    /// is irreducible.
    /// </summary>
    private static List<Polynomial> FromImages(Polynomial f, int main)
    {
        var (random, modulus, contentsTried) = (new SplitMix(5), Modulus.First, false);
        for (var bits = FirstPointBits; ; bits = Math.Min(bits + 5, 60), modulus = modulus.NextPrime())
        {
            var point = f.Variables.ToDictionary(variable => variable, _ => random.Next(bits));
            var (field, residues) = (
                new UnivariateRing(modulus, f.Ring.Budget),
                Residues.Image(f, main, modulus, variable => point[variable])
            );
            if (residues.Length <= f.Degree(main) || residues[0] == 0 || !field.IsSquareFree(residues))
            {
                continue;
            }

            var images = Zassenhaus.Factor(AtPoint(f, main, point).PrimitivePart, main);
            if (images.Count == 1)
            {
                return [f];
            }

            // A factor that lacks some variable is a content, which is far cheaper to find than to lift.
            if (
                !contentsTried
                && f
                    .Variables.Select(variable => SplitOffContent(f, variable))
                    .FirstOrDefault(split => split is not null)
                    is { } split
            )
            {
                return split;
            }

            contentsTried = true;
            var smallest = images.MinBy(image => image.Degree(main))!;
            var factor = new SparseLifting(f, main, f.Leading(main), variable => point[variable]).Lift(
                modulus,
                ring => Residues.Image(smallest, main, ring.Modulus),
                g =>
                    g.Degree(main) == smallest.Degree(main)
                    && f.DivideExactly(g) is not null
                    && AtPoint(g, main, point).PrimitivePart.Equals(smallest)
            );
            if (factor is not null)
            {
                return images.Count == 2 ? [factor, f.DivideExactly(factor)!] : [factor];
            }
        }
    }

    private static Polynomial AtPoint(Polynomial f, int main, Dictionary<int, ulong> point)
    {
        var limbs = Limbs.For(f.Bits + (long)f.TotalDegree * Limbs.BitLength(point.Values.Max()));
        Coefficients.CheckLength(64L * limbs);
        f.Ring.Budget.Spend(Coefficients.Weigh(10L * f.TermCount * f.Variables.Length, 1, limbs));
        var sums = new BigInteger[f.Degree(main) + 1];
        foreach (var term in f.Terms)
        {
            var (value, power) = (term.Coefficient, 0);
            foreach (var (variable, exponent) in term.Powers)
            {
                (value, power) =
                    variable == main ? (value, exponent) : (value * BigInteger.Pow(point[variable], exponent), power);
            }

            sums[power] += value;
        }

        return Polynomial.FromTerms(f.Ring, sums.Select((sum, power) => new Term(sum, [(main, power)])));
    }
}
