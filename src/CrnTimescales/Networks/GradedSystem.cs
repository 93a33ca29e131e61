using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>A column of amounts, times a rate with its power of eps.</summary>
internal sealed record GradedPart(ImmutableArray<Participant> Change, Expr Rate);

/// <summary>
/// A network's field under its split, with every power of eps in place. The exact chain, the pointwise expansion and
/// the exports all read it. With fast species f, F0 = N·F[f] and F1 = F - F0, where the rows f of N are the identity.
/// The critical manifold is then F[f] = 0, and the slow variables are the sums that N leaves alone.
/// </summary>
internal sealed class GradedSystem
{
    private readonly Network network;
    private readonly FastSlowSplit split;
    private readonly Dictionary<string, int> place;

    // The columns of N, in amounts, as stoichiometry is.
    private readonly OrderedDictionary<string, ImmutableArray<Participant>> columns = [];

    private GradedSystem(Network network)
    {
        (this.network, split) = (network, network.Split);
        place = split.FastSpecies.IsEmpty ? [] : network.Species.Index().ToDictionary(s => s.Item.Name, s => s.Index);
        foreach (var fast in split.FastSpecies)
        {
            columns[fast.Name] = Gathered([new(fast.Name, 1), .. Times(-1, [.. fast.Lumps, .. fast.Balances])]);
        }

        var hasEquations = network.Species.Any(species => species.Equation is not null);
        Reactions =
            columns.Count == 0 ? network.Reactions
            : hasEquations ? []
            : [.. FastColumns(), .. network.Reactions.Select(SlowColumn).OfType<Reaction>()];
        Equations =
            columns.Count > 0 && hasEquations ? GradedEquations() : [.. network.Species.Select(s => s.Equation)];
    }

    /// <summary>
    /// The field's columns with their laws. With fast species they are for computing, and not for showing: first one
    /// for each of those, under its name, and then what is left of each reaction.
    /// </summary>
    public ImmutableArray<Reaction> Reactions { get; }

    /// <summary>Each species' whole right-hand side, or null if <see cref="Reactions"/> change it.</summary>
    public ImmutableArray<Expr?> Equations { get; }

    private Expr Slowness => Expr.Eps / split.Eps;

    public static GradedSystem Of(Network network) => new(network);

    /// <summary>Each species' right-hand side, in the actual concentrations and eps.</summary>
    public ImmutableArray<Expr> RightHandSides() => WithoutAbsent(Sides(Reactions, Equations));

    /// <summary>What one of the network's own steps adds to the field.</summary>
    public IEnumerable<GradedPart> PartsOf(Step step)
    {
        var rate = WithoutAbsent([Expr.Power(Expr.Eps, step.Order) * step.Rate])[0];
        return columns.Count == 0
            ? [new(step.Change, rate)]
            : [new(FastChange(step), rate), new(SlowChange(step), Slowness * rate)];
    }

    /// <summary>A network whose own marks give this field: the only way that a file can hold fast species.</summary>
    public Network AsNetwork()
    {
        var labels = new FreshNames(network.Reactions.Select(reaction => reaction.Label));
        Reaction Labelled(Reaction column, int index) =>
            index < columns.Count ? column with { Label = labels.Take("fast_" + Identifiers.Spell(column.Label)) } : column;
        return columns.Count == 0
            ? network
            : network with
            {
                Reactions = [.. Reactions.Select(Labelled)],
                Species = [.. network.Species.Zip(Equations, (one, equation) => one with { Equation = equation })],
                Split = FastSlowSplit.Declared,
            };
    }

    private static IEnumerable<Participant> Times(Rational factor, IEnumerable<Participant> change) =>
        change.Select(one => one with { Coefficient = factor * one.Coefficient });

    private static ImmutableArray<Participant> Side(ImmutableArray<Participant> change, int sign) =>
        [.. Times(sign, change.Where(one => one.Coefficient.Sign == sign))];

    private ImmutableArray<Participant> Gathered(IEnumerable<Participant> change) =>
        [
            .. change
                .Where(one => place.ContainsKey(one.Name))
                .AggregateBy(one => one.Name, Rational.Zero, (sum, one) => sum + one.Coefficient)
                .Where(sum => !sum.Value.IsZero)
                .OrderBy(sum => place[sum.Key])
                .Select(sum => new Participant(sum.Key, sum.Value)),
        ];

