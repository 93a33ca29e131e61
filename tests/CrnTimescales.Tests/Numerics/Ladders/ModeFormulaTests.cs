using System.Globalization;
using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Ladders;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Tests.Numerics.Ladders;

public sealed class ModeFormulaTests
{
    private const string PreEquilibrium = "A <-> B @ k1 = 1e6, k2 = 2e6\nB -> 0 @ k3 = 1\ninit A = 1";

    // Each expected formula is the leading term by hand.
    [Theory]
    [InlineData(PreEquilibrium, 0, "k1 + k2")]
    [InlineData(PreEquilibrium, 1, "k1*k3/(k1 + k2)")]
    [InlineData(
        "E + S <-> C @ k1 = 10, k2 = 5\nC -> E + P @ k3 = 4\ninit E = 0.001, S = 1",
        1,
        "k1*k3*E/(k1*S + k2 + k3)"
    )]
    [InlineData("param V = 2, K = 1\nS -> 0 @ rate V*S/(K + S)\ninit S = 1.5", 0, "V*K/(K + S)^2")]
    [InlineData("param r = 2, K = 5\nx' = r*x*(1 - x/K)\ninit x = 5", 0, "r*(2*x/K - 1)")]
    [InlineData("param a = 2, b = 18\nx' = a*y\ny' = -b*x\ninit x = 1", 0, "sqrt(a*b)")]
    [InlineData("param a = 2, b = 3, c = 5\nx' = -a*z\ny' = b*x\nz' = c*y\ninit x = 1", 0, "(a*b*c)^(1/3)")]
    [InlineData("param a = 2, b = 3, c = 1\nlet d = x - c\nx' = -piecewise(a, d > 0, b)*x\ninit x = 1", 0, "b")]
    [InlineData("param a = 2, b = 3, c = 1\nlet d = c - x\nx' = -piecewise(a, d <= 0, b)*x\ninit x = 1", 0, "a")]
    [InlineData("param a = 2, b = 3\nx' = -piecewise(a, x > 5, b)*x\ninit x = 1", 0, "b")]
    [InlineData("2A -> 0 @ k = 3\ninit A = 0.7", 0, "4*k*A")]
    [InlineData("A -> B @ k1 = 2\nB -> 0 @ k2 = 2\ninit A = 1", 1, "k2")]
    public void TheFormulaIsTheTextbooks(string text, int place, string expected)
    {
        var formula = Ladder.Of(Models.Of(text), 1, [0]).Snapshots[0].Modes[place].Formula!.Expression;
        var wanted = Models.Of($"{text}\nlet wanted = {expected}").Network.Definitions[^1].Value;

        // Equal at values that have nothing to do with the model's.
        static double Value(Expr leaf) => 1 + (leaf.Name.Sum(c => c * c % 17) / 7.0) + leaf.Name.Length;
        var ratio = ExprCompiler.Evaluate(formula, Value) / ExprCompiler.Evaluate(wanted, Value);
        Assert.True(Math.Abs(ratio - 1) < 1e-9, formula.ToString());
    }

    [Fact]
    public void AConstantOfTheRightSizeIsNotTakenForTheCause()
    {
        // The slow rate is k1·k3/k2 = 1, and so is k3·1e-2, k4 and the diagonal entry of Z.
        const string Text = "A <-> B @ k1 = 100, k2 = 1e4\nB -> 0 @ k3 = 100\nZ -> A @ k4 = 1\ninit A = 1, Z = 1";
        var modes = Ladder.Of(Models.Of(Text), 1, [0]).Snapshots[0].Modes;

        Assert.Equal(
            ["k1", "k2", "k3"],
            modes.Single(mode => mode.Species[0].Name == "A").Formula!.Expression.Symbols().Order()
        );
    }

