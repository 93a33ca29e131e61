using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Algebra;

public class SeriesTapeTests
{
    [Fact]
    public void CompositionGivesTaylorsCoefficientsThroughRevisions() =>
        Samples.ForSeeds(
            20,
            seed =>
            {
                var s = new Samples(seed, 3);
                var f = s.Fractions(1)[0];
                var t = s.Ring.Add("t");
                RationalFunction[][] inputs =
                [
                    [s.X(0), s.X(2), s.One, s.X(1)],
                    [s.X(1), s.One, s.Ring.Zero, s.X(0)],
                ];
                var taylor = f.TrySubstitute(
                    inputs
                        .Index()
                        .ToDictionary(
                            x => x.Index,
                            x => x.Item.AsEnumerable().Reverse().Aggregate((sum, c) => sum * s.X(t) + c)
                        )
                )!;
                var settled = 0;
                SeriesTape tape = null!;
                tape = new SeriesTape(
                    s.Ring,
                    x => x < 2 ? tape.Record(i => i <= settled ? inputs[x][i] : s.Ring.Zero) : null
                );
                var series = tape.Compose(f);
                for (var order = 0; order < 4; order++)
                {
                    _ = series[order];
                    tape.Forget(settled = order);
                    Assert.Equal(
                        taylor.TrySubstitute(new Dictionary<int, RationalFunction> { [t] = s.Ring.Zero })!,
                        series[order]
                    );
                    taylor = order < 3 ? taylor.Derivative(t) * new Rational(1, order + 1) : taylor;
                }
            }
        );

    [Fact]
    public void ARuleMayReadItsOwnEarlierCoefficients()
    {
        // Catalan's numbers solve c = 1 + eps·c².
        var s = new Samples(0, 1);
        SeriesTape tape = null!;
        var catalan = new Series(i => i == 0 ? s.Ring.One : tape.Compose(s.X(0).Pow(2))[i - 1]);
        tape = new SeriesTape(s.Ring, _ => catalan);
        Assert.Equal(s.Ring.Constant(16796), catalan[10]);
    }

    [Fact]
    public void APoleIsReported()
    {
        var s = new Samples(0, 1);
        var tape = new SeriesTape(s.Ring, _ => new Series(i => s.Ring.Constant(i)));
        Assert.Throws<DivideByZeroException>(() => tape.Compose(s.Ring.Variable(0).Pow(-1))[0]);
        Assert.Throws<DivideByZeroException>(() => tape.Compose(s.Ring.Variable(0).Pow(-2))[1]);
    }
}
