using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>
/// Species that stay at zero once they all are, since every rate that changes one of them then vanishes.
/// </summary>
internal sealed class Siphon
{
    private readonly Network network;
    private readonly HashSet<string> members;
    private readonly HashSet<string> species;
    private readonly Dictionary<string, Expr> definitions;
    private readonly Func<Expr, double>? values;

    /// <summary>
    /// The largest siphon among the candidates: for these values of formulas at time 0, or without them for all.
    /// </summary>
    public Siphon(Network network, IEnumerable<string> candidates, Func<Expr, double>? values = null)
    {
        (members, species, this.values) = ([.. candidates], [.. network.Species.Select(one => one.Name)], values);
        this.network = network;
        members.ExceptWith(network.EventTargets());
        definitions = network.Definitions.ToDictionary(one => one.Name, one => one.Value);

        // A member that leaves may let others be made, so the rates that read it are looked at again.
        var waiting = new Stack<Flux>(members.Count == 0 ? [] : network.Graded.Fluxes);
        var readers = waiting
            .SelectMany(
                flux => DependencyOrder.Reached([flux.Rate], definitions.GetValueOrDefault),
                (flux, name) => (flux, name)
            )
            .Where(pair => members.Contains(pair.name))
            .ToLookup(pair => pair.name, pair => pair.flux);
        while (waiting.TryPop(out var flux))
        {
            if (flux.Change.Any(one => members.Contains(one.Name)) && !Vanishes(flux.Rate))
            {
                foreach (
                    var reader in flux
                        .Change.Where(one => members.Remove(one.Name))
                        .SelectMany(one => readers[one.Name])
                )
                {
                    waiting.Push(reader);
                }
            }
        }
    }

    public IReadOnlySet<string> Members => members;

    /// <summary>The species that start at zero, and that nothing makes.</summary>
    public static Siphon Absent(Network network, Func<Expr, double> values) =>
        new(
            network.Split == Split.Declared ? network : network with { Split = Split.Declared },
            network.Species.Select(one => one.Name).Where(name => values(Expr.Symbol(name)) == 0),
            values
        );

    /// <summary>The formulas whose values, by being zero, keep the members from being made.</summary>
    public IEnumerable<Expr> Premises()
    {
        var general = new Siphon(network, []);
        general.members.UnionWith(members);
        IEnumerable<Expr> Of(Expr formula) =>
            general.Vanishes(formula) ? []
            : formula.Kind == ExprKind.Product
                ? Of(formula.Arguments.First(factor => Vanishes(factor) || IsZeroSum(factor)))
            : FixedValue(formula) == 0 ? [formula]
            : formula.Kind == ExprKind.Symbol ? Of(definitions[formula.Name])
            : formula.Kind == ExprKind.Power ? Of(formula.Arguments[0]).Append(formula.Arguments[1])
            : formula.Arguments.Where((_, k) => formula.Kind == ExprKind.Sum || k % 2 == 0).SelectMany(Of);
        return network
            .Graded.Fluxes.Where(flux => flux.Change.Any(one => members.Contains(one.Name)))
            .SelectMany(flux => Of(flux.Rate));
    }

    /// <summary>Whether a formula is zero wherever the members are. A no proves nothing.</summary>
    public bool Vanishes(Expr formula) =>
        formula.Kind switch
        {
            ExprKind.Number => formula.IsZero,
            ExprKind.Symbol when species.Contains(formula.Name) => members.Contains(formula.Name),
            ExprKind.Symbol when definitions.TryGetValue(formula.Name, out var meaning) => Vanishes(meaning)
                || FixedValue(meaning) == 0,
            ExprKind.Sum => formula.Arguments.All(Vanishes),
            ExprKind.Product => formula.Arguments.Any(factor => Vanishes(factor) || IsZeroSum(factor)),
            ExprKind.Power => Vanishes(formula.Arguments[0]) && FixedValue(formula.Arguments[1]) > 0,
            ExprKind.Call when formula.Function == Function.Piecewise => formula
                .Arguments.Where((_, k) => k % 2 == 0)
                .All(Vanishes)
                || FixedValue(formula) == 0,
            _ => FixedValue(formula) == 0,
        };

    private bool IsZeroSum(Expr factor) => factor.Kind == ExprKind.Sum && FixedValue(factor) == 0;

    /// <summary>The value of a formula that cannot change while the members are zero, if that is known.</summary>
    private double? FixedValue(Expr formula) =>
        formula.IsNumber ? formula.Value.ToDouble()
        : values is not null && IsFixed(formula) ? values(formula)
        : null;

    private bool IsFixed(Expr formula) =>
        formula.Kind switch
        {
            ExprKind.Time or ExprKind.Eps => false,
            ExprKind.Symbol when species.Contains(formula.Name) => members.Contains(formula.Name)
                && values!(formula) == 0,
            ExprKind.Symbol => !definitions.TryGetValue(formula.Name, out var meaning) || IsFixed(meaning),
            _ => formula.Arguments.All(IsFixed),
        };
}
