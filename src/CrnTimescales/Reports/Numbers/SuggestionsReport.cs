using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Numbers;

/// <summary>What <c>crn suggest</c> finds for a network with numbers.</summary>
internal sealed class SuggestionsReport(SplitFinder finder, bool isUntilChosen)
{
    private readonly List<Candidate> candidates = [.. finder.Candidates()];

    /// <summary>The option that gives a network this split, quoted for a shell where it needs that.</summary>
    public static string Options(Candidate candidate) =>
        candidate.Fast.ToString() is var list && list.All(c => char.IsLetterOrDigit(c) || "_,+-:./".Contains(c))
            ? $"--fast {list}"
            : $"--fast '{list.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    public Document Document(string name)
    {
        var course = finder.Course;
        var run = $"From time 0 to {Figures.Precise(course.Until)}, the model moves in {NumberWords.Plural(finder.Dimension, "direction")}, "
            + "by the stoichiometry of the terms that act.";
        List<Block> blocks =
        [
            new Paragraph(isUntilChosen ? Prose.Of($"{run} That end was chosen from the run; {new Code("--until")} sets another.") : run),
        ];
        if (candidates.Count == 0)
        {
            var tried = finder.Tried > 0 ? $" The search ran {NumberWords.Plural(finder.Tried, "reduced model")}, and is not exhaustive." : "";
            blocks.Add(new Paragraph(Prose.Of($"{new Strong("No split:")} {finder.Obstacle}.{tried}")));
        }
        else
        {
            if (finder.Gaps is { FastModes: > 0 and var modes } gaps)
            {
                blocks.Add(new Paragraph($"A spectral gap of {Gap(gaps.After(modes))} sets {NumberWords.Plural(modes, "fast mode")} apart. "
                    + "Each gap is the median of times sampled along the run."));
            }

            blocks.AddRange(finder.Cautions.Select(clause => new Warning(char.ToUpperInvariant(clause[0]) + clause[1..] + ".")));
            blocks.Add(
                new Paragraph(
                    $"{(candidates.Count == 1 ? "This split keeps" : "These splits keep")} every species within "
                        + $"{Figures.Percent(finder.Options.Tolerance)} of its peak from time "
                        + $"{Figures.Precise(course.Start)} on. That was measured at {Figures.Count(ErrorMeasure.MeasuredTimes)} even times, "
                        + "for these values and this run alone."
                )
            );
            blocks.Add(
                NumberWords.TableOf(
                    ["Split", "Dimension", "Gap", "Order", "Error", "Largest in"],
                    candidates.Select(
                        (one, i) =>
                            new Prose[]
                            {
                                Figures.Count(i + 1),
                                Figures.Count(Dimension(one)),
                                Gap(GapOf(one)),
                                Figures.Count(one.Order),
                                Figures.Percent(one.Error),
                                Prose.Of($"{new Chemical(one.WorstSpecies)}"),
                            }
                    )
                )
            );
            var repeat = $"--until {Figures.Write(course.Until, 15)} --reduced --pointwise --change-over {Figures.Write(course.Start, 15)}";
            blocks.Add(
                new Paragraph(
                    Prose.Of(
                        $"{new Code("--auto")} takes the first, but asks more for {new Code("crn reduce")}. "
                            + $"To repeat a measured run, give {new Code("crn simulate")} the split's option, "
                            + $"its {new Code("--order")}, and {new Code(repeat)}."
                    )
                )
            );
            blocks.AddRange(candidates.SelectMany(Blocks));
        }

        return new($"Splits of {course.Model.Network.Title ?? name}", [.. blocks]);
    }

    public void WriteJson(Stream output) =>
        StreamedJson.WriteObject(output, json =>
        {
            json.WriteNumber("schemaVersion", NetworkJson.SchemaVersion);
            json.WriteNumber("dimension", finder.Dimension);
            json.WriteNumber("until", finder.Course.Until);
            json.WriteNumber("tolerance", finder.Options.Tolerance);
            json.WriteNumber("fastModes", finder.Gaps?.FastModes ?? 0);
            json.WriteString("reason", candidates.Count == 0 ? finder.Obstacle : null);
            json.WriteTexts("warnings", candidates.Count == 0 ? [] : finder.Cautions);
            json.WriteObjects("candidates", candidates, candidate =>
            {
                json.WriteTexts("fast", candidate.Fast.Items);
                json.WriteTexts("small", []);
                json.WriteString("options", Options(candidate));
                json.WriteNumber("dimension", Dimension(candidate));
                json.WriteNumber("order", candidate.Order);
                json.WriteFigure("error", candidate.Error);
                json.WriteFigure("gap", GapOf(candidate));
                json.WriteTexts("fastSpecies", candidate.Eliminated);
                json.WriteTexts("fastReactions", Reactions(candidate));
            });
        });

    private static string Gap(double gap) => double.IsNaN(gap) ? "unknown" : Figures.Write(gap, 2);

    private int Dimension(Candidate candidate) => finder.Dimension - candidate.Eliminated.Length;

    private double GapOf(Candidate candidate) => finder.Gaps?.After(candidate.Eliminated.Length) ?? double.NaN;

    private IEnumerable<string> Reactions(Candidate candidate) =>
        candidate.Fast.Steps.IsEmpty ? finder.Speeds.Behind(candidate.Eliminated) : candidate.Fast.Steps;

    private IEnumerable<Block> Blocks(Candidate candidate, int index)
    {
        var species = Prose.List(candidate.Eliminated.Select(name => Prose.Of($"{new Chemical(name)}")));
        var reactions = Prose.List(Reactions(candidate).Select(label => Prose.Of($"{new Code(label)}")));
        var kind = !candidate.Fast.Steps.IsEmpty
            ? "Fast reactions"
            : candidate.Fast.Intricacy switch
            {
                0 => "Steady state",
                1 => "Steady state, with lumped totals",
                _ => "Steady state, with fitted totals",
            };
        var role = candidate.Fast.Steps.IsEmpty ? "Reactions with a fifth or more of a fast species' decay" : "Fast reactions";
        return
        [
            new Heading(1, $"{Figures.Count(index + 1)}. {kind}"),
            new Bullets([
                Prose.Of($"Fast species: {species}."),
                .. reactions.Parts.IsEmpty ? [] : new[] { Prose.Of($"{role}: {reactions}.") },
            ]),
            new Listing(Options(candidate)),
        ];
    }
}
