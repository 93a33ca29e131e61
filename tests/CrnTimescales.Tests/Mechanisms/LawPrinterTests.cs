using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Tests.Faults;

namespace CrnTimescales.Tests.Mechanisms;

public class LawPrinterTests
{
    private const string Enzyme = "intermediate ES\nE + S <-> ES @ k1, k-1\nES -> E + P @ k2\n";

    [Theory]
    [InlineData(Enzyme, "k2*E_total*S/(Km + S)")]
    [InlineData(Enzyme + "let KM = (k-1 + k2)/k1", "k2*E_total*S/(KM + S)")]
    [InlineData(Enzyme + "let Km = 2*k1", "k2*E_total*S/(Km_S + S)")]
    [InlineData(Enzyme + "const I\nES + I <-> ESI @ k3, k-3\nintermediate ESI", "k2*E_total*S/(Km + S*(1 + I/Ki))")]
    [InlineData(
        Enzyme + "F + P <-> FP @ k3, k-3\nFP -> F + S @ k4\nintermediate FP",
        "k2*E_total*S/(Km_E + S) - k4*F_total*P/(Km_F + P)"
    )]
    [InlineData(Enzyme + "let k2 = A*exp(-Ea/RT)", "k2*E_total*S/(Km + S)")]
    [InlineData(Enzyme + "E + I <-> EI @ k3, k-3\nintermediate EI", "k2*E_total*S/(Km*(1 + I/Ki) + S)")]
    [InlineData("intermediate X\n2A <-> X @ k1, k-1 fast\nX + B -> P @ k2 slow", "k2*K1*A^2*B")]
    [InlineData("intermediate X\nA <-> X @ k1, k-1\nX -> P @ k2", "k1*k2*A/(k_m1 + k2)")]
    [InlineData("intermediate R\nA -> 2R @ k1\nR + A -> P + R @ k2\n2R -> Q @ k3", "k2*sqrt(k1/k3)*A^(3/2)")]
    public void WritesALawAsTheTextbookDoes(string network, string law) =>
        Assert.Equal(law, new LawReport(network).Map("rates")["P"]);

    [Fact]
    public void GathersARootOfAConstantAndAConcentration() =>
        Assert.Equal(
            "sqrt(K1*H2)/(1 + sqrt(K1*H2))",
            new LawReport("intermediate H*\nH2 + 2* <-> 2H* @ k1, k-1 fast\nH* + A -> P + * @ k2 slow").Map(
                "coverages"
            )["H_star"]
        );

    /// <summary>Cleland's net rate constants give the expected value, and the length that may be doubled.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void ACycleOrChainIsAboutAsShortAsItsNetRateConstants(int seed)
    {
        var (network, nested) = RandomMechanism(new(seed), isCycle: seed % 3 != 0, isReversible: false);
        var report = new LawReport(network, "--of", "P");
        var point = report.RandomPoint(new(seed));
        var values = new Dictionary<string, double>(point);
        nested.ForEach(one => values[one.Name] = NaiveEvaluator.Evaluate(one.Formula, values));
        var law = report.Map("rates")["P"];

        Assert.Equal(1, report.Evaluate(law, point) / values["v"], 1e-9);
        Assert.InRange(Length(report, law), 1, (2 * nested.Sum(one => Operations(one.Formula))) + 4);
    }

    [Fact]
    public void AReversibleCycleGrowsLinearly()
    {
        const int States = 12;
        var steps = Enumerable
            .Range(0, States)
            .Select(i =>
                $"{(i == 0 ? "E + S" : $"X{i}")} <-> {(i == States - 1 ? "E + P" : $"X{i + 1}")} @ f{i}, b{i}\n"
            );
        var report = new LawReport(
            string.Concat(steps),
            "--intermediates",
            string.Join(',', Enumerable.Range(1, States - 1).Select(i => $"X{i}"))
        );

        Assert.InRange(Length(report, report.Map("rates")["P"]), 1, 12 * States);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryFormulaEqualsItsFunction(int seed) =>
        AssertExact(
            RandomMechanism(new(seed), isCycle: seed % 3 != 0, isReversible: seed % 2 == 0, mostStates: 6).Network
        );

    [Theory]
    [MemberData(nameof(TextbookLawTests.Cases), MemberType = typeof(TextbookLawTests))]
    public void EveryFormulaOfTheTextbookEqualsItsFunction(string name)
    {
        var text = File.ReadAllText(Repository.PathOf($"tests/CrnTimescales.Tests/Mechanisms/Textbook/{name}.crn"));
        var names = Regex.Matches(Regex.Match(text, "#expect intermediates (.*)").Groups[1].Value, "\"(.+?)\"");
        AssertExact($"{text}\nintermediate {string.Join(", ", names.Select(one => $"[{one.Groups[1].Value}]"))}");
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15)];

