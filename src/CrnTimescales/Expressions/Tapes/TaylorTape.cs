using System.Runtime.CompilerServices;

namespace CrnTimescales.Expressions.Tapes;

/// <summary>
/// A tape run on power series in two variables, one total degree at a time. The part of degree d of any result needs
/// only the parts up to d of the inputs, so a caller may solve for each part before going on.
/// </summary>
internal sealed class TaylorTape
{
    private readonly Tape tape;
    private readonly int outputCount;

    // For w = f(a, b), the partial derivatives as series of their own. Only their lower degrees are read, so they may
    // come later on the tape.
    private readonly (TapeValue ByA, TapeValue ByB)[] slopes;
    private readonly double[] values;
    private readonly double[] discarded;

    // The terms of the Taylor rule for each total degree, by their places in the series.
    private readonly List<(int Target, int Operand, int Slope, double Weight)[]> chainRules = [];
    private double[] series = [];
    private int width;

    public TaylorTape(TapeBuilder builder, IReadOnlyList<TapeValue> outputs)
    {
        var all = outputs.ToList();
        var slopesAt = new SortedDictionary<int, int>();
        for (var count = -1; count < all.Count;)
        {
            count = all.Count;
            var needed = builder.Needed(all);
            for (var register = builder.FirstResult; register < needed.Length; register++)
            {
                if (
                    needed[register]
                    && builder[register].Operation is Operation.Power or Operation.Smooth
                    && slopesAt.TryAdd(register, all.Count)
                )
                {
                    all.AddRange(SlopesOf(builder, register));
                }
            }
        }

        (tape, outputCount) = (builder.Build(all), outputs.Count);
        slopes = [.. slopesAt.Values.Select(at => (tape.Outputs[at], tape.Outputs[at + 1]))];
        (values, discarded) = (tape.NewRegisters(), new double[all.Count]);
    }

    /// <summary>Where the coefficient of the first variable to the i and the second to the j is kept.</summary>
    public static int Place(int i, int j) => ((i + j) * (i + j + 1) / 2) + i;

    /// <summary>Starts series through the given degree, with these constant terms and nothing else.</summary>
    public void Start(int degree, double time, ReadOnlySpan<double> inputs, double[]? held)
    {
        width = Place(0, degree + 1);
        if (series.Length < width * values.Length)
        {
            series = new double[width * values.Length];
        }

        for (var d = chainRules.Count; d <= degree && slopes.Length > 0; d++)
        {
            chainRules.Add([.. ChainRule(d)]);
        }

        Array.Clear(series, 0, width * tape.FirstResult);
        tape.Evaluate(time, inputs, discarded, values, held);
        for (var register = 0; register < values.Length; register++)
        {
            series[register * width] = values[register];
        }
    }

    public ref double Time(int place) => ref series[(Tape.TimeRegister * width) + place];

    public ref double Input(int index, int place) => ref series[((Tape.FirstInput + index) * width) + place];

    public void WriteInputs(int place, ReadOnlySpan<double> parts)
    {
        for (var i = 0; i < parts.Length; i++)
        {
            Input(i, place) = parts[i];
        }
    }

    public void ReadOutputs(int place, Span<double> results)
    {
        var outputs = tape.Outputs[..outputCount];
        for (var i = 0; i < outputs.Length; i++)
        {
            results[i] = outputs[i].Coefficient * series[(outputs[i].Register * width) + place];
        }
    }

