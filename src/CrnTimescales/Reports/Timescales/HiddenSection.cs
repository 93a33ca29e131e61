using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Why a timescale is hidden: the shares of the terms of G2, and the reactions behind them.</summary>
internal sealed class HiddenSection(Wording words, LevelFindings found)
{
    /// <summary>The clause of the opening that says why.</summary>
    public static Prose Summary(Wording words, List<LevelFindings> hidden)
    {
        var (timescale, isReactions) = (hidden[0].Timescale!, !words.Findings.Network.Reactions.IsEmpty);
        var process = isReactions ? "reaction" : "term";
        var order = Expr.Power(Expr.Eps, timescale.Order);
        var opening =
            hidden.Count > 1 ? Prose.Of($"the terms of those orders do not account for their flows.")
            : !timescale.HasWrittenTerms
                ? Prose.Of($"no {process} is of order {order}, and yet there is a flow of that order.")
            : Prose.Of($"the terms of order {order} do not account for its flow.");
        var carriers = timescale
            .Shares.Where(share => share.Kind != ShareKind.Direct)
            .SelectMany(share => share.Steps)
            .Distinct()
            .ToList();
        return Prose.Join(
            opening,
            !timescale.Drivers.IsEmpty && carriers.Count is > 0 and <= 4 && timescale.Drivers.Length <= 4
                ? Prose.Of(
                    $"The state is held slightly off the critical manifold by "
                        + $"{NetworkPhrases.Schemes(timescale.Drivers)}, "
                        + $"and that small offset acts through {NetworkPhrases.Schemes(carriers)}."
                )
                : "The slower processes hold the state slightly off the critical manifold, "
                    + "and that small offset drives a flow of its own.",
            (timescale.Drivers.IsEmpty || carriers.Count is 0 or > 4) && !timescale.Steps.IsEmpty && hidden.Count == 1
                ? Prose.Of($"It depends on the rates of {NetworkPhrases.Labels(timescale.Steps)}.")
                : null
        );
    }

    public static Formula TermOfG2(ShareKind kind) =>
        kind switch
        {
            ShareKind.Drift => Formula.Of($"-Dphi_1·r_1"),
            ShareKind.Direct => Formula.Of($"F_2"),
            ShareKind.Coupling => Formula.Of($"DF_1·phi_1"),
            _ => Formula.Of($"1/2·D2F_0(phi_1, phi_1)"),
        };

    public IEnumerable<Block> Blocks()
    {
        if (found.Timescale is not { IsHidden: true, Order: var order } timescale)
        {
            return [];
        }

        var columns = words.Findings.Network.Reactions.IsEmpty ? 2 : 3;
        Prose[] Cells(Share share) => [TermOfG2(share.Kind), Flow(share.Flow), NetworkPhrases.Labels(share.Steps)];
        Prose[] header = ["Term", "Share of the flow", "Reactions"];
        var instead = timescale.Shares.IsEmpty
            ? Prose.Of($"That projection is {Flow(timescale.Direct)}.")
            : Prose.Of(
                $"It is the projection of $G_2$, whose terms have these shares. The shares depend on the gauge, "
                    + $"and their sum does not."
            );
        return Block.Under(
            new Heading(2, "Why its timescale is hidden"),
            Paragraph.Of(
                $"Its leading flow is not the projection of $F_{order}$, the terms of order $eps^{order}$. {instead}"
            ),
            Table.Of(header[..columns], timescale.Shares.Select(share => Cells(share)[..columns])),
            Paragraph.Join(
                timescale.Drivers.IsEmpty
                    ? null
                    : Prose.Of($"The offset $phi_1$ comes from {NetworkPhrases.Schemes(timescale.Drivers)}."),
                timescale.Steps.IsEmpty
                    ? null
                    : Prose.Of($"The flow depends on the rates of {NetworkPhrases.Labels(timescale.Steps)}.")
            )
        );
    }

    private Prose Flow(ImmutableArray<RationalFunction> flow)
    {
        var moving = found
            .Level.Space.Free.Where((v, c) => words.Variables[v].Role != Role.Total || !flow[c].IsZero)
            .ToList();
        var parts = found.Level.Space.Free.Zip(flow).Where(pair => !pair.Second.IsZero).ToList();
        Prose Entry(int variable, Formula rate) =>
            moving.Count == 1 ? rate : Prose.Of($"{rate} for {words.Printer.Symbol(variable)}");
        return parts.Count == 0 ? "0" : Prose.List(parts, pair => Entry(pair.First, words.Shown(pair.Second)));
    }
}
