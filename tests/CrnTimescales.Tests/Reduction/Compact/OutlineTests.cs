using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reduction.Compact;

public class OutlineTests
{
    private const double Eps = 1e-7;

    private static readonly ReductionOptions Brief = new() { Form = SeriesForm.Brief, Levels = 1 };

    public static TheoryData<string> Networks =>
        [
            LargeNetworks.Phosphorylation(2),
            LargeNetworks.Phosphorylation(5),
            LargeNetworks.Cascade(2),
            LargeNetworks.Competition(6, isRare: true),
            LargeNetworks.Competition(6, isRare: false),
            LargeNetworks.Independent(4),
            LargeNetworks.Cascade(1) + "\n0 -> X1 @ rate v/(1 + X1pp) slow\nX1 -> 0 @ rate w*X1/(2 + X1) slow",
        ];

    [Theory]
    [MemberData(nameof(Networks))]
    public void ThePageSatisfiesTheNetworksOwnEquations(string text)
    {
        var findings = Given.Text(text, Brief);
        var (outline, network) = (findings.Outline!, findings.Network);
        var value = Values(findings, outline.Blocks.SelectMany(block => block).Concat(outline.Constants));
        var rates = Rates(network);

        // A complex is at rest, and a carrier's total is what the page took it to be.
        foreach (var complex in network.Species.Select(s => s.Name).Where(name => name[0] == 'C'))
        {
            Assert.InRange(Math.Abs(value(rates[complex]) / value(Expr.Symbol(complex))), 0, 10 * Eps);
        }

        var given = outline.Blocks.SelectMany(block => block).SelectMany(one => one.Value.Symbols()).ToHashSet();
        foreach (var law in network.ConservationLaws().Where(law => given.Contains(law.Name)))
        {
            var sum = network.Species.Select((s, i) => law.Weights[i].ToDouble() * value(Expr.Symbol(s.Name))).Sum();
            Assert.Equal(1, sum / value(Expr.Symbol(law.Name)), 1e-9);
        }

        AssertRates(outline.Pools, network, value);
    }

    [Fact]
    public void DoublePhosphorylationReadsAsTwoMichaelisMentenEnzymes()
    {
        var run = Crn.Pipe(LargeNetworks.Phosphorylation(2), "analyse", "-");
        Assert.Equal(0, run.Code);
        Assert.InRange(run.Output.Count(c => c == '\n'), 1, 75);
        Assert.Contains("K  ≈ K_total/(1 + S0/Km_C1 + S1/Km_C3)", run.Output);
        Assert.Contains("Km_C1 = (d1 + k1)/a1", run.Output.Replace('\n', ' '));
        Assert.Contains("dS0/dt = k2*C2 - k1*C1", run.Output);
        Assert.Contains("These two groups settle independently", run.Output);
    }

    [Fact]
    public void ACascadeClaimsNothingOfSlowerTimescales()
    {
        var analysis = ReactionNetwork.Parse(LargeNetworks.Cascade(2)).Analyse(new() { Brief = true });
        Assert.Equal((AnalysisVerdict.Reduced, false), (analysis.Verdict, analysis.IsComplete));
        Assert.Contains("at least two timescales", analysis.ToReport());
        Assert.Equal("eps*(k2*C2 - k1*C1)", analysis.Levels[0].PoolRates["X1 + C1"].ToString());
    }

    [Fact]
    public void WhereSolvingSwellsTheImplicitFormIsWritten()
    {
        var network = ReactionNetwork.Parse(LargeNetworks.Receptor);
        var analysis = network.Analyse(new() { MaxTerms = 1000, Compact = true });
        Assert.Equal(AnalysisVerdict.Undecided, analysis.Verdict);
        Assert.Equal(4, analysis.Implicit!.Balances.Count);

        // Each ligand and each receptor is counted once, and the dimer takes two of each with it.
        var point = new Dictionary<string, double>
        {
            ["eps"] = 1,
            ["k1"] = 3,
            ["k2"] = 7,
            ["D"] = 5,
        };
        Assert.Equal(
            [("L + LR + LRR + 2*D", -30), ("R + LR + 2*RR + 2*LRR + 2*D", -23.0)],
            analysis.Implicit.PoolRates.Select(pool => (pool.Key, pool.Value.Evaluate(point)))
        );
        Assert.Contains("It is not proved", analysis.ToReport());
        Assert.Contains("\"implicit\"", analysis.ToJson());
        Assert.DoesNotContain("\"implicit\"", network.Analyse(new() { MaxTerms = 1000 }).ToJson());
    }

    [Fact]
    public void AnInterruptionBeforeTheManifoldIsFoundLeavesTheImplicitForm()
    {
        using var source = new CancellationTokenSource();
        var network = CrnReader.Parse(LargeNetworks.Cascade(2));
        var budget = new Budget(progress: _ => source.Cancel(), cancellation: source.Token);
        var findings = Analyser.Analyse(network, Brief, budget);
        Assert.Equal(Verdict.Undecided, findings.Verdict);
        Assert.Contains("What is known without solving", findings.Report());

        var (form, value, rates) = (findings.Implicit!, Values(findings, []), Rates(network));
        AssertRates(form.Pools, network, value);
        Assert.Equal(
            Enumerable.Range(1, 8).Select(i => value(rates[$"C{i}"])),
            form.Balances.Select(balance => value(balance.Gain - balance.Loss)),
            (a, b) => Math.Abs(a - b) < 10 * Eps
        );
    }

    private static Dictionary<string, Expr> Rates(Network network) =>
        network.Species.Select(s => s.Name).Zip(network.RightHandSides()).ToDictionary();

    private static void AssertRates(IEnumerable<PoolLaw> pools, Network network, Func<Expr, double> value) =>
        Assert.All(
            pools,
            pool => Assert.Equal(value(pool.Sum.Substitute(Rates(network))) / Eps, value(pool.Rate) / Eps, 1e-5)
        );

    /// <summary>What is not defined is drawn near its declared size.</summary>
    private static Func<Expr, double> Values(Findings findings, IEnumerable<Definition> definitions)
    {
        var (random, variables) = (new Random(2), findings.Graded!.Variables);
        var known = definitions.ToDictionary(one => one.Name, one => one.Value);
        var drawn = new Dictionary<string, double>();
        double Of(Expr formula) =>
            ExprCompiler.Evaluate(formula, leaf => leaf.Kind == ExprKind.Eps ? Eps : Named(leaf.Name));
        double Named(string name)
        {
            if (known.TryGetValue(name, out var meaning))
            {
                return Of(meaning);
            }

            drawn.TryAdd(
                name,
                (0.5 + random.NextDouble()) * Math.Pow(Eps, variables[variables.Find(name)!.Value].Scale)
            );
            return drawn[name];
        }

        return Of;
    }
}
