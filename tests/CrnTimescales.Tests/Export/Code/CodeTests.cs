using System.Text.RegularExpressions;
using CrnTimescales.Export;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using static CrnTimescales.Tests.Export.Exports;

namespace CrnTimescales.Tests.Export.Code;

public class CodeTests
{
    // Keywords of each language, the programs' own names, names that are spelt alike, and every function.
    private const string Awkward = """
        [H+] + NO(g) <-> α @ lambda, end fast
        α -> function @ k-1 slow
        function -> [H+] + "it's $1 \ %d" @ rate p*function/(state + function) slow
        0 -> NO(g) @ rate k_m1*np/(1 + alpha) slow
        "it's $1 \ %d" -> 0 @ rate "_x"*"exp"*exp(-α)*"it's $1 \ %d" slow
        result' = eps*(steps + smooth + logic - result)
        let alpha = piecewise(1, lt(time, 50), 2, geq(α, 100), 3)
        let steps = floor(p + 0.7) + ceiling(-p) + factorial(3*lambda/2) + quotient(-7, lambda) + rem(-7, lambda) + abs(-α) + min(α, 1, p) + max(-α, -1 + p)
        let smooth = sin(α) + cos(pi()*α) + tan(p) + sinh(p) + cosh(p) + tanh(α) + arcsin(p) + arccos(p) + arctan(α) + arcsinh(α) + arccosh(lambda) + arctanh(p) + log(lambda) + lambda^(-p) + lambda^(1/3) + sqrt(lambda)
        let logic = and(gt(p, 0), leq(p, 1)) + 2*or(eq(p, 1), neq(p, 1)) + 4*xor(p, lambda, end) + 8*not(p - 0.5) - lt(p, 1) - lt(p, 2)
        param lambda = 2, end = 1, k-1 = 1, k_m1 = 0.3, p = 0.5, state = 1, np = 1, "_x" = 1, "exp" = 2
        init [H+] = 1, NO(g) = 2
        eps = 0.002
        """;

    // Each species meets one hazard of floating-point arithmetic or of long steps. X and Y give it something to reduce.
    private const string Hazards = """
        X <-> Y @ 1e4, 1e4 fast
        0 -> Dose @ rate piecewise(1000, and(time > start, time < start + 0.001), 0) slow
        0 -> Daily @ rate piecewise(1, sin(2*pi()*time/90) > 0.999999, 0) slow
        0 -> Sawtooth @ rate piecewise(1, rem(time, 170) < 0.01, 0) slow
        0 -> Bell @ rate exp(-((time - 612.3)/0.001)^2) slow
        0 -> Late @ rate piecewise(exp(-sqrt(time - 400)), time > 400, 0) slow
        0 -> Ramp @ rate 1/(1 + (5/time)^2) slow
        radicand -> Spent @ rate 0.01*radicand^half slow
        0 -> Hill @ rate Ramp^n/(K^n + Ramp^n) slow
        0 -> Digits @ rate floor(log10(thousand)) + floor(thousand^(1/3)) + big/1e20 slow
        Fuel -> Ash @ rate 0.003*Fuel/(1e-9 + Fuel) slow
        param start = 333.33, half = 0.5, n = 200, K = 500, thousand = 1000, decades = 20, big = 10^decades
        init X = 1, radicand = 1, Fuel = 1
        """;

    private const string Title =
        "\"\"\" ''' \\N{x} #= =# %{ $(INJECTED) coding: rot13\u2028INJECTED\rINJECTED \u202e \\";

    private static Network Named =>
        CrnReader.Parse(Awkward) with
        {
            Title = Title,
            Notes = "%}\n=#\n\"\"\"\nINJECTED\0 ...\n%{\n*/ /* ??/",
        };

    [Theory]
    [InlineData("Python", false)]
    [InlineData("Julia", false)]
    [InlineData("Matlab", false)]
    [InlineData("Python", true)]
    [InlineData("Julia", true)]
    [InlineData("Matlab", true)]
    [InlineData("C", true)]
    public Task AProgramIsWritten(string format, bool isImplicit)
    {
        // Without values no number comes from a solver, so the text is the same on every machine.
        var network = CrnReader.Parse(
            isImplicit
                ? "title No closed form\nx' = eps*(1 - x*y)\ny' = x*exp(-a*x*y) - y\neps = 0.01"
                : "title An enzyme\nsmall E, C\nE + S <-> C @ k1, k-1\nC -> E + P @ k2\nparam k1 = 2, "
                    + "k-1 = 1\ninit S = 2, E = 0.01"
        );
        return Verify(Exports.Export(network, isImplicit ? 2 : 1, isCode: true).Write(Enum.Parse<ExportFormat>(format)))
            .UseParameters(format, isImplicit);
    }

