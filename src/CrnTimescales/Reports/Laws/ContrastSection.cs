using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>Where the steady state and the pre-equilibrium differ.</summary>
internal sealed class ContrastSection(LawContrast contrast, string target)
{
    private const int MostSchemes = 5;

    public static ImmutableArray<Block> Of(RateLawFindings findings) =>
        findings.Contrast is { } found
            ? new ContrastSection(found, findings.Mechanism.NameOf(findings.Law.Target)).Blocks()
            : [];

    private ImmutableArray<Block> Blocks() =>
        Block.Under(new Heading(1, "Steady state or pre-equilibrium?"), [.. Body(), OwnLaw()]);

    private static Prose Schemes(IReadOnlyList<ReversiblePair> pairs) =>
        pairs.Count > MostSchemes
            ? Prose.Of($"the steps {Prose.List(pairs, pair => new StepName(pair.Step.Reaction.Label))}")
            : Prose.List(pairs, pair => Scheme.Of(pair.Step, isReversible: true));

    private IEnumerable<Block?> Body()
    {
        var fast = contrast.Equilibria.Fast;
        if (contrast.AtEquilibrium is not { } atEquilibrium)
        {
            return
            [
                new Paragraph("No step of an intermediate is reversible, so there is no pre-equilibrium to assume."),
                .. contrast.Own == Assumption.SteadyState ? [] : Plain(),
            ];
        }

        if (contrast.Coincide)
        {
            return
            [
                Paragraph.Of(
                    $"The two coincide here: taking {Schemes(fast)} to be at equilibrium gives the same rate as the "
                        + $"steady state does."
                ),
                .. contrast.Own == Assumption.SteadyState ? [] : Plain(),
            ];
        }

        var assumed = Prose.Of(
            $"A pre-equilibrium assumes more: that {Schemes(fast)} "
                + $"{English.Agree(fast.Count, "stays", "stay")} at equilibrium"
        );
        var already =
            contrast.Already.IsEmpty || contrast.Already.Length == fast.Count
                ? null
                : Prose.Of(
                    $" (as {Schemes(contrast.Already)} {English.Agree(contrast.Already.Length, "is", "are")} "
                        + $"in the steady state too)"
                );
        return [.. Plain(), .. Stated(Prose.Of($"{assumed}{already}{Others()}. It"), atEquilibrium), .. Agreement()];
    }

    private IEnumerable<Block?> Plain() =>
        Stated(
            "The steady state assumes only that each intermediate is used as fast as it is made. It",
            contrast.Plain
        );

    private Prose Others()
    {
        var (implied, slow) = (contrast.Equilibria.Implied, contrast.Equilibria.Slow);
        var closing = implied.Count == 0 ? null : Prose.Of($", and with them {Schemes(implied)} by detailed balance");
        var left =
            slow.Count == 0 ? null : Prose.Of($", while {Schemes(slow)} {English.Agree(slow.Count, "is", "are")} slow");
        return Prose.Of($"{closing}{left}");
    }

    private IEnumerable<Block?> Stated(Prose subject, Outcome<AssumedRate> law) =>
        law switch
        {
            { Value.Rate: { } rate } =>
            [
                Paragraph.Of($"{subject} gives"),
                new Equations([new(new TimeDerivative(target), rate)]),
            ],
            { Value.IsImplicit: true } => [Paragraph.Of($"{subject} gives a rate for which no closed form was found.")],
            { IsFinished: true } => [Paragraph.Of($"{subject} gives a law that is too long to repeat here.")],
            _ => [Paragraph.Of($"{subject} gives no law here: {law.Stop!.Message}.")],
        };

    private IEnumerable<Block?> Agreement()
    {
        if (contrast is not { Plain.IsFinished: true, AtEquilibrium.IsFinished: true })
        {
            return [];
        }

        var balanced = contrast.Equilibria.Implied.Count == 0 ? "" : ", if the constants obey detailed balance";
        var general = Prose.Of(
            $"The steady state is the more general: the pre-equilibrium is its limit as "
                + $"{English.Agree(contrast.Equilibria.Fast.Count, "that step becomes", "those steps become")} "
                + $"much faster than the rest, in both directions{balanced}."
        );
        if (contrast.Excess is not { } excess)
        {
            return [new Paragraph(general)];
        }

        var ratio = Formula.Of($"1 + {(Formula)(excess.Small / excess.Large)}");
        static Formula Below(Expr small, Expr large) => Formula.Of($"{(Formula)small} ≪ {(Formula)large}");
        var always = excess.Enough.IsEmpty
            ? null
            : Prose.Of(
                $", and at every concentration if {Prose.List(excess.Enough, one => Below(one.Small, one.Large))}"
            );
        return
        [
            Paragraph.Join(
                excess.IsPositive
                    ? Prose.Of(
                        $"That is too fast by the factor {ratio}. So the two agree where "
                            + $"{Below(excess.Small, excess.Large)}{always}."
                    )
                    : Prose.Of($"The two agree where the ratio of these rates, {ratio}, is near 1."),
                general
            ),
        ];
    }

    private Paragraph? OwnLaw() =>
        contrast.Own switch
        {
            Assumption.PreEquilibrium => new("The marks of speed make the law of this report the pre-equilibrium's."),
            Assumption.Marks => new("The law of this report is the limit that the marks of speed ask for."),
            Assumption.LongChain => new("The law of this report is the limit for long chains."),
            _ => null,
        };
}
