using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra;

/// <summary>
/// Evaluates rational functions on series, one coefficient at a time, with repeated subexpressions merged.
/// </summary>
/// <param name="ring">The ring of the functions and of the coefficients.</param>
/// <param name="input">
/// The series that replaces a variable, or null to leave it alone. It is asked once for each variable,
/// and may call <see cref="Compose(RationalFunction)"/>.
/// </param>
internal sealed class SeriesTape(Ring ring, Func<int, Series?> input)
{
    private readonly Dictionary<int, Series?> inputs = [];
    private readonly Dictionary<RationalFunction, Series> composed = [];
    private readonly List<Series> recorded = [];

    // Coefficient i of these reads only orders below i, so it outlives a revision of order i.
    private readonly List<Series> histories = [];

    /// <summary>
    /// The series of f. Coefficient i reads the inputs through order i only, and throws
    /// <see cref="DivideByZeroException"/>
    /// if a denominator vanishes at order 0.
    /// </summary>
    public Series Compose(RationalFunction f) =>
        composed.TryGetValue(f, out var series) ? series : composed[f] = Build(f);

    /// <summary>A series that <see cref="Forget"/> resets too.</summary>
    public Series Record(Func<int, RationalFunction> rule)
    {
        recorded.Add(new Series(rule));
        return recorded[^1];
    }

    /// <summary>
    /// Drops the coefficients from this order on, since the inputs' coefficient of this order has been revised.
    /// </summary>
    public void Forget(int order)
    {
        recorded.ForEach(series => series.Forget(order));
        histories.ForEach(series => series.Forget(order + 1));
    }

    private Series Build(RationalFunction f)
    {
        var moving = Moving(f.Variables);
        if (moving.Length == 0)
        {
            return new Series(order => order == 0 ? f : ring.Zero);
        }

        for (var i = f.DenominatorFactors.Length - 1; i >= 0; i--)
        {
            var (factor, exponent) = f.DenominatorFactors[i];
            if (Moving(factor.Variables).Length > 0)
            {
                var rest = new RationalFunction(f.Coefficient, f.Numerator, f.DenominatorFactors.RemoveAt(i));
                return exponent == 1 ? Quotient(Compose(rest), Compose(factor))
                    : rest.IsOne ? Power(Compose(factor), -exponent)
                    : Product(
                        Compose(rest),
                        Compose(new RationalFunction(1, ring.OnePolynomial, [f.DenominatorFactors[i]]))
                    );
            }
        }

        return
            f.Numerator.TermCount == 1
            && f.Coefficient.IsOne
            && f.DenominatorFactors.IsEmpty
            && moving.Length == f.Variables.Length
            ? Monomial(f.Numerator)
            : Combination(f, moving);
    }

    /// <summary>
    /// For a denominator that stays fixed: a sum of monomials in the inputs, with fixed coefficients.
    /// </summary>
    private Series Combination(RationalFunction f, int[] moving)
    {
        var scale = new RationalFunction(f.Coefficient, ring.OnePolynomial, f.DenominatorFactors);
        var parts = f.Numerator.Collect(moving);
        var (monomials, weights) = (
            parts.ConvertAll(part => Compose(part.Monomial)),
            parts.ConvertAll(part => scale * part.Coefficient)
        );
        return Record(order =>
        {
            var sum = new FractionSum(ring);
            for (var i = 0; i < weights.Count; i++)
            {
                sum.Add(monomials[i][order], weights[i]);
            }

            return sum.Total();
        });
    }

    private Series Monomial(Polynomial monomial)
    {
        var (last, degree) = (monomial.Variables[^1], monomial.Degree(monomial.Variables[^1]));
        if (monomial.Variables.Length == 1 && degree == 1)
        {
            var source = inputs[last]!;
            return Record(order => source[order]);
        }

        var split = ring.Variable(last)
            .Numerator.Pow(
                monomial.Variables.Length > 1 ? degree
                : degree % 2 == 0 ? degree / 2
                : 1
            );
        return Product(Compose(monomial.DivideByMonomial(split)), Compose(split));
    }

    /// <summary>c[i] = Σ a[j]·b[i-j].</summary>
    private Series Product(Series a, Series b)
    {
        var square = ReferenceEquals(a, b);
        var history = History(
            (sum, order) =>
            {
                for (var j = 1; square ? 2 * j <= order : j < order; j++)
                {
                    sum.Add(square && 2 * j < order ? a[j] * 2 : a[j], b[order - j]);
                }
            }
        );
        return Record(order =>
        {
            var sum = new FractionSum(ring);
            sum.Add(history[order]);
            sum.Add(square && order > 0 ? a[0] * 2 : a[0], b[order]);
            sum.Add(square || order == 0 ? ring.Zero : b[0], a[order]);
            return sum.Total();
        });
    }

    /// <summary>q[i] = (a[i] - Σ b[j]·q[i-j]) / b[0], with j from 1.</summary>
    private Series Quotient(Series a, Series b)
    {
        Series quotient = null!;
        var history = History(
            (sum, order) =>
            {
                for (var j = 1; j < order; j++)
                {
                    sum.Add(b[j], quotient[order - j]);
                }
            }
        );
        return quotient = Record(order =>
        {
            var sum = new FractionSum(ring);
            sum.Add(a[order]);
            sum.Add(-history[order]);
            sum.Add(b[order], order == 0 ? ring.Zero : -quotient[0]);
            return sum.Total() / b[0];
        });
    }

    /// <summary>Miller's recurrence for w = b^n: w[i] = Σ ((n+1)·j/i - 1)·b[j]·w[i-j] / b[0], with j from 1.</summary>
    private Series Power(Series b, int exponent)
    {
        Series power = null!;
        var history = History(
            (sum, order) =>
            {
                for (var j = 1; j < order; j++)
                {
                    sum.Add(b[j] * new Rational((exponent + 1L) * j - order, order), power[order - j]);
                }
            }
        );
        return power = Record(order =>
        {
            if (order == 0)
            {
                return b[0].Pow(exponent);
            }

            var sum = new FractionSum(ring);
            sum.Add(history[order]);
            sum.Add(b[order], power[0] * exponent);
            return sum.Total() / b[0];
        });
    }

    private Series History(Action<FractionSum, int> gather)
    {
        histories.Add(
            new Series(order =>
            {
                var sum = new FractionSum(ring);
                gather(sum, order);
                return sum.Total();
            })
        );
        return histories[^1];
    }

    private int[] Moving(ImmutableArray<int> variables)
    {
        var moving = new List<int>();
        foreach (var variable in variables)
        {
            if (
                (inputs.TryGetValue(variable, out var series) ? series : inputs[variable] = input(variable)) is not null
            )
            {
                moving.Add(variable);
            }
        }

        return [.. moving];
    }
}
