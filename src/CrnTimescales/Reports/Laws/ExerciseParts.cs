using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>Which parts come first where the page has no room for all.</summary>
internal enum ExerciseNeed
{
    Always,

    /// <summary>What sets this kind of mechanism apart.</summary>
    Characteristic,
    General,
}

/// <summary>One thing that is asked, in words that do not give the answer away, and that answer.</summary>
internal sealed record ExercisePart(
    Prose Question,
    ImmutableArray<Block> Answer,
    ExerciseNeed Need = ExerciseNeed.Always
);

/// <summary>What a mechanism teaches. A part is asked only if there is an answer to it.</summary>
internal sealed class ExerciseParts(RateLawFindings findings)
{
    private readonly Mechanism mechanism = findings.Mechanism;
    private readonly RateLaw law = findings.Law;
    private readonly LimitsSection limits = new(findings);

    public ImmutableArray<ExercisePart> All() =>
        [
            .. new[] { Intermediates(), Law(), ChainLength(), Orders() }
                .Concat(findings.Catalysis.Catalysts.SelectMany(Catalyst))
                .Concat([Coverages(), Leaks(), Limits(), Explosion(), Products()])
                .OfType<ExercisePart>()
                .Where(part => !part.Answer.IsEmpty && !part.Answer.Any(NamesAnOption)),
        ];

    /// <summary>A part that a section of the report answers.</summary>
    private static ExercisePart FromSection(
        Prose question,
        IEnumerable<Block> section,
        ExerciseNeed need = ExerciseNeed.Characteristic
    ) => new(question, [.. section.Where(block => block is not Heading)], need);

    // A student has no tool to ask for more.
    private static bool NamesAnOption(Block block) =>
        block is Paragraph text && text.Text.Parts.Any(part => part is CodeSpan);

    private IEnumerable<ExercisePart> Catalyst(CatalystDescription description)
    {
        var (section, name) = (
            new EnzymeSection(findings, description),
            new Chemical(description.Kinetics.Catalyst.Name)
        );
        var ligands = description.Ligands.Select(one => mechanism.Variables.Name(one.Patterns[0].Ligand)).ToList();
        if (description.Constants.Count > 0)
        {
            yield return FromSection(
                Prose.Join(
                    Prose.Of($"For {name}, find {Prose.List(description.Constants, one => one.Symbol)}."),
                    description.ClelandForm is null ? null : "Write the law in these constants."
                ),
                section.Constants(hasValues: false)
            );
        }

        yield return FromSection(
            Prose.Join(
                description.Curves.IsEmpty
                    ? null
                    : Prose.Of(
                        $"Describe the curve of the rate against "
                            + $"{Prose.Symbols(description.Curves.Select(one => one.Substrate))}."
                    ),
                ligands.Count == 0
                    ? null
                    : Prose.Of(
                        $"What kind of effect {English.Agree(ligands.Count, "does", "do")} "
                            + $"{Prose.Chemicals(ligands)} have on the rate?"
                    )
            ),
            section.Effects().Items is [_, ..] effects ? [Paragraph.Join(effects)] : []
        );
        yield return FromSection(
            "Where does the net rate vanish, and what does that say of the constants?",
            section.Haldane()
        );
    }

    private ExercisePart Coverages() =>
        FromSection(
            "What share of the sites is free, and what share does each species cover?",
            PoolSections.Surfaces(findings)
        );

    private ExercisePart Leaks() =>
        FromSection(
            "How fast is the catalyst lost, and how much does it turn over before it is?",
            PoolSections.Leaks(findings, hasValues: false)
        );

    private ExercisePart Orders() =>
        FromSection(
            Prose.Join(
                "What is the order of the reaction in each species?",
                FormPhrases.Energy(findings.Forms?.Whole.Power) is null
                    ? null
                    : "Express its activation energy in those of the steps."
            ),
            OrdersSection.Of(findings),
            ExerciseNeed.General
        );

    private ExercisePart Limits() =>
        FromSection(
            "Which simpler forms does the law take, and under what conditions?",
            limits.Limits(hasValues: false),
            ExerciseNeed.General
        );

    private ExercisePart Explosion() =>
        FromSection("Under what condition is there no steady state, and what happens then?", limits.Explosion());

    private ExercisePart Products() =>
        FromSection(
            Prose.Of(
                $"In what ratio "
                    + $"{Prose.List(findings.ProductRatios, one => Prose.Of($"do {new Chemical(one.Product)} and {new Chemical(one.Other)} form"))}?"
            ),
            limits.Products()
        );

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
                [Paragraph.Of($"The chain length is {length}.")],
                ExerciseNeed.Characteristic
            );
}
