using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// The field with fast species f: F0 = N·F[f] and F1 = F - F0, where the rows f of N are the identity. The critical
/// manifold is then F[f] = 0, and the slow variables are the sums that N leaves alone.
/// </summary>
internal sealed class FastSpeciesColumns
{
    private readonly Network network;
    private readonly Split split;
    private readonly Dictionary<string, int> place;

    // The columns of N, in amounts, as stoichiometry is.
    private readonly OrderedDictionary<string, ImmutableArray<Participant>> columns = [];

    public FastSpeciesColumns(Network network)
    {
        (this.network, split) = (network, network.Split);
        place = network.Species.Index().ToDictionary(s => s.Item.Name, s => s.Index);
        foreach (var fast in split.FastSpecies)
        {
            columns[fast.Name] = Gathered([new(fast.Name, 1), .. Times(-1, [.. fast.Lumps, .. fast.Balances])]);
        }
    }

    /// <summary>One for each fast species, under its name, and then what is left of each reaction.</summary>
    public ImmutableArray<Reaction> Of(ImmutableArray<Reaction> reactions) =>
        [.. FastColumns(reactions), .. reactions.Select(SlowColumn).OfType<Reaction>()];

    /// <summary>The graded right-hand sides, from the ungraded ones.</summary>
    public ImmutableArray<Expr?> Equations(ImmutableArray<Expr> sides)
    {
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
        return
        [
            .. network.Species.Zip(sides, (one, side) => columns.ContainsKey(one.Name) ? side : Graded(one.Name, side)),
        ];
    }

    public ImmutableArray<Participant> FastChange(ImmutableArray<Participant> change) =>
        Gathered(change.SelectMany(one => Times(one.Coefficient, columns.GetValueOrDefault(one.Name, []))));

    public ImmutableArray<Participant> SlowChange(ImmutableArray<Participant> change) =>
        Gathered([.. change, .. Times(-1, FastChange(change))]);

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

    private IEnumerable<Reaction> FastColumns(ImmutableArray<Reaction> reactions)
    {
        var losses = (
            from step in reactions.SelectMany(reaction => reaction.Steps)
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
                ? step.Kinetics with
                {
                    Expression = split.Eps.Pow(-1) * step.Kinetics.Expression,
                    Order = 1,
                }
                : new(step.Rate / split.Eps, IsMassAction: false, 1);
        var slowed = reaction with
        {
            Forward = Slowed(steps[0]),
            Backward = steps is [_, var back] ? Slowed(back) : null,
        };
        return isUntouched ? slowed
            : SlowChange(steps[0].Change) is [_, ..] rest
                ? slowed with
                {
                    Reactants = Side(rest, -1),
                    Products = Side(rest, 1),
                }
            : null;
    }
}
