using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Reports.Writers;
using static CrnTimescales.Tests.Reports.Samples;

namespace CrnTimescales.Tests.Reports.Typesetting;

public partial class TypesetterTests
{
    [Theory]
    [InlineData("k1", "k_{1}")]
    [InlineData("k-1", "k_{-1}")]
    [InlineData("Km", @"K_{\mathrm{m}}")]
    [InlineData("k_on", @"k_{\mathrm{on}}")]
    [InlineData("beta2", @"\beta _{2}")]
    [InlineData("x1_0", "x_{1,0}")]
    [InlineData("Gamma", @"\Gamma")]
    [InlineData("kinase", @"\mathit{kinase}")]
    [InlineData("epsilon", @"\mathit{epsilon}")]
    public void ConstantsAreSetAsByHand(string name, string latex) =>
        Assert.Equal(latex, LatexMath.Write(new Typesetter(new("", [])).Display(S(name))));

    [Theory]
    [InlineData("N2O2", "N_2^ O_2^")]
    [InlineData("H+", "H_^+")]
    [InlineData("NH4+", "NH_4^+")]
    [InlineData("O2-", "O_2^−")]
    [InlineData("Fe3+", "Fe_^3+")]
    [InlineData("SO42-", "SO_4^2−")]
    [InlineData("A*", "A_^∗")]
    [InlineData("CO2(aq)", "CO_2^ (aq)_^")]
    [InlineData("O(1D)", "O(_^1 D)_^")]
    [InlineData("p53", "p53_^")]
    [InlineData("Cdc20", "Cdc20_^")]
    public void SpeciesAreSetAsChemicalFormulas(string name, string expected) =>
        Assert.Equal(
            expected,
            string.Join(' ', NameStyle.Species(name).Select(part => $"{part.Text}_{part.Lower}^{part.Upper}"))
        );

    [Theory]
    [InlineData("k1", "k_1")]
    [InlineData("alpha", "α")]
    [InlineData("Km", "K_m")]
    public void DifferentNamesNeverLookAlike(string one, string other)
    {
        var typesetter = new Typesetter(new("", [new Equations([new(S(one), S(other))])]));

        Assert.NotEqual(LatexMath.Write(typesetter.Display(S(one))), LatexMath.Write(typesetter.Display(S(other))));
    }

    [Theory]
    [InlineData("total")]
    [InlineData("lead")]
    public void AQuantityOfASpeciesIsItsSubscript(string index) =>
        Assert.Equal(
            $@"[\mathrm{{O}}_{{2}}]_{{\mathrm{{{index}}}}}",
            LatexMath.Write(new Typesetter(new("", []) { Concentrations = ["O2"] }).Display(S("O2_" + index)))
        );

    [Fact]
    public void PunctuationStaysWithTheFormulaBeforeIt() =>
        Assert.Contains(
            """<span class="tied"><math><mi>a</mi></math>,</span> and""",
            DocumentWriter.Write(new("", [new Paragraph(Prose.Of($"{S("a")}, and more"))]), DocumentFormat.Html)
        );

    [Fact]
    public void AFormulaKeepsItsValueHoweverItIsBroken()
    {
        var random = new Random(7);
        var typesetter = new Typesetter(new("", []));
        for (var trial = 0; trial < 400; trial++)
        {
            var (formula, room) = (Draw(random, 4), 6 + random.Next(30));
            var node =
                trial % 2 == 0 ? typesetter.Display(formula) : typesetter.InSentence(new InlineFormula(formula))!;
            var read = Linear(
                XElement.Parse($"<all>{MathMl.Write(LineBreaker.Pieces(node, room)).Replace("<wbr>", "")}</all>")
            );
            var (expected, actual) = (
                Value(formula),
                Sum(new(Token().Matches(read + "$").Select(match => match.Value)))
            );

            Assert.True(
                !double.IsFinite(expected) || Math.Abs(expected - actual) <= 1e-8 * (1 + Math.Abs(expected)),
                $"{formula} reads as {read}"
            );
        }
    }

    [Fact]
    public void NoLineOfALongQuotientIsWiderThanThePage()
    {
        var formula = S("a") * LongSum(30) * Expr.Power(LongSum(12), 2) / (S("b") * Expr.Sqrt(LongSum(20)));

        var lines = LineBreaker.Lines(LineBreaker.Pieces(new Typesetter(new("", [])).Display(formula), 28), 30);

        Assert.All(lines, line => Assert.InRange(line.Width, 1, 30));
    }

    private static Expr Draw(Random random, int depth) =>
        random.Next(depth == 0 ? 3 : 9) switch
        {
            0 => new Rational(random.Next(1, 9) * (random.Next(3) == 0 ? -1 : 1), random.Next(1, 4)),
            1 => random.Next(3) == 0 ? Expr.Eps : S("a"),
            2 => S("b"),
            3 or 4 => Expr.Sum(Enumerable.Range(0, 3).Select(_ => Draw(random, depth - 1)).ToList()),
            5 => Draw(random, depth - 1) * Draw(random, depth - 1),
            6 or 7 => Draw(random, depth - 1) / (S("a") + Draw(random, depth - 1)),
            _ => Expr.Power(S("b") + Draw(random, depth - 1), new Rational(random.Next(-2, 4), random.Next(1, 3))),
        };

    private static double Letter(string name) =>
        name switch
        {
            "a" => 1.37,
            "b" => 2.71,
            _ => 0.59,
        };

    private static double Value(Expr formula) =>
        formula.Fold<double>(
            (node, values) =>
                node.Kind switch
                {
                    ExprKind.Number => node.Value.ToDouble(),
                    ExprKind.Sum => values.Sum(),
                    ExprKind.Product => values.Aggregate((a, b) => a * b),
                    ExprKind.Power => Math.Pow(values[0], values[1]),
                    _ => Letter(node.Name),
                }
        );

    // What a reader of the page would copy down.
    private static string Linear(XElement element) =>
        (element.Name.LocalName, element.Elements().Select(Linear).ToArray()) switch
        {
            ("mfrac", [var above, var below]) => $"(({above})/({below}))",
            ("msup", [var basis, var exponent]) => $"{basis}^({exponent})",
            ("msqrt", [var radicand]) => $"(({radicand})^(1/2))",
            (_, []) => element.Value.Replace('[', '(').Replace(']', ')'),
            (_, var parts) => string.Concat(parts),
        };

    private static bool Take(Queue<string> tokens, string token) => tokens.Peek() == token && tokens.TryDequeue(out _);

    private static double Sum(Queue<string> tokens)
    {
        var sum = 0.0;
        while (tokens.Peek() is not (")" or "$"))
        {
            _ = Take(tokens, "+");
            var term = Take(tokens, "−") ? -1.0 : 1;
            while (tokens.Peek() is not (")" or "$" or "+" or "−"))
            {
                _ = Take(tokens, "·") || Take(tokens, "×");
                term = Take(tokens, "/") ? term / Power(tokens) : term * Power(tokens);
            }

            sum += term;
        }

        tokens.Dequeue();
        return sum;
    }

    private static double Power(Queue<string> tokens)
    {
        var token = tokens.Dequeue();
        var value =
            token == "(" ? Sum(tokens)
            : char.IsAsciiDigit(token[0]) ? double.Parse(token, CultureInfo.InvariantCulture)
            : Letter(token);
        return Take(tokens, "^") ? Math.Pow(value, Power(tokens)) : value;
    }

    [GeneratedRegex(@"[\d.]+|\S")]
    private static partial Regex Token();
}
