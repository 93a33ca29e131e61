using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Verification;

/// <summary>Evaluates results, and their derivatives by the coordinates, term by term at one point.</summary>
internal sealed class PointEvaluator<T>(Printer printer, Space space, Func<int, T> valueOf)
    where T : struct, IScalar<T>
{
    private const int Time = -2;

    private readonly Dictionary<Polynomial, T[]> known = [];
    private readonly Dictionary<int, T[]> jets = [];

    /// <summary>Each plain variable's derivative by the inputs' time, if any input drifts.</summary>
    public Func<int, T>? Drift { get; init; }

    private IEnumerable<int> Directions => Drift is null ? space.Coordinates : space.Coordinates.Append(Time);

    private int Length => 1 + space.Coordinates.Length + (Drift is null ? 0 : 1);

    /// <summary>The value, then the derivative by each coordinate, and last by the inputs' time.</summary>
    public T[] Of(RationalFunction f)
    {
        var result = new T[Length];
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

        space.Variables.Budget.Check();
        var terms = T.Terms(polynomial, ValueOf);
        result = new T[Length];
        foreach (var term in terms)
        {
            result[0] += term;
        }

        foreach (var variable in polynomial.Variables.Where(v => Drift is not null || !space.Variables.IsConstant(v)))
        {
            var (partial, jet) = (Partial(polynomial, terms, variable), JetOf(variable));
            for (var i = 1; i < result.Length; i++)
            {
                result[i] += partial * jet[i];
            }
        }

        return known[polynomial] = result;
    }

    /// <summary>
    /// By Euler, x·df/dx is the sum of the terms, each times its exponent of x. That needs an x which is not 0.
    /// </summary>
    private T Partial(Polynomial polynomial, T[] terms, int variable)
    {
        if (ValueOf(variable).IsNegligible)
        {
            return T.Terms(polynomial.Derivative(variable), ValueOf).Aggregate((a, b) => a + b);
        }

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

        return weighted / ValueOf(variable);
    }

    private T ValueOf(int variable) => space.Variables[variable].Atom is null ? valueOf(variable) : JetOf(variable)[0];

    /// <summary>
    /// A variable's value and derivatives. An atom's come from its argument, and so carry that one's rounding.
    /// </summary>
    private T[] JetOf(int variable)
    {
        Jet<T> ByCoordinate(int coordinate)
        {
            Jet<T> Plain(int other) =>
                new(0, [valueOf(other), coordinate == Time ? Drift!(other) : T.From(other == coordinate ? 1 : 0)]);
            return space.Variables[variable].Atom is null
                ? Plain(variable)
                : Jet<T>.Evaluate([printer.Symbol(variable)], 2, name => Plain(space.Variables.Find(name)!.Value))[0];
        }

        return jets.TryGetValue(variable, out var jet)
            ? jet
            : jets[variable] = [ByCoordinate(-1)[0], .. Directions.Select(coordinate => ByCoordinate(coordinate)[1])];
    }
}
