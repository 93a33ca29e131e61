using System.Globalization;
using System.Text.Json.Nodes;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Mechanisms;

public class LimitingFormTests
{
    // Each limit is held against the law's own values, far along its scaling.
    [Theory]
    [InlineData("lindemann")]
    [InlineData("ethane")]
    [InlineData("ethane", "--of", "H2")]
    [InlineData("ozone", "--of", "O3")]
    [InlineData("hydrogen-bromide")]
    [InlineData("hydrogen-oxygen")]
    [InlineData("dissociative-adsorption")]
    [InlineData("langmuir-hinshelwood")]
    [InlineData("reversible-enzyme")]
    [InlineData("two-site-allostery")]
    [InlineData("ordered-bi-bi")]
    [InlineData("dinitrogen-pentoxide")]
    public void EachLimitIsApproachedWithItsOrdersAndEnergy(string name, params string[] options)
    {
        var report = new LawReport(MarkingTests.Textbook(name), options);
        var law = report.Map("rates")[(string)report.Json["of"]!];
        Assert.NotEmpty(report.Json["limits"]!.AsArray());
        foreach (var limit in report.Json["limits"]!.AsArray())
        {
            var (near, form) = (report.RandomPoint(new(1), 0.3), (string)limit!["rate"]!);
            var weights = limit["scaling"]!.AsObject().ToDictionary(one => one.Key, one => Number(one.Value));
            var unit = weights.Values.Min(Math.Abs);
            var far = near.ToDictionary(
                one => one.Key,
                one => one.Value * Math.Pow(1e7, weights.GetValueOrDefault(one.Key) / unit)
            );
            Assert.Equal(1, report.Evaluate(form, far) / report.Evaluate(law, far), 0.02);
            Assert.All(
                limit["conditions"]!.AsArray(),
                one => Assert.InRange(report.Evaluate($"({one!["small"]})/({one["large"]})", far), 0, 0.02)
            );

            double Slope(string formula, string symbol) =>
                Math.Log(
                    report.Evaluate(formula, new(near) { [symbol] = near[symbol] * 1.000001 })
                        / report.Evaluate(formula, near)
                ) / Math.Log(1.000001);
            Assert.All(
                limit["orders"]!.AsObject().Where(one => one.Value is not null),
                one => Assert.Equal(Number(one.Value), Slope(form, one.Key), 1e-4)
            );
            Assert.All(
                limit["activationEnergy"]?.AsObject() ?? [],
                one => Assert.Equal(report.Evaluate((string)one.Value!, near), Slope(form, one.Key), 1e-4)
            );
        }
    }

    [Theory]
    [InlineData("A + M <-> X + M @ k1, k-1\nX -> P @ k2", "R1", "R2")]
    [InlineData("A + M -> X + M @ k1\nM + X -> M + A @ k2\nX -> P @ k3", "R1", "R3")]
    [InlineData("A + M <-> X + M @ k, k\nX -> P @ k", "R1", "R2")]
    [InlineData("A + M <-> X + M @ 2, 3\nX -> P @ 5", "R1", "R2")]
    public void LindemannsStepsDetermineTheRateInTurn(string text, string atLow, string atHigh)
    {
        var limits = ReactionNetwork.Parse(text).FindRateLaw().Limits;
        Assert.Equal([atLow, atHigh], limits.Select(limit => limit.RateDeterminingStep));
        Assert.Equal([2.0, 1.0], limits.Select(limit => limit.OverallOrder!.Value));
    }

    [Fact]
    public void AChainHasNoRateDeterminingStep()
    {
        var law = ReactionNetwork.Parse(MarkingTests.Textbook("acetaldehyde")).FindRateLaw().Law!;
        Assert.Null(law.RateDeterminingStep);
        Assert.Equal(
            new Dictionary<string, double?>
            {
                ["R1"] = 0.5,
                ["R2"] = 1,
                ["R4"] = -0.5,
            },
            law.RateControl
        );
    }

