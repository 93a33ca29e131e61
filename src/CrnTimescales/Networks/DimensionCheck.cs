using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>The part of a network that a fault is in.</summary>
internal enum DimensionSite
{
    /// <summary>A parameter's value, a species' initial value or a definition.</summary>
    Value,
    Equation,
    Rule,
    Step,
    Event,
}

/// <summary>Units that do not fit, or a number that lacks one. A step or an event is named by its label.</summary>
internal sealed record DimensionFault(DimensionSite Site, string Name, string Cause, string Remedy)
{
    public bool LacksUnit { get; init; }
}

/// <summary>
/// Checks a network's dimensions, and finds those that its uses imply. Species of reactions are concentrations, and a
/// value that is a number without a unit has whatever dimension is asked of it.
/// </summary>
internal sealed class DimensionCheck
{
    private const string MendFormula =
        "check the formula and its names' units; a number in it has no unit, so name one that needs it with 'param'";

    private readonly UnitSystem units;
    private readonly DimensionEquations equations;
    private readonly FormulaDimensions formulas;
    private readonly ImmutableDictionary<string, Dimension> certain;
    private readonly List<(DimensionSite Site, string Name, string Called, DimensionForm Form)> bare = [];

    /// <param name="network">It has units.</param>
    /// <param name="laws">By the steps' labels, the laws that were typed as numbers with units.</param>
    /// <param name="doubted">
    /// Not 0 for concentration or time if the file leaves it open what a bare number would be in.
    /// </param>
    /// <param name="budget">For cancellation.</param>
    public DimensionCheck(
        Network network,
        IReadOnlyDictionary<string, TypedValue>? laws = null,
        Dimension doubted = default,
        Budget? budget = null
    )
    {
        (units, equations) = (network.Units!, new(budget));
        formulas = new(units, equations);
        CheckValues(network);
        certain = formulas
            .Names.Where(pair => pair.Value.Unknowns.IsEmpty)
            .ToImmutableDictionary(pair => pair.Key, pair => pair.Value.Known);
        var volumes = network.Species.ToDictionary(species => species.Name, species => species.Volume ?? Expr.One);
        foreach (var step in network.Steps)
        {
            var own = step.From.Concat(step.To).Select(one => volumes.GetValueOrDefault(one.Name)).OfType<Expr>();
            CheckStep(step, own.FirstOrDefault() ?? Expr.One, laws?.GetValueOrDefault(step.Label));
            foreach (var product in step.To.Where(product => product.Yield is not null))
            {
                var called = $"the yield of '{product.Name}'";
                Require(DimensionSite.Step, step.Label, called, product.Yield!, Dimension.None, "a yield");
            }
        }

        foreach (var species in network.Species.Where(species => species.Equation is { IsZero: false }))
        {
            var (name, side) = (species.Name, species.Equation!);
            var rate = formulas.Names[name].Times(Dimension.OfTime, -1);
            Require(DimensionSite.Equation, name, $"the right-hand side of '{name}'", side, rate, "its derivative");
        }

        foreach (var (unknown, residual) in network.Rules)
        {
            var called = $"the rule for '{unknown}'";
            Require(DimensionSite.Rule, unknown, called, residual, equations.NewUnknown(), "a rule");
        }

        foreach (var one in network.Events)
        {
            CheckEvent(one);
        }

        Dimensions = formulas
            .Names.Select(pair => (pair.Key, Value: equations.ValueOf(pair.Value)))
            .Where(pair => pair.Value is not null)
            .ToImmutableDictionary(pair => pair.Key, pair => pair.Value!.Value);

        // Where nothing was converted, no bare number can be at odds with it.
        Faults.AddRange(Faults.Count == 0 && units.Typed.Count + (laws?.Count ?? 0) > 0 ? LackingUnits(doubted) : []);
    }

    public List<DimensionFault> Faults { get; } = [];

