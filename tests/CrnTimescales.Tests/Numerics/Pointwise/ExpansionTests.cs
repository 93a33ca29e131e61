using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Linear;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Pointwise;

public class ExpansionTests
{
    private const int Order = 4;

    // Physical constants span too many decades for this tolerance, and large mechanisms and gates swell at this order.
    // In wilkinson a coordinate must carry a total too, so the two gauges differ.
    public static TheoryData<string> Graded =>
        [
            .. ExampleLibrary
                .All.Where(example =>
                    example.Folder != "stiff"
                    && example.Name is not ("wilkinson" or "hodgkin-huxley" or "ordered-bi-bi")
                )
                .Select(example => example.ShortName)
                .Where(name => Library(name) is { Intermediates: [] } or { Units: null, Species.Length: <= 8 }),
        ];

    [Theory]
    [MemberData(nameof(Graded))]
    public void AgreesWithTheExactCoefficients(string name)
    {
        // The split lets late species carry the totals that mix scales, so the coordinates go first.
        var level = FirstLevel(Library(name));
        var first = level.Space.Coordinates.Select(level.Graded.Variables.Name).ToList();
        var network = level.Graded.Network with
        {
            Species =
            [
                .. level.Graded.Network.Species.OrderBy(species =>
                    level.Graded.Network.Graded.ScaleOf(species) > 0 || !first.Contains(species.Name)
                ),
            ],
        };
        network = network.WithIntermediates(network.Intermediates);
        level = FirstLevel(network);
        var graded = level.Graded;
        var coordinates = level.Space.Coordinates.Select(graded.Variables.Name).ToList();

        // At eps = 1 the pointwise terms are the coefficients themselves.
        var own = new NumericModel(network);
        var model = own.Network.At(1);
        var (split, scales) = (FastSlowField.Of(model), model.Network.Graded.Scales.ToArray());
        double[] state =
        [
            .. own
                .Pilot.At(30 / Math.Pow(own.Eps, graded.TimeShift))
                .Select((value, i) => value / Math.Pow(own.Eps, scales[i])),
        ];
        var sizes = Array.ConvertAll(state, Math.Abs);
        var point = new PointwiseReduction(split, 1).FindBase(0, [.. state, 0], sizes)!;
        var chart = level.IsGraphGauge ? GraphGauge(split, point, coordinates) : point.Chart;
        point = new(split, chart, point.Variables, sizes);
        Assert.True(point.MoveTo(0, chart.Coordinates(point.Variables)));
        var expansion = new Expansion(split, point, Order);
        expansion.Update();

        // In doubles, an expanded formula of order 4 would lose more digits than the pointwise expansion does.
        var at = ExactPoint(graded, point.Variables);
        double Value(RationalFunction f) =>
            at.Of(
                graded.Variables.Substitute(
                    f,
                    f.Variables.ToDictionary(v => v, v => graded.Ring.Constant(Rational.FromDouble(at[v])))
                )
            );
        double Velocity(int species, int order) =>
            Enumerable
                .Range(0, order)
                .Sum(i =>
                    level
                        .Space.Free.Select(
                            (variable, k) =>
                                Value(level.Space.Derivative(level.Species(i)[species], variable))
                                * Value(level.FreeFlow(order - i)[k])
                        )
                        .Sum()
                );
        for (var order = 0; order <= Order; order++)
        {
            Agree([.. level.Species(order).Select(Value)], i => expansion.Embedding(i).ToArray(), order);
            Agree(
                [.. scales.Select((_, species) => Velocity(species, order))],
                i => i > 0 ? expansion.Velocity(i).ToArray() : new double[split.Size],
                order
            );
        }

        // A small species adds to the variable that carries it at a later order than its own.
        void Agree(double[] exact, Func<int, double[]> pointwise, int order)
        {
            var tolerance = 1e-10 * Math.Max(Vectors.Largest(exact), 1e-3 * Vectors.Largest(sizes));
            for (var i = 0; i < exact.Length; i++)
            {
                var found = split.ToState([
                    .. scales.Select(
                        (scale, j) => order + scales[i] - scale is >= 0 and <= Order and var k ? pointwise(k)[j] : 0
                    ),
                ])[i];
                Assert.True(
                    Math.Abs(exact[i] - found) <= tolerance,
                    $"{model.Names[i]} at order {order}: {found}, not {exact[i]}"
                );
            }
        }
    }