    [Theory]
    [InlineData("acetaldehyde", "E_a = E2 + (E1 - E4)/2")]
    [InlineData("nitric-oxide", "E_a = E1 + E2 - E-1")]
    [InlineData("nitric-oxide", "second order in NO, first order in O2, and third order overall")]
    [InlineData("dinitrogen-pentoxide", "E_a = E1 + E2 - (k-1*E-1 + k2*E2)/(k-1 + k2)")]
    [InlineData("lindemann", "The order in M goes from 1 at low [M] to 0 at high.")]
    [InlineData("michaelis-menten", "At low [S], where [S] ≪ Km")]
    [InlineData("substrate-inhibition", "goes from 1 at low [S] to -1 at high")]
    [InlineData("hydrogen-oxygen", "explodes above [O2] = k4/(2*k2)")]
    [InlineData("hydrogen-oxygen", "explodes below [M] = 2*k2/k5")]
    [InlineData("semenov", "explodes above [B] =")]
    [InlineData("parallel", "= k2/(k3*[C])")]
    [InlineData("reversible-enzyme", "no fixed order in S and P")]
    [InlineData("acetaldehyde", "CH4 and C2H6 form in a ratio")]
    [InlineData("ordered-bi-bi", "one concentration low or high")]
    public void TheReportSaysWhatTheTextbookDoes(string name, string words) =>
        Assert.Contains(words, Words(MarkingTests.Textbook(name)));

    [Theory]
    [InlineData("A -> X @ k\nX -> P @ rate V*X/(K + X)", "explo")]
    [InlineData("A <-> X @ 2, k-1\nX -> P @ k2", "E_a")]
    [InlineData("A -> X @ k1\nX -> P + 2Q @ k2", "Competing")]
    public void NothingIsClaimedThatDoesNotHold(string text, string words) => Assert.DoesNotContain(words, Words(text));

    [Theory]
    [InlineData(100, "R2")]
    [InlineData(0.01, "R1")]
    [InlineData(2, null)]
    public void TheFilesValuesAreInALimit(double pressure, string? step)
    {
        var values = string.Create(
            CultureInfo.InvariantCulture,
            $"param k1 = 1, k-1 = 1, k2 = 1\ninit A = 1, M = {pressure}"
        );
        var result = ReactionNetwork.Parse(MarkingTests.Textbook("lindemann") + values).FindRateLaw();
        Assert.Equal(step, result.LimitAtValues?.RateDeterminingStep);
    }

    // In the plane, a system with entries up to 3 that has a solution has one with entries up to 6.
    [Fact]
    public void InequalitiesAreSolvedJustWhereASearchSucceeds()
    {
        var random = new Random(1);
        var grid = Enumerable.Range(-6, 13).ToList();
        for (var trial = 0; trial < 300; trial++)
        {
            var rows = Enumerable
                .Range(0, random.Next(1, 6))
                .Select(_ => (X: random.Next(-3, 4), Y: random.Next(-3, 4)))
                .ToList();
            var found = StrictInequalities.Solve(rows.Select(row => new Rational[] { row.X, row.Y }), 2, new());
            Assert.Equal(
                grid.Exists(x => grid.Exists(y => rows.TrueForAll(row => (row.X * x) + (row.Y * y) > 0))),
                found is not null
            );
            Assert.True(
                found is null || rows.TrueForAll(row => (row.X * found[0]) + (row.Y * found[1]) > 0),
                string.Join(' ', rows)
            );
        }
    }

    private static double Number(JsonNode? text) =>
        ((string)text!)
            .Split('/')
            .Select(part => double.Parse(part, CultureInfo.InvariantCulture))
            .Aggregate((a, b) => a / b);

    private static string Words(string text)
    {
        var run = Crn.Pipe(text, "rate-law", "-");
        Assert.True(run.Code == 0, run.Error);
        return string.Join(' ', run.Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }
}
