using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Tests.Language;

/// <summary>Draws networks that use everything the model has, with the most awkward names we know.</summary>
internal sealed class RandomNetworks(int seed)
{
    private static readonly string[] Names =
    [
        "A",
        "B",
        "S",
        "E1",
        "e2",
        "e",
        "k",
        "k1",
        "k-1",
        "k_m1",
        "K-2",
        "k+",
        "k-",
        "k+1",
        "k-a",
        "k'",
        "H+",
        "OH-",
        "e-",
        "Fe3+",
        "SO4^2-",
        "O^2-",
        "Ca++",
        "NO(g)",
        "Na+(aq)",
        "A*",
        "*",
        "•OH",
        "Cl·",
        "E·S",
        "Acetyl-CoA",
        "[Fe(CN)6]4-",
        "α",
        "λ1",
        "lambda",
        "eps",
        "ε",
        "time",
        "t",
        "d",
        "dt",
        "fast",
        "Slow",
        "order",
        "rate",
        "in",
        "title",
        "let",
        "init",
        "species",
        "limit",
        "exp",
        "sqrt",
        "pi",
        "_x",
        "A_total",
        "R1",
        "Ø",
        "a b",
        "2PG",
        "x(0)",
        "x(t)",
        "step1",
        "a#b",
        "x10",
        "A'",
    ];

    private static readonly string[] Titles =
    [
        "Enzyme",
        "A -> B @ k",
        "C# and \"quotes\"",
        "= 1 // 2",
        "N₂O₄ ⇌ 2NO₂",
        "<b>&amp;</b>",
    ];

    private readonly Random random = new(seed);

    public Network Next()
    {
        var names = new Queue<string>(Shuffled(Names));
        List<string> Take(int least, int most) =>
            [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => names.Dequeue())];
        var (reacting, variables, held, constants, defined) = (
            Take(1, 5),
            Take(0, 2),
            Take(0, 1),
            Take(1, 4),
            Take(0, 2)
        );
        List<string> known = [.. reacting, .. variables, .. held, .. constants];
        var definitions = defined
            .Select(name =>
            {
                var definition = new Definition(name, Formula(known, 2)) { IsSpecies = OneIn(3) };
                known.Add(name);
                return definition;
            })
            .ToImmutableArray();

        Species Draw(string name) =>
            new(name)
            {
                Initial =
                    OneIn(2) ? null
                    : OneIn(3) ? Expr.Symbol(Pick(constants))
                    : Number(),
                DeclaredScale = OneIn(4) ? random.Next(1, 3) : 0,
                Equation = variables.Contains(name) ? Formula(known, 3) : null,
                Volume = !variables.Contains(name) && OneIn(5) ? Expr.Symbol(constants[0]) : null,
            };
        return new()
        {
            Title = OneIn(2) ? Pick(Titles) : null,
            Notes = OneIn(2) ? "What it shows.\n\nA -> B, <i>slowly</i>." : null,
            Species = [.. Shuffled([.. reacting, .. variables]).Select(Draw)],
            Parameters =
            [
                .. Shuffled([.. held, .. constants])
                    .Select(n => new Parameter(n, OneIn(3) ? null : Number()) { IsFixedSpecies = held.Contains(n) }),
            ],
            Definitions = definitions,
            Reactions =
            [
                .. Enumerable
                    .Range(1, random.Next(0, 5))
                    .Select(i => Reaction(OneIn(3) ? names.Dequeue() + "x" : $"R{i}", [.. reacting, .. held], known)),
            ],
            Charts = OneIn(4) ? [new(1, [new(reacting[0], Formula([names.Dequeue(), .. constants], 1))])] : [],
            Eps = OneIn(2) ? 1 : new Rational(1, random.Next(2, 200)),
        };
    }

    private bool OneIn(int count) => random.Next(count) == 0;

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private string[] Shuffled(string[] items) => [.. items.OrderBy(_ => random.Next())];

    private Rational Number() =>
        random.Next(4) switch
        {
            0 => random.Next(-1, 5),
            1 => new Rational(random.Next(1, 9), random.Next(1, 9)),
            _ => Rational.Parse($"{random.Next(1, 999)}e{random.Next(-9, 4)}"),
        };

    private Reaction Reaction(string label, string[] species, List<string> known)
    {
        ImmutableArray<Participant> Side(bool isWhole) =>
            [
                .. Shuffled(species)
                    .Take(random.Next(3))
                    .Select(name => new Participant(
                        name,
                        isWhole || OneIn(2)
                            ? random.Next(1, 4)
                            : new Rational(random.Next(1, 9), Pick([2, 3, 10_000_000]))
                    )),
            ];
        Kinetics Law(bool isMassAction) =>
            new(Formula(known, isMassAction ? 1 : 3), isMassAction, OneIn(2) ? 0 : random.Next(4));

        var (forward, backward) = (Law(OneIn(2)), OneIn(2) ? Law(OneIn(2)) : null);
        return new(label, Side(forward.IsMassAction), Side(backward?.IsMassAction == true), forward, backward)
        {
            HasNetRate = backward is null && !forward.IsMassAction && OneIn(2),
        };
    }

    private Expr Formula(List<string> names, int depth) =>
        random.Next(depth == 0 ? 6 : 13) switch
        {
            0 => new Rational(random.Next(1, 30), random.Next(1, 4)),
            1 => OneIn(2) ? Expr.Eps : Expr.Time,
            < 6 => Expr.Symbol(Pick(names)),
            6 => Formula(names, depth - 1) + Formula(names, depth - 1),
            7 => Formula(names, depth - 1) - Expr.Symbol(Pick(names)),
            8 or 9 => Formula(names, depth - 1) * Formula(names, depth - 1),
            10 => Formula(names, depth - 1) / (Formula(names, 0) + Formula(names, 0)),
            11 => Expr.Power(
                Formula(names, 0),
                OneIn(2) ? Expr.Symbol(Pick(names)) : new Rational(random.Next(-3, 4), random.Next(1, 3))
            ),
            _ => Call(Pick([.. Enum.GetValues<Function>().Except([Function.Delay])]), names, depth - 1),
        };

    private Expr Call(Function function, List<string> names, int depth) =>
        Expr.Call(
            function,
            Enumerable
                .Range(
                    0,
                    function switch
                    {
                        >= Function.Pi => 0,
                        Function.Piecewise or (>= Function.Min and <= Function.Xor) => 3,
                        >= Function.Quotient and <= Function.Geq => 2,
                        _ => 1,
                    }
                )
                .Select(_ => Formula(names, depth))
        );
}
