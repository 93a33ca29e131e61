using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The law, the steady state behind it, and where that exists.</summary>
internal sealed class LawAnswer(RateLawFindings findings)
{
    private const int MostOverallReactions = 4;
    private const int LongestCondition = 1000;

    private readonly Mechanism mechanism = findings.Mechanism;
    private readonly RateLaw law = findings.Law;

    public ImmutableArray<Block> Opening() =>
        Block.Present([
            new Equations([new(new TimeDerivative(mechanism.NameOf(law.Target)), findings.Rate)]),
            .. Block.Under(
                new Paragraph(Unsolved()),
                new Equations([.. findings.Constraints.Select(one => new Equation(one, Expr.Zero))])
            ),
            Paragraph.Join(Overall(), Assumed(), Limit()),
            FastAmongHeld(),
            .. findings.ChainLength is { } length
                ? Block.Under(
                    Paragraph.Of($"The chain length is this rate over that at which initiation makes radicals:"),
                    new Equations([new(new Words("chain length"), length)])
                )
                : [],
        ]);

    public ImmutableArray<Block> SteadyState() =>
        Block.Under(
            new Heading(1, mechanism.Unknowns.IsEmpty ? "The other rates" : "The steady state"),
            [
                new Equations([
                    .. findings.Concentrations.Select(one => new Equation(
                        Expr.Symbol(mechanism.NameOf(one.Key)),
                        one.Value
                    )),
                ]),
                .. Block.Under(
                    mechanism.Unknowns.IsEmpty ? null : new Paragraph("The other species change at these rates:"),
                    new Equations([.. OtherRates()])
                ),
            ]
        );

    public ImmutableArray<Block> Validity()
    {
        if (mechanism.Unknowns.IsEmpty)
        {
            return [];
        }

        var conditions = law.State.Conditions;
        Equations Positive(IEnumerable<Expr> formulas) => new([.. formulas.Select(Inequality)]);
        var isProved = conditions is { IsAttractionDecided: true, Unproved: [] };
        var always = findings.Constraints.IsEmpty
            ? "The steady state is positive"
            : "With a positive root, it is positive";
        return Block.Under(
            new Heading(1, "When it holds"),
            [
                findings.Conditions.IsEmpty && isProved
                    ? new Paragraph($"{always} and attracts for all positive values (proved).")
                    : null,
                .. Block.Under(
                    new Paragraph(
                        isProved
                            ? "This steady state is positive and attracts just where (proved)"
                            : "This steady state is positive and attracts only where"
                    ),
                    Positive(findings.Conditions.Where(one => one.Size <= LongestCondition)),
                    findings.Conditions.Count(one => one.Size > LongestCondition) is > 0 and var count
                        ? Paragraph.Of(
                            $"{English.Count(count, "condition holds", "conditions hold")} that only `--format json` has room for."
                        )
                        : null
                ),
                conditions.Unproved.Count == 0
                    ? null
                    : new Paragraph(
                        $"It {(conditions.IsAttractionDecided ? "was positive and attracted" : "was positive")} "
                            + $"at each of "
                            + $"{English.InDigits(conditions.Points.Count, "random point")}{(findings.Conditions.IsEmpty ? "" : " there")}. "
                            + "That it always does is not proved."
                    ),
                Abundant(),
                conditions.IsAttractionDecided
                    ? null
                    : new Warning("Whether this steady state attracts was not settled."),
                law.State.HasOthers
                    ? new Warning("For some values the balances have another positive solution, which is not shown.")
                    : null,
                Approximation(),
            ]
        );
    }

    /// <summary>A sum that must be positive, with its negative terms on the right.</summary>
    private static Equation Inequality(Expr positive) =>
        new(
            Expr.Sum(positive.Terms.Where(term => term.Coefficient.Sign > 0)),
            Expr.Sum(positive.Terms.Where(term => term.Coefficient.Sign < 0).Select(term => -term)),
            ">"
        );

    private static Prose SchemeOf(Reaction reversible) => Scheme.Of(reversible.Steps[0], isReversible: true);

    private static Prose SchemeOf(OverallReaction reaction) =>
        new Scheme(reaction.Reactants, reaction.Products, reaction.IsReversible);

    private Warning? Abundant() =>
        mechanism.Unknowns.Where(i => law.State.SizeOf(i).Sign < 0).ToList() is [_, ..] large && !law.IsLongChain
            ? new(
                Prose.Of(
                    $"With these speeds, the steady amount of {Names(large)} grows without bound in the limit. It is "
                        + $"made faster than it is used, and is no short-lived intermediate."
                )
            )
            : null;

    private string Option() => SplitOptions.Option("--intermediates", mechanism.Intermediates.Select(mechanism.NameOf));

    private Equation RateOf(int species) => new(new TimeDerivative(mechanism.NameOf(species)), findings.Rates[species]);

    private Prose Names(IEnumerable<int> species) => Prose.Chemicals(species.Select(mechanism.NameOf));

