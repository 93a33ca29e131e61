using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Language;

namespace CrnTimescales.Tests.Expressions;

public class ExprGraphTests
{
    private static readonly Expr X = Expr.Symbol("x");
    private static readonly Expr Y = Expr.Symbol("y");

    private readonly ExprGraph graph = new(new());

    [Theory]
    [InlineData("(x + y)^2 - x^2 - 2*x*y - y^2", true)]
    [InlineData("x/(x + y) + y/(y + x) - 1", true)]
    [InlineData("exp(x*(1 + y)) - exp(x + y*x)", true)]
    [InlineData("(x + y)^2 - x^2 - y^2", false)]
    [InlineData("sin(x) - cos(x)", false)]
    [InlineData("x^y - y^x", false)]
    public void WhatVanishesIdenticallyIsZero(string text, bool isZero) =>
        Assert.Equal(isZero, Import(Parse(text)).IsZero);

    [Theory]
    [InlineData("x^2*y/(1 + x*y)^3")]
    [InlineData("exp(x*y)*sqrt(x + y) - log(x)/y")]
    [InlineData("x^y + x^2.5/(1 + x^2.5)")]
    [InlineData("tanh(x - y)*sin(x) + arctan(x*y)")]
    [InlineData("piecewise(x^3*y, gt(x, y), log(-x)) + max(x^2, y)*abs(y - x)")]
    public void TaylorCoefficientsAreRepeatedDerivatives(string text)
    {
        var formula = Parse(text);
        var samples = new SampledValues(graph, 1, leaf => [leaf.Equals(X) ? 1.3 : 0.6]);
        var series = new TaylorCoefficients(
            graph,
            (leaf, degree) =>
                leaf.Equals(X) ? (degree == new TaylorDegree(1, 0) ? 1 : 0)
                : leaf.Equals(Y) ? (degree == new TaylorDegree(0, 1) ? 1 : 0)
                : (Expr?)null
        );

        foreach (var (i, j) in (ReadOnlySpan<(int, int)>)[(1, 0), (0, 2), (1, 1), (3, 0), (2, 2)])
        {
            var derivative = Enumerable
                .Range(1, j)
                .Aggregate(
                    Enumerable.Range(1, i).Aggregate(formula, (f, k) => f.Derivative(X) / k),
                    (f, k) => f.Derivative(Y) / k
                );
            Assert.Equal(samples.Of(derivative)[0], samples.Of(series.Of(Import(formula), new(i, j)))[0], 1e-11);
        }
    }

    [Fact]
    public void EliminationSolvesAMatrixWithZerosOnItsDiagonal()
    {
        Expr[] matrix = [0, X, 1, Y, 0, X + Y, X * Y, 2, 0];
        Expr[] planted = [X, 1 / Y, 3];
        var samples = new SampledValues(graph, 1, leaf => [leaf.Equals(X) ? 1.3 : 0.6]);
        var right = matrix.Chunk(3).Select(row => Import(Expr.Sum(row.Zip(planted, (a, b) => a * b))));

        var solution = SymbolicLu
            .Of(graph, [.. matrix.Select(Import)], 3, samples.KeepsItsSign)!
            .Solve(right, (_, value) => value);
        Assert.All(solution.Zip(planted), pair => Assert.True(graph.IsZero(pair.First - pair.Second)));
        Assert.Null(SymbolicLu.Of(graph, [X, Y, X * X, X * Y], 2, samples.KeepsItsSign));
    }

    private static Expr Parse(string text) =>
        CrnReader.Parse($"x' = {text}\ny' = 1").Species.Single(species => species.Name == "x").Equation!;

    private Expr Import(Expr formula) => graph.Import(formula, leaf => leaf);
}
