using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Verification;

/// <summary>Evaluates results, and their derivatives by the coordinates, term by term at one point.</summary>
internal sealed class Probe<T>(Printer printer, Space space, Func<int, T> valueOf)
    where T : struct, IScalar<T>
{
    private readonly Dictionary<Polynomial, T[]> known = [];
    private readonly Dictionary<int, T[]> logarithmicSlopes = [];

    /// <summary>The value, and then the derivative by each coordinate.</summary>
    public T[] Of(RationalFunction f)
    {
        var result = new T[1 + space.Coordinates.Length];
        if (f.IsZero)
        {
            return result;
        }

        var scale = T.From(f.Coefficient);
        Of(f.Numerator).CopyTo(result, 0);
        foreach (var (basis, exponent) in f.DenominatorFactors)
        {
            var below = Of(basis);
            var inverse = T.From(1) / below[0];
            var weight = T.From(exponent) * result[0] * inverse;
            for (var i = 1; i < result.Length; i++)
            {
                result[i] -= weight * below[i];
            }

            for (var i = 0; i < exponent; i++)
            {
                scale *= inverse;
            }
        }

        for (var i = 0; i < result.Length; i++)
        {
            result[i] *= scale;
        }

        return result;
    }

    private T[] Of(Polynomial polynomial)
    {
        if (known.TryGetValue(polynomial, out var result))
        {
            return result;
        }

        var terms = T.Terms(polynomial, valueOf);
        result = new T[1 + space.Coordinates.Length];
        foreach (var term in terms)
        {
            result[0] += term;
        }

        // By Euler, x·df/dx is the sum of the terms, each times its exponent of x.
        foreach (var variable in polynomial.Variables.Where(v => !space.Alphabet.IsConstant(v)))
        {
            var (exponents, byExponent) = (polynomial.Exponents(variable), new T[polynomial.Degree(variable) + 1]);
            for (var term = 0; term < terms.Length; term++)
            {
                byExponent[exponents[term]] += terms[term];
            }

            T weighted = default,
                tail = default;
            for (var exponent = byExponent.Length - 1; exponent > 0; exponent--)
            {
                weighted += tail += byExponent[exponent];
            }

            var slopes = LogarithmicSlopes(variable);
            for (var i = 0; i < slopes.Length; i++)
            {
                result[i + 1] += weighted * slopes[i];
            }
        }

        return known[polynomial] = result;
    }

    private T[] LogarithmicSlopes(int variable)
    {
        T Slope(int coordinate) =>
            space.Alphabet[variable].Atom is null ? T.From(variable == coordinate ? 1 : 0) : Jet<T>.Evaluate([printer.Symbol(variable)], 2, name =>
                {
                    var other = space.Alphabet.Find(name)!.Value;
                    return new Jet<T>(0, [valueOf(other), T.From(other == coordinate ? 1 : 0)]);
                })[0][1];
        return logarithmicSlopes.TryGetValue(variable, out var slopes)
            ? slopes
            : logarithmicSlopes[variable] = [.. space.Coordinates.Select(c => Slope(c) / valueOf(variable))];
    }
}
