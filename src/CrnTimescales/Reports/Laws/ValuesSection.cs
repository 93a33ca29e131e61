using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The law in numbers, its induction period, and its error against the full model.</summary>
internal sealed class ValuesSection(RateLawFindings findings, LawValues values)
{
    // Below this, an error may be the solver's.
    private const double Resolved = 1e-4;

    private static readonly string Near = Figures.Percent(Relaxation.Near);

    private readonly UnitSystem? units = findings.Given.ShownUnits;
    private readonly string target = findings.Mechanism.NameOf(findings.Law.Target);

    public static ImmutableArray<Block> Of(RateLawFindings findings) =>
        Block.Under(
            new Heading(1, "With the file's values"),
            findings.Values switch
            {
                null => [],
                { Value: { } values } => new ValuesSection(findings, values).Blocks(),
                { Stop: var stop } => [Paragraph.Of($"No numbers are given: {stop!.Message}.")],
            }
        );

    private static string Error(Deviation deviation) =>
        deviation.Error < Resolved ? "below " + Figures.Percent(Resolved)
        : deviation.Error > 10 ? "over 1000%"
        : Figures.Percent(deviation.Error);

    private IEnumerable<Block?> Blocks() =>
        !values.Broken.IsEmpty ? [NoSteadyState()]
        : values.Measured!.Value is { } run ? [Caution(run), .. AtTheStart(), Induction(run), .. Errors(run)]
        :
        [
            .. AtTheStart(),
            Paragraph.Join(
                Predicted(),
                Prose.Of($"Nothing is measured on the full model: {values.Measured.Stop!.Message}.")
            ),
        ];

    private Warning NoSteadyState()
    {
        var broken = Prose.List(values.Broken, one => Formula.Of($"{(Formula)one} > 0"));
        var growth = values.GrowthTime is { } time
            ? Prose.Of($"At the start the intermediates multiply, by a factor of e in each {Span(time)}.")
            : null;
        return new(
            Prose.Join(
                values.IsExplosive ? "These values are past the explosion limit." : null,
                Prose.Of(
                    $"The steady state needs {broken}, which fails at the initial concentrations, so the law gives "
                        + $"no rate there."
                ),
                growth,
                Prose.Of($"`crn simulate` runs the full model.")
            )
        );
    }

    private IEnumerable<Block?> AtTheStart()
    {
        var mechanism = findings.Mechanism;
        if (values.RateOf(values.Own) is not { } rate)
        {
            return
            [
                new Paragraph("At the initial concentrations the law's steady state has no finite, positive value."),
            ];
        }

        Equation Row(Formula left, double value, Dimension dimension) =>
            new(left, new Words(Figures.Short(value) + units.Suffix(dimension)));
        var holds = findings.Conditions.IsEmpty ? "" : " the conditions hold, and";
        return
        [
            Paragraph.Join(Scaled(), Prose.Of($"At the initial concentrations{holds} the formulas give")),
            new Equations([
                Row(new TimeDerivative(target), rate, Dimension.OfRate),
                .. mechanism.Unknowns.Select(i =>
                    Row(
                        Expr.Symbol(mechanism.NameOf(i)),
                        Math.Max(
                            values.Own.Start.Species[i],
                            mechanism.Network.Species[i].IsNonNegative ? 0 : double.MinValue
                        ),
                        Dimension.OfConcentration
                    )
                ),
            ]),
        ];
    }

    private Prose? Scaled() =>
        findings.Approximations.Actual == findings.Approximations
            ? null
            : Prose.Of(
                $"A slow step's constant is its value times {Figures.Short(findings.Given.Eps.ToDouble())}, the "
                    + $"file's `eps`, once for each order of its mark."
            );

    private Prose? Predicted() =>
        values.Relaxation switch
        {
            null => null,
            { IsTanh: true } tanh => Prose.Of(
                $"The intermediates are removed in pairs, so they should rise as tanh($t/tau$) with "
                    + $"$tau = {new Words(units.Duration(2 * tanh.Time))}$, and come "
                    + $"within {Near} of the steady state at "
                    + $"{Moment(tanh.Rise)}."
            ),
            var other => Prose.Of(
                $"By their linearised balances, the intermediates relax with a time constant of "
                    + $"{units.Duration(other.Time)}."
            ),
        };

