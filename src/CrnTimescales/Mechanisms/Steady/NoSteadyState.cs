using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>Why a set of intermediates has no steady state, and what to do about it.</summary>
internal static class NoSteadyState
{
    private const string Fewer = "name only species that are made and used up again, and no reactant or product";

    /// <summary>Refuses an intermediate that cannot be steady whatever the others do.</summary>
    public static void Check(Mechanism mechanism)
    {
        foreach (var species in mechanism.Intermediates)
        {
            var name = mechanism.NameOf(species);
            var signs = mechanism.Processes.Select(process => process[species].Sign).ToHashSet();
            if (!signs.Contains(-1))
            {
                throw signs.Contains(1)
                    ? new InputException(
                        $"nothing consumes '{name}', so it builds up and has no steady state",
                        "it is a product: leave it out of the intermediates, or add the step that uses it"
                    )
                    : new InputException(
                        $"no step changes '{name}', so no balance fixes it",
                        "leave it out of the intermediates, and it stands in the law as given"
                    );
            }

            if (!signs.Contains(1))
            {
                throw new InputException(
                    $"nothing makes '{name}', so its only steady state is zero",
                    "it is a reactant: leave it out of the intermediates, or add the step that makes it"
                );
            }
        }
    }

    public static NoReductionException Because(
        Mechanism mechanism,
        Imbalance? obstacle,
        bool isUnderdetermined,
        bool isPositive
    )
    {
        var names = string.Join(", ", mechanism.Unknowns.Select(mechanism.NameOf));
        return obstacle is not null ? Unbalanced(mechanism, obstacle)
            : isPositive
                ? new(
                    $"the steady state of {names} was found to repel at every value that was tried",
                    "add the steps that end the growth, or use `crn simulate`"
                )
            : isUnderdetermined ? new($"the balances of {names} do not fix them: they hold for many values", Fewer)
            : new(
                $"no steady state was found in which {names} {(mechanism.Unknowns.Length == 1 ? "is" : "are all")} positive",
                Fewer
            );
    }

    private static NoReductionException Unbalanced(Mechanism mechanism, Imbalance obstacle)
    {
        var terms = mechanism.Unknowns.Zip(obstacle.Weights, (i, weight) => weight * Expr.Symbol(mechanism.NameOf(i)));
        var sum = Expr.Sum(terms.OrderBy(term => term.Coefficient.Sign < 0));
        var steps = obstacle
            .Processes.Select(j => mechanism.Processes[j].Step?.Label ?? "its equation")
            .Distinct()
            .ToList();
        var (verb, opposite) = obstacle.Sign > 0 ? ("raise", "lower") : ("lower", "raise");
        var isAlone = mechanism.Processes.All(process =>
            mechanism
                .Unknowns.Zip(obstacle.Weights)
                .Aggregate(Rational.Zero, (all, one) => all + (process[one.First] * one.Second))
                .Sign != -obstacle.Sign
        );
        return new(
            $"there is no steady state: {string.Join(", ", steps)} {verb}{(steps.Count == 1 ? "s" : "")} {sum}, and "
                + (
                    isAlone ? $"no step {opposite}s it" : $"the steps that {opposite} it are marked too slow to keep up"
                ),
            !isAlone ? "change the marks of speed, or leave them out"
                : obstacle.Sign > 0 ? $"add the step that ends the growth, or {Fewer}"
                : $"add the step that makes up the loss, or {Fewer}"
        );
    }
}
