using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using static CrnTimescales.Networks.Gas.NamedFormulas;

namespace CrnTimescales.Networks.Gas;

/// <summary>
/// Makes the network of a mechanism in a closed vessel of constant volume. Reaction 7 is R7, with the coefficients k7
/// and k-7. At a fixed temperature those are constants, so that an elementary step is plain mass action.
/// </summary>
internal sealed class GasNetwork
{
    // In mol/m³.
    private static readonly Expr Trace = Number(1e-12);

    private readonly NamedFormulas named;
    private readonly ThermoFormulas thermo;
    private readonly RateFormulas rates;
    private readonly Dictionary<string, NasaFit> fits;
    private readonly Dictionary<string, Expr> potentials = [];
    private readonly List<string> thirdBodies = [];
    private readonly Expr total;
    private readonly Network network;

    private GasNetwork(GasMechanism mechanism, GasStart start, bool isIsothermal, Budget? budget)
    {
        static Expr? Given(double? value) => value is { } number ? Expr.Number(Number(number)) : null;
        fits = mechanism.Species.ToDictionary(one => one.Name, one => one.Thermo);
        named = new(fits.Keys);
        var (firstT, firstP) = (
            named.Parameter("temperature", Given(start.Temperature)),
            named.Parameter("pressure", Given(start.Pressure))
        );
        var ratios = fits.Keys.ToDictionary(
            name => name,
            name => named.Parameter(name + InitialNames.Suffix, Given(start.Mixture?.GetValueOrDefault(name)))
        );
        var gasConstant = Number(GasMechanism.GasConstant);
        var perRatio = named.Parameter("per_ratio", firstP / (gasConstant * firstT * Expr.Sum(ratios.Values)));
        var temperature = isIsothermal ? named.Define("T", firstT) : named.Reserve("T");
        total = named.Define("M", Expr.Sum(fits.Keys.Select(Expr.Symbol)));
        thirdBodies.Add(total.Name);
        var pressure = named.Define("P", gasConstant * temperature * total);
        var logarithm = named.Define("lnT", Log(temperature));
        (thermo, rates) = (new(temperature, logarithm), new(named, temperature, logarithm, pressure, isIsothermal));

        GasNames NamesOf(GasSpecies one) =>
            new(
                ratios[one.Name].Name,
                isIsothermal ? null : named.Define("u_" + one.Name, thermo.Energy(one.Thermo)).Name,
                isIsothermal ? null : named.Define("cv_" + one.Name, thermo.HeatCapacity(one.Thermo)).Name
            );
        var names = mechanism.Species.ToDictionary(one => one.Name, NamesOf);
        var reactions = ImmutableArray.CreateBuilder<Reaction>(mechanism.Reactions.Length);
        foreach (var reaction in mechanism.Reactions)
        {
            budget?.Check();
            reactions.Add(Of(reaction));
        }

        var reactor = new GasReactor(mechanism, isIsothermal)
        {
            Temperature = temperature.Name,
            Pressure = pressure.Name,
            InitialTemperature = firstT.Name,
            InitialPressure = firstP.Name,
            Species = names,
            ThirdBodies = [.. thirdBodies],
        };
        var species = fits.Keys.Select(name => new Species(name) { Initial = ratios[name] * perRatio }).ToList();
        if (!isIsothermal)
        {
            var heating = reactor.Heating(reactions, fits.Keys);
            species.Add(
                new(temperature.Name)
                {
                    Initial = firstT,
                    Equation = heating,
                    IsDeclaredPositive = true,
                }
            );
        }

        network = new()
        {
            Notes = mechanism.Notes,
            Species = [.. species],
            Parameters = [.. named.Parameters],
            Definitions = [.. named.Definitions],
            Reactions = reactions.MoveToImmutable(),
            Descriptions = new() { ShowsEquations = true, Time = new(1, IsDefault: false) },
            Gas = reactor,
        };
    }

