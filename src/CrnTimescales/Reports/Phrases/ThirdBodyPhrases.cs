using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Reports.Documents;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Phrases;

/// <summary>What a report in formulas says of the constants that it has made of a gas's third bodies.</summary>
internal static class ThirdBodyPhrases
{
    // A change of more than this is no small error.
    private const double LargeDrift = 0.1;

    /// <summary>The document with that section at its end, and with a warning at its top if one is due.</summary>
    /// <param name="document">The report.</param>
    /// <param name="network">Any other than such a gas adds nothing.</param>
    /// <param name="isInstant">
    /// Whether the formulas give rates at one instant, and so need no constant to stay so.
    /// </param>
    public static Document WithThirdBodies(this Document document, Network network, bool isInstant = false)
    {
        if (network.HeldThirdBodies is not { } held)
        {
            return document;
        }

        List<string> names = [.. held.Sums.Select(one => one.Name), .. held.Coefficients];
        return document with
        {
            Blocks = Block.Present([
                held.Drift is { Share: > LargeDrift } && !isInstant
                    ? new Warning(Prose.Join(Prose.Of($"This takes {Prose.Symbols(names)} as constant."), Drift(held)))
                    : null,
                .. document.Blocks,
                new Heading(1, "What is taken as given"),
                Paragraph.Join(
                    held.Temperature is { } kelvins
                        ? $"The gas is held at {Figures.Precise(kelvins)} K, and concentrations are in mol/m^3."
                        : Prose.Of(
                            $"The temperature is fixed. `--temperature`, `--pressure` and `--mixture` "
                                + $"together give numbers."
                        ),
                    held.Coefficients.IsEmpty
                        ? null
                        : Prose.Of(
                            $"{Prose.Symbols(held.Coefficients)} "
                                + $"{Agree(held.Coefficients.Length, "depends", "depend")} on the pressure, "
                                + $"and {Agree(held.Coefficients.Length, "is", "are")} taken as constant."
                        ),
                    held.Sums.IsEmpty
                        ? null
                        : $"{Agree(held.Sums.Length, "This third body is", "These third bodies are")} taken as given:"
                ),
                new Equations([.. held.Sums.Select(InDecimals)]),
                names.Count == 0 ? null : Accuracy(held, isInstant),
            ]),
        };
    }

    // An efficiency is known as 2.3, and not as 23/10.
    private static Equation InDecimals(Definition sum) =>
        new(
            Expr.Symbol(sum.Name),
            Expr.Sum(
                sum.Value.Terms.Select(term =>
                    term.Coefficient.IsInteger
                        ? term
                        : Numerals.Of(term.Coefficient) * Expr.Symbol(term.Symbols().Single())
                )
            )
        );

    private static Paragraph Accuracy(HeldThirdBodies held, bool isInstant) =>
        held.IsExact
            ? new("That is exact, since no reaction changes any sum of concentrations that this concerns (proved).")
            : Paragraph.Join(
                "That is not exact, since the reactions change the sums of concentrations that this concerns.",
                isInstant
                    ? "The law holds at each instant with the sums of that instant, from which the "
                        + "intermediates may be left "
                        + "out to leading order. To keep them constant through a run is right only to "
                        + "leading order in the share "
                        + "of the gas that reacts."
                    : "It is right only to leading order in the share of the gas that reacts, and the corrections "
                        + "leave that change out.",
                "Every proof and number above is for a gas in which the sums keep their first values.",
                Drift(held)
            );

    private static string? Drift(HeldThirdBodies held) =>
        held.Drift is not var (share, until) ? null
        : double.IsFinite(share)
            ? $"In a run of the true gas to {Figures.Precise(until)} s, the largest change is "
                + $"{(share < 1e-4 ? "below 0.01%" : Figures.Percent(share))}."
        : "In a run of the true gas, one of these quantities starts at 0 and does not stay there.";
}
