using System.Numerics;
using BenchmarkDotNet.Attributes;
using CrnTimescales.Algebra;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Benchmarks;

/// <summary>
/// The operations that an expansion spends its time in, on the three shapes of polynomial that it meets.
/// </summary>
[MemoryDiagnoser]
public class Kernels
{
    private Polynomial a = null!;
    private Polynomial b = null!;
    private Polynomial factor = null!;
    private Polynomial multiple = null!;

    /// <summary>One variable with long coefficients, three with middling ones, or twelve with short ones.</summary>
    [Params(1, 3, 12)]
    public int Variables { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var ring = new Ring(new Budget());
        var x = Enumerable.Range(0, Variables).Select(i => ring.Variable(ring.Add($"x{i}")).Numerator).ToList();
        Polynomial Linear(int slope) =>
            x.Select((variable, i) => variable * (1 + slope * (i + 1)))
                .Aggregate(ring.OnePolynomial, (sum, term) => sum + term);
        var degree = Variables switch
        {
            1 => 150,
            3 => 16,
            _ => 3,
        };
        (a, b, factor) = (Linear(2).Pow(degree), Linear(3).Pow(degree), x[0] + x[^1] * x[^1] + ring.OnePolynomial);
        multiple = a * b * factor;
    }

    [Benchmark]
    public object Multiply() => a * b;

    [Benchmark]
    public object MultiplyInOneTableOfLimbs() =>
        new ProductSum(a.Ring, [new Product(BigInteger.One, a, b)]).ByHashing(null, 1);

    [Benchmark]
    public object MultiplyInOneTableOfResidues()
    {
        var sum = new ProductSum(a.Ring, [new Product(BigInteger.One, a, b)]);
        return sum.ByHashing(ResidueBasis.For(sum.Bits), 1);
    }

    [Benchmark]
    public object MultiplyByFactor() => multiple * factor;

    [Benchmark]
    public object DivideByFactor() => multiple.Divide(factor)!;

    [Benchmark]
    public object EvaluateModulo() => UnivariateImages.AtFixedPoint(multiple);

    [Benchmark]
    public object Differentiate() => multiple.Derivative(0);

    [Benchmark]
    public object Gcd() => Polynomial.Gcd(a * factor, b * factor);

    [Benchmark]
    public void Print() => new InfixWriter(TextWriter.Null.Write, a.Ring.Name).Write(multiple);
}
