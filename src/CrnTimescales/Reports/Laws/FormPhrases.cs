using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The words for a law or one of its limits: where it holds, its orders, and what controls it.</summary>
internal sealed class FormPhrases(Mechanism mechanism)
{
    private const int MostNamedSteps = 4;
    private const int LongestCondition = 36;
    private const int LongestEnergy = 70;

    /// <summary>"first order", "of order 3/2".</summary>
    public static string Order(Rational order) =>
        order.IsZero ? "zero order"
        : order.IsInteger && order.Sign > 0 && order <= 4 ? $"{English.Ordinal((int)order.Numerator)} order"
        : $"of order {order}";

    public static Equation? Energy(PowerLaw? law) =>
        law?.Energy is { Formula.Size: <= LongestEnergy } energy ? new(new Notation("E", "a"), energy.Formula) : null;

    /// <summary>"at high [S], where k1[S] ≫ k-1 + k2".</summary>
    public Prose Where(LawForm limit)
    {
        var conditions = Prose.List(
            limit.Conditions,
            one =>
                limit.Direction < 0
                    ? Formula.Joined("≪", [one.Small, one.Large])
                    : Formula.Joined("≫", [one.Large, one.Small])
        );
        var (level, size) = limit.Direction > 0 ? ("high", "large") : ("low", "small");
        var symbols = Prose.Symbols(limit.Moved);
        var words = limit.Moved switch
        {
            [] => null,
            [var only] when IsThirdBody(only) => $"at {level} pressure",
            _ when !limit.Moved.Any(IsRateConstant) => Prose.Of($"at {level} {symbols}"),
            _ => limit.Conditions.IsEmpty ? Prose.Of($"for {size} {symbols}") : null,
        };
        var isLong = limit.Conditions.Sum(one => one.Large.Size + one.Small.Size) > LongestCondition;
        return limit.Conditions.IsEmpty || (isLong && words is not null) ? words ?? Scaling(limit.Scaling!)
            : words is null ? Prose.Of($"where {conditions}")
            : Prose.Of($"{words}, where {conditions}");
    }

    /// <summary>"first order in A and B, and second order overall". Null if no order is constant.</summary>
    public Prose? Orders(LawForm form)
    {
        var each = form
            .Orders.Where(one => one.Value is not null)
            .GroupBy(one => one.Value!.Value, one => mechanism.Variables.Name(one.Key))
            .OrderBy(same => same.Key.IsZero)
            .Select(same => Prose.Of($"{Order(same.Key)} in {Prose.Chemicals(same)}"))
            .ToList();
        each.AddRange(
            form.Overall is { } overall && form.Orders.Count > 1 && form.Orders.Values.Any(one => one?.IsZero != true)
                ? [$"{Order(overall)} overall"]
                : []
        );
        return each.Count switch
        {
            0 => null,
            1 => each[0],
            _ => new([
                .. each.SelectMany(
                    (one, i) => i == 0 ? one.Parts : [new Plain(i < each.Count - 1 ? ", " : ", and "), .. one.Parts]
                ),
            ]),
        };
    }

    public static Prose? Control(LawForm form)
    {
        if (form.Control.IsEmpty || !form.DeterminingStep.IsEmpty)
        {
            return form.Control.IsEmpty
                ? null
                : Prose.Of($"The rate-determining step is {SchemeOf(form.DeterminingStep)}.");
        }

        var degrees = Prose.List(
            form.Control,
            one => Prose.Of($"{Expr.Number(one.Degree.Coefficient)} for {SchemeOf(one.Steps)}")
        );
        return form.Control.All(one => one.Degree.IsConstant)
                ? Prose.Of($"No single step is rate-determining: the degree of rate control is {degrees}.")
            : form.Control.Length <= MostNamedSteps
                ? Prose.Of($"Control of the rate is shared by {Prose.List(form.Control, one => SchemeOf(one.Steps))}.")
            : $"Control of the rate is shared by {English.Count(form.Control.Length, "step")}.";
    }

    private static Prose SchemeOf(ImmutableArray<Step> steps)
    {
        var (first, isTyped) = (steps[0], steps[0].Reaction.IsReversible);
        var hasReverse = steps.Any(step => !step.From.ToHashSet().SetEquals(first.From));
        return Prose.Of($"{Scheme.Of(first, isTyped)}{(hasReverse && !isTyped ? " (with its reverse)" : "")}");
    }

    private Prose Scaling(SymbolScaling scaling)
    {
        var unit = Rational.Content(scaling.Weights.Values);
        var groups = scaling.Weights.GroupBy(one => one.Value / unit, one => mechanism.Variables.Name(one.Key));
        Prose Times(IGrouping<Rational, string> same) =>
            Prose.Of($"{Prose.Symbols(same)} by {Expr.Power(Expr.Symbol("λ"), same.Key)}");
        return Prose.Of($"on multiplying {Prose.List(groups, Times)}, for large {Expr.Symbol("λ")}");
    }

    private bool IsRateConstant(string name) =>
        mechanism.Network.Parameters.Any(one => one.Name == name && !one.IsFixedSpecies);

    private bool IsThirdBody(string name) =>
        name == "M"
        && !IsRateConstant(name)
        && mechanism.Network.Steps.All(step => step.Amounts.All(one => one.Name != name));
}
