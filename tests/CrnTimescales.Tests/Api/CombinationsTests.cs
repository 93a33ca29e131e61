namespace CrnTimescales.Tests.Api;

/// <summary>What a leading flow can tell of the constants, against the textbooks and against the flow itself.</summary>
public class CombinationsTests
{
    [Theory]
    [InlineData("michaelis-menten", "Vmax; Km", "", "k2", "")]
    [InlineData("competitive-inhibition", "Vmax; Km; Ki", "", "k2", "")]
    [InlineData("reversible-enzyme", "Vmax; Vr; Km_S; Km_P", "", "k1 k-1 k2 k-2", "")]
    [InlineData("hydrogen-bromide", "k4/k3; k2*sqrt(k1/k5)", "", "", "")]
    [InlineData("lindemann", "k1; k2/k-1", "k1", "", "")]
    [InlineData("acetaldehyde", "k2*sqrt(k1/k4)", "", "", "k3")]
    public void RateLawsAreTheTextbooks(string name, string generators, string alone, string withTotals, string absent)
    {
        var found = Example(name).FindRateLaw().Combinations!;

        Assert.True(found.IsShortest);
        Assert.Equal(generators, string.Join("; ", found.Generators));
        Assert.Equal(
            [alone, withTotals, absent],
            new[] { found.Determined, found.WithKnownTotals, found.Absent }.Select(names => string.Join(' ', names))
        );
    }

    /// <summary>The count is the rank of the rates' slopes by the constants, taken by differences.</summary>
    [Theory]
    [InlineData("michaelis-menten", "S")]
    [InlineData("toggle-switch", "P1 P2")]
    [InlineData("futile-cycle", "S")]
    [InlineData("rosenzweig-macarthur", "B S")]
    [InlineData("hydrogen-bromide", "HBr")]
    [InlineData("calcium-buffer", "Ca")]
    public void TheCountIsTheRankOfTheFlow(string name, string observed)
    {
        var network = Example(name);
        var analysis = Analyse(network);
        var (found, level, random) = (analysis.Combinations[0], analysis.Levels[0], new Random(3));
        var values = network
            .Parameters.Concat(level.Coordinates)
            .Concat(found.Constants)
            .Append("eps")
            .Distinct()
            .ToDictionary(one => one, _ => 0.5 + random.NextDouble());
        var basis = new List<double[]>();
        for (var sample = 0; sample < 30; sample++)
        {
            foreach (var species in network.Species)
            {
                values[species] = Math.Exp((4 * random.NextDouble()) - 2);
            }

            foreach (var rate in observed.Split(' ').Select(species => level.Rates[species]))
            {
                double At(string constant, double step) =>
                    rate.Evaluate(new Dictionary<string, double>(values) { [constant] = values[constant] + step });
                double[] row = [.. found.Constants.Select(one => At(one, 1e-5) - At(one, -1e-5))];
                var length = Math.Sqrt(row.Sum(x => x * x));
                foreach (var unit in basis)
                {
                    var share = row.Zip(unit, (x, u) => x * u).Sum();
                    row = [.. row.Zip(unit, (x, u) => x - (share * u))];
                }

                var left = Math.Sqrt(row.Sum(x => x * x));
                basis.AddRange(
                    left > 1e-3 * length
                        ?
                        [
                            [.. row.Select(x => x / left)],
                        ]
                        : []
                );
            }
        }

        Assert.True(found.IsShortest);
        Assert.Equal(basis.Count, found.Generators.Count);
    }

    [Fact]
    public void OtherConstantsWithTheSameCombinationsGiveTheSameFlow()
    {
        var analysis = Analyse(Example("michaelis-menten"));
        double Rate(double k1, double back, double k2, double total) =>
            analysis
                .Levels[0]
                .Rates["P"]
                .Evaluate(
                    new Dictionary<string, double>
                    {
                        ["k1"] = k1,
                        ["k-1"] = back,
                        ["k2"] = k2,
                        ["E_total"] = total,
                        ["S"] = 0.7,
                    }
                );

        Assert.Equal(["k2*E_total", "(k-1 + k2)/k1"], analysis.Combinations[0].Generators);
        Assert.Equal(Rate(1, 2, 3, 4), Rate(10, 44, 6, 2), 1e-14);
    }

    [Theory]
    [InlineData("a*b*exp(-c*d*x)", "a*b; c*d")]
    [InlineData("a*sqrt(b + c*x)", "c/b; a*sqrt(b)")]
    [InlineData("a + b + c - c*x", "c; a + b")]
    [InlineData("a*x^n/(b + c*x^n)", "n; a/c; b/c")]
    public void OtherFunctionsAreTakenApart(string rate, string generators)
    {
        var found = Analyse(ReactionNetwork.Parse($"positive x\ndz/dt = x - z\ndx/dt = eps*({rate})")).Combinations[0];

        Assert.Equal(generators.Split("; ").Length, found.Generators.Count);
        Assert.Equal(generators.Split("; ").Where(one => one.Length == 1), found.Determined);
        Assert.True(found.IsShortest);
    }

    [Fact]
    public void VariedTotalsMayTellMore()
    {
        // The catalysed and the uncatalysed path add up to one first-order constant, k0 + k1*E_total.
        var text = "E + S -> C @ k1 slow\nC -> E + P @ k2 fast\nS -> P @ k0 slow";
        var found = Analyse(ReactionNetwork.Parse(text)).Combinations[0];

        Assert.Single(found.Generators);
        Assert.Empty(found.WithKnownTotals);
        Assert.Equal(["k0", "k1"], found.WithVariedTotals.Order());
        Assert.Equal(["k2"], found.Absent);
    }

    [Fact]
    public void NothingIsSaidWhereNothingIsLost()
    {
        var analysis = Analyse(ReactionNetwork.Parse("dz/dt = x - z\ndx/dt = eps*(a - b*z)"));

        Assert.Equal(["a", "b"], analysis.Combinations[0].Determined);
        Assert.DoesNotContain("slow experiment", analysis.ToReport(), StringComparison.Ordinal);
    }

    private static ReactionNetwork Example(string name) => ReactionNetwork.Parse(ExampleLibrary.Find(name)!.Text);

    private static Analysis Analyse(ReactionNetwork network) => network.Analyse(new() { Order = 1 });
}
