using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;
using CrnTimescales.Tests.Numerics;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix;
using DenseVector = MathNet.Numerics.LinearAlgebra.Complex.DenseVector;

namespace CrnTimescales.Tests.Solvers.Integration;

public class KrylovStagesTests
{
    private const int Size = 40;

    [Theory]
    [InlineData("plain")]
    [InlineData("stiff")]
    [InlineData("fast pairs")]
    [InlineData("hub")]
    [InlineData("open")]
    [InlineData("enzymes")]
    public void EveryModeAgreesWithADenseSolution(string kind)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var problem = new Problem(kind, seed, stages: seed % 2 == 0 ? 5 : 7, step: Math.Pow(10, seed - 5));
            problem.Factor(fill: seed % 3 * 1000);
            var (given, modes) = (problem.Modes(), problem.Modes());
            Assert.True(problem.Krylov.Solve(modes, mostProducts: 500), $"seed {seed}");
            for (var mode = 0; mode < problem.Shifts.Length; mode++)
            {
                Assert.True(problem.Error(mode, given, modes) < 0.1, $"seed {seed}, mode {mode}");
            }

            // Two real vectors, as the parts of the first lane.
            given = Array.ConvertAll(
                given,
                one => new ComplexLanes(Vector256.CreateScalar(one.Real[0]), Vector256.CreateScalar(one.Real[1]))
            );
            ComplexLanes[] pair = [.. given];
            Assert.True(problem.Krylov.SolveReal(pair, mostProducts: 500), $"seed {seed}");
            Assert.InRange(problem.Error(0, given, pair), 0, 0.1);
        }
    }

    [Fact]
    public void WithAllItsFillThePreconditionerIsExact()
    {
        int Products(long fill)
        {
            var problem = new Problem("stiff", seed: 1, stages: 5, step: 100);
            problem.Factor(fill);
            problem.Krylov.Solve(problem.Modes(), mostProducts: 500);
            return problem.Krylov.Products;
        }

        Assert.InRange(Products(long.MaxValue), 1, 5);
        Assert.InRange(Products(0), 10, 500);
    }

    [Fact]
    public void TooFewProductsAreAFailure()
    {
        var problem = new Problem("stiff", seed: 1, stages: 5, step: 100);
        problem.Factor(fill: 0);
        Assert.False(problem.Krylov.Solve(problem.Modes(), mostProducts: 2));
    }

    [Fact]
    public void ZeroIsSolvedAtOnce()
    {
        var (problem, modes) = (new Problem("plain", seed: 1, stages: 5, step: 1), new ComplexLanes[Size]);
        problem.Factor(fill: 0);
        Assert.True(problem.Krylov.Solve(modes, mostProducts: 0));
        Assert.All(modes, mode => Assert.Equal(default, mode));
    }

    private sealed class Problem
    {
        private readonly SparseMatrix jacobian;
        private readonly ErrorScale scale;
        private readonly HeldLaws laws;
        private readonly double step;

        public Problem(string kind, int seed, int stages, double step)
        {
            var (model, method) = (Models.Of(Tangles.Of(kind, Size, seed)), StageLanes.Of(stages));
            double[] state = [.. model.Initial.Select(value => Math.Max(value, 0.1))];
            (this.step, jacobian, scale) = (step, model.NewSystem().Jacobian(0, state), new(new(1e-5), state));
            laws = new(model.Laws, state, scale.Weights);
            (Krylov, Shifts) = (new(jacobian, laws, method, scale, model.Budget), method.Tableau.Shifts);
        }

        public KrylovStages Krylov { get; }

        public Complex[] Shifts { get; }

        public void Factor(long fill)
        {
            Krylov.Load(step);
            Krylov.Plan(fill);
            Assert.True(Krylov.Factor());
        }

        /// <summary>Right-hand sides that keep the laws, and are the same at each call.</summary>
        public ComplexLanes[] Modes()
        {
            var (random, modes) = (new Random(1), new ComplexLanes[jacobian.RowCount]);
            foreach (ref var mode in modes.AsSpan())
            {
                mode = ComplexLanes.OfParts([
                    .. Enumerable.Range(0, (2 * Shifts.Length) - 1).Select(_ => (random.NextDouble() - 0.5) / step),
                ]);
            }

            laws.RestoreChange(MemoryMarshal.Cast<ComplexLanes, Lanes>(modes.AsSpan()));
            return modes;
        }

        /// <summary>In units of the tolerance.</summary>
        public double Error(int mode, ComplexLanes[] given, ComplexLanes[] found)
        {
            Complex[] Lane(ComplexLanes[] all) =>
                Array.ConvertAll(all, one => new Complex(one.Real[mode], one.Imaginary[mode]));
            var slopes = jacobian.ToDense();
            var matrix = DenseMatrix.Create(
                given.Length,
                given.Length,
                (i, j) => (i == j ? Shifts[mode] / step : 0) - slopes[i, j]
            );
            var right = matrix.Solve(new DenseVector(Lane(given)));
            return Lane(found).Select((value, i) => (value - right[i]).Magnitude * scale.Weights[i]).Max();
        }
    }
}
