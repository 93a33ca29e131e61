using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Reduction;

public class NamedCoordinateTests
{
    private const string Enzyme = "let T = S + C\nE + S <-> C @ k1, km1 fast\nC -> E + P @ k2 slow\n";
    private const string Values = "param k1 = 2, km1 = 1, k2 = 1.5\ninit E = 1, S = 2\neps = 0.01\n";
    private const string TwoSites = Enzyme + "E + 2S <-> D @ 1, 2 fast\nlet U = T + 2*D\n";

    [Fact]
    public void TheTotalSteadyStateHasItsTextbookForm()
    {
        var analysis = Analyse(Enzyme, "T");
        var (e, t, k) = (0.7, 1.9, 0.5);
        var point = new Dictionary<string, double>
        {
            ["k1"] = 2,
            ["km1"] = 1,
            ["k2"] = 3,
            ["E_total"] = e,
            ["T"] = t,
        };
        var complex = (e + t + k - Math.Sqrt(((e + t + k) * (e + t + k)) - (4 * e * t))) / 2;
        Assert.Equal(-3 * complex, analysis.Levels[0].Flow["T"][1].Evaluate(point), 1e-12);
        Assert.Contains(
            "sqrt((k1*E_total + k1*T + km1)^2 - 4*k1^2*E_total*T)",
            analysis.ToReport(),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Stable: E = E_total, S = 0, C = 0 and P = S_total.",
            analysis.ToReport(),
            StringComparison.Ordinal
        );
    }

    // With every name at 1 but the coordinate, the series of the species must give it back through eps^2.
    [Theory]
    [InlineData(Enzyme, ManifoldGauge.Fibre, false)]
    [InlineData(Enzyme, ManifoldGauge.Graph, true)]
    [InlineData("let T = S + C\nsmall E, C\nE + S <-> C\nC -> E + P", ManifoldGauge.Fibre, false)]
    [InlineData("let T = S + C\nsmall E, C\nE + S <-> C\nC -> E + P", ManifoldGauge.Graph, true)]
    [InlineData("let T = S*C\npositive S, C\nS' = -eps*C\nC' = S - 2*C", ManifoldGauge.Fibre, false)]
    [InlineData("let T = S*C\npositive S, C\nS' = -eps*C\nC' = S - 2*C", ManifoldGauge.Graph, true)]
    public void TheCoordinateIsExactAtEveryOrder(string text, ManifoldGauge gauge, bool isCompact)
    {
        var network = ReactionNetwork.Parse(text);
        var level = network
            .Analyse(
                new()
                {
                    Coordinates = ["T"],
                    Gauge = gauge,
                    Compact = isCompact,
                }
            )
            .Levels[0];
        var point = network
            .Parameters.Concat(level.Coordinates)
            .ToDictionary(name => name, name => name == "T" ? 1.7 : 1);
        foreach (var (name, part) in level.Parts)
        {
            point[name] = part.Evaluate(point);
        }

        double Defect(double eps)
        {
            double Sum(string name) =>
                level.Embedding[name].Select((term, i) => term.Evaluate(point) * Math.Pow(eps, i)).Sum();
            var (s, c) = (Sum("S"), Sum("C") * (text.Contains("small") ? eps : 1));
            return Math.Abs((text.Contains("S*C") ? s * c : s + c) - 1.7);
        }

        Assert.True(Defect(1e-3) < 1e-8, $"{Defect(1e-3)}");
    }

    [Fact]
    public void ACubicLeavesTheChartImplicit()
    {
        var level = Analyse(TwoSites, "U").Levels[0];
        var point = new Dictionary<string, double>
        {
            ["k1"] = 2,
            ["km1"] = 1,
            ["k2"] = 3,
            ["E_total"] = 1,
            ["S"] = 2,
        };

        // E : C : D = 1 : 4 : 2.
        point["U"] = 2 + (8.0 / 7);
        Assert.Equal(0, Assert.Single(level.Constraints).Evaluate(point), 1e-12);
        Assert.Equal(-3 * 4.0 / 7, level.Flow["U"][1].Evaluate(point), 1e-12);
        Assert.True(level.Flow["U"][1].ToString().Length < 80, level.Flow["U"][1].ToString());
    }

    [Theory]
    [InlineData(Enzyme + "0 -> S @ v slow\nP -> 0 @ 1 slow")]
    [InlineData(Enzyme + "P -> Q @ k3 order 2")]
    [InlineData(
        "let T = X1 + X2\nX1 <-> 2X2 @ 1, 1\nX1 + X2 <-> X3 @ a, a\nX2 + X3 <-> X1 @ d, d\nsmall a\nsmall d order 2"
    )]
    [InlineData("let T = x + y\nx' = -eps*x\ny' = x - y - y^3 - x^3")]
    public void TheTimescalesAreThoseOfOtherCoordinates(string text)
    {
        var (own, plain) = (Analyse(text, "T"), ReactionNetwork.Parse(text).Analyse(new() { Order = 1 }));
        Assert.Contains("T", own.Levels[0].Flow.Keys);
        Assert.Equal(plain.Timescales.Select(one => one.Order), own.Timescales.Select(one => one.Order));
        Assert.Equal(plain.Levels.Select(one => one.Stability), own.Levels.Select(one => one.Stability));
    }

    [Theory]
    [InlineData(Enzyme + Values, "T")]
    [InlineData(TwoSites + Values, "U")]
    public void EveryFormatHasItsFlowAndItsError(string text, string name)
    {
        var report = Analyse(text, name).CreateReport(new() { Explain = true, Pictures = true });
        Assert.Contains($"d{name}/dt =", report.ToString(), StringComparison.Ordinal);
        Assert.Matches(@"errs\s+by\s+up\s+to\s+[01]\.\d+%", report.ToString());
        Assert.Contains($"{name}}}{{", report.ToString(ReportFormat.Latex), StringComparison.Ordinal);
        Assert.Contains($"{name}}}{{", report.ToString(ReportFormat.Markdown), StringComparison.Ordinal);
        Assert.Contains($">{name}</mi>", report.ToString(ReportFormat.Html), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("let Q = k1/km1", "holds no species")]
    [InlineData("let Q = S*time", "depends on the time")]
    [InlineData("let Q = E + C", "cannot be a coordinate", "Q,E_total")]
    [InlineData("let Q = k1*E*S - km1*C", "cannot be a coordinate")]
    [InlineData("", "define it with 'let'")]
    public void WhatCannotBeOneIsRefused(string line, string words, string names = "Q")
    {
        var failure = Assert.Throws<InputException>(() => Analyse(Enzyme + line, names.Split(',')));
        Assert.Contains(words, failure.Message + failure.Remedy, StringComparison.Ordinal);
    }

    private static Analysis Analyse(string text, params string[] names) =>
        ReactionNetwork.Parse(text).Analyse(new() { Coordinates = names, Order = 1 });
}
