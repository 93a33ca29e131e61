using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reports;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Results;

namespace CrnTimescales.Tests.Reports;

/// <summary>Documents that use every part of the model.</summary>
internal static class Samples
{
    /// <summary>Texts that would be obeyed by one format or another if they were not escaped.</summary>
    public static readonly ImmutableArray<string> Awkward =
    [
        "</script><script>window.obeyed=1</script><!--",
        "<img src=x onerror=\"window.obeyed=1\"> &amp; ]]> '",
        @"\input{nothing} \end{document} $x$ 100% #1 a_b ^^5c ~ }{ \\",
        "[link](nothing) ![picture](nothing) **bold** _it_ `code` | a | ``` $$",
        "1. www.example.invalid a@example.invalid",
        "# heading\n\n- item\n---\n\u001b[31m",
    ];

    public static Expr S(string name) => Expr.Symbol(name);

    public static Expr LongSum(int terms) =>
        Expr.Sum(
            Enumerable
                .Range(1, terms)
                .Select(i => (i % 3 == 0 ? -i : i) * S($"k{i}") * S($"k-{i}") * Expr.Power(S("N2O2"), i) * S("H+"))
        );

    public static Document Ordinary()
    {
        var law = S("kcat") * S("E_total") * S("S") / (S("S") + S("Km"));
        var scheme = new Scheme([new("NO", 2)], [new("N2O2", 1)], IsReversible: true);
        return new(
            "Every kind of block",
            [
                new Heading(1, "Sentences"),
                new Paragraph(
                    Prose.Of(
                        $"The step {scheme} is {new Strong("fast")}, "
                            + $"and {new Chemical("Ca2+")} forms at {law} on the timescale "
                            + $"{1 / (Expr.Eps * Expr.Eps)}. Try {new CodeSpan("--order 3")} for more terms, "
                            + $"or read {LongSum(6)} aloud."
                    )
                ),
                new Warning("The manifold repels."),
                new Bullets([
                    "One item.",
                    Prose.Of($"Another, with {Expr.Sqrt(S("alpha") / S("k-1"))} and {(Expr)Rational.Parse("3e7")}."),
                ]),
                new CodeBlock("small E, C\nE + S <-> C @ k1, k-1"),
                new Table(
                    ["Order", "Flow", "Why"],
                    [
                        ["1", Prose.Of($"{law}"), string.Join(' ', Enumerable.Repeat("It has a long reason.", 6))],
                        ["2", "none", ""],
                    ]
                ),
                new Heading(2, "Equations"),
                new Equations([
                    new(new TimeDerivative("S"), new PowerSeries([0, -law, law * law * (S("S") - S("Km"))], 3)),
                    new(new TimeDerivative("H+"), S("k1") * LongSum(9) / (S("k-1") + S("S")), "≈"),
                    new(new Notation("phi", "1"), Expr.Sqrt(LongSum(7)) / LongSum(8)),
                ]),
                new Equations([
                    new(
                        new Notation("F"),
                        new Sequence([
                            new Grid([
                                [-2, 0],
                                [1, -1],
                                [0, 2],
                            ]),
                            new Sign("·"),
                            new Grid([
                                [law],
                                [S("k2") * S("S")],
                            ]),
                            new Sign("+"),
                            Expr.Eps,
                            new Sign("·"),
                            new Grid([
                                [1],
                                [0],
                                [-1],
                            ]),
                            new Sign("·"),
                            S("k3") - S("S"),
                        ])
                    ),
                    new(
                        new Notation("n", "0") { Upper = "-1" },
                        new Grid([
                            [LongSum(5), 0],
                            [law, LongSum(4)],
                        ])
                    ),
                    new(
                        new Notation("Dphi", "0"),
                        new Grid([
                            [.. Enumerable.Range(0, 45).Select(j => (Expr)(j % 20 == 1 ? j : 0))],
                        ])
                    ),
                ]),
            ]
        )
        {
            Concentrations = ["S", "E", "NO", "N2O2", "H+", "Ca2+"],
        };
    }

    /// <summary>The whole report on A → B → P, with the text as its title and within every name and label.</summary>
    public static Document ReportNaming(string text, bool hasPictures = true)
    {
        Reaction Step(string from, string to, int order) =>
            new(
                text + from,
                [new(text + from, 1)],
                [new(text + to, 1)],
                new(S(text + "k" + from), IsMassAction: true, order)
            );
        var network = new Network
        {
            Title = text,
            Species = [new(text + "A"), new(text + "B"), new(text + "P")],
            Parameters = [new(text + "kA"), new(text + "kB")],
            Reactions = [Step("A", "B", 1), Step("B", "P", 0)],
        };
        var analysis = WholeAnalysis.Of(network, new ReductionOptions(), new Budget());
        var pictures = hasPictures ? PictureData.Of(analysis, new Budget()) : null;
        return AnalysisDocument.Of(analysis, new("") { HasDerivation = true, Pictures = pictures });
    }

    /// <summary>The text in every place where a user's words can stand.</summary>
    public static Document Holding(string text) =>
        new(
            text,
            [
                new Heading(1, text),
                new Paragraph(text),
                new Paragraph(
                    Prose.Of(
                        $"See {new Strong("the " + text + " end")} and {new CodeSpan(text)} and {new Chemical(text)} "
                            + $"and {S(text + "k") * S(text)}."
                    )
                ),
                new Warning(text),
                new Bullets([text]),
                new CodeBlock(text),
                new Table(
                    [text, "b"],
                    [
                        [text, Prose.Of($"{new CodeSpan(text)} {S(text)}")],
                    ]
                ),
                new Equations([
                    new(
                        new TimeDerivative(text),
                        new Sequence([
                            new Grid([
                                [S(text)],
                                [1],
                            ]),
                            new Words(text),
                        ])
                    ),
                ]),
            ]
        )
        {
            Concentrations = [text],
        };
}
