using System.Globalization;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Faults;

namespace CrnTimescales.Tests.Mechanisms;

public class SteadyStateTests
{
    private const string Hbr = """
        Br2 -> 2Br @ k1
        Br + H2 -> HBr + H @ k2
        H + Br2 -> HBr + Br @ k3
        H + HBr -> H2 + Br @ k4
        2Br -> Br2 @ k5
        """;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    // The right values come from a long run in which every other species is const.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARandomMechanismRestsWhereTheLawSays(int seed)
    {
        var random = new Random(seed);
        var (isCycle, isMarked, count) = (seed % 2 == 0, seed % 4 == 2, random.Next(2, 5));
        string Arrow() => isMarked || (isCycle && random.Next(3) > 0) ? "<->" : "->";
        var steps = Enumerable
            .Range(0, count)
            .Select(i => $"X{i}{(i == 0 || random.Next(2) == 0 ? " + A" : "")} {Arrow()} X{(i + 1) % count} + P{i}")
            .Concat(
                isCycle ? [$"X{random.Next(count)} + B <-> X{count}"] : ["B -> 2X0", $"2X{random.Next(count)} -> T"]
            )
            .Select(
                (step, i) =>
                    $"{step} @ a{i}{(step.Contains('<') ? $", b{i}" : "")}{(!isMarked ? "" : i == 0 || random.Next(3) == 0 ? " slow" : " fast")}"
            );
        var text = string.Join('\n', steps);
        var named = Enumerable.Range(isCycle ? 1 : 0, count).Select(i => $"X{i}");
        var report = new LawReport(text, "--intermediates", string.Join(',', named));
        var point = report.RandomPoint(random, 0.5);
        var (steady, eps) = (report.Map("intermediates"), isMarked ? 1e-5 : 1);

        string Given(string name) => string.Create(CultureInfo.InvariantCulture, $"{name} = {point[name]:R}");
        var held = report.Map("rates").Keys.Select(name => "const " + Given(name));
        var constants = report.Json["parameters"]!.AsArray().Select(one => "param " + Given((string)one!["name"]!));
        var start = string.Create(
            CultureInfo.InvariantCulture,
            $"init X0 = {point.GetValueOrDefault("X0_total", 1):R}\neps = {eps:R}"
        );
        var run = Crn.Pipe(
            string.Join('\n', [text, .. held, .. constants, start]),
            "simulate",
            "-",
            "--until",
            "1e8",
            "--steps",
            "1"
        );
        var rows = run.Output.TrimEnd().Split('\n').Select(line => line.Trim().Split(',')).ToList();
        var rest = new Dictionary<string, double>(point) { ["eps"] = eps };
        foreach (var (name, cell) in rows[0].Zip(rows[^1]).Skip(1))
        {
            rest[name] = double.Parse(cell, CultureInfo.InvariantCulture);
        }

        Assert.Equal(count + (isCycle ? 1 : 0), steady.Count);
        Assert.Empty(report.List("conditions"));
        Assert.All(steady, one => Assert.Equal(1, report.Evaluate(one.Value, point) / rest[one.Key], 1e-3));
        var flux = NaiveEvaluator.Evaluate(report.Map("equations")["P0"], rest) / eps;
        Assert.Equal(flux, report.Evaluate(report.Map("rates")["P0"], point), 1e-3);
    }

    [Theory]
    [InlineData(Hbr, "--intermediates H,Bt", 2, "'Bt'.*Br")]
    [InlineData(Hbr, "--of Br", 2, "'Br' is in steady state.*Br2, H2, HBr")]
    [InlineData(Hbr, "--of HBR", 2, "no species that changes is named 'HBR'.*HBr")]
    [InlineData("A -> B @ k1\nB -> C @ k2", "--intermediates C", 2, "nothing consumes 'C'.*product")]
    [InlineData("A -> B @ k1\nB -> C @ k2", "--intermediates A", 2, "nothing makes 'A'.*reactant")]
    [InlineData("A + M -> B + M @ k1\nB -> C @ k2", "--intermediates M", 2, "no step changes 'M'")]
    [InlineData("A -> B @ k1\nB -> C @ k2", "--long-chain", 3, "no chain reaction")]
    [InlineData(
        "A -> X @ k1\nX <-> Y + P @ k2, k3",
        "--intermediates X,Y",
        3,
        "R1 raises X \\+ Y, and no step lowers it"
    )]
    [InlineData("A <-> B @ k1, k2", "--intermediates A,B", 2, "none is left")]
    [InlineData("A -> X @ k1\nX -> 2X @ k2 fast\nX -> P @ k3 slow", "--intermediates X", 3, "too slow to keep up")]
    public void NamesTheCauseOfARefusal(string network, string options, int code, string message)
    {
        var run = Crn.Pipe(network, ["rate-law", "-", .. options.Split(' ')]);

        Assert.Equal((code, ""), (run.Code, run.Output));
        Assert.Matches(message, string.Join(' ', run.Error.Split().Where(word => word.Length > 0)));
    }

