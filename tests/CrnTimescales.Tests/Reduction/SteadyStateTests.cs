using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reduction;

/// <summary>The rate laws under fast species, against the classical steady state solved in numbers.</summary>
public class SteadyStateTests
{
    private const string Enzyme = "E + S <-> C @ 3, 5\nC -> E + P @ 7\n";

    [Theory]
    [InlineData("A + M <-> X + M @ 2, 3\nX -> P @ 5", "X", "A P")]
    [InlineData("A -> X @ 2\nX -> Y @ 3\nY -> P @ 5\nX -> Q @ 7\nY -> 2R @ 1", "X,Y", "A P Q R")]
    [InlineData("B2 <-> 2B @ 2, 3\nB + H2 <-> HB + H @ 5, 1\nH + B2 -> HB + B @ 7", "B,H", "B2 H2 HB")]
    [InlineData("E + S <-> C @ 3, 5\nC <-> E + P @ 7, 2", "C", "S P")]
    [InlineData(Enzyme + "C -> Dead @ 2", "C", "S P Dead")]
    [InlineData(Enzyme + "E + I <-> EI @ 2, 3", "C,EI", "S P")]
    [InlineData(Enzyme + "C -> E + Q @ 2", "C:E:S", "P Q")]
    [InlineData(Enzyme + "C -> E + Q @ 2", "C:E:P", "S P Q")]
    [InlineData(
        "A -> X @ 2\nX -> P @ 3\nX -> Q @ 5\nspecies X in V\nspecies P, Q in W\nparam V = 4, W = 3",
        "X",
        "A P Q"
    )]
    [InlineData("A -> X @ 2 slow\nX -> P @ 3 fast\nX -> Q @ 5 order 2\neps = 0.1", "X", "A P Q")]
    [InlineData("a' = -2*a\nx' = 2*a - 8*x\np' = 3*x\nq' = 5*x", "x", "a p q")]
    public void EachLawIsTheSpeciesOwnEquationOnTheManifold(string text, string fast, string species) =>
        Assert.True(Agrees(text, fast, species.Split(' '), new Random(1)));

    [Fact]
    public void SoItIsInRandomMechanisms()
    {
        var compared = 0;
        Draws.ForEach(
            11,
            Mechanism,
            (lines, random) =>
            {
                var text = string.Join('\n', lines);
                var names = CrnReader.Parse(text).Species.Select(species => species.Name).ToList();
                var fast = string.Join(',', names.Intersect(["X", "Y"]));
                compared += Agrees(text, fast, [.. names.Except(["X", "Y"])], random) ? 1 : 0;
            }
        );
        Assert.InRange(compared, Draws.Count * 3 / 4, Draws.Count);
    }

    [Fact]
    public void AChainHasBodensteinAndLindsLawInItsStableSpecies()
    {
        const string Chain = "Br2 <-> 2Br @ k1, k5\nBr + H2 <-> HBr + H @ k2, k4\nH + Br2 -> HBr + Br @ k3";
        var network = CrnReader.Parse(Chain).Adjust([], ["H,Br"], []);
        Analyser
            .Analyse(
                network,
                new ReductionOptions
                {
                    Order = 1,
                    FibreOrder = 0,
                    Levels = 1,
                },
                new Budget()
            )
            .AssertRate("HBr", "2*eps*k2*sqrt(k1/k5)*H2*sqrt(Br2)/(1 + k4*HBr/(k3*Br2))");
    }

    [Fact]
    public void AFreeEnzymeFollowsItsComplex()
    {
        var network = CrnReader.Parse(Enzyme).Adjust([], ["C"], []);
        var rates = Analyser.Analyse(network, new ReductionOptions(), new Budget()).Levels[0].Laws.Rates;
        Assert.False(rates[0].IsZero);
        Assert.Equal(-rates[2], rates[0]);
    }