    /// <param name="mechanism">Its species keep their names.</param>
    /// <param name="start">What it lacks is a parameter without a value.</param>
    /// <param name="isIsothermal">Whether the temperature is held.</param>
    /// <param name="budget">For cancellation.</param>
    public static Network Of(GasMechanism mechanism, GasStart start, bool isIsothermal, Budget? budget = null) =>
        new GasNetwork(mechanism, start, isIsothermal, budget).network;

    private static Kinetics Law(
        Expr coefficient,
        bool isConstant,
        ImmutableArray<Participant> reactants,
        ImmutableArray<(string Name, double Order)> orders
    )
    {
        if (
            isConstant
            && orders.IsEmpty
            && coefficient.Kind == ExprKind.Symbol
            && reactants.All(one => one.Coefficient >= 1)
        )
        {
            return new(coefficient, IsMassAction: true, 0);
        }

        var powers = reactants.Select(one => (one.Name, Order: one.Coefficient));
        powers = orders.IsEmpty
            ? powers
            : orders.Select(one => (one.Name, Order: Number(one.Order))).UnionBy(powers, one => one.Name);
        return new(Expr.Product([coefficient, .. powers.Select(Factor)]), IsMassAction: false, 0);
    }

    /// <summary>
    /// Under an order below 1, a species would run out at an infinite slope, where no solver can follow. So a trace of it
    /// reacts at first order, and a step of negative order stops with the last of it.
    /// </summary>
    private static Expr Factor((string Name, Rational Order) one) =>
        Expr.Symbol(one.Name) is var amount && (one.Order >= 1 || one.Order.IsZero)
            ? Expr.Power(amount, one.Order)
            : amount * Expr.Power(Expr.Call(Function.Max, amount, Trace), one.Order - 1);

    private Reaction Of(GasReaction reaction)
    {
        var number = reaction.Number.ToString(CultureInfo.InvariantCulture);
        var thirdBody = reaction.ThirdBody is { } weights ? Of(weights, number) : null;
        var factor = reaction.Rate is Falloff ? Expr.One : thirdBody ?? Expr.One;
        var coefficient = rates.Named(number, reaction.Rate, thirdBody);
        var forward = Law(coefficient * factor, rates.IsConstant(reaction.Rate), reaction.Reactants, reaction.Orders);
        var made = new Reaction(GasReactor.LabelOf(reaction), reaction.Reactants, reaction.Products, forward)
        {
            Gas = reaction,
        };
        if (!reaction.IsReversible || reaction.Reverse is { A: 0 })
        {
            return made;
        }

        var (reverse, isConstant) = reaction.Reverse is { } given
            ? (rates.Named("k-" + number, given), rates.IsConstant(given))
            : Reverse(made, coefficient, reaction.Rate is Arrhenius, number);
        return made with { Backward = Law(reverse * factor, isConstant, reaction.Products, reaction.ReverseOrders) };
    }

    private (Expr Coefficient, bool IsConstant) Reverse(Reaction reaction, Expr forward, bool isOfT, string number)
    {
        var exponent = Expr.Sum(reaction.Change.Select(one => one.Coefficient * Potential(one.Name)));
        if (!isOfT)
        {
            return (named.Define("k-" + number, forward / rates.OfTemperature("Kc" + number, Exp(-exponent))), false);
        }

        var sign = forward.Coefficient;
        return (sign * rates.OfTemperature("k-" + number, sign * forward * Exp(exponent)), rates.IsIsothermal);
    }

    private Expr Potential(string species) =>
        potentials.TryGetValue(species, out var known)
            ? known
            : potentials[species] = named.Define("g_" + species, thermo.Potential(fits[species]));

    private Expr Of(ThirdBody body, string number)
    {
        var others = body.Efficiencies.Select(one => Number(one.Efficiency - body.Default) * Expr.Symbol(one.Name));
        var sum = Expr.Sum([Number(body.Default) * total, .. others]);
        if (sum.Kind is ExprKind.Symbol or ExprKind.Number)
        {
            return sum;
        }

        var count = named.Definitions.Count;
        var name = named.Shared("M" + number, sum);
        thirdBodies.AddRange(named.Definitions.Count > count ? [name.Name] : []);
        return name;
    }
}
