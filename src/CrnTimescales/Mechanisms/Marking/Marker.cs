using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Marking;

/// <summary>Decides whether an answer is the target's law, a limit of it, or neither.</summary>
internal sealed class Marker(RateLaw law, LawPrinter printer, LimitingForms? forms)
{
    private const int LongestAccount = 9;

    private readonly Mechanism mechanism = law.Mechanism;
    private readonly VariableTable variables = law.Mechanism.Variables;
    private readonly LawAsymptotics limits = new(law);

    /// <summary>
    /// The multiples of d/dt that books call the rate: its size, and that over the target's coefficient in the one
    /// overall reaction.
    /// </summary>
    public static IEnumerable<Rational> RatesOfReaction(RateLaw law, ImmutableArray<OverallReaction> overall) =>
        (overall is [var only] ? only.Reactants.Concat(only.Products) : [])
            .Where(one => one.Name == law.Mechanism.NameOf(law.Target))
            .Select(one => one.Coefficient)
            .Prepend(Rational.One)
            .Distinct()
            .Select(coefficient => (law.IsConsumed ? -1 : 1) / coefficient);

    /// <summary>The best verdict that any way of understanding the answer gets.</summary>
    /// <param name="readings">The likeliest first.</param>
    /// <param name="multiples">Those of the target's d/dt that it may be meant to give.</param>
    /// <param name="definitions">The names that it may use. Each uses only earlier ones.</param>
    public MarkedAnswer Of(
        ImmutableArray<Expr> readings,
        IEnumerable<Rational> multiples,
        IEnumerable<Definition> definitions
    )
    {
        var values = new Dictionary<string, Expr>();
        foreach (var definition in definitions)
        {
            values[definition.Name] = definition.Value.Substitute(values);
        }

        var translator = new ExprTranslator(variables, name => mechanism.Ring.Variable(variables.Find(name)!.Value));
        RationalFunction Value(Expr reading) =>
            mechanism.Budget.Try(Allowance.Marking, () => translator.TryOf(reading.Substitute(values))) switch
            {
                { Stop: not null } => throw new InputException(
                    "the answer is too large to multiply out",
                    "check its powers"
                ),
                { Value: { } value } when HasValue(value) => value,
                _ => throw new InputException(
                    "the answer divides by zero, or takes the root of something negative",
                    "check its signs and brackets"
                ),
            };
        var tries = (
            from reading in readings
            let value = Value(reading)
            from multiple in multiples
            select (Answer: new MarkedAnswer(Mark.Right, reading, multiple), Value: value)
        ).ToList();
        return tries.Find(one => IsRight(one.Value, one.Answer.Multiple * law.Rate)).Answer
            ?? tries.Select(one => Judge(one.Answer, one.Value)).MinBy(one => (one.Answer.Mark, one.Distance)).Answer;
    }

    private bool HasValue(RationalFunction f) =>
        variables
            .AtomsIn(f.Variables)
            .All(v => !variables[v].Atom!.IsSingularAtZero || variables.ManifestSign(variables[v].Atom!.Argument) >= 0);

    private List<int> UnknownsIn(RationalFunction f) => [.. variables.Plain(f.Variables).Where(mechanism.IsUnknown)];

    private bool IsRight(RationalFunction value, RationalFunction expected) =>
        UnknownsIn(value).TrueForAll(law.State.Solution.Left.Contains) && law.State.AreEqual(value, expected);

    private (MarkedAnswer Answer, int Distance) Judge(MarkedAnswer answer, RationalFunction value)
    {
        var (state, expected) = (law.State, answer.Multiple * law.Rate);
        answer = answer with { Mark = Mark.Wrong, IsNoLimit = true };
        if (UnknownsIn(value).Except(state.Solution.Left).Select(variables.Name).ToImmutableArray() is [_, ..] left)
        {
            var steady = variables.TrySubstitute(value, state.Solution.Values);
            var isEqual = steady is not null && state.AreEqual(steady, expected);
            var point = isEqual || steady is null ? null : state.Differ(steady, expected);
            return (
                answer with
                {
                    Mistakes = [new IntermediatesLeft(left, isEqual)],
                    Counterexample = point,
                },
                isEqual ? 0 : LongestAccount
            );
        }

        var search = mechanism.Budget.Try(Allowance.Marking, () => NearestLimit(value * (1 / answer.Multiple)));
        if (search.Value is (var scaling, { IsOne: true }))
        {
            return (
                answer with
                {
                    Mark = Mark.Limit,
                    Limit = Describe(scaling),
                    IsBeyondSteadyState = !limits.MayBeSteady(scaling),
                },
                0
            );
        }

        answer = answer with
        {
            IsNoLimit = search.IsFinished && limits.HasClosedForm && limits.IsAlgebraic,
            Counterexample = state.Differ(value, expected),
        };
        if (
            answer.Counterexample is null
            && variables.Plain((value - expected).Variables).Any(IsNotPlain(value - expected))
        )
        {
            throw new UndecidedException(
                "the answer was not found to differ from the law at any point, and no exact test shows that it is the same",
                "write it with fewer roots and functions"
            );
        }

        return mechanism
            .Budget.Try(Allowance.Marking, () => Diagnose(answer, value, search.Value?.Scaling))
            .Or((answer, LongestAccount));
    }

