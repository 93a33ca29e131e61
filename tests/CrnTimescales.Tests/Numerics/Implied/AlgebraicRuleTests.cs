using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Numerics;
using static CrnTimescales.Tests.Numerics.Implied.Runs;

namespace CrnTimescales.Tests.Numerics.Implied;

public class AlgebraicRuleTests
{
    // With x = z + z^3, the time that has passed is this function of z, less its value at the start.
    private const string Cubic = "x' = -z\n0 = z^3 + z - x\ninit x = 2";

    [Fact]
    public void ARuleFeedsBackOnTheRates() =>
        Follows(Cubic, 6, "z", time => Root(z => Math.Log(z) + (1.5 * z * z) - 1.5 + time, 1e-9, 1));

    [Fact]
    public void AStiffRateMayPassThroughARule() =>
        Follows("x' = -1e8*(z - sin(time)) + (1 + 3*sin(time)^2)*cos(time)\n0 = z^3 + z - x", 7, "z", Math.Sin);

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void TheGuessChoosesTheRoot(int sign) =>
        Follows($"x' = 1\n0 = z^2 - 1 - x\ninit z = {3 * sign}", 5, "z", time => sign * Math.Sqrt(1 + time));

    [Fact]
    public void ARootIsFollowedWhereNoRateReadsIt() =>
        Follows("0 = sin(z - 5*time^2)\ninit z = 0.1", 10, "z", time => 5 * time * time);

    [Theory]
    [InlineData("A' = 1", 1)]
    [InlineData("A' = 0\nat 0.5: A = 2", 0)]
    public void ATitrationStaysOnItsSideOfThePole(string acid, double pace) =>
        Follows(
            acid + "\n0 = H - 1e-14/H - 1e-3*(1 - A)\nlet pH = -log10(H)\ninit H = 1e-3",
            1.7,
            "pH",
            time =>
                Root(
                    p =>
                        1e-3
                            * (
                                1
                                - (
                                    pace > 0 ? time
                                    : time < 0.5 ? 0
                                    : 2
                                )
                            )
                        - Math.Pow(10, -p)
                        + Math.Pow(10, p - 14),
                    0,
                    14
                )
        );

    [Fact]
    public void TightBindingStaysOnItsSideOfThePole() =>
        Follows(
            "x' = -1\n0 = z + z/(1e-6 + z) - x\ninit x = 2",
            1.9,
            "z",
            time => Root(z => z + (z / (1e-6 + z)) - 2 + time, 0, 2)
        );

    [Fact]
    public void ARemovableSingularityIsNoPole() =>
        Follows("x' = 1\n0 = z/(1 - exp(-z)) - x/(1 - exp(-x))\ninit x = -1, z = -1", 2.3, "z", time => time - 1);

    [Fact]
    public void RoundingIsNotTakenForALostRoot() =>
        Follows("x' = 5*time^4\n0 = exp(z) - 1 - x", 1, "z", time => Math.Log(1 + Math.Pow(time, 5)));

    [Theory]
    [InlineData("exp(z) - 1 - x")]
    [InlineData("z - log(1 + x)")]
    public void TheStepsDoNotFollowAnUnknownsRoundingErrors(string rule)
    {
        var network = CrnReader.Parse("x' = 5*time^4\n0 = " + rule);
        var options = new SimulationOptions(1) { Tolerances = new(1e-9) { MaxSteps = 2000 } };

        Assert.Equal(Math.Log(2), new Simulation(network, options, new()).Rows().Last().Values[1], 1e-8);
    }

    [Fact]
    public void AnInitialValueMayRestOnAnUnknown() =>
        Follows("x' = 1\n0 = z + x - 6\ninit x = 2*z", 2, "z", time => 2 - time);

    [Fact]
    public void ASpeciesThatNoReactionChangesIsNotTakenForTheUnknown() =>
        Follows(
            "species A, B\nz: 0 = z^3 + z - A - B\ninit A = 2, z = 5\nat 1: B = 28",
            2,
            "z",
            time => time < 1 ? 1 : 3
        );

