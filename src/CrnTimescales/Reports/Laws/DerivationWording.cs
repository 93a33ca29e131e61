using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Derivations;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using static CrnTimescales.Reports.Laws.MechanismListing;

namespace CrnTimescales.Reports.Laws;

/// <summary>The sentence that leads to each group of a derivation's lines.</summary>
internal sealed class DerivationWording(LawDerivation derivation)
{
    // More numbers than these, in a row, are cited as a range.
    private const int MostListed = 3;

    public string Cite(params IEnumerable<int> ids)
    {
        var numbers = ids.Select(derivation.NumberOf).Distinct().Order().ToList();
        var runs = numbers.Index().GroupBy(one => one.Item - one.Index, one => Equation.TagOf(one.Item));
        var cited = runs.SelectMany(run =>
                run.Count() > MostListed ? [$"{run.First()} to {run.Last()}"] : run.ToArray()
            )
            .ToList();
        return cited.Count < 2 ? string.Concat(cited) : $"{string.Join(", ", cited[..^1])} and {cited[^1]}";
    }

    /// <summary>Whether the next line is shown under the same sentence as those before it.</summary>
    public static bool Continues(List<DerivedLine> group, DerivedLine next) =>
        (group[0].Reason, next.Reason) switch
        {
            (ZeroBalance, ZeroBalance) or (AtEquilibrium, AtEquilibrium) => true,
            (WeightOfForm, WeightOfForm) or (ShareOfPool, ShareOfPool) => true,
            (SolvedFrom first, SolvedFrom other) => IsPlain(first) && IsPlain(other),
            (ValuesPutIn, SolvedFrom solved) => solved.Source == group[^1].Id,
            (ValuesPutIn first, ValuesPutIn) => first.IsConcentration,
            _ => false,
        };

    public Prose Opening(List<DerivedLine> group) =>
        group[0].Reason switch
        {
            WantedRate => "The rate that is wanted is",
            ZeroBalance => Balances(group),
            AtEquilibrium => Equilibria([.. group.Select(line => (AtEquilibrium)line.Reason)]),
            PoolTotal pool => Prose.Of($"The forms of {new Chemical(NameOf(pool.Law))} add up to a constant total:"),
            SumOfLines sum => group[0].RateOf is null ? Sum(sum) : SimplerRate(sum),
            SmallTermsDropped small => Dropped(small),
            SolvedFrom => Prose.Of(
                $"Solving {Prose.List(group, line => Solving(line, $"{Cite(line.Reason.Cited)} "))}:"
            ),
            ValuesPutIn put when group is [_, { Reason: SolvedFrom } solved] => Prose.Of(
                $"Putting {Into(put)}, and solving {Solving(solved, "")}:"
            ),
            ValuesPutIn { Values.IsEmpty: true } put => $"So the law is {Cite(put.Source)}:",
            ValuesPutIn => Substitutions(group),
            WeightOfForm weight => Prose.Of(
                $"Equations {Cite(weight.Balances)} are linear, and King and Altman's rule solves them. The weight of "
                    + $"a form is a sum of products of rates: one product for each choice of one step out of every other form, such that all lead to it. Without their common factors, the weights are"
            ),
            ShareOfPool share => $"Each form is proportional to its weight, so by {Cite(share.Pool)}",
            _ => throw new ArgumentOutOfRangeException(nameof(group)),
        };

    public string Into(ValuesPutIn put) => $"{Cite(put.Values)} into {Cite(put.Source)}";

    private static bool IsPlain(SolvedFrom solved) => solved is { Choice: RootChoice.Only, HasZeroRoot: false };