    private ImmutableDictionary<string, Dimension> Dimensions { get; }

    /// <summary>The network's units with the dimensions found. After a fault, only the given ones are kept.</summary>
    public UnitSystem Result => units with { Dimensions = Faults.Count == 0 ? Dimensions : certain };

    private static bool IsBare(Expr value) => !value.Nodes().Any(node => node.Kind is ExprKind.Symbol or ExprKind.Time);

    private static string OrderInWords(Rational order) =>
        order.IsInteger && order.Sign >= 0 && order <= 3
            ? ((string[])["zeroth", "first", "second", "third"])[(int)order.Numerator] + " order"
            : $"of order {order}";

    private void CheckValues(Network network)
    {
        IEnumerable<(string Name, Expr? Value, bool IsConcentration)> all =
        [
            .. network.Species.Select(one => (one.Name, one.Initial, one.Equation is null)),
            .. network.Parameters.Select(one => (one.Name, one.Value, one.IsFixedSpecies)),
            .. network.Definitions.Select(one => (one.Name, (Expr?)one.Value, one.IsSpecies)),
        ];
        foreach (var (name, _, isConcentration) in all)
        {
            var typed = units.Typed.GetValueOrDefault(name);
            formulas.Names[name] = isConcentration
                ? Dimension.OfConcentration
                : typed?.Dimension ?? equations.NewUnknown();
            if (isConcentration && typed is not null && typed.Dimension != Dimension.OfConcentration)
            {
                var cause = $"'{name}' is a species, and {typed.Unit} is no molar concentration";
                var remedy = RemedyFor(typed.Dimension, Dimension.OfConcentration);
                Faults.Add(new(DimensionSite.Value, name, cause, remedy));
            }
        }

        // A result in grams or metres would have to be shown in powers of litres and joules.
        foreach (var name in network.Species.Where(one => one.Equation is not null).Select(one => one.Name))
        {
            if (units.Typed.GetValueOrDefault(name) is { Dimension.IsUsual: false } typed)
            {
                var cause = $"'{name}' is a variable, and results cannot be given in {typed.Unit}";
                Faults.Add(new(DimensionSite.Value, name, cause, "make it a concentration, or a plain number"));
            }
        }

        var species = network.Species.Select(one => one.Name).ToHashSet();
        var values = all.Where(one => one.Value is not null).ToDictionary(one => one.Name, one => one.Value!);
        foreach (var name in DependencyOrder.Of(values.Keys, values.GetValueOrDefault).Where(values.ContainsKey))
        {
            if (!species.Contains(name) && values[name].Substitute(formulas.Numbers) is { IsNumber: true } number)
            {
                formulas.Numbers[name] = number;
            }

            if (!units.Typed.ContainsKey(name) || !IsBare(values[name]))
            {
                var called = IsBare(values[name]) ? $"'{name}'" : $"the value of '{name}'";
                Require(DimensionSite.Value, name, called, values[name], formulas.Names[name], $"'{name}'");
            }
        }
    }

    private void CheckStep(Step step, Expr volume, TypedValue? typed)
    {
        var (law, isMassAction, _) = step.Kinetics;
        var order = isMassAction ? step.From.Aggregate(Rational.Zero, (sum, one) => sum + one.Coefficient) : 0;
        var needed = formulas.Of(volume).Form.Times(Dimension.OfConstant(order), 1);
        var named = law.Kind == ExprKind.Symbol ? law.Name : null;
        typed ??= named is null ? null : units.Typed.GetValueOrDefault(named);
        var called =
            named is not null ? $"'{named}'"
            : !isMassAction ? $"the rate of {step.Label}"
            : IsBare(law) ? $"the constant of {step.Label}"
            : $"the constant {FormulaDimensions.Quoted(law)}";
        var asker = isMassAction ? $"step {step.Label} is {OrderInWords(order)}, so its constant" : "a rate";
        if (typed is null)
        {
            Require(DimensionSite.Step, step.Label, called, law, needed, asker);
        }
        else if (!equations.Equate(typed.Dimension, needed))
        {
            var cause = $"{called} is in {typed.Unit}, but {asker} {formulas.Describe(needed)}";
            var remedy = RemedyFor(typed.Dimension, equations.ValueOf(needed) ?? default);
            var (site, name) = named is null ? (DimensionSite.Step, step.Label) : (DimensionSite.Value, named);
            Faults.Add(new(site, name, cause, remedy));
        }
    }

