using System.Numerics;
using System.Text.RegularExpressions;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Linear;
using static CrnTimescales.Tests.Reduction.Draws;

namespace CrnTimescales.Tests.Reduction;

/// <summary>
/// What is claimed of random networks, held against the eigenvalues and the runs of the full model. Each test counts
/// its claims, so that it fails if nothing is ever proved.
/// </summary>
public partial class RandomClaimTests
{
    private const double Eps = 1e-4;
    private const double Push = 1e-3;
    private const double Near = 0.03;

    private static readonly ReductionOptions Leading = new()
    {
        Order = 0,
        FibreOrder = 0,
        Depth = 4,
    };

    /// <summary>
    /// The points are drawn with no regard to the domain of the proof, so only a stated condition excuses one.
    /// </summary>
    [Fact]
    public void AFirstManifoldIsAsStableAsClaimedWhereverItsConditionsHold()
    {
        var (always, excused, unstable) = (0, 0, 0);
        Repeat(
            10,
            3,
            WithBranching,
            (lines, _) =>
            {
                if (
                    Given.Text(string.Join('\n', lines), Leading with { Levels = 1 }).Levels
                    is not [{ Level: var level }]
                )
                {
                    return;
                }

                var (branch, graded, stability) = (level.Choice.Branch, level.Graded, level.Stability);
                foreach (var point in Sampler.Points(branch.Chart.Space, 0.7).Take(24))
                {
                    var state = branch.Species.Select(point.Of).ToList();
                    if (stability.Provided.Any(f => point.Of(f) <= 0))
                    {
                        excused++;
                        continue;
                    }

                    Assert.All(state, value => Assert.True(value >= 0));
                    var (at, size) = (point.With(graded.Species.Zip(state)), state.Count);
                    var fast = Eigenvalues
                        .Of(size, (i, j) => at.Of(graded.Field.Jacobian[i, j]))
                        .OrderByDescending(value => value.Magnitude)
                        .Take(size - branch.Dimension)
                        .ToList();
                    var growing = fast.Count(value => value.Real > 0);
                    Assert.True(
                        stability.Kind switch
                        {
                            StabilityKind.Attracting => growing == 0,
                            StabilityKind.Repelling => growing == fast.Count,
                            StabilityKind.Saddle => growing > 0 && growing < fast.Count,
                            _ => stability.Conditions.IsEmpty
                                || stability.Conditions.All(f => point.Of(f) > 0) == (growing == 0),
                        }
                    );
                    always += stability is { Kind: StabilityKind.Attracting, IsUnconditional: true } ? 1 : 0;
                    unstable += stability.AttractsNowhere ? 1 : 0;
                }
            }
        );
        Assert.True(always > 24 * Count && excused > 0 && unstable > 0, $"{always}, {excused}, {unstable}");
    }

    [Fact]
    public void ARunReturnsToAStableEquilibriumAtTheLastTimescaleAndLeavesAnUnstableOne()
    {
        var (stable, last, unstable) = (0, 0, 0);
        Repeat(
            11,
            5,
            WithNumbers,
            (lines, random) =>
            {
                var found = Given.Text(string.Join('\n', lines), Leading);
                foreach (
                    var point in found.Equilibria.Where(point => point is { Values: not null, Stability: not null })
                )
                {
                    var totals = new Point(found.Graded!.Variables, []).With(
                        found.Graded.Totals.Select(t => (t.Variable, 1 + random.NextDouble()))
                    );
                    var rest = Values(totals, found, point.Values!.Value);
                    if (rest.Any(value => value < 0) || found.Levels[^1].Level.Order > 2)
                    {
                        continue;
                    }

                    var (model, until) = (Started(found, rest, random), Horizon(found));
                    if (point.Stability!.Kind == StabilityKind.Attracting)
                    {
                        var end = new Trajectory(model, until, new(1e-6)).At(until);
                        Assert.InRange(Distance(rest, end), 0, Near);
                        var moving = Modes(model, end).SkipLast(found.Graded.Totals.Length).ToList();
                        Assert.All(moving, value => Assert.True(value.Real < 0));
                        stable++;
                        if (!found.SlowerMotion.MayContinue())
                        {
                            Assert.InRange(Math.Log(moving[^1].Magnitude, Eps) - found.Orders()[^1], -0.7, 0.7);
                            last++;
                        }
                    }
                    else if (
                        point.Stability.AttractsNowhere
                        && rest.Length == model.Names.Length
                        && !found.Levels.Any(l => l.NegativeSpecies.Any())
                    )
                    {
                        Assert.True(Leaves(model, rest, until));
                        unstable++;
                    }
                }
            }
        );
        Assert.True(stable > Count / 3 && last > Count / 4 && unstable > 1, $"{stable}, {last}, {unstable}");
    }