    private static string NameOf(ConservationLaw law) =>
        law.Name.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal)
            ? law.Name[..^ConservedTotals.Suffix.Length]
            : law.Name;

    private static Prose Balances(List<DerivedLine> group)
    {
        var ends = group.FindAll(line =>
            line.Reason is ZeroBalance { Steps: [var one, var other] } && Count([one, other]) == 1
        );
        var steps = ends.SelectMany(line => ((ZeroBalance)line.Reason).Steps).ToList();
        var (names, verb) = (
            Prose.Chemicals(group.Select(line => line.RateOf!)),
            English.Agree(group.Count, "is", "are")
        );
        var deadEnds = Prose.Of(
            $". For {Prose.Chemicals(ends.Select(line => line.RateOf!))}, "
                + $"{English.Agree(ends.Count, "a dead end", "which are dead ends")}, that puts {Named(steps)} at equilibrium"
        );
        return Prose.Of(
            $"In the steady state, {names} {verb} used up as fast as {English.Agree(group.Count, "it", "they")} "
                + $"{verb} made{(ends.Count == 0 ? null : deadEnds)}:"
        );
    }

    private static Prose Equilibria(List<AtEquilibrium> all)
    {
        var steps = all.SelectMany(one => new[] { one.Forward, one.Backward }).ToList();
        return Count(steps) > all.Count
                ? Prose.Of($"{Named(steps)} are fast and undo each other, so they stay at equilibrium:")
            : all.Count == 1 ? Prose.Of($"{Named(steps)} is fast in both directions, so it stays at equilibrium:")
            : Prose.Of($"{Named(steps)} are fast in both directions, so each stays at equilibrium:");
    }

    private Prose Sum(SumOfLines sum)
    {
        var meaning = sum.Meaning switch
        {
            SumMeaning.InitiationIsTermination =>
                "Radicals are made as fast as they are lost, so initiation equals termination",
            SumMeaning.BranchingAndInitiationAreTermination =>
                "Initiation and branching make radicals as fast as termination removes them",
            SumMeaning.SameRate => Prose.Of($"So {Prose.List(sum.Kept, step => Named([step]))} run at the same rate"),
            _ => null,
        };
        var adding = sum.Parts.All(part => part.Multiple.IsOne)
            ? $"Adding {Cite(sum.Cited)}"
            : Prose.Of($"Taking {Combination(sum.Parts)}");
        return Prose.Of($"{adding}{Cancels(sum)}{(meaning is null ? null : Prose.Of($". {meaning}"))}:");
    }

    private Prose SimplerRate(SumOfLines sum)
    {
        var (rate, others) = (Cite(sum.Parts[0].Line), sum.Parts[1..]);
        var adding = others switch
        {
            [{ Multiple.IsOne: true } one] => $"Adding {Cite(one.Line)} to {rate}",
            [var one] when (-one.Multiple).IsOne => $"Subtracting {Cite(one.Line)} from {rate}",
            _ => Prose.Of($"Taking {Combination(sum.Parts)}"),
        };
        return Prose.Of($"The rate can be written more simply. {adding}{Cancels(sum)}:");
    }

    private static Prose Cancels(SumOfLines sum) =>
        sum.Cancelled.IsEmpty ? " gives" : Prose.Of($" cancels {Named(sum.Cancelled)}");

    private Prose Combination(ImmutableArray<(int Line, Expr Multiple)> parts) =>
        Prose.Join(
            parts
                .OrderBy(part => part.Multiple.Coefficient.Sign < 0)
                .Select(
                    (part, i) =>
                    {
                        var isNegative = part.Multiple.Coefficient.Sign < 0;
                        var size = isNegative ? -part.Multiple : part.Multiple;
                        return Prose.Join(
                            isNegative ? "minus"
                                : i > 0 ? "plus"
                                : null,
                            size.IsOne ? null : Prose.Of($"{size} times"),
                            Cite(part.Line)
                        );
                    }
                )
        );

    private Prose Dropped(SmallTermsDropped small)
    {
        var (source, count) = (Cite(small.Source), Count(small.Dropped));
        var (verb, they) = (English.Agree(count, "runs", "run"), English.Agree(count, "it drops", "they drop"));
        return !small.RareForms.IsEmpty
                ? Prose.Of(
                    $"{Prose.Chemicals(small.RareForms)} {English.Agree(small.RareForms.Length, "is", "are")} "
                        + $"used up so fast as to be a negligible part of {source}:"
                )
            : count == 0 || small.Kept.IsEmpty ? $"Keeping only the largest terms of {source}:"
            : Prose.Of(
                $"{(small.IsForLongChains ? "With long chains, " : "")}{Named(small.Dropped)} {verb} far less often "
                    + $"than {(small is { IsForLongChains: true, KeepsPropagation: true } ? "propagation" : Named(small.Kept))}, so {they} out of {source}:"
            );
    }

    private static Prose Solving(DerivedLine line, string source)
    {
        var solved = (SolvedFrom)line.Reason;
        var choice = solved.Choice switch
        {
            RootChoice.Only => "",
            RootChoice.PositiveRoot => ", with the positive root",
            RootChoice.OtherIsNegative => ", a quadratic whose other root is negative",
            _ => ", with the root that is positive and stable at sampled values of the constants",
        };
        return Prose.Of($"{source}for {line.Left}{(solved.HasZeroRoot ? ", which is not zero" : "")}{choice}");
    }

    private Prose Substitutions(List<DerivedLine> group) =>
        group switch
        {
            [{ Reason: ValuesPutIn first }, { Reason: ValuesPutIn last }] =>
                $"Putting {Into(first)}, and that into {Cite(last.Source)}, gives the law:",
            _ => $"Putting {Into((ValuesPutIn)group[0].Reason)}{(group[0].RateOf is null ? "" : " gives the law")}:",
        };
}
