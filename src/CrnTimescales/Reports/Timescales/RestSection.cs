using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Rest;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The steady states of the last flow with the file's values.</summary>
internal sealed class RestSection(Findings findings, RestFindings found, bool isFull)
{
    private const int MostColumns = 6;
    private const int MostRows = 12;

    private readonly int stable = found.States.Count(one => one.Kind == RestKind.Stable);

    public static IEnumerable<Block> Of(Findings findings, Outcome<RestFindings>? rests, bool isFull) =>
        rests is null || (IsSaid(findings) && rests.Value is null or { States: [{ Kind: RestKind.Stable }] })
            ? []
            : Block.Under(
                new Heading(1, "Steady states with the file's values"),
                rests.IsFinished
                    ? new RestSection(findings, rests.Value, isFull).Blocks()
                    : [new Paragraph($"They were not worked out: {rests.Stop.Message}.")]
            );

    /// <summary>Whether the formulas have given the one steady state, and it needs no arithmetic.</summary>
    private static bool IsSaid(Findings findings) =>
        findings.Equilibria is [{ Stability.Kind: StabilityKind.Attracting, Values: { } values }]
        && values.All(f => f.Variables.Length <= 1);

    private static string Verdict(FlowRest rest) =>
        rest switch
        {
            { Kind: RestKind.Unstable, FailingLevel: { } level } => $"unstable: manifold {Figures.Count(level)} repels",
            { FailingLevel: { } level } => $"undecided: manifold {Figures.Count(level)} is not hyperbolic",
            { Kind: RestKind.Degenerate } => "degenerate (not hyperbolic)",
            { Kind: RestKind.Unstable, Along.Eigenvalues: [{ Imaginary: not 0 }, ..] } => "unstable, spirals out",
            { Kind: RestKind.Unstable, Along.Eigenvalues: [_, .., { Real: < 0 }] } => "unstable, a saddle",
            { Kind: RestKind.Unstable } => "unstable",
            { Along.Eigenvalues: [{ Imaginary: not 0 }, ..] } => "stable, spirals in",
            _ => "stable",
        };

    private IEnumerable<Block?> Blocks()
    {
        var (network, states) = (findings.Network, found.States);
        var all = Enumerable.Range(0, network.Species.Length).ToList();
        var columns =
            isFull || all.Count <= MostColumns
                ? all
                : all.OrderBy(s => !findings.Levels[^1].Level.Space.Coordinates.Contains(findings.Graded!.Species[s]))
                    .ThenBy(s => states.All(one => one.State[s] == states[0].State[s]))
                    .Take(MostColumns)
                    .Order()
                    .ToList();
        var rows = states.Take(isFull ? states.Length : MostRows).ToList();
        Prose Headed(int s) => Prose.Of($"{Expr.Symbol(network.Species[s].Name)}{Unit(network.Species[s].Name)}");
        yield return Paragraph.Join(Count(), Stable());
        yield return Table.Of(
            ["State", .. columns.Select(Headed), "Stability"],
            rows.Select<FlowRest, Prose[]>(
                (one, i) =>
                    [Figures.Count(i + 1), .. columns.Select(s => (Prose)Figures.Short(one.State[s])), Verdict(one)]
            )
        );
        yield return Paragraph.Join(
            found.Reached is { } reached
                ? Prose.Of(
                    $"Run from the file's initial values, the full model settles at or near state {reached + 1}."
                )
                : null,
            found.IsNumeric || states.All(one => one.IsProved)
                ? null
                : "Stability was read from eigenvalues in floating point.",
            found.IsRounded ? "Constants that are not rational were rounded to 16 digits." : null,
            findings.Levels.Any(one => one.Level.Choice.All.Length > 1)
                ? "Branches that were not followed may hold others."
                : null,
            findings.End.Branches.Any(one => one.Defect == Reduction.Expansion.Defect.Singular)
                ? "Points where the reduction itself fails are not counted."
                : null,
            rows.Count > 0 && (columns.Count < all.Count || rows.Count < states.Length)
                ? Prose.Of($"`--full` gives the whole table.")
                : null
        );
    }

    private string Unit(string name) =>
        findings.Network.ShownUnits.Headed("", findings.Network.ShownUnits.DimensionOf(name));

    private Prose Count()
    {
        var count = found.States.Length;
        var states = count == 0 ? "no steady state" : English.Count(count, "steady state");
        var signed = findings.Network.Species.Any(one => one.IsNonNegative) ? " without negative values" : "";
        var totals = findings.Graded!.Totals.IsEmpty ? "" : " and at the file's totals";
        var last = findings.ScaleChanges.IsEmpty ? "the last flow" : "the last flow before the change of scale";
        var flow = $"To leading order{totals}, {last} has";
        return found switch
        {
            { WhyIncomplete: null } => $"{flow} {(count > 0 ? "exactly " : "")}{states}{signed} (proved).",
            { HasContinuum: true } => $"{flow} a continuum of steady states{signed}"
                + (count > 0 ? $", and {English.Count(count, "hyperbolic one")}." : "."),
            { IsNumeric: true } => $"Newton's method, from {English.InDigits(found.Starts, "start")}, found {states}"
                + $"{signed} of {last}, to leading order{totals}. "
                + $"It may have missed some: there is no proof, because {found.WhyIncomplete}.",
            _ => $"{flow} {(count == 0 ? "no isolated steady state" : states)}{signed} that elimination finds. "
                + $"There may be others, because {found.WhyIncomplete}.",
        };
    }

    private Prose? Stable()
    {
        var isAll = found.WhyIncomplete is null && found.States.All(one => one.Kind != RestKind.Degenerate);
        var name =
            stable == 2 ? "bistable"
            : stable == 3 ? "tristable"
            : "multistable";
        return stable switch
        {
            > 1 => Prose.Of(
                $"{English.Capital(English.Number(stable))} are stable, so for small $eps$ the model is "
                    + $"{(isAll ? "" : "at least ")}{new Strong(name)}."
            ),
            0 when isAll && !found.States.IsEmpty =>
                $"{(found.States.Length == 1 ? "It is not" : "None is")} stable, so the model may oscillate or grow.",
            _ => null,
        };
    }
}