    [Theory]
    [InlineData("feliu")]
    [InlineData("parabola")]
    [InlineData("valorani")]
    [InlineData("chapman")]
    public void TheConjugacyDefectFallsAsEpsToTheOrder(string name)
    {
        var network = Library(name);
        var state = new NumericModel(network).Pilot.At(30);
        double Defect(int order, double eps)
        {
            var model = network.At(eps);
            var (system, point) = new PointwiseReduction(FastSlowField.Of(model), order).Enter(
                0,
                state,
                Array.ConvertAll(state, Math.Abs)
            )!;
            var (flow, field) = (new double[point.Length], new double[state.Length]);
            system.Evaluate(0, point, flow);
            model.NewSystem().Evaluate(0, system.Embed(0, point), field);

            // Dphi·r by a difference of fourth order.
            var step = 1e-3 * Vectors.Largest(point) / Vectors.Largest(flow);
            foreach (var (offset, weight) in new[] { (-2, 1), (-1, -8), (1, 8), (2, -1) })
            {
                Vectors.AddMultiple(
                    field,
                    -weight / (12 * step),
                    system.Embed(0, [.. point.Zip(flow, (y, rate) => y + (offset * step * rate))])
                );
            }

            return Vectors.Largest(field);
        }

        Assert.All(
            Enumerable.Range(1, 3),
            order => Assert.Equal(order, Math.Log2(Defect(order, 0.01) / Defect(order, 0.005)), 0.1)
        );
    }

    [Fact]
    public void AFieldMayDependOnTime()
    {
        // The slow solution of x' = sin(t/10) - x is sin - cos/10 - sin/100 + ….
        var model = Of("x' = sin(time/10) - x\ny' = eps*x");
        var split = FastSlowField.Of(model);
        var (system, point) = new PointwiseReduction(split, 3).Enter(7, [0, 0], [1, 1])!;
        Assert.Equal((0.99 * Math.Sin(0.7)) - (0.1 * Math.Cos(0.7)), system.Embed(7, point)![0], 1e-13);
    }

    /// <summary>
    /// The split holds a total that mixes scales at every order, so for the same gauge the totals must then be
    /// coordinates.
    /// </summary>
    private static Level FirstLevel(Network network)
    {
        var laws = network.ConservationLaws();
        var totals = laws.Any(law => law.Weights.Support.Any(i => network.Graded.Scales[i] != law.Scale))
            ? laws.Select(law => law.Name)
            : [];
        return ChainBuilder
            .Build(
                new GradedField(network, new Budget(), putInValues: true),
                new ReductionOptions { Levels = 1, Coordinates = [.. totals] }
            )
            .Levels[0];
    }

    /// <summary>Corrections that leave the coordinate species and the totals alone.</summary>
    private static FibreChart GraphGauge(FastSlowField split, BasePoint point, List<string> coordinates)
    {
        var (size, ones) = (split.Size, Enumerable.Repeat(1.0, split.Size).ToArray());
        var (fixedRows, kernel) = (new ReducedBasis(size), new ReducedBasis(size));
        var species = coordinates
            .Select(split.Model.IndexOf)
            .Where(i => i >= 0)
            .Select(i => (IEnumerable<KeyValuePair<int, double>>)[new(i, 1)]);
        foreach (var row in species.Concat(Enumerable.Range(0, split.Laws.RowCount).Select(split.Laws.Row)))
        {
            fixedRows.Add(row, ones);
        }

        var columns = fixedRows.ToMatrix().Transpose();
        foreach (var free in Enumerable.Range(0, size).Except(fixedRows.Pivots))
        {
            kernel.Add(
                columns
                    .Row(free)
                    .Select(entry => KeyValuePair.Create(fixedRows.Pivots[entry.Key], -entry.Value))
                    .Append(new(free, 1)),
                ones
            );
        }

        var image = FibreChart.OfImage(point.Jacobian, ones);
        return new(kernel, image.FibreColumns, image.Equations);
    }

    private static Point ExactPoint(GradedField graded, double[] variables)
    {
        var totals = graded.Laws.Select(law =>
            law.Weights.Support.Where(i => graded.Network.Graded.Scales[i] == law.Scale)
                .Sum(i => law.Weights[i].ToDouble() * variables[i])
        );
        return new(
            graded.Variables,
            [
                .. graded.Species.Select((variable, i) => KeyValuePair.Create(variable, variables[i])),
                .. graded.Totals.Zip(totals, (total, value) => KeyValuePair.Create(total.Variable, value)),
            ]
        );
    }
}
