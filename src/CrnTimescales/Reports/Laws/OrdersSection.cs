using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Laws;

/// <summary>The law's orders, and for a power law its effective constant and activation energy.</summary>
internal static class OrdersSection
{
    public static ImmutableArray<Block> Of(RateLawFindings findings)
    {
        if (findings.Forms is not { Whole: var law } forms)
        {
            return [];
        }

        var constant = new FormPhrases(findings.Mechanism).Orders(law);
        var ranges = forms.Ranges.Select(one =>
        {
            var name = findings.Mechanism.Variables.Name(one.Key);
            return Range(Prose.Of($"The order in {new Chemical(name)}"), one.Value, Expr.Symbol(name));
        });
        if (forms is { MayChangeSign: true, Ranges.Count: > 0 })
        {
            var names = Prose.Chemicals(forms.Ranges.Keys.Select(findings.Mechanism.Variables.Name));
            ranges = [Prose.Of($"The rate is a difference of terms, with no fixed order in {names}.")];
        }

        var overall =
            forms is { MayChangeSign: false, OverallRange: { Low.Sign: > 0, High.Sign: > 0 } range }
            && law.Orders.Count > 1
                ? Range("The overall order", range, "concentrations")
                : null;
        return Block.Under(
            new Heading(1, "Orders"),
            [
                Paragraph.Join([
                    constant is null ? null : Prose.Of($"The rate is {constant}."),
                    .. ranges,
                    overall,
                    findings.Mechanism.Processes.Length > 1 && (forms.Limits.IsEmpty || !law.DeterminingStep.IsEmpty)
                        ? FormPhrases.Control(law)
                        : null,
                ]),
                .. law.Power is { } power ? Constant(power, findings.Mechanism.NameOf(findings.Law.Target)) : [],
            ]
        );
    }

    /// <summary>What the energies in a formula are, and what the formula takes for granted.</summary>
    public static Prose? EnergyNote(IEnumerable<PowerLaw?> laws)
    {
        var energies = laws.Where(law => FormPhrases.Energy(law) is not null).Select(law => law!.Energy!).ToList();
        var others = energies.SelectMany(energy => energy.Fixed).Distinct().ToList();
        return energies.Count == 0
            ? null
            : Prose.Join(
                Prose.Of($"$E_a$ is the activation energy of $k_eff$, in those of the steps' constants."),
                energies.TrueForAll(energy => energy.IsConstant)
                    ? null
                    : "The weights that a sum brings in change with temperature.",
                others.Count == 0
                    ? null
                    : Prose.Of($"This takes {Prose.Symbols(others)} not to change with temperature.")
            );
    }

    private static IEnumerable<Block?> Constant(PowerLaw law, string target)
    {
        Formula rate =
            law.Sign < 0 ? new Sequence([new Sign("-"), new TimeDerivative(target)]) : new TimeDerivative(target);
        var constant = new Notation("k", "eff");
        Equation?[] rows =
        [
            new(rate, law.Powers.IsOne ? constant : Formula.Joined("·", [constant, law.Powers])),
            new(constant, law.Constant),
            FormPhrases.Energy(law),
        ];
        return [new Equations([.. rows.OfType<Equation>()]), Paragraph.Join(EnergyNote([law]))];
    }

    private static Prose Range(Prose subject, OrderRange range, Prose what) =>
        range switch
        {
            { Low: { } low, High: { } high } when low == high => Prose.Of(
                $"{subject} is {low.ToString()} at low and at high {what}, and varies in between."
            ),
            { Low: { } low, High: { } high } => Prose.Of(
                $"{subject} goes from {low.ToString()} at low {what} to {high.ToString()} at high."
            ),
            { Low: { } low } => Prose.Of($"{subject} is not constant: it is {low.ToString()} at low {what}."),
            { High: { } high } => Prose.Of($"{subject} is not constant: it is {high.ToString()} at high {what}."),
            _ => Prose.Of($"{subject} is not a fixed number."),
        };
}