    [Theory]
    [InlineData("Python", "#")]
    [InlineData("Julia", "#")]
    [InlineData("Matlab", "%")]
    [InlineData("C", "//")]
    public void UsersTextStandsOnlyInLineComments(string format, string comment)
    {
        var lines = Regex.Split(
            Exports.Export(Named, isCode: true).Write(Enum.Parse<ExportFormat>(format)),
            "[\n\r\u2028\u0085]"
        );

        Assert.Equal(2, lines.Count(line => line.Contains("INJECTED")));
        Assert.All(
            lines.Where(line => line.Contains("INJECTED")),
            line => Assert.StartsWith(comment + " ", line.TrimStart())
        );
        Assert.DoesNotContain(lines.Take(2), line => line.Contains("coding"));
        Assert.DoesNotContain(
            lines,
            line => line.Trim() is "%{" or "%}" || line.Any(letter => char.IsControl(letter) || letter == '\u202e')
        );
    }

    [Theory]
    [InlineData("Crn")]
    [InlineData("Sbml")]
    public void AwkwardNamesAndTitlesSurviveInANetwork(string format)
    {
        var reduced = NetworkFile
            .Read(
                Exports.Export(Named, until: 1000).Write(Enum.Parse<ExportFormat>(format)),
                "reduced",
                ignoreEvents: false
            )
            .Network;

        Assert.Contains("coding: rot13", reduced.Title);
        Assert.InRange(Error(Named, reduced, 1000), 0, 1e-3);
    }

    [Fact]
    public void AStartBelowZeroIsNotReadAsZero()
    {
        var export = Exports.Export(Example("briggs-haldane"), order: 1, until: 600, isCode: true);
        var negative = export with { Start = export.Start! with { Negative = ["S"] } };

        Assert.Contains("larger(state[0]", export.Write(ExportFormat.C), StringComparison.Ordinal);
        Assert.DoesNotContain("larger(state[0]", negative.Write(ExportFormat.C), StringComparison.Ordinal);
    }

    [FactIn(ExportFormat.Python)]
    public void PythonRuns() => Runs(ExportFormat.Python);

    [FactIn(ExportFormat.Python)]
    public void PythonTakesAParameterByItsNameOrItsIdentifier()
    {
        var full = ReactionNetwork.Parse(
            "_A <-> B @ lambda, k-1 fast\nB -> 0 @ 1 slow\nparam lambda = 1, k-1 = 1\ninit _A = 1\neps = 0.01"
        );
        const string Script = """
            from model import parameters
            p = parameters(**{"_A_0": 2, "lambda": 3})
            print(p.x_A_0, p.lambda_, parameters(lambda_=4).lambda_)
            """;

        var program = full.Reduce(new() { Format = ModelFormat.Python }).Text;
        Assert.Equal(["2.0 3.0 4.0"], Programs.Output(program, ExportFormat.Python, Script));
    }

    [FactIn(ExportFormat.C)]
    public void CRuns() => Runs(ExportFormat.C);

    [FactIn(ExportFormat.Julia)]
    [Trait("Needs", "Interpreter")]
    public void JuliaRuns() => Runs(ExportFormat.Julia);

    [FactIn(ExportFormat.Matlab)]
    [Trait("Needs", "Interpreter")]
    public void OctaveRuns() => Runs(ExportFormat.Matlab);

    private static void Runs(ExportFormat format)
    {
        foreach (var full in (Network[])[Named, CrnReader.Parse(Transcendental), CrnReader.Parse(Hazards)])
        {
            var export = Exports.Export(full, until: 1000, isCode: true);
            var (header, rows) = Programs.Run(export, format, 1000);

            Assert.Equal(string.Join(',', Names(full).Prepend("time")), header);
            Assert.InRange(Error(full, rows, 1000), 0, Math.Clamp(1.1 * export.Start!.Error, 1e-3, 5e-3));
        }
    }
}
