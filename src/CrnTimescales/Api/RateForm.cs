using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Mechanisms.Steady;

namespace CrnTimescales;

/// <summary>
/// A rate law, or one of its limiting forms. Formulas are infix text, as in <see cref="RateLawResult"/>.
/// </summary>
public sealed class RateForm
{
    internal RateForm(LawForm form, Mechanism mechanism)
    {
        Rate = form.Rate.ToString();
        Conditions = [.. form.Conditions.Select(one => (one.Large.ToString(), one.Small.ToString()))];
        Scaling =
            form.Scaling?.Weights.ToDictionary(one => mechanism.Variables.Name(one.Key), one => one.Value.ToDouble())
            ?? [];
        Orders = form.Orders.ToDictionary(one => mechanism.Variables.Name(one.Key), one => one.Value?.ToDouble());
        (OverallOrder, EffectiveConstant) = (form.Overall?.ToDouble(), form.Power?.Constant.ToString());
        ActivationEnergy = form.Power?.Energy?.Weights.ToDictionary(one => one.Key, one => one.Value.ToString());
        RateDeterminingStep = form.DeterminingStep.FirstOrDefault()?.Reaction.Label;
        RateControl = form.Control.ToDictionary(
            one => one.Steps[0].Reaction.Label,
            one => one.Degree.IsConstant ? one.Degree.Coefficient.ToDouble() : (double?)null
        );
    }

    /// <summary>The d/dt of the species that the report is about.</summary>
    public string Rate { get; }

    /// <summary>A limit holds where each Large ≫ Small. None for the law itself, or where they are too long.</summary>
    public IReadOnlyList<(string Large, string Small)> Conditions { get; }

    /// <summary>
    /// One way to reach a limit: multiply each of these symbols by t to its power here, and let t grow.
    /// </summary>
    public IReadOnlyDictionary<string, double> Scaling { get; }

    /// <summary>In each concentration that the whole law holds; null where it is not constant.</summary>
    public IReadOnlyDictionary<string, double?> Orders { get; }

    /// <summary>The order as those concentrations change together; null if it is not constant.</summary>
    public double? OverallOrder { get; }

    /// <summary>For a power law, the size of what multiplies the concentrations and totals; otherwise null.</summary>
    public string? EffectiveConstant { get; }

    /// <summary>
    /// By rate constant, the weight of its activation energy in that of <see cref="EffectiveConstant"/>. Null unless
    /// each step is of mass action with a named constant.
    /// </summary>
    public IReadOnlyDictionary<string, string>? ActivationEnergy { get; }

    /// <summary>The label of the reaction whose degree of rate control is 1 while every other is 0; or null.</summary>
    public string? RateDeterminingStep { get; }

    /// <summary>
    /// By label, each degree of rate control that is not 0; null where it is not constant. Two arrows that undo each
    /// other count as the first of them. Empty if it was not found.
    /// </summary>
    public IReadOnlyDictionary<string, double?> RateControl { get; }
}

/// <summary>A branching chain explodes once one formula is as large as the other.</summary>
public sealed class ExplosionCondition
{
    internal ExplosionCondition(ExplosionLimit limit) =>
        (Branching, Termination) = (limit.Branching.ToString(), limit.Termination.ToString());

    /// <summary>The one that is smaller while there is a steady state.</summary>
    public string Branching { get; }

    /// <summary>The other.</summary>
    public string Termination { get; }
}

/// <summary>The ratio in which two products form, where stoichiometry does not fix it.</summary>
public sealed class Selectivity
{
    internal Selectivity(ProductRatio ratio) =>
        (Product, Other, Ratio) = (ratio.Product, ratio.Other, ratio.Ratio.ToString());

    /// <summary>The product above the line.</summary>
    public string Product { get; }

    /// <summary>The one below.</summary>
    public string Other { get; }

    /// <summary>The quotient of their rates.</summary>
    public string Ratio { get; }
}
