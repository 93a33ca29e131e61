using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>One thing that is asked, in words that do not give the answer away, and that answer.</summary>
internal sealed record ExercisePart(Prose Question, ImmutableArray<Block> Answer);

/// <summary>What a mechanism teaches. A part is asked only if there is an answer to it.</summary>
internal sealed class ExerciseParts(RateLawFindings findings)
{
    private readonly Mechanism mechanism = findings.Mechanism;
    private readonly RateLaw law = findings.Law;

    public ImmutableArray<ExercisePart> All() =>
        [.. new[] { Intermediates(), Law(), ChainLength() }.OfType<ExercisePart>().Where(part => !part.Answer.IsEmpty)];

    private Prose Names(IEnumerable<int> species) => Prose.Chemicals(species.Select(mechanism.NameOf));

    private ExercisePart? Intermediates()
    {
        var (count, isChain) = (mechanism.Intermediates.Length, mechanism.IsChain());
        var overall = new LawAnswer(findings).Overall();
        var roles =
            from process in mechanism.Processes
            where process.Step is not null && mechanism.RoleOf(process) != ChainRole.None
            group process.Step! by mechanism.RoleOf(process) into same
            orderby same.Key
            select Prose.Of($"{same.Key.ToString()}: {MechanismListing.Named(same.Distinct())}.");
        return count == 0
            ? null
            : new(
                Prose.Join(
                    "Which species are intermediates?",
                    overall is null ? null : "What do the steps add up to?",
                    isChain ? "What part does each step play in the chain?" : null
                ),
                [
                    Paragraph.Join([
                        Prose.Of(
                            $"The {English.Agree(count, "intermediate is", "intermediates are")} "
                                + $"{Names(mechanism.Intermediates)}."
                        ),
                        overall,
                        .. isChain ? roles : [],
                    ]),
                ]
            );
    }

    private ExercisePart Law()
    {
        var rate = new TimeDerivative(mechanism.NameOf(law.Target));
        var totals = mechanism
            .Pools.Where(pool => mechanism.Variables.DependsOn(law.Rate, mechanism.TotalOf(pool)))
            .Select(mechanism.LawOf);
        return new(
            Prose.Join(
                mechanism.Intermediates.IsEmpty ? Prose.Of($"Write down {rate}.")
                    : law.State.Solution.Left.IsEmpty
                        ? Prose.Of($"Use the steady-state approximation to find the rate law for {rate}.")
                    : Prose.Of(
                        $"Use the steady-state approximation to find {rate}. Where a concentration has "
                            + $"no closed form, give the equation that it solves."
                    ),
                mechanism.Field.HasSmallParameter ? "Take the fast steps to be far faster than the slow ones." : null,
                law.IsLongChain ? "Take the chains to be long." : null,
                Prose.Join(
                    totals.Select(total =>
                        Prose.Of(
                            $"Write {Expr.Symbol(total.Name)} for the total of "
                                + $"{Names([total.Namesake])} in all its forms."
                        )
                    )
                )
                    is { Parts.IsEmpty: false } named
                    ? named
                    : null
            ),
            DerivationSection.Lines(findings, isLawAbove: false)
        );
    }

    private ExercisePart? ChainLength() =>
        findings.ChainLength is not { } length
            ? null
            : new(
                "Find the chain length: this rate over that at which initiation makes radicals.",
                [Paragraph.Of($"The chain length is {length}.")]
            );
}
