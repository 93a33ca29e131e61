using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.GasFiles;
using CrnTimescales.Networks.Gas;
using static CrnTimescales.Tests.GasFiles.GasSamples;

namespace CrnTimescales.Tests.GasFiles;

/// <summary>
/// Set CRN_FUZZ_SECONDS for a long run. Each kind of failure is given once, with its seed and its file.
/// </summary>
public partial class GasFuzzTests
{
    private const int ShortRun = 600;

    private static readonly string[] Words =
    [
        "",
        "0",
        "-1",
        "0.5",
        "1e308",
        "1e-320",
        "1e999",
        "NaN",
        "99999",
        "M",
        "(+M)",
        "HV",
        "END",
        "REV/1 0 0/",
        "RORD/H 2/",
        "DUP",
        "UNITS/MOLEC/",
        "/",
        "!",
        "&",
        "=",
        "+",
        "\t",
        "\n",
        "[",
        "]",
        "{}",
        "[]",
        "&a",
        "*a",
        "'",
        "\"\\U",
        ":",
        "? ",
        "---",
        "all",
        "1 K",
        "units: {length: cm}",
        "constant-cp",
        "é",
        "\0",
        "\uD800",
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AMutatedFileIsReadOrRefused(bool isYaml)
    {
        var sample = isYaml ? Yml : Inp;
        var seconds = double.Parse(
            Environment.GetEnvironmentVariable("CRN_FUZZ_SECONDS") ?? "0",
            CultureInfo.InvariantCulture
        );
        var (end, accepted, failures) = (DateTime.UtcNow.AddSeconds(seconds), 0, new Dictionary<string, string>());
        for (var seed = 0; seed < ShortRun || DateTime.UtcNow < end; seed++)
        {
            var (random, text) = (new Random(seed), sample);
            for (var mutations = random.Next(1, 3); mutations > 0; mutations--)
            {
                text = Mutate(text, random);
            }

            if (Record.Exception(() => accepted += Survives(text) ? 1 : 0) is { } failure)
            {
                failures.TryAdd(failure.StackTrace ?? "", $"seed {seed}: {failure}\n{text}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
        Assert.True(accepted > ShortRun / 20, "too few mutants get past the reader's checks to test what follows them");
    }

    /// <summary>
    /// Whether it is accepted. It must then be whole, and each writer must refuse it or give a file that is read.
    /// </summary>
    private static bool Survives(string text)
    {
        GasMechanism mechanism;
        try
        {
            mechanism = Outcome(text).Mechanism;
        }
        catch (InputException refusal) when (refusal.Diagnostics.Any(diagnostic => diagnostic.IsError))
        {
            Assert.All(refusal.Diagnostics, found => Assert.InRange(found.Column, 1, found.LineText.Length + 1));
            return false;
        }

        var names = mechanism.Species.Select(species => species.Name).ToList();
        Assert.All(
            mechanism.Reactions.SelectMany(reaction => reaction.Reactants.Concat(reaction.Products)),
            member => Assert.Contains(member.Name, names)
        );
        Assert.DoesNotContain(Parts(mechanism.Reactions), part => part is double number && !double.IsFinite(number));
        foreach (var isYaml in new[] { false, true })
        {
            string written;
            try
            {
                written = GasWritingTests.Write(mechanism, isYaml);
            }
            catch (InputException refusal) when (refusal.Remedy is not null)
            {
                continue;
            }

            Assert.True(GasFile.IsMechanism(written));
            Assert.Equal(names, Outcome(written).Mechanism.Species.Select(species => species.Name));
        }

        return true;
    }

    // Exchanges a word or a line, so that most of the file keeps its shape.
    private static string Mutate(string text, Random random)
    {
        var isLine = random.Next(3) == 0;
        var pieces = (isLine ? Line() : Word()).Matches(text);
        var (piece, donor) = (pieces[random.Next(pieces.Count)], pieces[random.Next(pieces.Count)].Value);
        var replacement = random.Next(5) switch
        {
            0 => donor,
            1 => piece.Value + donor,
            2 => isLine ? "" : piece.Value[..random.Next(piece.Length)],
            _ => isLine
                ? $"{piece.Value}{Words[random.Next(Words.Length)]}\n"
                : Words[random.Next(Words.Length)].PadLeft(piece.Length),
        };
        return text.Remove(piece.Index, piece.Length).Insert(piece.Index, replacement);
    }

    [GeneratedRegex(@".*\n")]
    private static partial Regex Line();

    [GeneratedRegex(@"-?[\d.]+([EeD][-+]\d+)?|[\w-]+|\S")]
    private static partial Regex Word();
}