    private Paragraph Induction(MeasuredLaws run) =>
        Paragraph.Join(
            Predicted(),
            run.Induction switch
            {
                null => Prose.Of(
                    $"Measured on the full model, they do not settle within {Near} of their steady values by "
                        + $"{Moment(run.Until)}, where the run ends."
                ),
                0 => Prose.Of(
                    $"Measured on the full model, there is no induction period: they start within {Near} of their "
                        + $"steady values."
                ),
                { } end => Prose.Of(
                    $"Measured on the full model, the *induction period* ends at {Moment(end)}, when all are within "
                        + $"{Near} of their steady values{Gone(run)}."
                ),
            }
        );

    private static Prose? Gone(MeasuredLaws run) =>
        run.Spent is var (species, share) && share >= Resolved
            ? Prose.Of($" and {Figures.Percent(share)} of {new Chemical(species)} is gone")
            : null;

    private IEnumerable<Block?> Errors(MeasuredLaws run)
    {
        Prose Cell(Deviation deviation) =>
            deviation.Failure is not null ? "cannot be run"
            : deviation.Error < Resolved ? Error(deviation)
            : Prose.Of($"{Error(deviation)}, in {Expr.Symbol(deviation.Species!)}");
        Prose Rate(ValuedLaw law) => values.RateOf(law) is { } rate ? units.Measure(rate, 1, -1) : "none";
        var from = run.Induction is null ? Moment(run.From) : "then";
        var little =
            run.Change < MeasuredError.GoodError
                ? Prose.Of($"No reactant or product changes by more than {Figures.Percent(run.Change)} in this run.")
                : null;
        return
        [
            Paragraph.Of(
                $"The error is measured against the full model from {from} until {Moment(run.Until)}, as a share of "
                    + $"a reactant's or product's peak."
            ),
            Table.Of(
                ["Assumption", Prose.Of($"{new TimeDerivative(target)} at the start"), "Largest error"],
                values.Laws.Zip(
                    run.Deviations,
                    (law, error) => new[] { (Prose)law.Assumption.Name(), Rate(law), Cell(error) }
                )
            ),
            Paragraph.Join([
                little,
                .. values
                    .Laws.Zip(run.Deviations)
                    .Where(one => one.Second.Failure is not null)
                    .Select(one =>
                        Prose.Of($"The {one.First.Assumption.Name()} cannot be run: {one.Second.Failure!.Message}.")
                    ),
            ]),
        ];
    }

    private Warning? Caution(MeasuredLaws run)
    {
        if (run.Fit is Fit.Good or Fit.Unmeasured)
        {
            return null;
        }

        var (own, limit) = (run.Deviations[0], MeasuredError.GoodError);
        var by = run.Induction is null ? "could be reached" : "is reached";
        Prose?[] reasons =
        [
            own.Failure is not null ? "the law cannot be run to the end"
            : own.Error > limit ? Prose.Of($"the error in {Expr.Symbol(own.Species!)} is {Error(own)}")
            : null,
            run.Stored is var (material, held) && held > limit
                ? Prose.Of(
                    $"the intermediates hold up to {Figures.Percent(held)} of the material of {new Chemical(material)}"
                )
                : null,
            run.Spent is var (reactant, gone) && gone > limit
                ? Prose.Of($"{Figures.Percent(gone)} of {new Chemical(reactant)} is gone before the steady state {by}")
                : null,
            run.Induction is null && !(run.Spent?.Share > limit) ? "the intermediates do not settle in this run" : null,
        ];
        return new(
            Prose.Of(
                $"The {values.Own.Assumption.Name()} is {(run.Fit == Fit.Poor ? "poor" : "rough")} with these "
                    + $"values. Measured on the full model, {Prose.List(reasons.OfType<Prose>())}."
            )
        );
    }

    private Prose Moment(double time) => Prose.Of($"{Formula.Of($"t = {new Words(units.Duration(time))}")}");

    private string Span(double time) => units.Duration(time) + (units is null ? " units of time" : "");
}