    /// <summary>
    /// Roots and constraints may hide an identity. Without them, a difference that is not 0 is a proof.
    /// </summary>
    private Func<int, bool> IsNotPlain(RationalFunction difference) =>
        v => mechanism.IsUnknown(v) || variables.IsInsideAtom(difference.Variables, v);

    private LawForm Describe(SymbolScaling scaling) =>
        forms?.Limits.FirstOrDefault(one => one.Scaling == scaling) ?? new(law, limits, new(law), printer, scaling);

    /// <summary>
    /// A limit of which the value is a numerical multiple: 1 if possible, and with a steady state if possible.
    /// </summary>
    private (SymbolScaling Scaling, Rational Times)? NearestLimit(RationalFunction value)
    {
        if (value.IsZero || law.Rate.IsZero || variables.Plain(value.Variables).Except(limits.Symbols).Any())
        {
            return null;
        }

        var plain = (forms?.Limits ?? [])
            .Select(one => one.Scaling!)
            .Concat(limits.LowAndHigh(limits.Amounts.Select(v => new[] { v })))
            .ToList();
        (SymbolScaling Scaling, Rational Times)? best = null;
        foreach (var scaling in plain.Concat(limits.Towards(value)))
        {
            if (limits.Under(scaling) is not { Conditions: [_, ..], Value: var lead })
            {
                continue;
            }

            if (variables.AreEqual(value, lead))
            {
                best = (plain.Contains(scaling) ? scaling : limits.Plainest(scaling), 1);
                if (limits.MayBeSteady(scaling))
                {
                    break;
                }
            }
            else if (
                best is null
                && variables.ReduceRoots(value / lead) is { IsConstant: true } ratio
                && limits.MayBeSteady(scaling)
            )
            {
                best = (scaling, ratio.Coefficient);
            }
        }

        return best;
    }

    private (MarkedAnswer Answer, int Distance) Diagnose(
        MarkedAnswer answer,
        RationalFunction value,
        SymbolScaling? nearest
    )
    {
        var (diagnosis, expected) = (new Diagnosis(mechanism, printer, value), answer.Multiple * law.Rate);
        List<Discrepancy> others =
        [
            .. (
                from sign in (int[])[1, -1]
                from i in mechanism.Held
                where i != law.Target && !value.IsZero
                where
                    variables.AreEqual(value, (Rational)sign * law.State.RateOf(i).Value)
                    && (sign > 0 || answer.Multiple.Sign < 0)
                select new OtherSpecies(mechanism.NameOf(i), sign)
            ).Take(1),
        ];
        bool Simplifies(SymbolScaling scaling) =>
            scaling.Of(value) is { } lead && variables.AreEqual(lead.Value, expected);
        if (
            law.State.Balances.IsGraded
            && !expected.IsZero
            && NewtonVertices.Towards(variables, [value], expected).Any(Simplifies)
        )
        {
            others.Add(new NotSimplified());
        }

        // An account that needs a limit counts as a little longer than one that does not.
        IEnumerable<LawForm?> references =
        [
            null,
            .. nearest is null ? [] : new[] { Describe(nearest) },
            .. forms?.Limits ?? [],
        ];
        var accounts =
            from limit in references
            where limit is null || others.Count == 0
            from account in diagnosis.Against(limit is null ? expected : answer.Multiple * limit.Value)
            let length = account.Length + (limit is null ? 0 : 2)
            where length < LongestAccount
            orderby length
            select (
                answer with
                {
                    Limit = limit,
                    IsExplained = true,
                    Mistakes = [.. others, .. account.Mistakes],
                },
                length
            );
        if (accounts.FirstOrDefault() is (not null, _) shortest)
        {
            return shortest;
        }

        others.AddRange(others.Count == 0 && limits.HasClosedForm ? diagnosis.Orders(expected) : []);
        return (answer with { Mistakes = [.. others] }, LongestAccount);
    }
}