    [Fact]
    public void RandomNetworksAgreeWithFiniteDifferencesOfANaiveJacobian()
    {
        var (random, modes, explained) = (new Random(7), 0, 0);
        for (var trial = 0; trial < 30; trial++)
        {
            var network = new RandomNetwork(random);
            foreach (var mode in Ladder.Of(Models.Of(network.Text), 1e-6, [0]).Snapshots[0].Timed)
            {
                (modes, explained) = (modes + 1, explained + (mode.Formula is null ? 0 : 1));
                var size = network.Nearest(mode.Value, "", 1).Magnitude;
                Assert.Equal(1, mode.Value.Magnitude / size, 1e-5);
                Assert.Equal(1, mode.Causes.Sum(one => one.Share), 0.05);
                foreach (var name in network.Values.Keys)
                {
                    static double Slope(Func<double, double> of) =>
                        Math.Log(of(1.0001) / of(1 / 1.0001)) / (2 * Math.Log(1.0001));
                    var wanted = Slope(factor => network.Nearest(mode.Value, name, factor).Magnitude);
                    var room = Math.Max(1, Math.Abs(wanted));
                    if (name[0] == 'k')
                    {
                        Assert.Equal(
                            wanted,
                            mode.Causes.Where(one => one.Cause.Label == "r" + name).Sum(one => one.Share),
                            0.02 * room
                        );
                    }

                    if (mode.Formula is { Expression: var formula })
                    {
                        double Value(double factor) =>
                            ExprCompiler.Evaluate(formula, leaf => network.Value(leaf.Name, name, factor));
                        Assert.InRange(Value(1) / size, 0.5, 2);
                        Assert.True(
                            Math.Abs(Slope(Value) - wanted) < 0.5 * room,
                            $"{formula} by {name} in\n{network.Text}"
                        );
                    }
                }
            }
        }

        Assert.InRange(explained, 0.9 * modes, modes);
        Assert.InRange(modes, 90, 180);
    }

    private sealed class RandomNetwork
    {
        private const int Size = 5;

        private readonly List<(int[] From, int[] To)> steps = [];

        public RandomNetwork(Random random)
        {
            int[] Side(int least) =>
                [.. Enumerable.Range(0, random.Next(least, 3)).Select(_ => random.Next(Size)).Distinct()];
            static string Written(int[] side) => side.Length == 0 ? "0" : string.Join(" + ", side.Select(i => $"X{i}"));
            for (var i = 0; i < Size; i++)
            {
                steps.AddRange(([i], [(i + 1 + random.Next(Size - 1)) % Size]), (Side(1), Side(0)));
                Values[$"X{i}"] = 0.5 + random.NextDouble();
            }

            steps.RemoveAll(step => step.From.Order().SequenceEqual(step.To.Order()));
            foreach (var (s, (from, to)) in steps.Index())
            {
                Values[$"k{s}"] = Math.Pow(10, 4 * random.NextDouble());
                Text += $"rk{s}: {Written(from)} -> {Written(to)} @ k{s}\n";
            }

            Text += string.Concat(
                Values.Select(one =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{(one.Key[0] == 'k' ? "param" : "init")} {one.Key} = {one.Value}\n"
                    )
                )
            );
        }

        public string Text { get; } = "";

        public Dictionary<string, double> Values { get; } = [];

        public double Value(string name, string varied, double factor) =>
            Numerals.Text(name) is { } number
                ? double.Parse(number, CultureInfo.InvariantCulture)
                : Values[name] * (name == varied ? factor : 1);

        public Complex Nearest(Complex value, string varied, double factor)
        {
            var jacobian = Matrix<double>.Build.Dense(Size, Size);
            foreach (var (s, (from, to)) in steps.Index())
            {
                foreach (var j in from)
                {
                    var slope = from.Where(i => i != j)
                        .Aggregate(Value($"k{s}", varied, factor), (rate, i) => rate * Value($"X{i}", varied, factor));
                    Array.ForEach(from, i => jacobian[i, j] -= slope);
                    Array.ForEach(to, i => jacobian[i, j] += slope);
                }
            }

            return jacobian.Evd().EigenValues.MinBy(other => (other - value).Magnitude);
        }
    }
}