    private static void AssertExact(string network)
    {
        var findings = new RateLawFindings(ReactionNetwork.Parse(network).Model, new(), new Budget());
        var (state, mechanism) = (findings.Law.State, findings.Mechanism);
        var pairs = findings
            .Rates.Select(one => (Formula: one.Value, Function: state.RateOf(one.Key).Value))
            .Concat(
                findings.Concentrations.Select(one => (Formula: one.Value, Function: state.Concentration(one.Key)))
            );
        var point = state.Conditions.Points[0];
        var names = findings.Definitions.ToDictionary(one => one.Name, one => one.Value);
        double Value(Expr formula) =>
            formula.Fold<double>(
                (node, operands) =>
                    node.Kind switch
                    {
                        ExprKind.Number => node.Value.ToDouble(),
                        ExprKind.Sum => operands.Sum(),
                        ExprKind.Product => operands.Aggregate((a, b) => a * b),
                        ExprKind.Power => Math.Pow(operands[0], operands[1]),
                        _ => names.TryGetValue(node.Name, out var value)
                            ? Value(value)
                            : point[mechanism.Variables.Find(node.Name)!.Value],
                    }
            );

        Assert.All(
            pairs,
            pair => Assert.Equal(1, (Value(pair.Formula) + 1e-200) / (point.Of(pair.Function) + 1e-200), 1e-8)
        );
    }

    private static int Operations(string formula) =>
        formula.Replace("sqrt", "^", StringComparison.Ordinal).Count("+-*/^".Contains);

    private static int Length(LawReport report, string formula)
    {
        var (needed, length) = (LawReport.NamesIn(formula).ToHashSet(), Operations(formula));
        foreach (var (_, value) in report.Map("definitions").Reverse().Where(one => needed.Contains(one.Key)))
        {
            needed.UnionWith(LawReport.NamesIn(value));
            length += Operations(value);
        }

        return length;
    }

    /// <summary>With its law in net rate constants, which holds if the last step is not reversible.</summary>
    private static (string Network, List<(string Name, string Formula)> Law) RandomMechanism(
        Random random,
        bool isCycle,
        bool isReversible,
        int mostStates = 12
    )
    {
        var (count, share) = (random.Next(4, mostStates + 1), random.Next(3) / 2.0);
        var (lines, law, times) = (new List<string>(), new List<(string, string)>(), new List<string>());
        string Side(int state, string? ligand) =>
            string.Join(
                " + ",
                new[]
                {
                    state % count > 0 ? $"X{state}"
                    : isCycle ? "E"
                    : null,
                    ligand,
                }.OfType<string>()
            );
        string Rate(string constant, string? ligand) => ligand is null ? constant : $"{constant}*{ligand}";
        for (var i = count - 1; i >= 0; i--)
        {
            var isLast = i == count - 1;
            var bound = i == 0 || random.Next(4) == 0 ? $"S{i}" : null;
            var released =
                isLast ? "P"
                : bound is null && random.Next(4) == 0 ? $"Q{i}"
                : null;
            var isTwoWay = isReversible || (!isLast && random.NextDouble() < share);
            lines.Add(
                $"{Side(i, bound)} {(isTwoWay ? "<->" : "->")} {Side(i + 1, released)} @ f{i}{(isTwoWay ? $", b{i}" : "")}"
            );
            law.Add(
                ($"n{i}", Rate($"f{i}", bound) + (isTwoWay ? $"*n{i + 1}/({Rate($"b{i}", released)} + n{i + 1})" : ""))
            );
            var hasDeadEnd = isCycle && random.Next(6) == 0;
            lines.AddRange(hasDeadEnd ? [$"{Side(i, $"I{i}")} <-> D{i} @ a{i}, d{i}", $"intermediate D{i}"] : []);
            lines.AddRange(i > 0 ? [$"intermediate X{i}"] : []);
            times.Add(hasDeadEnd ? $"(1 + a{i}*I{i}/d{i})/n{i}" : $"1/n{i}");
        }

        law.Add(("v", isCycle ? $"E_total/({string.Join(" + ", times)})" : "n0"));
        return (string.Join('\n', Enumerable.Reverse(lines)), law);
    }
}
