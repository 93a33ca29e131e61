using System.Globalization;

namespace CrnTimescales.Tests.Reduction;

/// <summary>
/// Seeded random networks. A failure prints the network. CRN_DRAWS and CRN_FIRST_DRAW ask for more, and for others.
/// </summary>
internal static class Draws
{
    public static int Count { get; } = Setting("CRN_DRAWS", 60);

    private static int First { get; } = Setting("CRN_FIRST_DRAW", 0);

    public static void ForEach(int seed, Func<Random, string[]> draw, Action<string[], Random> check, int oneIn = 1)
    {
        var failures = new List<string>();
        for (var i = 0; i < Count / oneIn; i++)
        {
            var random = new Random(1000 * (First + i) + seed);
            var lines = draw(random);
            if (Record.Exception(() => check(lines, random)) is { } failure)
            {
                failures.Add(
                    $"{string.Join('\n', lines)}\n{string.Join('\n', failure.ToString().Split('\n').Take(8))}\n"
                );
            }
        }

        Assert.True(
            failures.Count == 0,
            $"{failures.Count} of {Count / oneIn} fail:\n{string.Join('\n', failures.Take(12))}"
        );
    }

    public static string[] FirstOrder(Random random) =>
        [
            .. Enumerable
                .Range(1, random.Next(3, 8))
                .Select(i =>
                {
                    var (from, step) = (random.Next(5), random.Next(1, 5));
                    return $"{"ABCDE"[from]} -> {(random.Next(8) == 0 ? '0' : "ABCDE"[(from + step) % 5])} @ {Constant(random, i)} order {random.Next(3)}";
                }),
        ];

    public static string[] MassAction(Random random)
    {
        string Side() =>
            string.Join(
                " + ",
                Enumerable
                    .Range(
                        0,
                        random.Next(7) switch
                        {
                            0 => 0,
                            < 5 => 1,
                            _ => 2,
                        }
                    )
                    .Select(_ => "ABCD"[random.Next(4)])
                    .Order()
            )
                is { Length: > 0 } side
                ? side
                : "0";
        string Reaction(int i) =>
            (
                Side(),
                Side(),
                i == 1 ? 0
                : i == 2 ? 1
                : random.Next(3)
            )
                is var (left, right, order)
            && left == right
                ? Reaction(i)
            : random.Next(3) == 0 ? $"{left} <-> {right} @ {Constant(random, i)}, {Constant(random, -i)} order {order}"
            : $"{left} -> {right} @ {Constant(random, i)} order {order}";
        return [.. Enumerable.Range(1, random.Next(3, 6)).Select(Reaction)];
    }

    /// <summary>Mass action with rare and fixed species, other laws, and values.</summary>
    public static string[] Varied(Random random)
    {
        var lines = MassAction(random).ToList();
        var species = "ABCD".Where(name => lines.Exists(line => line.Contains(name))).ToArray();
        char Any() => species[random.Next(species.Length)];
        string[] laws =
        [
            $"3*{Any()}/(2 + {Any()})",
            $"k9/(1 + {Any()}^2)",
            $"sqrt({Any()} + 1)",
            $"exp(-{Any()})",
            $"2/(1 + {Any()}^k9)",
        ];
        var marked = Any();
        lines.AddRange(
            random.Next(3) == 0 ? [$"0 -> {Any()} @ rate {laws[random.Next(laws.Length)]} order {random.Next(2)}"] : []
        );
        lines.AddRange(
            random.Next(5) switch
            {
                0 or 1 => [$"small {marked}"],
                2 when species.Length > 2 => [$"const {marked}"],
                _ => [],
            }
        );
        var constants = Enumerable
            .Range(-5, 15)
            .Select(i => $"k{i}")
            .Where(name => lines.Exists(line => line.Contains(name, StringComparison.Ordinal)));
        string Start(char name) => lines.Contains($"const {name}") ? "param" : "init";
        string[] values =
        [
            .. constants.Select(name => $"param {name} = {random.Next(1, 6)}"),
            .. species.Select(name =>
                $"{Start(name)} {name} = "
                + $"{random.Next(lines.Contains($"const {name}") ? 1 : 0, 4)}{(lines.Contains($"small {name}") ? "/100" : "")}"
            ),
            "eps = 0.01",
        ];
        return [.. lines, .. values];
    }

    private static string Constant(Random random, int index) =>
        random.Next(3) == 0 ? $"k{index}" : $"{random.Next(1, 8)}";

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : otherwise;
}