    /// <summary>
    /// Computes every result's part of this degree. It may be called again after the inputs' parts of that degree have
    /// changed.
    /// </summary>
    public void Advance(int degree)
    {
        var (first, w, nextSlope, s) = (Place(0, degree), tape.FirstResult * width, 0, series);
        var terms = tape.Terms;
        foreach (ref readonly var step in tape.Instructions)
        {
            var (a, b, part) = (step.A * width, step.B * width, w + first);
            for (var i = 0; i <= degree; i++)
            {
                s[part + i] = 0;
            }

            switch (step.Operation)
            {
                case Operation.Linear:
                    foreach (var term in terms[step.A..step.B])
                    {
                        var from = (term.Register * width) + first;
                        for (var i = 0; i <= degree; i++)
                        {
                            s[part + i] += term.Coefficient * s[from + i];
                        }
                    }

                    break;
                case Operation.Multiply:
                    // w_d = sum of a_k b_(d-k)
                    for (var k = 0; k <= degree; k++)
                    {
                        AddProduct(s, part, 1, a, k, b, degree - k);
                    }

                    break;
                case Operation.Divide when double.IsInfinity(s[b]) && s[w] == 0:
                    // The tail of a sigmoid is flat.
                    break;
                case Operation.Divide:
                    // b_0 w_d = a_d - sum over k > 0 of b_k w_(d-k)
                    for (var k = 1; k <= degree; k++)
                    {
                        AddProduct(s, part, -1, b, k, w, degree - k);
                    }

                    for (var i = 0; i <= degree; i++)
                    {
                        s[part + i] = (s[part + i] + s[a + first + i]) / s[b];
                    }

                    break;
                case Operation.Power when s[a] == 0:
                    nextSlope++;
                    s.AsSpan(part, degree + 1).Fill(LowestDegree(a, degree) * s[b] > degree ? 0 : double.NaN);
                    break;
                case Operation.Power or Operation.Smooth:
                    var (byA, byB) = slopes[nextSlope++];
                    AddChainRule(w, degree, a, byA);
                    AddChainRule(w, degree, b, byB);
                    break;
                case Operation.ToWhole:
                    s.AsSpan(a + first, degree + 1).CopyTo(s.AsSpan(part));
                    break;
                case Operation.Select:
                    s.AsSpan((s[step.C * width] == 0 ? b : a) + first, degree + 1).CopyTo(s.AsSpan(part));
                    break;
            }

            w += width;
        }
    }

    private static IEnumerable<(int, int, int, double)> ChainRule(int degree) =>
        from i in Enumerable.Range(0, degree + 1)
        from term in TaylorRule.Terms(i, degree - i)
        select (
            Place(i, degree - i),
            Place(term.P, term.Q),
            Place(i - term.P, degree - i - term.Q),
            (double)term.Share / term.Whole
        );

    private static TapeValue[] SlopesOf(TapeBuilder builder, int register)
    {
        var step = builder[register];
        var (a, b, result) = (builder.Operand(step.A), builder.Operand(step.B), new TapeValue(1, register));
        return step.Operation == Operation.Smooth
            ? [builder.Slope(step), TapeValue.Zero]
            :
            [
                builder.Multiply(b, builder.Divide(result, a)),
                b.IsConstant ? TapeValue.Zero : builder.Multiply(result, builder.Smooth(Function.Log, a)),
            ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProduct(double[] s, int target, double factor, int a, int degreeOfA, int b, int degreeOfB)
    {
        a += degreeOfA * (degreeOfA + 1) >> 1;
        b += degreeOfB * (degreeOfB + 1) >> 1;
        for (var i = 0; i <= degreeOfA; i++)
        {
            var left = factor * s[a + i];
            for (var k = 0; left != 0 && k <= degreeOfB; k++)
            {
                s[target + i + k] += left * s[b + k];
            }
        }
    }

    private void AddChainRule(int result, int degree, int operand, TapeValue slope)
    {
        foreach (var (target, own, rest, weight) in slope.IsZero ? [] : chainRules[degree])
        {
            if (series[operand + own] != 0)
            {
                series[result + target] +=
                    weight * slope.Coefficient * series[operand + own] * series[(slope.Register * width) + rest];
            }
        }
    }

    /// <summary>The lowest degree in a series, or infinity if it is zero so far.</summary>
    private double LowestDegree(int start, int through)
    {
        for (var degree = 1; degree <= through; degree++)
        {
            if (series.AsSpan(start + Place(0, degree), degree + 1).ContainsAnyExcept(0.0))
            {
                return degree;
            }
        }

        return double.PositiveInfinity;
    }
}
