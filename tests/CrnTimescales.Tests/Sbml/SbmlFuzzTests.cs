using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Sbml;
using static CrnTimescales.Tests.Sbml.SbmlSamples;

namespace CrnTimescales.Tests.Sbml;

/// <summary>
/// Set CRN_FUZZ_SECONDS for a long run. Each kind of failure is given once, with its seed and its file.
/// </summary>
public class SbmlFuzzTests
{
    private const int ShortRun = 3000;

    private static readonly string[] Values =
    [
        "",
        "0",
        "-1",
        "1e308",
        "1e-1000",
        "1e9999",
        "INF",
        "NaN",
        "true",
        "false",
        "cell",
        "A",
        "eps",
        "time",
        "1/3",
        "0.5",
        "999",
        "é",
        "&#0;",
        "\uD800",
    ];

    [Fact]
    public void AMutatedFileIsReadOrRefused()
    {
        string[] samples =
        [
            .. Names
                .Select(Text)
                .SelectMany(text => new[] { text, SbmlWriter.Write(Read(text) with { Eps = new(1, 10) }) }),
            .. CompTests.Cases.Values.Select(sample => CompTests.With(sample.Main).Replace('\'', '"')),
            .. Enumerable.Repeat(Level1Tests.Sample, 5),
            .. Enumerable.Repeat(RuleAndRateTests.Sample.Replace('\'', '"'), 5),
        ];
        var seconds = double.Parse(
            Environment.GetEnvironmentVariable("CRN_FUZZ_SECONDS") ?? "0",
            CultureInfo.InvariantCulture
        );
        var (end, accepted, failures) = (DateTime.UtcNow.AddSeconds(seconds), 0, new Dictionary<string, string>());
        for (var seed = 0; seed < ShortRun || DateTime.UtcNow < end; seed++)
        {
            var random = new Random(seed);
            var text = samples[random.Next(samples.Length)];
            for (var mutations = random.Next(1, 4); mutations > 0; mutations--)
            {
                text = Mutate(text, random.Next(3) == 0 ? samples[random.Next(samples.Length)] : text, random);
            }

            var failure = Record.Exception(() => accepted += Survives(text) ? 1 : 0);
            if (failure is not null)
            {
                failures.TryAdd(failure.StackTrace ?? "", $"seed {seed}: {failure}\n{text}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
        Assert.True(accepted > ShortRun / 10, "too few mutants get past the reader's checks to test what follows them");
    }

    /// <summary>
    /// Whether the file is accepted. What is accepted must have equations, and must be written as a file that is
    /// accepted.
    /// </summary>
    private static bool Survives(string text)
    {
        Network network;
        try
        {
            network = Read(text);
        }
        catch (InputException refusal) when (refusal.Diagnostics.Any(diagnostic => diagnostic.IsError))
        {
            return false;
        }

        Assert.Equal(network.Species.Length, network.RightHandSides().Length);
        if (
            !network.IsSingularLimit
            || network.Reactions.All(reaction => reaction.Steps.DistinctBy(step => step.Order == 0).Count() == 1)
        )
        {
            AssertReadsBack(network);
        }

        return true;
    }

    private static void AssertReadsBack(Network network)
    {
        try
        {
            Assert.Equal(
                network.WithPlainAssignments().Species.Select(species => species.Name),
                Read(SbmlWriter.Write(network)).Species.Select(species => species.Name)
            );
        }
        catch (InputException refusal) when (refusal.Message.Contains("an exponent beyond", StringComparison.Ordinal))
        {
            // Arithmetic on numbers within the limit, such as 1e-1000/2, can give one beyond it.
        }
    }

    // Most changes keep the XML well-formed, by exchanging whole values, names or elements.
    private static string Mutate(string text, string donor, Random random)
    {
        var kind = random.Next(10);
        var (start, length) = Piece(text, kind, random);
        var (from, count) = Piece(donor, kind, random);
        var replacement = random.Next(4) switch
        {
            0 => kind < 5 ? Values[random.Next(Values.Length)] : "",
            1 when kind >= 5 => string.Concat(text.AsSpan(start, length), donor.AsSpan(from, count)),
            _ => donor.Substring(from, count),
        };
        return text.Remove(start, length).Insert(start, replacement);
    }

    private static (int Start, int Length) Piece(string text, int kind, Random random)
    {
        var at = random.Next(text.Length + 1);
        var (start, end) = kind switch
        {
            < 3 => Between("=\"", '"'),
            3 => Between("<ci>", '<'),
            4 => Between("<cn>", '<'),
            < 9 => WholeElement(text, text.IndexOf('<', at)),
            _ => (at, int.Min(text.Length, at + random.Next(20))),
        };
        return start < 0 || end < start ? (at, 0) : (start, end - start);

        (int, int) Between(string opening, char closing) =>
            text.IndexOf(opening, at, StringComparison.Ordinal) is >= 0 and var found
                ? (found + opening.Length, text.IndexOf(closing, found + opening.Length))
                : (-1, -1);
    }

    private static (int Start, int End) WholeElement(string text, int start)
    {
        for (
            var (at, depth) = (start, 0);
            at >= 0 && text.IndexOf('>', at) is > 0 and var close;
            at = text.IndexOf('<', close)
        )
        {
            depth +=
                text[at + 1] == '/' ? -1
                : text[close - 1] is '/' or '?' or '-' ? 0
                : 1;
            if (depth <= 0)
            {
                return depth == 0 ? (start, close + 1) : (-1, -1);
            }
        }

        return (-1, -1);
    }
}
