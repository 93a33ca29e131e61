using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Verification;

/// <summary>Evaluates results, and their derivatives by the coordinates, term by term at one point.</summary>
internal sealed class Probe<T>(Printer printer, Space space, Func<int, T> valueOf)
    where T : struct, IScalar<T>
{
    private readonly Dictionary<int, List<T>> powers = [];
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
        result = [.. Of(f.Numerator).Select(part => scale * part)];
        foreach (var (basis, exponent) in f.DenominatorFactors)
        {
            var (below, above) = (Of(basis), result);
            var inverse = T.From(1) / below[0];
            var power = Enumerable.Repeat(inverse, exponent).Aggregate((a, b) => a * b);
            result = [.. above.Select((part, i) => power * (i == 0 ? part : part - T.From(exponent) * above[0] * below[i] * inverse))];
        }

        return result;
    }

    private T[] Of(Polynomial polynomial)
    {
        var moving = polynomial.Variables.Where(v => !space.Alphabet.IsConstant(v)).ToDictionary(v => v, v => new T[polynomial.Degree(v) + 1]);
        var result = new T[1 + space.Coordinates.Length];
        foreach (var term in polynomial.Terms)
        {
            var value = T.From(term.Coefficient);
            foreach (var (variable, exponent) in term.Powers)
            {
                value *= Power(variable, exponent);
            }

            result[0] += value;
            foreach (var (variable, exponent) in term.Powers)
            {
                if (moving.TryGetValue(variable, out var byExponent))
                {
                    byExponent[exponent] += value;
                }
            }
        }

        foreach (var (variable, byExponent) in moving)
        {
            var weighted = byExponent.Select((sum, exponent) => T.From(exponent) * sum).Aggregate((a, b) => a + b);
            var slopes = LogarithmicSlopes(variable);
            result = [.. result.Select((part, i) => i == 0 ? part : part + weighted * slopes[i - 1])];
        }

        return result;
    }

    private T Power(int variable, int exponent)
    {
        if (!powers.TryGetValue(variable, out var known))
        {
            powers[variable] = known = [T.From(1), valueOf(variable)];
        }

        while (known.Count <= exponent)
        {
            known.Add(known[^1] * known[1]);
        }

        return known[exponent];
    }

    private T[] LogarithmicSlopes(int variable)
    {
        T Slope(int coordinate) => space.Alphabet[variable].Atom is null ? T.From(variable == coordinate ? 1 : 0) : Jet<T>.Evaluate([printer.Symbol(variable)], 2, name =>
        {
            var other = space.Alphabet.Find(name)!.Value;
            return new Jet<T>(0, [valueOf(other), T.From(other == coordinate ? 1 : 0)]);
        })[0][1];
        return logarithmicSlopes.TryGetValue(variable, out var known) ? known : logarithmicSlopes[variable] = [.. space.Coordinates.Select(c => Slope(c) / valueOf(variable))];
    }
}
