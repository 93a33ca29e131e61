using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;
using CrnTimescales.Tests.Numerics;
using CrnTimescales.Tests.Solvers.Integration;

namespace CrnTimescales.Tests.Solvers.Linear;

public class LinkedMatrixTests
{
    private const int Size = 40;

    // The second sum holds the first, and is as wide without it.
    private static readonly NumericModel Nested = Models.Of(
        $"let M = {Sum(Size)}\nlet W = M^2 + {string.Join(" + ", Enumerable.Range(0, 20).Select(i => $"{i}*X{i}^2"))}\n"
            + Lines(
                Size - 1,
                i =>
                    $"X{i} -> X{i + 1} @ rate {i + 1}*X{i}*{(i % 3 == 0 ? "M" : i % 3 == 1 ? "sqrt(W)" : "2")}\ninit X{i} = {1 + (i % 7)}"
            )
    );

    [Fact]
    public void WithoutItsLinksAJacobianIsThePlainOne()
    {
        var (system, plain) = (Nested.NewSystem(), Plain(Nested));
        var linked = system.LinkedJacobian(0, Nested.Initial.AsSpan());
        Assert.Equal(2, linked.Links);
        Assert.InRange(linked.Bordered.Columns.Length, 1, 6 * Size);
        Assert.InRange(linked.MostEntries(), plain.Columns.Length, Size * Size);
        AssertSame(plain, linked.Eliminated());
        AssertSame(plain, system.Jacobian(0, Nested.Initial.AsSpan()));
    }

    [Fact]
    public void PartsAndBlocksAreThoseOfThePlainJacobian()
    {
        var (linked, plain) = (Nested.NewSystem().LinkedJacobian(0, Nested.Initial.AsSpan()), Plain(Nested));
        static IEnumerable<string> Sorted(IEnumerable<IEnumerable<int>> blocks) =>
            blocks.Select(block => string.Join(' ', block.Order())).Order(StringComparer.Ordinal);
        var random = new Random(1);
        for (var trial = 0; trial < 30; trial++)
        {
            int[] some = [.. Enumerable.Range(0, Size).Where(_ => random.Next(4) == 0)];
            AssertSame(plain.Among(some), linked.Among(some));
            Assert.Equal(
                Sorted(Spectrum.Blocks(plain.Among(some)).Select(block => block.Select(k => some[k]))),
                Sorted(linked.Blocks(some))
            );
        }
    }

    [Fact]
    public void AJacobianIsKeptOnlyForItsOwnPoint()
    {
        var (system, state) = (Nested.NewSystem(), Nested.Initial.ToArray());
        var first = system.LinkedJacobian(0, state).Bordered.Values.ToArray();
        system.Jacobian(0, [.. state.Select(value => 2 * value)]);
        Assert.Equal(first, system.LinkedJacobian(0, state).Bordered.Values);
        state[3]++;
        Assert.NotEqual(first, system.LinkedJacobian(0, state).Bordered.Values);
    }

    [Fact]
    public void AStiffSumIsFollowedInFewSteps()
    {
        // The sum obeys M' = 1e9·(1 - M) and is at rest at once, which only the link tells Newton's method.
        var model = Models.Of(
            $"let M = {Sum(20)}\n" + Lines(20, i => $"X{i}' = 5e7*(1 - M) + M/20 - X{i}\ninit X{i} = {i}")
        );
        var run = new Trajectory(model, 2, new(1e-8));
        Assert.Equal(0.05 + (9.5 * Math.Exp(-2)), run.At(2)[19], 1e-6);
        Assert.InRange(run.Attempts, 1, 100);
    }

    [Fact]
    public void SeedsThatGrowOnlyThroughALinkAreFollowed()
    {
        // While it is small the sum grows at the rate 19, and it comes to rest at 0.95.
        var model = Models.Of(
            $"let M = {Sum(20)}\nY' = 0\ninit Y = 1\n" + Lines(20, i => $"X{i}' = M*(1 - M) - X{i}\ninit X{i} = 1e-60")
        );
        var end = new Trajectory(model, 5, new(1e-7)).At(5);
        Models.Near(1e-60 * Math.Exp(95), end[model.IndexOf("X0")], 1e-4);
    }

    [Fact]
    public void ATangleWithALinkStillIterates()
    {
        var model = Models.Of(
            Tangles.Of("plain", 240, seed: 1)
                + $"let M = {Sum(20)}\n"
                + Lines(6, i => $"X{i} -> X{i + 50} @ rate M*X{i}")
        );
        Integrator Start(bool mayIterate) =>
            new(model.NewSystem(), 0, [.. model.Initial], 0.05, new(1e-6) { MayIterate = mayIterate }, model.Budget);
        var (iterated, direct) = (Start(true), Start(false));
        Assert.Equal(1, model.NewSystem().LinkedJacobian(0, model.Initial.AsSpan()).Links);
        Assert.Equal(direct.At(0.05), iterated.At(0.05), (a, b) => Math.Abs(a - b) <= 1e-5 * a);
        Assert.Equal((true, false), (iterated.Iterates, direct.Iterates));
    }

    private static string Sum(int count) => string.Join(" + ", Enumerable.Range(0, count).Select(i => $"X{i}"));

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));

    private static SparseMatrix Plain(NumericModel model)
    {
        var builder = new TapeBuilder(model.Names.Length);
        var outputs = model.WriteEquations(builder, TapeValue.One);
        return new TapeField(builder, outputs, outputs.Length).Jacobian(0, model.Initial.AsSpan(), null);
    }

    private static void AssertSame(SparseMatrix expected, SparseMatrix actual)
    {
        Assert.Equal(expected.Starts, actual.Starts);
        Assert.Equal(expected.Columns, actual.Columns);
        Assert.Equal(expected.Values, actual.Values, (a, b) => Math.Abs(a - b) <= 1e-11 * (1 + Math.Abs(a)));
    }
}