    /// <summary>A rate that is a multiple of an earlier one is written as that.</summary>
    private IEnumerable<Equation> OtherRates() =>
        mechanism
            .Held.Where(i => i != law.Target && mechanism.Processes.Any(process => !process[i].IsZero))
            .Select(i =>
                findings.Multiples.TryGetValue(i, out var same)
                    ? RateOf(i) with
                    {
                        Right = Multiple(same.Times, new TimeDerivative(mechanism.NameOf(same.Of))),
                    }
                    : RateOf(i)
            );

    private static Sequence Multiple(Foundation.Rational times, Formula rate) =>
        new([
            .. times.Sign < 0 ? [new Sign("-")] : Array.Empty<Formula>(),
            .. times.Abs().IsOne ? [] : new Formula[] { Expr.Number(times.Abs()), new Sign("·") },
            rate,
        ]);

    private Prose Unsolved()
    {
        var left = law.State.Solution.Left;
        var names = Prose.Symbols(left.Select(mechanism.Variables.Name));
        return law.State.HasOneRoot
            ? Prose.Of($"No closed form was found for {names}. It is the one positive root (by Descartes' rule) of")
            : Prose.Of(
                $"No closed form was found for {names}, and there may be several steady states or none. Each solves"
            );
    }

    public Prose? Overall() =>
        findings.Overall switch
        {
            [] or { Length: > MostOverallReactions } => null,
            [var only] => Prose.Of($"The overall reaction is {SchemeOf(only)}."),
            var all => Prose.Of(
                $"The steps add up to {English.Count(all.Length, "overall reaction")}: {Prose.List(all, SchemeOf)}."
            ),
        };

    private Prose Assumed()
    {
        var free = mechanism.Pools.Select(pool => pool.Carrier ?? mechanism.LawOf(pool).Namesake).ToList();
        var steady = mechanism.Intermediates.Except(free).ToList();
        var totals = Prose.Symbols(mechanism.Pools.Select(pool => mechanism.LawOf(pool).Name));
        var source = law.Source switch
        {
            IntermediatesSource.Picked => Prose.Of($" (the tool's choice: `--intermediates` names others)"),
            IntermediatesSource.Marks => " (as the file marks them)",
            _ => null,
        };
        return steady.Count == 0
            ? Prose.Of(
                $"No species was found to be an intermediate, so this is the sum of the steps' own rates. "
                    + $"`--intermediates` names some."
            )
            : Prose.Join(
                Prose.Of($"{Names(steady)} {English.Agree(steady.Count, "is", "are")} in steady state{source}."),
                free.Count == 0
                    ? null
                    : Prose.Of($"Free {Names(free)} {English.Agree(free.Count, "follows", "follow")} from {totals}.")
            );
    }

    private Prose? Limit() =>
        !mechanism.Field.HasSmallParameter && !law.IsLongChain
            ? null
            : Prose.Join(
                !mechanism.Field.HasSmallParameter ? null
                    : findings.Equilibria is [_, ..] fast
                        ? Prose.Of(
                            $"By the marks of speed, {Prose.List(fast, SchemeOf)} "
                                + $"{English.Agree(fast.Length, "is", "are")} at equilibrium."
                        )
                    : "The slow steps are taken to be far slower than the fast ones.",
                law.IsLongChain ? "The chains are long: initiation and termination are slow beside propagation." : null
            );

    /// <summary>The law takes every other species as given, even one that a fast step would settle at once.</summary>
    private Warning? FastAmongHeld() =>
        mechanism
            .Processes.Where(process =>
                mechanism.Field.HasSmallParameter
                && process.Step is { Order: 0, Reaction.IsReversible: true }
                && mechanism.Unknowns.All(i => process[i].IsZero)
            )
            .Select(process => process.Step!.Reaction)
            .DistinctBy(reaction => reaction.Label)
            .ToList()
            is [_, ..] fast
            ? new(
                Prose.Of(
                    $"No intermediate takes part in the fast {English.Agree(fast.Count, "step")} "
                        + $"{Prose.List(fast, SchemeOf)}, "
                        + $"so the law does not use that equilibrium. `crn analyse` does."
                )
            )
            : null;

    // Where marks alone make the equilibria, the intermediates need not be rare, and the plain analysis allows for
    // that.
    private Paragraph Approximation() =>
        Paragraph.Join(
            "The law needs the intermediates to settle before the other species have changed much, "
                + "and to hold little of them.",
            law.Source == IntermediatesSource.Picked && !mechanism.Field.HasSmallParameter
                || law.Source == IntermediatesSource.Named && findings.Given.Intermediates.IsEmpty
                    ? Prose.Of($"`crn analyse {Option()}` gives the corrections.")
                : law.Source == IntermediatesSource.Picked
                    ? Prose.Of($"`crn analyse` gives the law for when they hold more, and the corrections.")
                : Prose.Of($"`crn analyse` gives the corrections.")
        );
}
