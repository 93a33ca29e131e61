using System.Text.RegularExpressions;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Mechanisms;

public class MarkingTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    internal static string Textbook(string name) =>
        File.ReadAllText(Repository.PathOf($"tests/CrnTimescales.Tests/Mechanisms/Textbook/{name}.crn"));

    [Theory]
    [InlineData("lindemann", "k1k2[A][M]/(k-1[M]+k2)")]
    [InlineData("lindemann", "d[P]/dt = k₁·k₂×[A][M] / {k₋₁[M] + k₂}")]
    [InlineData("lindemann", "-d[A]/dt = k_1 k_2 [A] [M] / [k_{-1} [M] + k_2]")]
    [InlineData("lindemann", "rate = −d[A]/dt = k2 K1 A/(1 + k2/k-1M)")]
    [InlineData("hydrogen-bromide", "2k2(k1/k5)^1/2[H2][Br2]^1/2/(1 + k4[HBr]/k3[Br2])")]
    [InlineData("hydrogen-bromide", "2k2k3(k1/k5)½[H₂][Br₂]^(3/2)/(k3[Br₂] + k4[HBr])")]
    [InlineData("hydrogen-bromide", "(1/2) d[HBr]/dt = k2k3√(k1/k5)[H2][Br2]√[Br2]/(k3[Br2] + k4[HBr])")]
    [InlineData("hydrogen-bromide", "v = k2k3(k1/k5)^0.5[H2][Br2]³⁄²/(k3[Br2] + k4[HBr])")]
    [InlineData("acetaldehyde", "k2(k1/2k4)^½[CH3CHO]^3/2")]
    [InlineData("acetaldehyde", "k2(k1^3/8k4^3)^(1/6)[CH3CHO]^(5/4)[CH3CHO]^(1/4)")]
    [InlineData("ethane", "(k1/2 + sqrt(k1^2/4 + k1k3k4/k5))[C2H6]")]
    [InlineData("ethane", "k1k3k4[C2H6]/(k5(sqrt(k1²/4 + k1k3k4/k5) - k1/2))")]
    [InlineData("michaelis-menten", "v = k2[E]0[S]/((k-1 + k2)/k1 + [S])")]
    [InlineData("michaelis-menten", "Vmax[S]/(Km + [S])")]
    [InlineData("competitive-inhibition", "V_max[S]/(K_M(1 + [I]/Ki) + [S])")]
    [InlineData("michaelis-menten", "k1k2[E]_T[S]/(k-1 + k2 + k1[S])")]
    [InlineData("michaelis-menten", "2E0 k1k2[S]/(2k-1 + 2k2 + 2k1[S])")]
    [InlineData("michaelis-menten", "k1k2E_total[S]/(k-1 + k2 + k1[S])")]
    [InlineData("sn1", "k1k2[RX][Y⁻]/(k-1[X⁻] + k2[Y⁻])")]
    [InlineData("langmuir-hinshelwood", "k3[*]0²K1K2[A][B]/(1 + K1[A] + K2[B])²")]
    [InlineData("ozone", "rate = 2k1k2[O3]²[M]/(k-1[O2][M] + k2[O3])", "O3")]
    [InlineData("nucleation", "(k1[Folded] - k-1[U])/5")]
    public void ReadsTheLawAsItIsWrittenByHand(string name, string answer, string? of = null) =>
        Assert.Equal(AnswerVerdict.Right, Check(Textbook(name), answer, of).Verdict);

    [Fact]
    public void KnowsTheFilesNames() =>
        Assert.Equal(
            AnswerVerdict.Right,
            Check(Textbook("michaelis-menten") + "let K = (k-1 + k2)/k1", "k2E0[S]/(K + [S])").Verdict
        );

    [Theory]
    [InlineData("lindemann", "k1k2[A]/k-1", "at high pressure, where k-1*[M] ≫ k2")]
    [InlineData("michaelis-menten", "k2E0[S]/(k-1/k1 + [S])", "≫ k2")]
    [InlineData("michaelis-menten", "k1E0[S]/(1 + k1[S]/k2)", "≫ k-1")]
    [InlineData("ethane", "d[H2]/dt = sqrt(k1k3k4/k5)[C2H6]", "k1*k5 ≪ 4*k3*k4")]
    [InlineData("ethane", "d[H2]/dt = k3k4[C2H6]/k5", "4*k3*k4 ≪ k1*k5")]
    [InlineData("dissociative-adsorption", "k2S0[A]sqrt(K1[H2])", "k1*[H2] ≪ k-1")]
    [InlineData("nucleation", "k3K2(K1[Folded])^5", "k3 ≪ k-2")]
    [InlineData("reversible-enzyme", "-k-1k-2E0/(k-1 + k-2 + k2)", "at high [P]")]
    [InlineData("semenov", "-ki*kp[A]²/kb[B]", "no steady state there")]
    public void ALimitIsToldWhichItIs(string name, string answer, string words)
    {
        var check = Check(Textbook(name), answer);
        Assert.Equal(AnswerVerdict.Limit, check.Verdict);
        Assert.Contains(words, string.Join(' ', check.Reasons));
    }

    [Theory]
    [InlineData("consecutive", "-k1[A]", "sign", "The sign is wrong.")]
    [InlineData("nitric-oxide", "k2K1[NO]²[O2]", "factor", "It lacks a factor of 2.")]
    [InlineData("lindemann", "2k1[A][M]", "factor", "It has a factor of 2 too many.")]
    [InlineData("nitric-oxide", "2k2K1[NO][O2]", "order", "Its order in [NO] is 1, but in the law it is 2.")]
    [InlineData(
        "hydrogen-bromide",
        "2k2√(k1/k5)[H2][Br2]",
        "order",
        "Its order in [Br2] is 1, but in that limit it is 1/2."
    )]
    [InlineData("nitric-oxide", "2k2k-1[NO]²[O2]/k1", "swapped", "swapped")]
    [InlineData(
        "langmuir-hinshelwood",
        "k3[*]0²K1K2[A][B]/(1 + K1[A] + K2[B])",
        "power",
        "power -1, but in the law to the power -2."
    )]
    [InlineData("sn1", "k2[RX][Y-]", "order", "the answer gives 1, and the law 0.5.")]
    [InlineData("reversible-enzyme", "k2[S]", "order", "in the law it is 0 at low concentration and 0 at high")]
    [InlineData("consecutive", "k2[A]", "symbol", "It has k2 where the law has k1.")]
    [InlineData("sn1", "k1k2[RX][Y-]/(k-1[X-] + k2[Y-] + k1)", "extra-term", "has the extra term k1.")]
    [InlineData("lindemann", "k1k2[A][M]/(k-1 + k2)", "term", "has k-1 where that of the law has k-1*[M].")]
    [InlineData("lindemann", "k2[A*]", "intermediate", "it would be right")]
    [InlineData("parallel", "d[P]/dt = k1k3[A][B][C]/(k-1 + k2 + k3[C])", "other-species", "It is d[Q]/dt")]
    [InlineData("nitric-oxide", "2k1k2[NO]²[O2]/(k-1 + k2[O2])", "not-simplified", "The law is a limit of it")]
    [InlineData(
        "competitive-inhibition",
        "k2E0[S]/([S] + (k2 + k-1(1 + k3[I]/k-3))/k1)",
        "missing-term",
        "lacks the term k2*k3*[I]."
    )]
    public void AWrongAnswerIsToldWhereItDiffers(string name, string answer, string kind, string words)
    {
        var check = Check(Textbook(name), answer);
        Assert.Equal(AnswerVerdict.Wrong, check.Verdict);
        Assert.Contains(words, string.Join(' ', check.Reasons));
        Assert.Contains(kind, check.Mistakes);
    }

    [Theory]
    [InlineData("", "holds no formula")]
    [InlineData("k7[A]", "'k7'")]
    [InlineData("k12[A]", "'k12'")]
    [InlineData("k1[Z]", "'[Z]'")]
    [InlineData("k1[A]0", "write [A]")]
    [InlineData("k1([A] + k2", "never closed")]
    [InlineData("k1([A] + k2]", "closes no bracket")]
    [InlineData("k1[A] +", "it ends")]
    [InlineData("k1 */ [A]", "missing before '/'")]
    [InlineData("k1 # k2", "no part of a formula")]
    [InlineData("k1/(k2 - k2)", "divides by zero")]
    [InlineData("sqrt(-k1)", "something negative")]
    [InlineData("speed = k1", "names no rate")]
    [InlineData("d[A*]/dt = 0", "in steady state")]
    public void AnUnreadableAnswerGetsItsCause(string answer, string words)
    {
        var run = Crn.Pipe(Textbook("lindemann"), "rate-law", "-", "--check", answer);
        Assert.Equal(2, run.Code);
        Assert.Contains(words, run.Error);
    }

    // Weights that are drawn first plant a face of the polytope. Twice a face is no limit, and differs at a point.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void APlantedFaceIsALimit(int seed)
    {
        const string Cycle = "E + S <-> X @ a, b\nX <-> Y @ c, d\nY <-> E + P @ f, g";
        const string Above = "a*c*f*S - b*d*g*P";
        const string Below = "b*d + b*f + c*f + a*c*S + a*d*S + a*f*S + b*g*P + c*g*P + d*g*P";
        var random = new Random(seed);
        var weights = "abcdfgSP".ToDictionary(name => name, _ => random.Next(-1, 2));
        string Face(string sum) =>
            string.Concat(
                    Regex
                        .Split(sum, "(?=[+-])")
                        .GroupBy(term => term.Sum(weights.GetValueOrDefault))
                        .MaxBy(same => same.Key)!
                )
                .TrimStart('+');
        var answer = $"E_total*({Face(Above)})/({Face(Below)})";
        var isWhole = Face(Above) == Above && Face(Below) == Below;
        Assert.Equal(isWhole ? AnswerVerdict.Right : AnswerVerdict.Limit, Check(Cycle, answer, "P").Verdict);

        var report = new LawReport(Cycle, "--of", "P", "--check", "2*" + answer);
        var found = report.Json["checkDetails"]!["counterexample"]!;
        var point = report.RandomPoint(random);
        found["values"]!.AsObject().ToList().ForEach(one => point[one.Key] = (double)one.Value!);
        Assert.Equal("wrong", (string)report.Json["check"]!);
        Assert.Equal(report.Evaluate("2*" + answer, point), (double)found["answer"]!, 1e-4);
        Assert.Equal(report.Evaluate($"E_total*({Above})/({Below})", point), (double)found["law"]!, 1e-4);
    }

    // b·d and c·f cannot outweigh b·f and c·d together, since their products are equal.
    [Fact]
    public void TermsThatAreNoFaceAreNoLimit()
    {
        const string Law = "A -> X @ k\nX -> P @ rate X/(b*d + b*f + c*d + c*f + g)\nX -> Q @ 1";
        Assert.Equal(AnswerVerdict.Limit, Check(Law, "k A/(b d + b f)", "P").Verdict);
        Assert.Equal(AnswerVerdict.Wrong, Check(Law, "k A/(b d + c f)", "P").Verdict);
    }

    [Fact]
    public void TheVerdictComesFirstAndIsNoFailure()
    {
        var run = Crn.Pipe(Textbook("lindemann"), "rate-law", "-", "--check", "-k1[A]");
        Assert.Equal(0, run.Code);
        Assert.StartsWith("Wrong.", run.Output.Split('\n')[3]);
    }

    private static AnswerCheck Check(string text, string answer, string? of = null) =>
        ReactionNetwork.Parse(text).FindRateLaw(new() { Check = answer, Of = of }).Check!;
}
