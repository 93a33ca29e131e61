using System.Globalization;
using System.Text;

namespace CrnTimescales.Tests.Solvers.Integration;

/// <summary>Networks that are coupled at random, so that the LU of their Jacobians fills in.</summary>
internal static class Tangles
{
    /// <summary>Every kind but "open" keeps the sum of the X and their complexes.</summary>
    public static string Of(string kind, int size, int seed)
    {
        var (random, text) = (new Random(seed), new StringBuilder());
        string Between(int low, int high) =>
            Math.Pow(10, low + (random.NextDouble() * (high - low))).ToString("G3", CultureInfo.InvariantCulture);
        for (var i = 0; i < size; i++)
        {
            var others = new List<int>();
            while (others.Count < 4)
            {
                var other = random.Next(size);
                others.AddRange(other == i || others.Contains(other) ? [] : [other]);
            }

            var (x, a, b, c, d) = ($"X{i}", $"X{others[0]}", $"X{others[1]}", $"X{others[2]}", $"X{others[3]}");
            var (low, high) = kind switch
            {
                "stiff" => (-1, 5),
                "fast exchanges" when i % 3 == 0 => (10, 12),
                _ => (-1, 1),
            };
            string[] lines =
            [
                kind == "enzymes" ? "" : $"{x} -> {a} @ {Between(-1, 2)}",
                $"{x} + {b} <-> {c} + {d} @ {Between(low, high)}, {Between(low, high)}",
                kind == "empty" && i >= 5 ? "" : $"init {x} = {Between(-1, 0)}",
                kind switch
                {
                    "fast pairs" when i % 2 == 0 => $"{x} <-> {d} @ {Between(7, 9)}, {Between(7, 9)}",
                    "hub" => $"{x} + ATP -> {b} + ADP @ {Between(-1, 2)}",
                    "open" => $"0 <-> {x} @ {Between(-2, 1)}, {Between(-2, 1)}",
                    "enzymes" when i % 3 == 0 => $"{x} + E{i} <-> C{i} @ {Between(6, 8)}, {Between(6, 8)}\n"
                        + $"C{i} -> {a} + E{i} @ {Between(0, 2)}\ninit E{i} = 0.1",
                    _ => "",
                },
            ];
            text.AppendJoin('\n', lines).Append('\n');
        }

        return text + (kind == "hub" ? "ADP -> ATP @ 1000\ninit ATP = 5\n" : "");
    }
}
