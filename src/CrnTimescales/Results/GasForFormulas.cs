using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics;

namespace CrnTimescales.Results;

/// <summary>
/// A gas as a textbook takes it for a rate law: at a fixed temperature, with each third body a given concentration and
/// each rate coefficient a constant. Written out, those hold every species, and no law could be read.
/// </summary>
internal static class GasForFormulas
{
    public const int MostReactions = 60;

    // More than the data have, and few enough for exact arithmetic and for a caption.
    private const int Digits = 8;

    /// <summary>Any other network is given back as it is.</summary>
    /// <param name="network">With its split, which is kept.</param>
    /// <param name="until">
    /// The end of the run on which the change of what is held is measured. Null chooses one.
    /// </param>
    /// <param name="budget">For that run.</param>
    /// <exception cref="InputException">The temperature is not held.</exception>
    /// <exception cref="LimitException">The mechanism is too large.</exception>
    public static Network Of(Network network, double? until, Budget budget)
    {
        if (network.Gas is not { } gas || network.HeldThirdBodies is not null)
        {
            return network;
        }

        Require(network);
        var model = NumericModel.HasValues(network) ? new NumericModel(network, budget) : null;
        Expr? Value(string name) =>
            model is null ? null : Expr.Number(Rational.Parse(Figures.Write(model.ValueOf(Expr.Symbol(name)), Digits)));
        var species = network.Species.Select(one => one.Name).ToHashSet();
        ImmutableArray<Reaction> reactions =
        [
            .. network.Reactions.Select(one => one.WithLaws(step => Plain(step, gas))),
        ];
        List<string> used =
        [
            .. reactions.SelectMany(one => one.Steps).SelectMany(step => step.Rate.Symbols()).Except(species),
        ];
        var definitions = network.Definitions.ToDictionary(one => one.Name, one => one.Value);
        var varying = used.FindAll(name =>
            DependencyOrder.Reached([Expr.Symbol(name)], definitions.GetValueOrDefault).Exists(species.Contains)
        );
        var changes = reactions.Select(one => one.Change).ToList();
        var isExact = reactions
            .Where(one => one.NetRate.Symbols().Intersect(varying).Any())
            .All(one => HeldThirdBodies.AreKept(one.Gas!, changes));
        return network with
        {
            Species = [.. network.Species.Select(one => one with { Initial = Value(one.Name) })],
            Parameters =
            [
                .. used.Select(name => new Parameter(name, Value(name))
                {
                    IsFixedSpecies = gas.ThirdBodies.Contains(name),
                }),
            ],
            Definitions = [],
            Reactions = reactions,
            HeldThirdBodies = new(
                [
                    .. gas
                        .ThirdBodies.Intersect(varying)
                        .Select(name => new Definition(name, InSpecies(definitions[name], definitions))),
                ],
                [.. varying.Except(gas.ThirdBodies)],
                isExact
            )
            {
                Temperature = model?.ValueOf(Expr.Symbol(gas.TemperatureIn(network))),
                Drift = model is null || isExact ? null : Outcome.Of(() => Drift(model, varying, until)).Value,
            },
        };
    }

    private static Expr InSpecies(Expr sum, Dictionary<string, Expr> definitions) =>
        Expr.Sum(
            sum.Terms.SelectMany(term =>
                    definitions.GetValueOrDefault(term.Symbols().Single()) is { } all
                        ? all.Terms.Select(one => term.Coefficient * one)
                        : [term]
                )
                .AggregateBy(
                    term => term.Symbols().Single(),
                    Rational.Zero,
                    (weight, term) => weight + term.Coefficient
                )
                .Select(one => one.Value * Expr.Symbol(one.Key))
        );

    private static void Require(Network network)
    {
        if (network.Reactions.Length > MostReactions)
        {
            throw new LimitException(
                $"formulas are derived for a gas of at most {MostReactions} reactions, and this one has "
                    + Figures.Count(network.Reactions.Length),
                "'crn timescales' and 'crn reduce --targets' work in numbers, and the latter can write a "
                    + "smaller mechanism"
            );
        }

        if (network.HeatsItself)
        {
            throw new InputException(
                "formulas need constant rate coefficients, and those of this gas change as its reactions "
                    + "heat or cool it",
                "add --isothermal to hold the temperature, or use 'crn timescales' to follow an ignition"
            );
        }
    }

    // The guard at a trace of a species is for the solver, and the algebra needs the power that the file gives.
    private static Kinetics Plain(Step step, GasReactor gas)
    {
        var powers = step.Rate.Factors.Where(factor => factor.Symbols().Any(gas.Species.ContainsKey)).ToList();
        var constant = Expr.Product(step.Rate.Factors.Except(powers));
        var orders = powers
            .AggregateBy(
                factor => factor.Symbols().Single(),
                Rational.Zero,
                (order, factor) => order + (factor.Kind == ExprKind.Power ? factor.Arguments[1].Value : 1)
            )
            .Select(one => new Participant(one.Key, one.Value))
            .ToList();
        return constant.Coefficient.Sign > 0 && orders.ToHashSet().SetEquals(step.From)
            ? new(constant, IsMassAction: true, step.Order)
            : new(
                Expr.Product([constant, .. orders.Select(one => Expr.Power(Expr.Symbol(one.Name), one.Coefficient))]),
                IsMassAction: false,
                step.Order
            );
    }

    private static (double Share, double Until)? Drift(NumericModel model, List<string> names, double? until)
    {
        if ((until ?? Horizon.Of(model)) is not { } end || !model.Pilot.Reaches(end))
        {
            return null;
        }

        var held = model.Compile([.. names.Select(Expr.Symbol)]);
        var first = held.Evaluate(0, model.Initial.AsSpan());
        var share = model
            .Pilot.StepEnds(0, end)
            .SelectMany(time => held.Evaluate(time, model.Pilot.At(time)).Zip(first))
            .Max(pair => pair.First == pair.Second ? 0 : Math.Abs((pair.First / pair.Second) - 1));
        return (share, end);
    }
}
