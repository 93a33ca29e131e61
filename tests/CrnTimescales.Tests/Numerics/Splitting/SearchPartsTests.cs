using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Splitting;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Splitting;

public class SearchPartsTests
{
    private const string Enzyme = "E + S <-> C @ 100, 50\nC -> E + P @ 1\ninit S = 2, E = 1";
    private const string Equilibrium = "x' = -300*x + 100*y - 0.1*x\ny' = 600*x - 200*y\ninit x = 1";
    private const string Chain = "A -> B @ 1\nB -> C @ 900\nC -> D @ 2\nD -> E @ 400\nE -> F @ 1.5\ninit A = 1";

    [Fact]
    public void TheLawsOfARunHoldAlongItAndLeaveItsDimension()
    {
        var (measure, moving, _) = Parts(Enzyme + "\nP + Q -> R @ 1", 3);

        Assert.Equal(["E", "S", "C", "P"], moving.Species.Select(i => measure.Names[i]));
        Assert.Equal(2, moving.Dimension);
        Assert.All(
            moving.Laws,
            law =>
            {
                double Total(double[] state) =>
                    law.Sum(entry => entry.Value.ToDouble() * state[moving.Species[entry.Key]]);
                Assert.All(
                    measure.Points,
                    point => Assert.Equal(Total([.. measure.Model.Initial]), Total(point.State), 1e-9)
                );
            }
        );
    }

    [Fact]
    public void TheLinearisationIsTheFieldsOwnInUnitsOfThePeaks()
    {
        var (measure, _, linear) = Parts("x' = -x^2\ny' = 50*(1000*x - y)\ninit x = 2", 1);
        var (a, b) = (measure.Peak(0), measure.Peak(1));
        Assert.All(
            linear.Samples,
            sample =>
            {
                var (x, jacobian) = (2 / (1 + (2 * sample.Time)), sample.Jacobian.ToDense());
                Assert.Equal(
                    [x / a, -x * x / a, -2 * x, 0, 50_000 * a / b, -50],
                    [sample.State[0], sample.Slope[0], jacobian[0, 0], jacobian[0, 1], jacobian[1, 0], jacobian[1, 1]],
                    (expected, found) => Math.Abs(expected - found) < 1e-5
                );
            }
        );
    }

