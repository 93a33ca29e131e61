using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Implied;

/// <summary>An earlier time at which a model reads its species.</summary>
/// <param name="Time">That time, as a formula of the present.</param>
/// <param name="Delay">The first call of <c>delay</c> that leads to it.</param>
/// <param name="Segment">The name of the number of the history's breaks up to that time.</param>
internal sealed record Lag(Expr Time, Expr Delay, string Segment)
{
    /// <summary>For each species that is read, the name of its value then.</summary>
    public OrderedDictionary<string, string> Values { get; } = [];

    /// <summary>Whether it stands in a piecewise formula, which may not need it while it lies ahead.</summary>
    public bool IsConditional { get; set; }
}

/// <summary>
/// Takes each <c>delay</c> down to the species, which alone need a history. Time, definitions and algebraic rules are
/// written out again at the earlier time, so that their jumps are ordinary switches.
/// </summary>
internal sealed class DelayExpansion
{
    public const int Deepest = 20;
    private const int MostParts = 200_000;
    private const int MostLags = 1000;

    private readonly Network network;
    private readonly FreshNames names;
    private readonly Dictionary<string, Expr?> starts;
    private readonly Dictionary<string, Expr> definitions;
    private readonly Dictionary<string, AlgebraicRule> rules;
    private readonly HashSet<string> species;
    private readonly Dictionary<(Expr Formula, Expr Time), Expr> known = [];
    private readonly List<Definition> newDefinitions = [];
    private readonly List<Parameter> newUnknowns = [];
    private readonly List<AlgebraicRule> newRules = [];
    private readonly Stack<Expr> open = new();
    private int conditions;

    public DelayExpansion(Network network)
    {
        (this.network, names, starts) = (network, new(network.Names()), network.FormulasAtStart());
        definitions = network.Definitions.ToDictionary(one => one.Name, one => one.Value);
        rules = network.Rules.ToDictionary(rule => rule.Unknown);
        species = [.. network.Species.Select(one => one.Name)];
    }

    public OrderedDictionary<Expr, Lag> Lags { get; } = [];

    /// <summary>A formula without <c>delay</c>, in the names of <see cref="Lags"/> and of <see cref="Result"/>.</summary>
    public Expr Expand(Expr formula) => At(formula, Expr.Time);

    /// <summary>The network with every formula expanded, and with what all expansions so far have added.</summary>
    public Network Result()
    {
        Expr? Optional(Expr? formula) => formula is null ? null : Expand(formula);
        Kinetics Law(Step step) => step.Kinetics with { Expression = Expand(step.Kinetics.Expression) };
        var expanded = network with
        {
            Species =
            [
                .. network.Species.Select(one =>
                    one with
                    {
                        Initial = Optional(one.Initial),
                        Equation = Optional(one.Equation),
                    }
                ),
            ],
            Parameters = [.. network.Parameters.Select(one => one with { Value = Optional(one.Value) })],
            Definitions = [.. network.Definitions.Select(one => one with { Value = Expand(one.Value) })],
            Reactions = [.. network.Reactions.Select(one => one.WithLaws(Law))],
            Rules = [.. network.Rules.Select(one => one with { Residual = Expand(one.Residual) })],
            Events = [.. network.Events.Select(one => one.Map(Expand))],
            KineticLaws = [],
        };
        return expanded with
        {
            Parameters = [.. expanded.Parameters, .. newUnknowns],
            Rules = [.. expanded.Rules, .. newRules],
            Definitions = DependencyOrder.Sorted<Definition>(
                [.. expanded.Definitions, .. newDefinitions],
                one => one.Name,
                one => one.Value
            ),
        };
    }

    private Expr At(Expr formula, Expr time)
    {
        if (formula.IsNumber || (time.Kind == ExprKind.Time && !formula.HasDelay))
        {
            return formula;
        }

        if (known.TryGetValue((formula, time), out var found))
        {
            return found;
        }

        if (known.Count > MostParts || Lags.Count > MostLags)
        {
            throw new LimitException(
                $"with nested delays written out, the model looks back to more than {Figures.Count(MostLags)} times, "
                    + $"or has more than {Figures.Count(MostParts)} delayed parts",
                "Delay fewer formulas."
            );
        }

        var isChoice = formula is { Kind: ExprKind.Call, Function: Function.Piecewise };
        conditions += isChoice ? 1 : 0;
        found = formula switch
        {
            { Kind: ExprKind.Time } => time,
            { Kind: ExprKind.Symbol } => Earlier(formula, time),
            { IsDelay: true } => Delayed(formula, time),
            _ => formula.With([.. formula.Arguments.Select(argument => At(argument, time))]),
        };
        conditions -= isChoice ? 1 : 0;
        return known[(formula, time)] = found;
    }

    private Expr Delayed(Expr delay, Expr time)
    {
        if (open.Count >= Deepest)
        {
            throw new UndecidedException(
                $"{FormulaDimensions.Quoted(delay)} lies within more than {Deepest} delays, "
                    + "as it does if an algebraic rule delays its own unknown",
                "Give that unknown a differential equation."
            );
        }

        var then = time - At(delay.Arguments[1], time);
        open.Push(delay);
        if (then.Kind != ExprKind.Time)
        {
            LagAt(then);
        }

        var value = At(delay.Arguments[0], then);
        open.Pop();
        return value;
    }

    private Lag LagAt(Expr time) =>
        Lags.GetValueOrDefault(time)
        ?? (Lags[time] = new(time, open.Peek(), names.Take("segment")) { IsConditional = conditions > 0 });

    private Expr Earlier(Expr symbol, Expr time)
    {
        var name = symbol.Name;
        if (definitions.TryGetValue(name, out var meaning))
        {
            var value = At(meaning, time);
            newDefinitions.Add(new(names.Take(name + "_delayed"), value));
            return Expr.Symbol(newDefinitions[^1].Name);
        }

        if (rules.TryGetValue(name, out var rule))
        {
            var copy = known[(symbol, time)] = Expr.Symbol(names.Take(name + "_delayed"));
            newUnknowns.Add(new(copy.Name, starts[name] is { HasDelay: false } guess ? guess : null));
            newRules.Add(new(copy.Name, At(rule.Residual, time)));
            return copy;
        }

        var since = symbol;
        if (species.Contains(name))
        {
            var values = LagAt(time).Values;
            since = Expr.Symbol(values.GetValueOrDefault(name) ?? (values[name] = names.Take(name + "_delayed")));
        }

        // Before the start an initial value holds as a formula of time. One without time is what the history gives.
        var before = time is { Kind: ExprKind.Call, Function: Function.Min } ? time : Expr.Call(Function.Min, time, 0);
        return StartReadsTime(symbol)
            ? Expr.Call(Function.Piecewise, At(starts[name]!, before), Expr.Call(Function.Lt, time, 0), since)
            : since;
    }

    private bool StartReadsTime(Expr symbol)
    {
        Expr? Formula(string name) => rules.GetValueOrDefault(name)?.Residual ?? starts.GetValueOrDefault(name);
        return DependencyOrder.Reached([symbol], Formula).Select(Formula).OfType<Expr>().Nodes().Contains(Expr.Time);
    }
}
