using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>A surface's coverages, a pool's leak, and the cycles that must obey detailed balance.</summary>
internal static class PoolSections
{
    // Constants with three digits cannot be expected to do better.
    private const double Tolerance = 0.01;

    public static IEnumerable<Block> Surfaces(RateLawFindings findings) =>
        findings.Catalysis.Surfaces.SelectMany(surface =>
            Block.Present(
                new Heading(1, "Coverages"),
                Paragraph.Of(
                    $"The law is in the total of sites, {surface.Total}. These are the "
                        + $"shares of them that are free and covered:"
                ),
                new Equations([
                    .. surface.Shares.Select(one => new Equation(
                        new Sequence([
                            new Notation("theta"),
                            new Sign("("),
                            new Words(one.Key == surface.Surface.Name ? "free" : one.Key),
                            new Sign(")"),
                        ]),
                        one.Value
                    )),
                ])
            )
        );

    public static IEnumerable<Block> Leaks(RateLawFindings findings, bool hasValues = true) =>
        findings.Catalysis.Leaks.SelectMany(leak =>
        {
            var (loss, constants) = leak;
            var mechanism = findings.Mechanism;
            Expr Symbol(string key) => constants.Find(one => one.Key == key)!.Symbol;
            var name = new Chemical(loss.Catalyst.Name);
            var forms = Prose.Chemicals(loss.Catalyst.Pool.Forms.Select(mechanism.NameOf));
            var without = loss.Absent.IsEmpty
                ? null
                : Prose.Of($" without {Prose.Chemicals(loss.Absent.Select(mechanism.Variables.Name))}");
            return Block.Present(
                new Heading(1, Prose.Of($"Inactivation of {name}")),
                Paragraph.Of($"The active forms {forms} are lost, with the constants"),
                EnzymeSection.Defined(constants),
                Paragraph.Join(
                    Prose.Of($"Their sum falls at the rate {Symbol("kobs")} times itself."),
                    loss.Hyperbola is var (ligand, _, _) && Expr.Symbol(mechanism.Variables.Name(ligand)) is var x
                        ? Prose.Of($"That constant is {Symbol("kinact") * x / (Symbol("KI") + x)}{without}.")
                        : null,
                    loss.Partition is var (product, _, _)
                        ? Prose.Of(
                            $"The partition ratio {Symbol("partitionRatio")} is how much "
                                + $"{new Chemical(mechanism.NameOf(product))} is made for each {name} that is lost."
                        )
                        : null,
                    hasValues ? EnzymeSection.Values(constants, findings) : null
                )
            );
        });

    public static ImmutableArray<Block> DetailedBalance(RateLawFindings findings) =>
        Block.Under(
            new Heading(1, "Detailed balance"),
            findings.Catalysis.Cycles.SelectMany(cycle => Cycle(findings, cycle))
        );

    /// <summary>Null if the file has no values for it.</summary>
    public static bool? IsBalanced(ClosedCycle cycle) =>
        cycle.Ratio.IsOne ? true
        : cycle.Value is { } value ? Math.Abs(value - 1) <= Tolerance
        : null;

    private static ImmutableArray<Block> Cycle(RateLawFindings findings, ClosedCycle cycle)
    {
        var steps = Prose.List(cycle.Reactions, one => Scheme.Of(one.Steps[0], isReversible: true));
        var opening = Prose.Of($"The steps {steps} close a cycle with no net reaction.");
        if (cycle.Ratio.IsOne)
        {
            return
            [
                Paragraph.Join(
                    opening,
                    "Its constants obey detailed balance as they are written, whatever their values."
                ),
            ];
        }

        var verdict = cycle.Ratio.Contains(findings.Mechanism.Variables.Eps)
            ? new Warning(
                "The marks of speed make one way round faster than the other, so in their limit this cannot hold."
            )
            : IsBalanced(cycle) switch
            {
                null => null,
                true => (Block)new Paragraph($"The file's values obey this to within {Figures.Percent(Tolerance)}."),
                false => new Warning(
                    $"The file's values break this: the left side is "
                        + $"{Figures.Short(cycle.Value!.Value)} times the right."
                ),
            };
        var need = Prose.Join(
            opening,
            "Unless something that is not written drives it, its constants are not free, but must obey"
        );
        return Block.Present(
            verdict is null ? new Warning(need) : new Paragraph(need),
            new Equations([new(cycle.Forward, cycle.Backward)]),
            verdict
        );
    }
}
