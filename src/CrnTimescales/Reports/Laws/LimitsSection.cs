using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The limiting forms, the explosion limit, and the ratio of competing products.</summary>
internal sealed class LimitsSection(RateLawFindings findings)
{
    private const double Negligible = 1e-4;
    private const int MostInFull = 4;
    private const int LongestForm = 40;

    private readonly FormPhrases phrases = new(findings.Mechanism);

    public ImmutableArray<Block> Blocks() => [.. Limits(), .. Explosion(), .. Products()];

    private static bool IsLong(LawForm limit) => limit.Value.Size > LongestForm;

    // The energy of one step's own constant goes without saying.
    private static bool HasEnergy(LawForm limit) =>
        FormPhrases.Energy(limit.Power) is not null && limit.Power!.Energy!.Formula.Size > 1;

    private static IEnumerable<Block?> Explosion(ExplosionLimit limit)
    {
        static Prose Bound(ExplosionBound bound)
        {
            var (species, side) = (Expr.Symbol(bound.Species), bound.IsAbove ? "above" : "below");
            var sentence = Prose.Of($"explodes {side} ${species} = {bound.Value}$.");
            return bound switch
            {
                { Termination: null } => Prose.Of($"So it {sentence}"),
                { Number: 0 } => Prose.Of($"Where termination is mostly {bound.Termination}, it {sentence}"),
                _ => Prose.Of(
                    $"The {English.Ordinal(bound.Number)} limit: at {(bound.Number == 1 ? "low" : "high")} pressure, "
                        + $"where termination is mostly {bound.Termination}, it {sentence}"
                ),
            };
        }

        return
        [
            new Paragraph(
                "The chain branches. The radicals grow without bound, and the mixture explodes, "
                    + "once branching catches up with termination:"
            ),
            new Equations([new(limit.Branching, limit.Termination, "≥")]),
            limit.Bounds is [var only] ? new Paragraph(Bound(only)) : Bullets.Of(limit.Bounds.Select(Bound)),
        ];
    }

    public ImmutableArray<Block> Limits(bool hasValues = true)
    {
        if (findings.Forms is not { Limits: [_, ..] } forms)
        {
            return [];
        }

        var heading = new Heading(1, "Limiting forms");
        var isBrief = forms.Listed == LimitsListed.LowAndHigh && forms.Limits.Length > MostInFull;
        if (isBrief && forms.MayChangeSign)
        {
            // A limit that is still a difference has no orders worth telling.
            return
            [
                heading,
                Paragraph.Of($"The law has many limits. `--format json` has those with one concentration low or high."),
            ];
        }

        var scope = forms.Listed switch
        {
            LimitsListed.OfConcentrations =>
                "These are the limits that the concentrations reach. The constants give more.",
            LimitsListed.LowAndHigh =>
                "The law has many limits. These are the ones with one concentration low or high.",
            LimitsListed.SlowSteps => "The law has many limits. These are the ones with one step slow.",
            _ => null,
        };
        var omitted = forms.Limits.Any(IsLong) ? Prose.Of($"Long forms are left to `--format json`.") : null;
        var atValues = forms.AtValues switch
        {
            null => null,
            { Limit: null } =>
                $"The file's starting values lie between these limits, if ≫ means {LimitingForms.Margin} times.",
            var (limit, error) => Prose.Of(
                $"The file's starting values are in the limit {phrases.Where(limit!)}. "
                    + $"That form differs from the law by "
                    + $"{(error < Negligible ? "less than " + Figures.Percent(Negligible) : Figures.Percent(error))} "
                    + $"there."
            ),
        };
        var note = FormPhrases.Energy(forms.Whole.Power) is null
            ? OrdersSection.EnergyNote(forms.Limits.Where(HasEnergy).Select(one => one.Power))
            : null;
        (omitted, note) = isBrief ? (Prose.Of($"`--format json` has their formulas."), null) : (omitted, note);
        var entries = isBrief
            ? [Bullets.Of(forms.Limits.Select(Brief))]
            : forms.Limits.GroupBy(limit => limit.Value).SelectMany(same => Limit([.. same], forms.Whole));
        return Block.Under(
            heading,
            [Paragraph.Join(scope, omitted), .. entries, Paragraph.Join(note, hasValues ? atValues : null)]
        );
    }

    private static Prose Capital(Prose text) =>
        text.Parts is [Plain first, .. var rest] ? new([new Plain(English.Capital(first.Text)), .. rest]) : text;

    private static IEnumerable<(string, RationalFunction)> Degrees(LawForm limit) =>
        limit.Control.Select(one => (one.Steps[0].Label, one.Degree));

    private Prose Brief(LawForm limit) =>
        Prose.Join(
            Prose.Of($"{Capital(phrases.Where(limit))}, the rate is {phrases.Orders(limit) ?? "of no fixed order"}."),
            limit.DeterminingStep.IsEmpty ? null : FormPhrases.Control(limit)
        );

    /// <summary>Limits that have the same form.</summary>
    private IEnumerable<Block?> Limit(List<LawForm> same, LawForm whole)
    {
        var (limit, where) = (same[0], Capital(Prose.List(same.Select(phrases.Where), "and also")));

        // Where only constants move, the orders are those that were given already.
        var orders = limit.Orders.SequenceEqual(whole.Orders) ? null : phrases.Orders(limit);
        var control =
            whole.DeterminingStep.IsEmpty && same.TrueForAll(one => Degrees(one).SequenceEqual(Degrees(limit)))
                ? FormPhrases.Control(limit)
                : null;
        var rate = new TimeDerivative(findings.Mechanism.NameOf(findings.Law.Target));
        Equation?[] rows =
        [
            IsLong(limit) ? null : new(rate, limit.Rate, "≈"),
            HasEnergy(limit) ? new(new Notation("k", "eff"), limit.Power!.Constant) : null,
            HasEnergy(limit) ? FormPhrases.Energy(limit.Power) : null,
        ];
        var opening =
            orders is not null ? Prose.Of($"{where}, the rate is {orders}.")
            : rows[0] is null ? Prose.Of($"{where}, the form is still long.")
            : Prose.Of($"{where}:");
        return orders is null
            ? [new Paragraph(opening), new Equations([.. rows.OfType<Equation>()]), Paragraph.Join(control)]
            : [Paragraph.Join(opening, control), new Equations([.. rows.OfType<Equation>()])];
    }

    public ImmutableArray<Block> Explosion() =>
        Block.Under(new Heading(1, "The explosion limit"), findings.Explosions.SelectMany(Explosion));

    public ImmutableArray<Block> Products() =>
        Block.Under(
            new Heading(1, "Competing products"),
            findings.ProductRatios.SelectMany(
                IEnumerable<Block> (one) =>
                    [
                        Paragraph.Of(
                            $"{new Chemical(one.Product)} and {new Chemical(one.Other)} form in a ratio that "
                                + $"{(one.IsConstant ? "does not change with time" : "depends on the concentrations")}:"
                        ),
                        new Equations([
                            new(
                                Formula.Of($"({new TimeDerivative(one.Product)})/({new TimeDerivative(one.Other)})"),
                                one.Ratio
                            ),
                        ]),
                    ]
            )
        );
}