    [Fact]
    public void TheGapsOfAChainAreTheRatiosOfItsConstants()
    {
        var gaps = new SpectralGaps(Parts(Chain, 3).Linear, 5);
        Assert.Equal((2, 900), (gaps.FastModes, Math.Round(gaps.Spread, 6)));
        Assert.Equal(
            [2.25, 200, 2 / 1.5, 1.5],
            Enumerable.Range(1, 4).Select(gaps.After),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void TheShortestLivedSpeciesAreRankedFirst() =>
        Assert.Equal([1, 3], SpeedRanking.Of(Parts(Chain, 3).Linear)[..2]);

    [Fact]
    public void OnlyOneSideOfAFastEquilibriumIsRankedAsFast() =>
        Assert.Equal(2, SpeedRanking.Of(Parts(Equilibrium + "\nz' = 20*(x - z)", 3).Linear)[1]);

    [Fact]
    public void ReactionsAreRankedByTheDecayThatTheyCause()
    {
        var speeds = new ReactionSpeeds(Parts(Chain + "\nB -> F @ 100\nD -> F @ 300", 3).Measure);
        Assert.Equal(["R2", "R4", "R7", "R6"], speeds.Reactions(least: 10));
        Assert.Equal(["R2", "R4", "R7"], speeds.Consuming(["B", "D"]));
    }

    [Fact]
    public void ClassicalFibresKeepEveryLaw()
    {
        var (_, moving, linear) = Parts(Enzyme, 3);
        var fibres = Fibres.Classical([2], moving, linear)!;
        foreach (var one in fibres.Moves.Select(move => fibres.Moved([(0, move, 0.7)])).Append(fibres))
        {
            double Entry(int species) =>
                linear.Units[species] * (species == 2 ? 1 : one.Lumps[Array.IndexOf(one.Slow, species), 0]);
            Assert.All(
                moving.Laws,
                law => Assert.Equal(0, law.Sum(entry => entry.Value.ToDouble() * Entry(entry.Key)), 1e-12)
            );
        }

        // The free and the bound enzyme have a constant sum.
        Assert.Null(Fibres.Classical([0, 2], moving, linear));
    }

    [Fact]
    public void RefinedFibresFindAFastReactionThatIsWrittenAsEquations()
    {
        // The fast terms turn one x into two y, so x + y/2 is slow.
        var (measure, moving, linear) = Parts(Equilibrium, 30);
        var fibres = Fibres.Classical([1], moving, linear)!.Refined(linear)!.Refined(linear)!;
        var lump = Assert.Single(Assert.Single(LumpRounding.Round(fibres, linear, moving, measure.Model, 1e-3)).Lumps);
        Assert.Equal(new Participant("x", new Rational(1, 2)), lump);
    }

    [Fact]
    public void FittingComesNearAPlantedLump()
    {
        var (_, moving, linear) = Parts(Equilibrium, 30);
        var start = Fibres.Classical([1], moving, linear)!;
        var (fitted, error) = FibreFitting.Fit(
            start,
            [1, 0],
            fibres => [fibres.Lumps[0, 0] + 0.8],
            new(0.01, 100, 1e-4),
            new()
        );

        Assert.Equal(-0.8, fitted.Lumps[0, 0], 0.01);
        Assert.Equal(Math.Abs(fitted.Lumps[0, 0] + 0.8), error);
    }

    [Fact]
    public void TheEstimateOfALinearModelIsItsError()
    {
        // With A = exp(-t), B is exp(-t)/(k - 1). The series of order p stops at k^-p, so it misses a share k^-p.
        const double K = 40;
        var (_, moving, linear) = Parts("A -> A + B @ 1\nA -> 0 @ 1\nB -> 0 @ 40\ninit A = 1, B = 1/39", 1);
        var errors = ErrorEstimate.Of(linear, Fibres.Classical([1], moving, linear)!, 2)!;
        Near(Math.Exp(-0.05) / K, errors[0], 0.02);
        Near(Math.Exp(-0.05) / (K * K), errors[1], 0.05);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1000)]
    public void TheEstimateOfANonlinearModelIsNearWhatARunMeasures(int speed)
    {
        var (measure, moving, linear) = Parts($"x' = -x*y\ny' = {speed}*(x^2 - y)\ninit x = 1", 4);
        var trials = new Trials(measure, moving, linear, new(4), null);
        var measured = trials.Confirm(trials.Try(new([], [new("y", [])]), 1)!)!.Error;
        Near(measured, ErrorEstimate.Of(linear, Fibres.Classical([1], moving, linear)!, 1)![0], 0.3);
    }

    [Fact]
    public void ASpeciesThatGrowsHasNoEstimateAndFailsItsTrial()
    {
        var (measure, moving, linear) = Parts("x' = -x\ny' = 2*y + x\ninit x = 1", 2);
        Assert.Null(ErrorEstimate.Of(linear, Fibres.Classical([1], moving, linear)!, 1));
        Assert.Null(new Trials(measure, moving, linear, new(2), null).Try(new([], [new("y", [])]), 1));
    }

    [Fact]
    public void TheBeamFindsTheLargestSetThatTryingEveryOneDoes()
    {
        var (measure, moving, linear) = Parts(Chain, 3);
        BeamSearch Search() => new(linear, moving, new(3), measure.Model, null);
        int[] Largest(BeamSearch search) =>
            search.Promising.Where(one => one.Error <= 0.05).MaxBy(one => one.Fast.Length)!.Fast;
        var (beam, every) = (Search(), Search());

        beam.Grow([], Allowance.FirstBeam);
        foreach (var bits in Enumerable.Range(1, 63))
        {
            every.Estimates([.. Enumerable.Range(0, 6).Where(i => (bits >> i) % 2 == 1)]);
        }

        Assert.Equal(Largest(every).Length, Largest(beam).Length);
        Assert.Superset(new HashSet<int> { 1, 3 }, Largest(beam).ToHashSet());
    }

    [Fact]
    public void WithLittleWorkTheSearchTakesManySpeciesAtATime()
    {
        var steps = Enumerable.Range(0, 12).Select(i => $"S{i} -> X{i} @ {3 + i}\nX{i} -> S{i + 1} @ 1e4\n");
        var (measure, moving, linear) = Parts(string.Concat(steps) + "init S0 = 1", 2);
        var beam = new BeamSearch(linear, moving, new(2), measure.Model, null);

        beam.Grow([], new(20_000_000));

        var largest = beam.Promising.MaxBy(one => one.Fast.Length)!.Fast;
        Assert.Equal(12, largest.Count(i => measure.Names[moving.Species[i]][0] == 'X'));
        Assert.InRange(beam.Account.Work, 1, 25_000_000);
    }

    [Theory]
    [InlineData("E:-1*S:C", "C:E:S")]
    [InlineData("E:-1*S:C,D:C:S", "C:E:S,D:E:2*S")]
    [InlineData("A:-1*B", "A:-1*B")]
    public void NamesTheComplexesAsFast(string found, string expected)
    {
        var network = CrnReader.Parse("E + S <-> C @ 1, 1\nC + S <-> D @ 1, 1\n0 -> A + B @ 1");
        Assert.Equal(
            expected,
            string.Join(',', Complexes.Prefer([.. found.Split(',').Select(text => FastSpecies.Parse(text, network)!)]))
        );
    }

    private static (ErrorMeasure Measure, MovingSubspace Moving, Linearisation Linear) Parts(string text, double until)
    {
        var measure = new ErrorMeasure(Of(text), until);
        var moving = new MovingSubspace(measure);
        return (measure, moving, new(measure, moving, 48));
    }
}
