using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>A rate that is Sign·Constant·Powers, where only the powers hold concentrations and totals.</summary>
internal sealed record PowerLaw(int Sign, Expr Constant, Expr Powers, ActivationEnergy? Energy);

/// <summary>The target's law, or one limit of it, with its orders and the steps that control it.</summary>
internal sealed class LawForm
{
    /// <param name="law">The whole law.</param>
    /// <param name="limits">Its leading terms.</param>
    /// <param name="control">Its steps.</param>
    /// <param name="printer">Writes the formulas.</param>
    /// <param name="scaling">A limit in which the law has a leading term; null for the law itself.</param>
    public LawForm(RateLaw law, LawAsymptotics limits, RateControl control, LawPrinter printer, SymbolScaling? scaling)
    {
        var variables = law.Mechanism.Variables;
        var form = scaling is null ? new(law.Rate, 0, []) : limits.Under(scaling)!;
        var stated = Dominance.Shortened(variables, form.Conditions);
        (Scaling, Value, Rate) = (scaling, form.Value, printer.Short(form.Value));
        Dominances = stated ?? form.Conditions;
        Conditions = [.. (stated ?? []).Select(one => one.Written(variables, printer))];
        var moved = scaling?.Weights ?? new Dictionary<int, Rational>();
        Direction = moved.Values.Distinct().ToList() is [var weight] ? weight.Sign : 0;
        Moved = [.. moved.Keys.Where(_ => Direction != 0).Select(variables.Name)];
        if (scaling is null && !limits.HasClosedForm)
        {
            return;
        }

        Rational? Degree(IEnumerable<int> symbols) => new SymbolScaling(variables, symbols, 1).DegreeOf(Value);
        var orders = limits.Amounts.Select(v => (Variable: v, Order: Degree([v]))).ToList();
        Orders = new(orders.Take(limits.Species.Length).Select(one => KeyValuePair.Create(one.Variable, one.Order)));
        Overall = Degree(limits.Species);
        if (orders.TrueForAll(one => one.Order is not null))
        {
            var constant = variables.Substitute(Value, limits.Amounts.ToDictionary(v => v, _ => Value.Ring.One));
            var sign =
                variables.ManifestSign(constant) is not 0 and var plain ? plain
                : law.IsConsumed ? -1
                : 1;
            var powers = orders.Select(one => Expr.Power(Expr.Symbol(variables.Name(one.Variable)), one.Order!.Value));
            constant *= (Rational)sign;
            Power = new(
                sign,
                printer.InConstants(constant),
                Expr.Product(powers),
                ActivationEnergy.Of(law.Mechanism, constant, printer)
            );
        }

        Control = variables.Budget.Try(Allowance.RateControl, () => control.In(Value, scaling)).Value ?? [];
    }

    /// <summary>Null for the law itself.</summary>
    public SymbolScaling? Scaling { get; }

    /// <summary>The target's d/dt, in the units of <see cref="RateLaw.Rate"/>.</summary>
    public RationalFunction Value { get; }

    public Expr Rate { get; }

    /// <summary>What must hold for the law to be close to this form.</summary>
    public ImmutableArray<Dominance> Dominances { get; }

    /// <summary>The same as it is written, Large ≫ Small. None where that would be too long.</summary>
    public ImmutableArray<(Expr Large, Expr Small)> Conditions { get; }

    /// <summary>Symbols that give this limit as they grow, or shrink, together. None if it takes more.</summary>
    public ImmutableArray<string> Moved { get; }

    /// <summary>1 if <see cref="Moved"/> grow, and -1 if they shrink.</summary>
    public int Direction { get; }

    /// <summary>In each concentration that the whole law holds, by variable. Null where it is not constant.</summary>
    public OrderedDictionary<int, Rational?> Orders { get; } = [];

    /// <summary>The order as all those concentrations change together, if that is constant.</summary>
    public Rational? Overall { get; }

    /// <summary>Null unless every order is constant.</summary>
    public PowerLaw? Power { get; }

    /// <summary>The steps whose degree of rate control is not 0. None if that was not found.</summary>
    public ImmutableArray<StepControl> Control { get; } = [];

    /// <summary>The directions of the step whose degree of rate control is 1, if that of every other is 0.</summary>
    public ImmutableArray<Step> DeterminingStep => Control is [{ Degree.IsOne: true } only] ? only.Steps : [];
}