    [Fact]
    public void ARunRestsOrGoesOnAsTheEndOfTheChainSays()
    {
        var (resting, steady) = (0, 0);
        Repeat(
            12,
            6,
            WithNumbers,
            (lines, random) =>
            {
                var found = Given.Text(string.Join('\n', lines), Leading);
                if (
                    found.SlowerMotion is not (SlowerMotion.AtRest or SlowerMotion.SteadyOutput)
                    || found.Levels.Any(level =>
                        level.Level is not { Stability.Kind: StabilityKind.Attracting, Order: null or <= 2 }
                    )
                    || found.End.Branch is { Stability.Kind: not StabilityKind.Attracting }
                )
                {
                    return;
                }

                var (graded, level) = (found.Graded!, found.Levels[^1].Level);
                var (space, species) = found.End.Branch is { } branch
                    ? (branch.Chart.Space, branch.Species)
                    : (level.Space, level.Species(0));
                if (new Domain(space, graded.Species.Zip(species)).ModeratePoints.FirstOrDefault() is not { } point)
                {
                    return;
                }

                var (start, until) = (Values(point, found, species), Horizon(found));
                var run = new Trajectory(Started(found, start, random), 100 * until, new(1e-8));
                var (early, late) = (run.At(until), run.At(100 * until));
                var changed = graded
                    .Species.Where((_, s) => Math.Abs(late[s] - early[s]) > Near * (1 + Math.Abs(early[s])))
                    .ToList();
                Assert.All(changed, v => Assert.True(graded.IsEndProduct(v)));
                Assert.Equal(found.SlowerMotion == SlowerMotion.SteadyOutput, changed.Count > 0);
                (resting, steady) = changed.Count == 0 ? (resting + 1, steady) : (resting, steady + 1);
            }
        );
        Assert.True(resting > Count / 6 && steady > 1, $"{resting}, {steady}");
    }

    /// <summary>
    /// A predator and its prey with a fast step between them. Crowding makes them settle; without it they circle.
    /// </summary>
    [Fact]
    public void AnOscillatorIsNeverSaidToSettle()
    {
        var (circling, settling) = (0, 0);
        string[] Draw(Random random) =>
            [
                $"X -> 2X @ {random.Next(1, 4)} slow",
                $"X + Y -> C @ {random.Next(1, 4)} slow",
                $"C -> {random.Next(2, 4)}Y @ {random.Next(1, 4)} fast",
                $"Y -> {(random.Next(2) == 0 ? "P" : "0")} @ {random.Next(1, 4)} slow",
                random.Next(2) == 0 ? "2X -> X @ 1 slow" : "",
            ];
        ForEach(
            13,
            Draw,
            oneIn: 8,
            check: (lines, random) =>
            {
                var found = Given.Text(string.Join('\n', lines), Leading);
                var model = Started(found, [.. found.Graded!.Species.Select(_ => 1.3)], random);
                var run = new Trajectory(model, 200 / Eps, new(1e-4));
                var prey = Enumerable.Range(180, 21).Select(time => run.At(time / Eps)[0]).ToList();
                var circles = prey.Max() - prey.Min() > Near;
                Assert.True(!circles || found.SlowerMotion.MayContinue());
                Assert.True(
                    !circles || found.Equilibria.All(point => point.Stability?.Kind != StabilityKind.Attracting)
                );
                circling += circles ? 1 : 0;
                settling += !circles && found.SlowerMotion == SlowerMotion.Hyperbolic ? 1 : 0;
            }
        );
        Assert.True(circling > 0 && settling > 0, $"{circling}, {settling}");
    }

    private static void Repeat(int seed, int times, Func<Random, string[]> draw, Action<string[], Random> check) =>
        Enumerable.Range(0, times).ToList().ForEach(k => ForEach(seed + (20 * k), draw, check));

    private static string[] WithBranching(Random random) =>
        [
            .. MassAction(random),
            .. random.Next(4) == 0
                ? ["A -> A + R @ w fast", "R -> 2R @ kb fast", "R -> 0 @ kt fast"]
                : Array.Empty<string>(),
        ];

    private static string[] WithNumbers(Random random) =>
        [.. MassAction(random).Select(line => Symbol().Replace(line, _ => $"{random.Next(1, 8)}"))];

    private static double[] Values(Point point, Findings found, ImmutableArray<RationalFunction> species) =>
        [.. species.Select(point.With([(found.Graded!.Variables.Eps, Eps)]).Of)];

    private static double Horizon(Findings found) => 3000 / Math.Pow(Eps, found.Orders()[^1] + found.Graded!.TimeShift);

    /// <summary>The full model, a little way off a state.</summary>
    private static NumericModel Started(Findings found, double[] state, Random random)
    {
        Expr Pushed(double value) => Rational.FromDouble(value + (Push * random.NextDouble()));
        var species = found.Network.Species.Zip(state, (one, value) => one with { Initial = Pushed(value) });
        return new(found.Network with { Species = [.. species], Eps = Rational.FromDouble(Eps) });
    }

    private static double Distance(double[] a, double[] b) =>
        a.Zip(b, (x, y) => Math.Abs(x - y) / (1 + Math.Abs(x))).Max();

    private static Complex[] Modes(NumericModel model, double[] state) =>
        Spectrum.Of(model.NewSystem().Jacobian(0, state))!;

    private static bool Leaves(NumericModel model, double[] rest, double until)
    {
        var run = new Trajectory(model, until, new(1e-6));
        try
        {
            return SampleTimes.Logarithmic(0.1, until, 200).Any(time => Distance(rest, run.At(time)) > Near);
        }
        catch (LimitException)
        {
            // It blew up.
            return true;
        }
    }

    [GeneratedRegex(@"k-?\d")]
    private static partial Regex Symbol();
}
