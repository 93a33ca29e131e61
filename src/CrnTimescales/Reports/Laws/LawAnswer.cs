using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The law, the steady state behind it, and where that exists.</summary>
internal sealed class LawAnswer(RateLawFindings findings)
{
    private const int MostOverallReactions = 4;

    private readonly Mechanism mechanism = findings.Mechanism;
    private readonly RateLaw law = findings.Law;

    public ImmutableArray<Block> Opening() =>
        Block.Present([
            new Equations([RateOf(law.Target)]),
            .. Block.Under(
                new Paragraph(Unsolved()),
                new Equations([.. findings.Constraints.Select(one => new Equation(one, Expr.Zero))])
            ),
            Paragraph.Join(Overall(), Assumed(), Chosen(), Limit()),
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
        var always = findings.Constraints.IsEmpty ? "The steady state is positive" : "With a positive root, it is positive";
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
                    Positive(findings.Conditions)
                ),
                conditions.Unproved.Count == 0
                    ? null
                    : new Paragraph(
                        $"It {(conditions.IsAttractionDecided ? "was positive and attracted" : "was positive")} at each of "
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
                Paragraph.Of(
                    $"The law is an approximation. It needs the intermediates to settle before the other species have changed much, and to hold little of them. `crn analyse {Option()}` gives the corrections."
                ),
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

    private static Prose SchemeOf(OverallReaction reaction) =>
        new Scheme(reaction.Reactants, reaction.Products, reaction.IsReversible);

    private Warning? Abundant() =>
        mechanism.Unknowns.Where(i => law.State.SizeOf(i).Sign < 0).ToList() is [_, ..] large && !law.IsLongChain
            ? new(
                Prose.Of(
                    $"With these speeds, the steady amount of {Names(large)} grows without bound in the limit. It is made faster than it is used, and is no short-lived intermediate."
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
            var all => Prose.Of($"The steps add up to {English.Count(all.Length, "overall reaction")}: {Prose.List(all, SchemeOf)}."),
        };

    private Prose Assumed()
    {
        var carriers = mechanism.Unknowns.Except(mechanism.Intermediates).ToList();
        var verb = English.Agree(mechanism.Intermediates.Length, "is", "are");
        return mechanism.Intermediates.IsEmpty
            ? Prose.Of($"No species was found to be an intermediate, so this is the sum of the steps' own rates. `--intermediates` names some.")
            : Prose.Join(
                Prose.Of($"{Names(mechanism.Intermediates)} {verb} in steady state."),
                carriers.Count == 0
                    ? null
                    : Prose.Of(
                        $"Free {Names(carriers)} {English.Agree(carriers.Count, "follows from its total", "follow from their totals")}."
                    )
            );
    }

    private Prose? Chosen() =>
        mechanism.Intermediates.IsEmpty
            ? null
            : law.Source switch
            {
                IntermediatesSource.Picked => Prose.Of(
                    $"No intermediates were named, so the tool picked what is made and used up again; `--intermediates` names others."
                ),
                IntermediatesSource.Marks => Prose.Of(
                    $"No intermediates were named, so the species that are marked as small or fast were taken."
                ),
                _ => null,
            };

    private Prose? Limit() =>
        (mechanism.Field.HasSmallParameter, law.IsLongChain) switch
        {
            (true, true) => "The marks of speed are taken to their limit, and the chains are long.",
            (true, false) => "The marks of speed are taken to their limit.",
            (false, true) => "The chains are long: initiation and termination are slow beside propagation.",
            _ => null,
        };
}