    private ImmutableArray<Participant> FastChange(Step step) =>
        Gathered(step.Change.SelectMany(one => Times(one.Coefficient, columns.GetValueOrDefault(one.Name, []))));

    private ImmutableArray<Participant> SlowChange(Step step) => Gathered([.. step.Change, .. Times(-1, FastChange(step))]);

    private IEnumerable<Reaction> FastColumns()
    {
        var losses = (
            from step in network.Steps
            from change in step.Change
            where columns.ContainsKey(change.Name)
            select (change.Name, Loss: -change.Coefficient * step.Rate)
        ).ToLookup(term => term.Name, term => term.Loss);
        return columns.Select(column => new Reaction(
            column.Key,
            Side(column.Value, 1),
            Side(column.Value, -1),
            new(Expr.Sum(losses[column.Key]), IsMassAction: false, 0)
        )
        {
            HasNetRate = true,
        });
    }

    /// <summary>Null if the fast columns hold all that the reaction does.</summary>
    private Reaction? SlowColumn(Reaction reaction)
    {
        var steps = reaction.Steps;
        var isUntouched = !steps[0].Change.Any(one => columns.ContainsKey(one.Name));
        Kinetics Slowed(Step step) =>
            isUntouched
                ? step.Kinetics with { Expression = split.Eps.Pow(-1) * step.Kinetics.Expression, Order = 1 }
                : new(step.Rate / split.Eps, IsMassAction: false, 1);
        var slowed = reaction with { Forward = Slowed(steps[0]), Backward = steps is [_, var back] ? Slowed(back) : null };
        return isUntouched ? slowed
            : SlowChange(steps[0]) is [_, ..] rest ? slowed with { Reactants = Side(rest, -1), Products = Side(rest, 1) }
            : null;
    }

    private ImmutableArray<Expr?> GradedEquations()
    {
        var sides = Sides(network.Reactions, [.. network.Species.Select(species => species.Equation)]);
        Expr Share(Participant entry, int fast)
        {
            var from = network.Species[fast].Volume ?? Expr.One;
            var to = network.Species[place[entry.Name]].Volume ?? Expr.One;
            return entry.Coefficient * (from.Equals(to) ? Expr.One : from / to) * sides[fast];
        }

        var shares = columns
            .SelectMany(column => column.Value, (column, entry) => (entry.Name, Term: Share(entry, place[column.Key])))
            .ToLookup(share => share.Name, share => share.Term);
        Expr Graded(string name, Expr side) =>
            Expr.Sum(shares[name]) + (Expr.Eps * Expr.Sum([side, .. shares[name].Select(share => -share)]) / split.Eps);
        return [.. network.Species.Zip(sides, (one, side) => columns.ContainsKey(one.Name) ? side : Graded(one.Name, side))];
    }

    private ImmutableArray<Expr> Sides(ImmutableArray<Reaction> reactions, ImmutableArray<Expr?> equations)
    {
        var terms = network.Species.ToDictionary(species => species.Name, _ => new List<Expr>());
        foreach (var step in reactions.SelectMany(reaction => reaction.Steps))
        {
            var rate = Expr.Power(Expr.Eps, step.Order) * step.Rate;
            foreach (var change in step.Change)
            {
                terms.GetValueOrDefault(change.Name)?.Add(change.Coefficient * rate);
            }
        }

        return [.. network.Species.Select((one, i) => equations[i] ?? Expr.Sum(terms[one.Name]) / (one.Volume ?? Expr.One))];
    }

    private ImmutableArray<Expr> WithoutAbsent(ImmutableArray<Expr> rates)
    {
        if (split.Absent.IsEmpty)
        {
            return rates;
        }

        var values = split.Absent.ToDictionary(name => name, _ => Expr.Zero);
        foreach (var definition in network.Definitions.Where(one => one.Value.Symbols().Any(values.ContainsKey)))
        {
            values[definition.Name] = definition.Value.Substitute(values);
        }

        return [.. rates.Select(rate => rate.Substitute(values))];
    }
}