    [Fact]
    public void ARuleMayJump() =>
        Follows(
            "y' = z\n0 = z^3 + z - piecewise(2, time < 1, 30)",
            3,
            "y",
            time => time < 1 ? time : 1 + (3 * (time - 1))
        );

    [Fact]
    public void EachEventOfACascadeSeesTheRulesSolved() =>
        Follows(
            "x' = 0\ny' = 0\n0 = z^3 + z - x\ninit x = 2\nat 1: x = 30\nwhen z > 2: y = z",
            3,
            "y",
            time => time < 1 ? 0 : 3
        );

    [Fact]
    public void RandomCoupledRulesKeepToAPlantedSolution()
    {
        var random = new Random(17);
        for (var trial = 0; trial < 6; trial++)
        {
            // z_i = sin(w_i*time), and x = sin(time) is fed by the first.
            int[] w = [1, random.Next(2, 5), random.Next(2, 5)];
            var rules = w.Select(
                (_, i) =>
                {
                    var (next, c) = ((i + 1) % 3, random.Next(-9, 10) / 10.0);
                    string Side(string a, string b) => FormattableString.Invariant($"({a}^3 + {a} + {c}*tanh({b}))");
                    string Planted(int k) => k == 0 ? "x" : $"sin({w[k]}*time)";
                    return $"0 = {Side($"z{i}", $"z{next}")} - {Side(Planted(i), Planted(next))}\n";
                }
            );
            var text = string.Concat(rules) + "x' = cos(time) + sin(time) - z0";
            var run = Run(text, 4, "z2");
            Assert.Null(run.Failure);
            Assert.All(run.Times.Zip(run["z2"]), row => Assert.Equal(Math.Sin(w[2] * row.First), row.Second, 1e-7));
        }
    }

    [Theory]
    [InlineData("x' = -1\n0 = z^2 - x\ninit x = 1, z = 1", 1)]
    [InlineData("x' = 1\n0 = z^3 - 3*z - x\ninit z = -2", 2)]
    [InlineData("x' = 1\n0 = z*(1 - x) - 1", 1)]
    [InlineData("x' = -1e-20\n0 = z^2 - 1e-20*x\ninit x = 1e-20, z = 1e-20", 1)]
    public void ARootThatEndsStopsTheRunThere(string text, double end)
    {
        var run = Run(text, 5);
        Assert.Contains("lose their root for z", run.Failure!.Message);
        Assert.Equal(end, double.Parse(run.Failure.Message.Split(' ', ',')[2], CultureInfo.InvariantCulture), 1e-4);
        Assert.InRange(run.Times[^1], end - 0.3, end);
    }

    [Theory]
    [InlineData("x' = 1\n0 = z^2 + 1 + x", "no isolated solution")]
    [InlineData("0 = u + v - 1\n0 = 2*u + 2*v - 2", "no isolated solution")]
    [InlineData("x' = 1\n0 = x - time", "overdetermined")]
    [InlineData("x' = z\n0 = x - sin(time)\ninit z = 1", "index above 1")]
    [InlineData("x' = 1\n0 = u + v - x", "either 'u' or 'v'")]
    [InlineData("x' = 1\nx: 0 = x - z", "has an equation")]
    [InlineData("x' = 1\nz: 0 = x - z\nat 1: z = 2", "an event sets")]
    [InlineData("x' = 1\nu: 0 = x - z", "does not occur")]
    [InlineData("species A in z\nA -> 0 @ 1\nz: 0 = z - A", "volume must be constant")]
    [InlineData("A -> 0 @ 1 /s\nz: 0 = z + A + k\nparam k = 1 /s\ninit A = 1 mM", "cannot be added")]
    public void AnIllPosedModelIsRefused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Run(text, 1)).Message);

    [Fact]
    public void ACheckListsTheRulesApartFromTheParameters()
    {
        var network = ReactionNetwork.Parse("A -> B @ k*z\nz: 0 = z^3 + z - K*A\ninit z = 1");
        Assert.Equal(["z"], network.Unknowns);
        Assert.Equal(["k", "K"], network.Parameters);
        Assert.Equal("z^3 + z - K*A", network.Check().AlgebraicRules["z"]);
    }
}
