using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Reports.Writers;
using static CrnTimescales.Tests.Reduction.Draws;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Random networks, held against facts that do not come from the method.</summary>
public class PropertyTests
{
    [Fact]
    public void EveryLevelSolvesTheConjugacyEquationExactly()
    {
        var reduced = 0;
        ForEach(
            1,
            MassAction,
            (lines, random) =>
            {
                var found = Given.Text(
                    string.Join('\n', lines),
                    new ReductionOptions { IsGraphGauge = random.Next(2) == 0, Depth = 4 }
                );
                reduced += found.Levels.Length;
                Assert.NotEmpty(
                    DocumentWriter.Write(AnalysisReport.Of(found, "random", isFull: false), DocumentFormat.Text)
                );
                AnalysisJson.Write(Stream.Null, new(found));
                foreach (
                    var series in found
                        .Levels.Select(level => level.Series)
                        .Where(series => series.Species.Sum(order => order.Sum(term => term.Size)) < 150)
                )
                {
                    AssertConjugacy(series);
                }
            }
        );
        Assert.True(reduced > Count / 3);
    }

    /// <summary>
    /// The eigenvalues' orders in eps are the slopes of the Newton polygon of the characteristic polynomial.
    /// </summary>
    [Fact]
    public void TheTimescalesOfAFirstOrderNetworkAreTheOrdersOfItsEigenvalues() =>
        ForEach(
            2,
            FirstOrder,
            (lines, _) =>
            {
                var found = Given.Text(
                    string.Join('\n', lines),
                    new ReductionOptions
                    {
                        Order = 1,
                        FibreOrder = 0,
                        Depth = 12,
                    }
                );
                var graded = found.Graded!;
                var points = graded
                    .Field.Space.Jacobian(graded.Exact)
                    .CharacteristicPolynomial()
                    .Reverse()
                    .Select((coefficient, k) => (K: k, Coefficient: coefficient))
                    .Where(point => !point.Coefficient.IsZero)
                    .Select(point => (point.K, Order: point.Coefficient.Numerator.LowestDegree(graded.Variables.Eps)))
                    .ToList();
                var slopes = new List<Rational>();
                for (var corner = points[0]; corner != points[^1];)
                {
                    var from = corner;
                    Rational Slope((int K, int Order) to) => new(to.Order - from.Order, to.K - from.K);
                    corner = points
                        .Where(point => point.K > from.K)
                        .OrderBy(Slope)
                        .ThenByDescending(point => point.K)
                        .First();
                    slopes.Add(Slope(corner));
                }

                Assert.Equal(slopes, found.Orders().Select(order => (Rational)order));
            }
        );

    [Fact]
    public void NamesTheOrderOfReactionsAndTheOrderAskedForChangeNoTimescale() =>
        ForEach(
            3,
            MassAction,
            (lines, random) =>
            {
                var letters = "PQRS".ToCharArray();
                random.Shuffle(letters);
                var others = lines
                    .Select(line => string.Concat(line.Select(c => c is >= 'A' and <= 'D' ? letters[c - 'A'] : c)))
                    .ToArray();
                random.Shuffle(others);
                var first = Given.Text(
                    string.Join('\n', lines),
                    new ReductionOptions
                    {
                        Order = 0,
                        FibreOrder = 0,
                        Depth = 4,
                    }
                );
                var second = Given.Text(string.Join('\n', others), new ReductionOptions { Order = 2, Depth = 4 });
                Assert.Equal(first.Verdict, second.Verdict);
                Assert.Equal(first.Orders(), second.Orders());
                Assert.Equal(first.Hidden(), second.Hidden());
            }
        );

    [Fact]
    public void AProvedStabilityHoldsAtEverySampledPoint() =>
        ForEach(
            4,
            MassAction,
            (lines, _) =>
            {
                foreach (
                    var level in Given
                        .Text(
                            string.Join('\n', lines),
                            new ReductionOptions
                            {
                                Order = 0,
                                FibreOrder = 0,
                                Depth = 4,
                            }
                        )
                        .Chain.Levels
                )
                {
                    var rates = level.Manifold.Projections.FastPart.Rates;
                    foreach (
                        var point in new Domain(
                            level.Space,
                            level.Graded.Species.Zip(level.Species(0))
                        ).ModeratePoints.Take(10)
                    )
                    {
                        var unstable = MathNet
                            .Numerics.LinearAlgebra.Double.DenseMatrix.Create(
                                rates.RowCount,
                                rates.RowCount,
                                (i, j) => point.Of(rates[i, j])
                            )
                            .Evd()
                            .EigenValues.Count(value => value.Real > 0);
                        Assert.True(
                            level.Stability.Kind switch
                            {
                                StabilityKind.Attracting => unstable == 0,
                                StabilityKind.Repelling => unstable == rates.RowCount,
                                StabilityKind.Saddle => unstable > 0 && unstable < rates.RowCount,
                                _ => true,
                            }
                        );
                    }
                }
            }
        );

    [Fact]
    public void APrintedFormulaIsTheSameFunction() =>
        ForEach(
            5,
            MassAction,
            (lines, _) =>
            {
                var found = Given.Text(
                    string.Join('\n', lines),
                    new ReductionOptions
                    {
                        Order = 1,
                        FibreOrder = 0,
                        Depth = 4,
                    }
                );
                var formulas = found.Levels.SelectMany(level =>
                    level.Laws.Rates.Concat(level.Series.Species.SelectMany(order => order))
                );
                Assert.All(
                    formulas.Where(f => f.Size < 100),
                    f =>
                        Assert.True(
                            (found.Formula(found.Printer!.Factored(f)) - f) is var gap
                                && found.Graded!.Variables.ReduceRoots(gap).IsZero
                        )
                );
            }
        );

    /// <summary>Puts the truncated series into the unexpanded equations, with nothing but arithmetic.</summary>
    private static void AssertConjugacy(LevelSeries series)
    {
        var (graded, space) = (series.Level.Graded, series.Level.Space);
        RationalFunction Sum(ImmutableArray<ImmutableArray<RationalFunction>> orders, int row) =>
            RationalFunction.Sum(graded.Ring, orders.Select((order, i) => graded.EpsTo(i) * order[row]));
        var phi = graded.Species.Select((v, s) => (v, Sum(series.Species, s))).ToDictionary();
        foreach (var (variable, rate) in graded.Species.Zip(graded.Exact))
        {
            var field = series.Level.LevelsFromFirst.Aggregate(
                rate,
                (f, level) =>
                    f.TrySubstitute(
                        level.Chart.Map.Where(pair => graded.Variables.IsConstant(pair.Key)).ToDictionary()
                    )!
            );
            var defect =
                graded.Ring.Dot(
                    space.Coordinates.Select(c => graded.Variables.Partial(phi[variable], c)),
                    space.Coordinates.Select((_, c) => Sum(series.Flow, c))
                ) - field.TrySubstitute(phi)!;
            Assert.All(
                defect.Numerator.Coefficients(graded.Variables.Eps).Take(series.Flow.Length),
                coefficient => Assert.True(space.IsZero(coefficient))
            );
        }
    }
}
