using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Derivations;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Laws;

/// <summary>The derivation of a rate law, with numbered equations.</summary>
internal static class DerivationSection
{
    // A longer law is not written a second time in one report.
    private const int LargestRepeated = 200;
    private const int LargestRecalled = 60;

    public static ImmutableArray<Block> Of(RateLawFindings findings) =>
        [
            new Heading(1, "The derivation"),
            .. MechanismListing.Of(findings.Mechanism, hasRoles: true),
            .. Lines(findings, isLawAbove: true),
        ];

    public static ImmutableArray<Block> Lines(RateLawFindings findings, bool isLawAbove)
    {
        if (findings.Derivation is not { Value: { } derivation })
        {
            return [Paragraph.Of($"The derivation is left out: {findings.Derivation?.Stop?.Message ?? ""}.")];
        }

        var (wording, groups) = (new DerivationWording(derivation), new List<List<DerivedLine>>());
        foreach (var line in derivation.Lines)
        {
            if (groups.Count == 0 || !DerivationWording.Continues(groups[^1], line))
            {
                groups.Add([]);
            }

            groups[^1].Add(line);
        }

        Equation Row(DerivedLine line) =>
            new(
                line.RateOf is { } species ? new TimeDerivative(species) : line.Left,
                line.Reason is ZeroBalance ? Formula.Joined("=", [line.Right, Expr.Zero]) : line.Right
            )
            {
                Number = derivation.NumberOf(line.Id),
            };
        IEnumerable<Block> Blocks(List<DerivedLine> group) =>
            isLawAbove
            && group
                is [
                {
                    RateOf: not null,
                    Right.Size: > LargestRepeated,
                    Reason: ValuesPutIn { Values.IsEmpty: false } put
                },
                ]
                ? [new Paragraph($"Putting {wording.Into(put)} gives the law above.")]
                : [new Paragraph(wording.Opening(group)), new Equations([.. group.Select(Row)])];
        return
        [
            .. groups.SelectMany(Blocks),
            Paragraph.Join(
                isLawAbove ? Recalled(findings) : null,
                Unsolved(findings, derivation, wording),
                Checked(derivation)
            ),
        ];
    }

    /// <summary>
    /// The names that appear only in the last line. They were defined where the report first gave the law.
    /// </summary>
    private static Prose? Recalled(RateLawFindings findings)
    {
        var used = findings.Rates[findings.Law.Target].Symbols().ToHashSet();
        var names = findings.Printer.Names.Where(one => used.Contains(one.Name)).ToList();
        bool IsNested(Definition name) =>
            findings.Printer.Names.Except(names).IntersectBy(name.Value.Symbols(), one => one.Name).Any();
        return names.Count == 0 ? null
            : names.Sum(one => one.Value.Size) > LargestRecalled || names.Exists(IsNested)
                ? "The law's names are those defined above."
            : Prose.Of($"Here {Prose.List(names, one => Formula.Joined("=", [Expr.Symbol(one.Name), one.Value]))}.");
    }

    private static Prose? Unsolved(RateLawFindings findings, LawDerivation derivation, DerivationWording wording)
    {
        var left = findings.Law.State.Solution.Left.Select(findings.Mechanism.Variables.Name).ToList();
        return derivation.Constraints.IsEmpty
            ? null
            : Prose.Of(
                $"No closed form was found for {Prose.Symbols(left)}, which must be found from "
                    + $"{wording.Cite(derivation.Constraints)} numerically."
            );
    }

    private static Prose Checked(LawDerivation derivation) =>
        "Each line was checked against the steps or the lines that it cites, in exact fractions at random points"
        + derivation.Precision switch
        {
            CheckPrecision.Exact => ".",
            CheckPrecision.FortyDigits => ", with roots and limits to 40 digits.",
            _ => ", with functions such as exp to nine digits.",
        };
}