    [Theory]
    [InlineData(Hbr, "The overall reaction is Br2 + H2 -> 2HBr.")]
    [InlineData(Hbr, "d[HBr]/dt = ")]
    [InlineData(Hbr, "Br and H are in steady state (the tool's choice")]
    [InlineData(Hbr, "d[Br2]/dt = -1/2*d[HBr]/dt")]
    [InlineData(
        "A <-> X @ a, b fast\nX <-> Y @ c, d slow\nY -> P @ e fast",
        "By the marks of speed, A <-> X is at equilibrium."
    )]
    [InlineData(
        "A <-> B @ a, b fast\nB -> X @ c slow\nX -> P @ d slow\nintermediate X",
        "No intermediate takes part in the fast step A <-> B"
    )]
    [InlineData("E + S <-> C <-> E + P @ k1, k-1, k2, k-2", "The overall reaction is S <-> P.")]
    [InlineData("intermediate X\nA -> X -> B @ k1, k2\nB -> A @ k3", "The overall reaction is B <-> A.")]
    [InlineData(
        "intermediate C, D\nE + S <-> C -> E + P @ a, b, c\nF + P <-> D -> F + S @ d, e, f",
        "The overall reaction is S <-> P."
    )]
    [InlineData("intermediate X\nA + M <-> X + M @ k_a, k_d\nX -> P @ k_r", "= E_k_a + E_k_r - E_k_d")]
    [InlineData("intermediate X\nA <-> X @ a, b\nX -> P @ c", "= Ea_a + Ea_c - Ea_b")]
    [InlineData("A -> X @ k1\nX -> P @ k2", "It does not depend on k2. To find what it does depend on,")]
    [InlineData("A -> X @ k1\nX -> P @ k2\nX + B -> Q @ k3", "two overall reactions: A -> P and A + B -> Q.")]
    [InlineData("A -> X @ k1 fast\nX -> P @ k2 slow", "steady amount of X grows without bound")]
    [InlineData(
        "E + S <-> C -> E + P @ a, b, k\nEH <-> E + H @ c, d\nCH <-> C + H @ e, f\nconst H",
        "C, EH and CH are in steady state"
    )]
    [InlineData("A + B -> C @ k", "No species was found to be an intermediate")]
    [InlineData("A -> X @ k1\nX -> P @ k2\n5X -> Q @ k3", "the one positive root")]
    public void Says(string network, string sentence) =>
        Assert.Contains(sentence, Crn.Pipe(network, "rate-law", "-").Output.ReplaceLineEndings(" "));

    [Theory]
    // An essential activator is bound in every form, and the forms are the enzyme's.
    [InlineData("A + E <-> EA @ a, b\nEA + S <-> EAS @ c, d\nEAS -> EA + P @ k", "E")]
    // An inhibitor of two enzymes, and one that is carried round a cycle.
    [InlineData(
        "E + S <-> ES -> E + P @ a, b, k\nE + I <-> EI @ c, d\nES + I <-> ESI @ e, f\nEI + S <-> ESI @ g, h",
        "E"
    )]
    // A + Y + P is conserved, and no cycle gives A back.
    [InlineData("A + B -> X + Y @ a\nX + A -> Y + Q @ b\nY -> X + P @ c\n2X -> T @ d", "")]
    [InlineData("E + S <-> X -> Y -> E + P @ a, b, c, d\nY -> Dead @ e", "E")]
    public void FindsTheCarriers(string network, string carriers) =>
        Assert.Equal(carriers, string.Join(',', new LawReport(network).List("carriers")));

    // The trivial root X = 0 is the only one unless branching outruns the wall.
    [Fact]
    public void AutocatalysisNeedsACondition()
    {
        var report = new LawReport("A + X -> 2X @ kb\nX -> W @ kw\n2X -> P @ kt", "--intermediates", "X");
        var point = report.RandomPoint(new Random(3));
        var excess = (point["kb"] * point["A"]) - point["kw"];

        Assert.Equal(excess / (2 * point["kt"]), report.Evaluate(report.Map("intermediates")["X"], point), 1e-12);
        Assert.Equal(excess, report.Evaluate(Assert.Single(report.List("conditions")), point), 1e-12);
    }

    // The Brusselator's steady state is always positive, and attracts for B < 1 + A^2.
    [Fact]
    public void AHopfBifurcationIsACondition()
    {
        var report = new LawReport(
            "A -> X @ 1\n2X + Y -> 3X @ 1\nB + X -> Y + D @ 1\nX -> E @ 1",
            "--intermediates",
            "X,Y"
        );
        var point = report.RandomPoint(new Random(4));

        Assert.Equal(
            1 + Math.Pow(point["A"], 2) - point["B"],
            report.Evaluate(Assert.Single(report.List("conditions")), point),
            1e-12
        );
    }

    [Fact]
    public void TheLibraryGivesTheSameLaw()
    {
        var law = ReactionNetwork.Parse("intermediate X\nA <-> X -> P @ a, b, c").FindRateLaw(new() { Of = "A" });
        var values = new Dictionary<string, double>
        {
            ["A"] = 2,
            ["a"] = 3,
            ["b"] = 5,
            ["c"] = 7,
        };

        Assert.Equal("A", law.Of);
        Assert.Equal(-3.5, NaiveEvaluator.Evaluate(law.Rates["A"], values), 1e-12);
        Assert.Equal(0.5, NaiveEvaluator.Evaluate(law.Intermediates["X"], values), 1e-12);
        Assert.Equal(1, law.Orders["A"]);
    }
}
