using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks;
using MathNet.Numerics.LinearAlgebra;
using Numbers = System.Collections.Generic.Dictionary<string, double>;

namespace CrnTimescales.Tests.Reduction.Regimes;

/// <summary>Tikhonov's reduction in numbers, at one point: it shares nothing with the exact method.</summary>
internal sealed class NaiveProjection(Network network, Random random)
{
    private const double Step = 1e-6;

    private readonly string[] species = [.. network.Species.Select(one => one.Name)];
    private readonly Expr[] field =
    [
        .. network.RightHandSides().Select(side => side.Substitute(network.ExpandedDefinitions())),
    ];

    /// <summary>With eps at 1.</summary>
    public static double Value(Expr formula, Numbers point) =>
        ExprCompiler.Evaluate(formula, leaf => leaf.Kind == ExprKind.Eps ? 1 : point[leaf.Name]);

    /// <summary>The point with the values of the totals and the definitions.</summary>
    public Numbers Named(Numbers point)
    {
        var named = new Numbers(point);
        var totals = network.ConservationLaws().Select(law => new Definition(law.Name, law.Expression));
        foreach (var one in network.Definitions.Concat(totals))
        {
            named[one.Name] = Value(one.Value, named);
        }

        return named;
    }

    /// <summary>By Newton's method. Null if it finds no real point.</summary>
    public Numbers? PointOn(Regime regime)
    {
        for (var attempt = 0; attempt < 10; attempt++)
        {
            var point = species
                .Concat(network.Parameters.Select(one => one.Name))
                .ToDictionary(name => name, _ => 0.6 + (1.3 * random.NextDouble()));
            double[] Defect(Numbers at) => [.. regime.Equations.Select(equation => equation.Evaluate(Named(at)))];
            for (
                var i = 0;
                i < 30 && Vector<double>.Build.Dense(Defect(point)) is var defect && defect.L2Norm() < 1e6;
                i++
            )
            {
                if (defect.L2Norm() < 1e-14)
                {
                    return point;
                }

                var slopes = Jacobian(Defect, point);
                var move = slopes.Transpose() * (slopes * slopes.Transpose()).Solve(defect);
                species.Index().ToList().ForEach(one => point[one.Item] -= move[one.Index]);
            }
        }

        return null;
    }

    public void Check(Regime regime, Numbers point)
    {
        Numbers At(double eps) =>
            point.ToDictionary(one => one.Key, one => regime.Small.Contains(one.Key) ? eps * one.Value : one.Value);
        double[] Field(Numbers at) => Array.ConvertAll(field, side => Value(side, at));
        Assert.All(Field(At(0)), rate => Assert.Equal(0, rate, 1e-11));

        // s·(s - J)^-1 tends to the projection onto the kernel along the image, if these are complementary.
        var jacobian = Matrix<double>.Build.Dense(
            species.Length,
            species.Length,
            (i, j) => Value(field[i].Derivative(Expr.Symbol(species[j])), At(0))
        );
        var shift = 1e-8 * Matrix<double>.Build.DenseIdentity(species.Length);
        var projection = shift * (shift - jacobian).Inverse();
        Assert.Equal(regime.Dimension, projection.Trace(), 1e-3);

        var flow = projection * Vector<double>.Build.Dense(Field(At(Step))) / Step;
        foreach (var (name, rate) in species.Zip(flow))
        {
            Assert.Equal(rate, regime.Rates[name].Evaluate(Named(At(Step))) / Step, 1e-3 * (1 + flow.L2Norm()));
        }
    }

    private Matrix<double> Jacobian(Func<Numbers, double[]> f, Numbers point) =>
        Matrix<double>.Build.DenseOfColumns(
            species.Select(name =>
                f(new(point) { [name] = point[name] + Step }).Zip(f(point), (ahead, here) => (ahead - here) / Step)
            )
        );
}
