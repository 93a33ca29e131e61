using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Sbml;
using static CrnTimescales.Tests.Sbml.SbmlSamples;

namespace CrnTimescales.Tests.Sbml;

public class SbmlWriterTests
{
    private static readonly string[] OddNames =
    [
        "H+",
        "H_p",
        "NO(g)",
        "α",
        "alpha",
        "lambda",
        "k-1",
        "eps",
        "time",
        "compartment",
        "R1",
        "A*",
        "<b>&\"",
        "pi",
        "E",
        "𝛽",
    ];

    public static TheoryData<string> Samples => [.. Names];

    [Theory]
    [MemberData(nameof(Samples))]
    public void ASampleReadsBackTheSame(string name) => AssertRoundTrip(Read(Text(name)));

    [Theory]
    [InlineData("-2.5e400", "-INF")]
    [InlineData("3e-400", "0")]
    public void ANumberBeyondADoubleIsWrittenWithinTheirRangeAndReadBackExactly(string value, string attribute)
    {
        var network = Read(Model($"<listOfParameters><parameter id='a' value='{value}'/></listOfParameters>"));
        var written = SbmlWriter.Write(network);
        Assert.Contains($"value=\"{attribute}\"", written);
        Assert.DoesNotContain("e-notation", written);
        Assert.Equal(network.Parameters[0].Value, Read(written).Parameters[0].Value);
    }

    [Fact]
    public void ARandomNetworkReadsBackTheSame()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            AssertRoundTrip(RandomNetwork(seed));
        }
    }

    [Fact]
    public void TheMathsOutranksTheAnnotation()
    {
        var step = new Reaction("R1", [new("A", 1)], [], new(Expr.Symbol("k"), IsMassAction: true, 1));
        var text = SbmlWriter.Write(
            new()
            {
                Species = [new("A")],
                Parameters = [new("k")],
                Reactions = [step],
            }
        );
        var edited = Read(text.Replace("<ci>eps</ci>", "<cn>5</cn>").Replace("<ci>A</ci>", "")).Reactions[0].Forward;
        Assert.Equal("5*k/eps False 1", $"{edited.Expression} {edited.IsMassAction} {edited.Order}");
    }

    [Fact]
    public void TheAnnotationCannotMakeEpsOfASpecies()
    {
        var text = SbmlWriter
            .Write(Read(Text("boundary")) with { Eps = new(1, 10) })
            .Replace("eps=\"eps\"", "eps=\"S\"");
        Assert.Contains("CRN222", Assert.Throws<InputException>(() => Read(text)).Message);
    }

    [Fact]
    public void ASingularLimitKeepsToVersion1()
    {
        var (a, b) = (Expr.Symbol("A"), Expr.Symbol("B"));
        var text = SbmlWriter.Write(
            Read(Text("fast")) with
            {
                Definitions = [new("x", Expr.Call(Function.Max, a, b) * Expr.Call(Function.Lt, a, b))],
            }
        );
        Assert.Contains("level3/version1/core", text);
        Assert.Equal(
            "piecewise(A, geq(A, B), B)*piecewise(1, lt(A, B), 0)",
            Read(text).Definitions[0].Value.ToString()
        );
    }

    private static void AssertRoundTrip(Network network) =>
        Assert.Equal(Parts(network), Parts(Read(SbmlWriter.Write(network))));

    /// <summary>Everything in a network, as values that compare by content.</summary>
    private static List<object?> Parts(Network network) =>
        [
            network.Title,
            network.Notes,
            network.Eps,
            network.IsSingularLimit,
            .. network.Species.Select(species => species with { Initial = species.Initial ?? Expr.Zero }),
            .. network.Parameters,
            .. network.Definitions,
            .. network.Steps.SelectMany(step =>
                (object[])[step.Label, step.Reaction.HasNetRate, .. step.From, step.Kinetics, .. step.To]
            ),
            .. network.Charts.SelectMany(chart => (object[])[chart.Level, .. chart.Assignments]),
        ];

    private static Network RandomNetwork(int seed)
    {
        var random = new Random(seed);
        var names = OddNames.ToArray();
        random.Shuffle(names);
        var (reacting, constants, all) = (names[..4], names[4..9], names[..12]);
        return new()
        {
            Title = $"Seed {seed} <&>",
            Notes = Maybe("One line\n\n  and ]]> another"),
            Eps = random.Next(2) == 0 ? 1 : Number(),
            Species =
            [
                .. reacting.Select(name => new Species(name)
                {
                    Initial = Maybe(Formula(constants, 1)),
                    DeclaredScale = random.Next(3),
                    Volume = Maybe(Expr.Symbol(Pick(constants)) * random.Next(1, 3)),
                }),
                new(names[9]) { Equation = Formula(all, 3) + (Expr.Eps * Expr.Time) },
            ],
            Parameters =
            [
                .. constants.Select(
                    (name, i) => new Parameter(name, Maybe(Formula(constants[..i], 1))) { IsFixedSpecies = i == 2 }
                ),
            ],
            Definitions =
            [
                new(names[10], Formula(names[..10], 3)),
                new(names[11], Formula(names[..11], 3)) { IsSpecies = true },
            ],
            Reactions = [.. Enumerable.Range(1, 4).Select(Reaction)],
            Charts = [new(random.Next(1, 3), [new(names[0], Formula(names, 2))])],
        };

        T Pick<T>(T[] items) => items[random.Next(items.Length)];
        T? Maybe<T>(T value)
            where T : class => random.Next(2) == 0 ? value : null;
        Rational Number() =>
            new Rational(random.Next(1, 50), random.Next(1, 9)) * ((Rational)10).Pow(Pick([0, 0, -20, 9]));

        ImmutableArray<Participant> Side(int least) =>
            [
                .. reacting
                    .Append(constants[2])
                    .Where((_, i) => i < least || random.Next(3) == 0)
                    .Select(name => new Participant(name, new(random.Next(1, 4), Pick([1, 1, 3])))),
            ];

        Kinetics Law() =>
            random.Next(2) == 0
                ? new(Formula(constants, 1), true, random.Next(3))
                : new(Formula(all, 3), false, random.Next(3));

        Reaction Reaction(int i) =>
            Maybe(Law()) is { } backward
                ? new($"R{i}", Side(0), Side(1), Law(), backward)
                : new($"R{i}", Side(1), Side(0), Law()) { HasNetRate = random.Next(3) == 0 };

        Expr Formula(string[] symbols, int depth)
        {
            Expr Inner() => Formula(symbols, depth - 1);
            return (depth == 0 ? random.Next(3) : random.Next(11)) switch
            {
                0 or 1 when symbols.Length > 0 => Expr.Symbol(Pick(symbols)),
                3 => Inner() + Inner(),
                4 => Inner() - Inner(),
                5 => Inner() * Inner(),
                6 => Inner() / Inner(),
                7 => Expr.Power(Inner(), Pick<Rational>([2, -2, new(1, 2)])),
                8 => Expr.Call(
                    Pick([Function.Exp, Function.Log, Function.Floor, Function.Arctanh, Function.Not]),
                    Inner()
                ),
                9 => Expr.Call(Pick([Function.Min, Function.Rem, Function.Leq, Function.Xor]), Inner(), Inner()),
                10 => Expr.Call(Function.Piecewise, Inner(), Inner(), Expr.Call(Function.Pi)),
                _ => Number(),
            };
        }
    }
}
