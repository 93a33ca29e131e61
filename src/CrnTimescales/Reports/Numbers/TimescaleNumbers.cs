using System.Text.Json;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The part of an analysis that gives each timescale as a number.</summary>
internal static class TimescaleNumbers
{
    public static IEnumerable<Block> Blocks(this NumericTimescales timescales)
    {
        yield return new Heading(1, "Timescales with the file's values");
        yield return NumberWords.TableOf(
            ["Timescale", "Modes", "Time", "Gap", "Taken at time"],
            timescales.Scales.Select(
                (scale, i) =>
                    (IEnumerable<Prose>)
                        [
                            i == 0 ? "fast" : $"on manifold {Figures.Count(i)}",
                            Figures.Count(scale.Modes),
                            Range(scale),
                            scale.Gap is { } gap && double.IsFinite(gap) ? Figures.Short(gap) : "",
                            Figures.Short(scale.At),
                        ]
            )
        );
        yield return new Paragraph(
            "Each time is one over the size of an eigenvalue of the full model's Jacobian, taken along the run when that timescale is at work. "
                + "A gap says how many times slower a timescale then is than the one before."
        );

        var narrowest = Figures.Short(timescales.Scales.Min(scale => scale.Gap) ?? 0);
        var elsewhere =
            timescales.WidestGap is (var modes, >= NumericTimescales.WideGap and var widest) && modes != timescales.Scales[0].Modes
                ? $" The widest gap, of {Figures.Short(widest)}, comes after {NumberWords.Plural(modes, "mode")}."
                : "";
        var remedy = Prose.Of($"{new Code("crn suggest")} looks for a split that fits.");
        yield return timescales.Verdict switch
        {
            SplitVerdict.Agrees => new Paragraph("The declared split agrees with these numbers."),
            SplitVerdict.Narrow => new Warning(
                Prose.Of(
                    $"The declared split agrees only weakly with these numbers: a gap is just {narrowest}.{elsewhere} {new Code("crn compare")} "
                        + $"measures the error."
                )
            ),
            SplitVerdict.NoGap => new Warning(
                Prose.Of($"The declared split does not agree with these numbers: a gap is only {narrowest}.{elsewhere} {remedy}")
            ),
            SplitVerdict.OtherTermsAreFast => new Warning(
                Prose.Of(
                    $"The declared split does not agree with these numbers: the terms declared fast do not account for the fastest modes. {remedy}"
                )
            ),
            _ => new Warning("With these numbers a fast mode does not decay, so the run does not settle on the slow manifold."),
        };
    }

    /// <summary>Writes the field <c>numericTimescales</c>.</summary>
    public static void WriteTo(this NumericTimescales timescales, Utf8JsonWriter json)
    {
        json.WriteStartObject("numericTimescales");
        json.WriteString(
            "split",
            timescales.Verdict switch
            {
                SplitVerdict.Agrees => "agrees",
                SplitVerdict.Narrow => "narrow",
                _ => "disagrees",
            }
        );
        json.WriteObjects("timescales", timescales.Scales, scale =>
        {
            json.WriteNumber("modes", scale.Modes);
            json.WriteFigure("shortest", scale.Shortest);
            json.WriteFigure("longest", scale.Longest);
            json.WriteFigure("gap", scale.Gap);
            json.WriteFigure("at", scale.At);
        });
        json.WriteEndObject();
    }

    private static string Range(NumericTimescale scale) =>
        (Figures.Short(scale.Shortest), Figures.Short(scale.Longest)) switch
        {
            _ when double.IsInfinity(scale.Shortest) => "none: the eigenvalues are 0",
            var (shortest, longest) => shortest == longest ? shortest : $"{shortest} to {longest}",
        };
}
