using System.Diagnostics;
using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Check;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Writers;
using Xunit.Abstractions;

namespace CrnTimescales.Tests.Language;

/// <summary>
/// Mutates our own .crn files. CRN_FUZZ_MINUTES makes the run long, and CRN_FUZZ_SEED gives it another start.
/// </summary>
public class FuzzTests(ITestOutputHelper log)
{
    private const int ShortRun = 2_500;

    private static readonly string[] Pieces =
    [
        .. "+-*/^=@,;:'\"()[]{}<>#%\\._ \n\t\r0123456789eEkd$?!⇌→←∅·•×½₁₋²⁺⁻–−ε√\u00A0\u200B\uFEFF\u2028\uD835\u0301\u001B".Select(
            letter => letter.ToString()
        ),
        "->",
        "<->",
        "-->",
        "/*",
        "*/",
        "//",
        "**",
        "_{",
        "^{",
        "(g)",
        "(0)",
        "(t)",
        "/dt",
        " fast",
        " (slow)",
        " order ",
        "rate ",
        " in ",
        "eps",
        "time",
        "title ",
        "let ",
        "param ",
        "init ",
        "const ",
        "small ",
        "species ",
        "chart 2:",
        "limit ",
        "\nat 1: ",
        "\nwhen ",
        " until ",
        " and ",
        ", delay ",
        "+=",
        "exp(",
        "piecewise(",
        "pi()",
        "1e999",
        "1e-999",
        "^999",
        "^-1",
        "/0",
        "99999999999",
        "k-1",
        "H+",
        "[A]",
        "Step 1:",
        "\\to",
    ];

    private static readonly string[] Samples =
    [
        .. ExampleLibrary.All.Select(example =>
            string.Join('\n', example.Text.Split('\n').Where(line => !line.StartsWith('#')))
        ),
        .. SpellingTests.Cases.Keys.Select(SpellingTests.Input),
        .. DiagnosticTests.Mistakes,
        .. Enumerable.Range(0, 15).Select(seed => CrnWriter.Write(RoundTripTests.WithRulesAndDelays(seed))),
        .. Enumerable.Range(0, 50).Select(seed => CrnWriter.Write(new RandomNetworks(seed).Next())),
    ];

    [Fact]
    public async Task AMutatedFileIsReadOrRefused()
    {
        var (minutes, first, clock) = (Setting("CRN_FUZZ_MINUTES"), Setting("CRN_FUZZ_SEED"), Stopwatch.StartNew());
        var (seed, accepted, failures) = (first, 0, new Dictionary<string, string>());
        for (; seed - first < ShortRun || clock.Elapsed.TotalMinutes < minutes; seed++)
        {
            var text = Mutated(seed);
            try
            {
                accepted += await Task.Run(() => IsAccepted(text)).WaitAsync(TimeSpan.FromMinutes(1)) ? 1 : 0;
            }
            catch (Exception failure)
            {
                failures.TryAdd(failure.StackTrace!, $"seed {seed}: {failure}\n{text}");
            }
        }

        log.WriteLine($"{seed - first} files, of which {accepted} were accepted");
        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
        Assert.InRange(accepted, (seed - first) / 20, seed - first - 1);
    }

    private static int Setting(string name) =>
        int.Parse(Environment.GetEnvironmentVariable(name) ?? "0", CultureInfo.InvariantCulture);

    internal static string Mutated(int seed)
    {
        var random = new Random(seed);
        var text = Samples[random.Next(Samples.Length)];
        for (var edits = 1 + (random.Next(2) * random.Next(5)); edits > 0; edits--)
        {
            var (at, other) = (random.Next(text.Length + 1), Samples[random.Next(Samples.Length)]);
            var length = Math.Min(text.Length - at, random.Next(1, 6));
            var piece = Pieces[random.Next(Pieces.Length)];
            text = random.Next(14) switch
            {
                < 5 => text.Insert(at, piece),
                < 7 => text.Remove(at, length),
                < 9 => text.Remove(at, length).Insert(at, piece),
                9 => text[..at] + other[random.Next(other.Length)..],
                10 => text + "\n" + other,
                11 => text[..at],
                12 => text.Replace(length > 0 ? text.Substring(at, 1) : " ", piece),
                _ => text.Insert(at, string.Concat(Enumerable.Repeat(text.Substring(at, length), random.Next(2, 300)))),
            };
        }

        return text;
    }

    private static bool IsAccepted(string text)
    {
        Network network;
        try
        {
            network = CrnReader.Parse(text);
        }
        catch (InputException refusal)
        {
            Assert.Contains(refusal.Diagnostics, found => found.IsError);
            Assert.All(
                refusal.Diagnostics,
                found => Assert.True(found is { Line: > 0, Column: > 0, Remedy.Length: > 0 })
            );
            return false;
        }

        Assert.Equal(
            network.Names().Count(),
            network.Names().Select(new SymbolTable(network).Symbol).Distinct().Count()
        );
        NetworkJson.Write(Stream.Null, network);
        Assert.NotEmpty(DocumentWriter.Write(new CheckReport(network).Document(""), DocumentFormat.Text));

        Network again;
        try
        {
            again = CrnReader.Parse(CrnWriter.Write(network));
        }
        catch (InputException refusal)
            when (refusal.Diagnostics.All(found =>
                    !found.IsError || found.Code.StartsWith("CRN04", StringComparison.Ordinal)
                )
            )
        {
            // Past a limit once it is written out, which crn convert refuses.
            return true;
        }

        Assert.Equal(network.Species.Select(species => species.Name), again.Species.Select(species => species.Name));
        Assert.Equal(network.Names().Order(), again.Names().Order());
        Assert.Equal(
            network.Steps.Select(step => (step.Label, step.Order)),
            again.Steps.Select(step => (step.Label, step.Order))
        );
        return true;
    }
}