    [Theory]
    [InlineData("analyse", "--explain")]
    [InlineData("analyse", "--format", "html")]
    [InlineData("check")]
    [InlineData("reduce", "--to", "crn")]
    public void NoReportHasAReactionThatTheFileLacks(string command, params string[] options)
    {
        const string Text = "make: A -> I @ 1\nleft: I -> P @ 30\nright: I -> Q @ 50\ninit A = 1";
        var run = Crn.Pipe(Text, [command, "-", "--fast", "I", .. options]);
        Assert.Equal(0, run.Code);
        Assert.DoesNotMatch("fast_I|regrouped|I <-> P|A -> P|P -> Q", run.Output);
    }

    [Fact]
    public void AConvertedFileHasTheSameGradedField()
    {
        var written = CrnReader.Parse(Crn.Pipe(Enzyme, "convert", "-", "--fast", "C", "--to", "crn").Output);
        var given = CrnReader.Parse(Enzyme).Adjust([], ["C"], []);
        static double[] Field(Network network) =>
            new NumericModel(network.WithEps(new(1, 7)))
                .Compile(network.RightHandSides())
                .Evaluate(0, [0.3, 1.1, 0.2, 0.9]);
        Assert.Equal(Field(given), Field(written), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    /// <summary>
    /// Every step keeps the number of molecules, so there is a total, and the intermediates react linearly.
    /// </summary>
    private static string[] Mechanism(Random random)
    {
        char Of(string names) => names[random.Next(names.Length)];
        string Step() =>
            random.Next(5) switch
            {
                0 => $"{Of("AB")} -> {Of("XY")}",
                1 => $"{Of("XY")} -> {Of("APQ")}",
                2 => $"{Of("XY")} + {Of("AB")} -> {Of("PQ")} + {Of("PQ")}",
                3 => $"X + {Of("ABP")} -> Y + Q",
                _ => $"{Of("AB")} + Q -> {Of("XY")} + P",
            };
        string[] steps =
        [
            "A -> X",
            "X -> Y",
            $"Y -> {Of("BP")}",
            .. Enumerable.Range(0, random.Next(1, 3)).Select(_ => Step()),
        ];
        return [.. steps.Distinct().Select(step => FormattableString.Invariant($"{step} @ {random.Next(1, 9)}"))];
    }

    /// <summary>False if the analysis found no flow. A law that differs fails the test.</summary>
    private static bool Agrees(string text, string fast, string[] species, Random random)
    {
        var given = CrnReader.Parse(text);
        var network = given.Adjust([], [fast], []);
        var findings = Analyser.Analyse(
            network,
            new ReductionOptions
            {
                Order = 1,
                FibreOrder = 0,
                Levels = 1,
            },
            new Budget()
        );
        if (findings.Levels is not [{ Level.Order: 1 } level])
        {
            return false;
        }

        // The intermediates relax under the file's own equations, while all else is held.
        var model = new NumericModel(given);
        var field = model.Compile(given.RightHandSides());
        double[] state = [.. given.Species.Select(_ => 0.5 + random.NextDouble())];
        for (var step = 0; step < 20_000; step++)
        {
            var slope = field.Evaluate(0, state);
            foreach (var i in network.Split.FastSpecies.Select(one => model.IndexOf(one.Name)))
            {
                state[i] += 0.01 * slope[i];
            }
        }

        var variables = findings.Graded!.Variables;
        var meanings = given
            .Species.Select(one => one.Name)
            .Concat(given.Parameters.Select(one => one.Name))
            .Select(name => (Name: name, Value: Expr.Symbol(name)))
            .Concat(network.ConservationLaws().Select(law => (law.Name, Value: law.Expression)))
            .ToList();
        var values = model.Compile([.. meanings.Select(one => one.Value)]).Evaluate(0, state);
        var point = new Point(
            variables,
            meanings.Zip(values, (one, value) => KeyValuePair.Create(variables.Find(one.Name)!.Value, value))
        );
        point = point.With([(variables.Eps, model.Eps)]);
        foreach (var i in species.Select(model.IndexOf))
        {
            Assert.Equal(field.Evaluate(0, state)[i], point.Of(level.Laws.Rates[i]), 1e-8);
        }

        return true;
    }
}