    private void CheckEvent(Event one)
    {
        foreach (var (called, value, asker, like) in EventDimensions.Demands(one).Where(demand => !IsBare(demand.Like)))
        {
            var (needed, fault) = formulas.Of(like);
            Faults.AddRange(fault is null ? [] : [new(DimensionSite.Event, one.Label, fault, MendFormula)]);
            needed = fault is null ? needed : equations.NewUnknown();
            Require(DimensionSite.Event, one.Label, called, value, needed, asker);
        }
    }

    private void Require(DimensionSite site, string name, string called, Expr value, DimensionForm needed, string asker)
    {
        if (IsBare(value))
        {
            bare.AddRange(value.IsZero ? [] : [(site, name, called, needed)]);
            return;
        }

        var (form, fault) = formulas.Of(value);
        if (fault is null && !equations.Equate(form, needed))
        {
            fault = $"{called} {formulas.Describe(form)}, but {asker} {formulas.Describe(needed)}";
        }

        Faults.AddRange(fault is null ? [] : [new(site, name, fault, MendFormula)]);
    }

    private string RemedyFor(Dimension found, Dimension needed)
    {
        var excess = found / needed;
        var wanted = $"give it in {units.SpellInPowers(needed)}, or in another unit of that kind";
        return excess switch
        {
            { MolarEnergy.IsZero: false } when excess == new Dimension(0, 0, MolarEnergy: 1).Pow(excess.MolarEnergy) =>
                $"pressures are not converted, since that takes a temperature: use c = p/(R*T), and {wanted}",
            { MolarEnergy.IsZero: false } when excess == new Dimension(0, 2, new(-2, 3), 1).Pow(excess.MolarEnergy) =>
                $"masses are not converted: use the molar mass, and {wanted}",
            { Volume.IsZero: false, MolarEnergy.IsZero: true } when excess.Volume == excess.Concentration =>
                $"say what is counted, and in what volume, as in mol/L or molecule cm^-3; {wanted}",
            _ => wanted,
        };
    }

    // A bare number that the equations leave open is a plain one, if the others allow it.
    private List<DimensionFault> LackingUnits(Dimension doubted)
    {
        var open = bare.Where(one => equations.ValueOf(one.Form) is null).Select(one => one.Name).ToHashSet();
        var faults = new List<DimensionFault>();
        foreach (var (site, name, called, form) in bare)
        {
            var needed = equations.Equate(form, Dimension.None) ? Dimension.None : equations.ValueOf(form)!.Value;
            var isKinetic = needed.Volume.IsZero && needed.MolarEnergy.IsZero;
            if (
                isKinetic
                && (needed.Concentration * doubted.Concentration).IsZero
                && (needed.Time * doubted.Time).IsZero
            )
            {
                continue;
            }

            var why =
                open.Contains(name) ? "either it or a value that it is used with needs one"
                : isKinetic ? "the file has values in other units than M and s"
                : "needs one";
            var cause = $"{called} has no unit, and {why}";
            var remedy = open.Contains(name)
                ? "give each its unit"
                : $"give it its unit, such as {units.SpellInPowers(needed)}";
            var line = isKinetic ? ", or say what bare numbers are in with a line such as: units mM, min" : "";
            faults.Add(new(site, name, cause, remedy + line) { LacksUnit = true });
        }

        return faults;
    }
}
