using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Foundation;

public class QuartersTests
{
    [Fact]
    public void NarrowVectorsGiveTheBitsOfPlainArithmetic()
    {
        var random = new Random(1);
        double[] Some() => [.. Enumerable.Range(0, Lanes.Count).Select(_ => random.NextDouble() - 0.5)];
        var (x, y) = (Some(), Some());
        var (a, b) = (Lanes.Of(x), Lanes.Of(y));
        Lanes Each(Func<double, double, double> operation) => Lanes.Of([.. x.Zip(y, operation)]);
        Assert.Equal(Each((u, v) => u + v), Quarters.Sum(a, b));
        Assert.Equal(Each((u, v) => u - v), Quarters.Difference(a, b));
        Assert.Equal(Each((u, v) => u * v), Quarters.Product(a, b));
        Assert.Equal(Each((u, _) => u * 0.3), Quarters.Multiple(a, 0.3));
        Assert.Equal(Each((u, v) => u + (v * 0.3)), Quarters.AddMultiple(a, b, 0.3));
        Complex[] products =
        [
            .. Enumerable.Range(0, 4).Select(k => new Complex(x[k], x[k + 4]) * new Complex(y[k], y[k + 4])),
        ];
        Assert.Equal(
            Lanes.Of([.. products.Select(one => one.Real), .. products.Select(one => one.Imaginary)]),
            Quarters.ComplexProduct(a, b)
        );
    }
}
