using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Stepwise;

/// <summary>A term of a species' equation, in amounts.</summary>
/// <param name="Order">Its order in eps beside the species' own size, from 0 for the fastest terms.</param>
/// <param name="Coefficient">Its stoichiometry.</param>
/// <param name="Rate">With its power of eps.</param>
internal sealed record GradedTerm(int Order, Rational Coefficient, Expr Rate);

/// <summary>
/// A network's terms sorted by their orders, and constant directions that hold the fastest. No rate is expanded:
/// one that has parts of a higher order, as 1/(1 + eps) has, counts whole at its lowest.
/// </summary>
internal sealed class Grading
{
    private readonly Dictionary<string, double> orders;

    private Grading(Network network)
    {
        (Network, orders) = (network, network.Species.ToDictionary(species => species.Name, species => (double)species.Scale));
        Graded = GradedSystem.Of(network);
        foreach (var definition in network.Definitions)
        {
            orders[definition.Name] = OrderOf(definition.Value);
        }
    }

    public Network Network { get; }

    public GradedSystem Graded { get; }

    /// <summary>The terms of each species.</summary>
    public ImmutableArray<ImmutableArray<GradedTerm>> Rows { get; private set; }

    /// <summary>Vectors of amounts, by the species' places, whose span holds the fastest terms.</summary>
    public ImmutableArray<Dictionary<int, Rational>> Directions { get; private set; }

    /// <summary>The rate along each direction, if they are independent and each is a reaction's; otherwise empty.</summary>
    public ImmutableArray<Expr> Rates { get; private set; }

    public int Rank { get; private set; }

    /// <summary>Whether orders come from small species, or from an eps within a rate, so that the terms hold parts of higher orders.</summary>
    public bool IsMixed { get; private set; }

    /// <summary>Null unless there are fast and slow terms, all of whole orders.</summary>
    public static Grading? Of(Network network, Budget budget) => new Grading(network) is var grading && grading.Sort(budget) ? grading : null;

    private bool Sort(Budget budget)
    {
        var place = Network.Species.Index().ToDictionary(species => species.Item.Name, species => species.Index);
        var fluxes = Network.Fluxes();
        var entries = (
            from flux in fluxes.Index()
            from part in flux.Item.Rate.Terms.GroupBy(OrderOf)
            let rate = Expr.Power(Expr.Eps, flux.Item.Order) * Expr.Sum(part)
            from change in flux.Item.Change
            let row = place[change.Name]
            select (
                Flux: (flux.Index, part.Key),
                Row: row,
                Order: flux.Item.Order + part.Key - Network.Species[row].Scale,
                change.Coefficient,
                Rate: rate
            )
        ).ToList();
        var lowest = entries.Select(entry => entry.Order).DefaultIfEmpty().Min();
        if (
            entries.Exists(entry => !double.IsInteger(entry.Order - lowest))
            || (entries.TrueForAll(entry => entry.Order == lowest) && !Network.IsSingularLimit)
        )
        {
            return false;
        }

        var byRow = entries.ToLookup(entry => entry.Row, entry => new GradedTerm((int)(entry.Order - lowest), entry.Coefficient, entry.Rate));
        Rows = [.. Network.Species.Select((_, i) => byRow[i].ToImmutableArray())];
        var reactions = entries
            .Where(entry => entry.Order == lowest && Graded.Equations[entry.Row] is null)
            .GroupBy(entry => entry.Flux)
            .ToList();
        var equations = Network with
        {
            Reactions = [],
            Species =
            [
                .. Network.Species.Select(
                    (species, i) =>
                        new Species(species.Name)
                        {
                            Equation = Graded.Equations[i] is null ? null : Expr.Sum(Rows[i].Where(term => term.Order == 0).Select(term => term.Rate)),
                        }
                ),
            ],
        };
        var changes = reactions.Select(flux => flux.ToDictionary(entry => entry.Row, entry => entry.Coefficient));
        Directions = [.. changes, .. Networks.Conservation.Directions.Of(equations)];
        Rank = RationalMatrix.Independent(Directions, budget).Length;
        Rates = reactions.Count == Directions.Length && reactions.Count == Rank ? [.. reactions.Select(flux => flux.First().Rate)] : [];
        IsMixed =
            Network.Species.Any(species => species.Scale != 0)
            || fluxes.Select(flux => flux.Rate).Concat(Network.Definitions.Select(definition => definition.Value)).Nodes().Contains(Expr.Eps);
        return Rank > 0;
    }

    /// <summary>Not a number where it depends on a parameter, or where a function has no series.</summary>
    private double OrderOf(Expr rate) =>
        rate.Fold<double>(
            (node, operands) =>
                node.Kind switch
                {
                    ExprKind.Eps => 1,
                    ExprKind.Symbol => orders.GetValueOrDefault(node.Name),
                    ExprKind.Sum => operands.Min(),
                    ExprKind.Product => operands.Sum(),
                    ExprKind.Power when node.Arguments[1].IsNumber => operands[0] * node.Arguments[1].Value.ToDouble(),

                    // Time is slow, so sin(eps*time) is a forcing of ordinary size.
                    ExprKind.Call
                        when operands.Any(order => order != 0)
                            && node.Nodes().Contains(Expr.Time)
                            && node.Symbols().All(name => orders.GetValueOrDefault(name) == 0) => 0,
                    ExprKind.Call when node.Function is Function.Exp or Function.Cos or Function.Cosh && operands[0] >= 0 => 0,
                    ExprKind.Call
                        when node.Function is Function.Abs
                            || (node.Function is Function.Sin or Function.Tanh or Function.Arctan && operands[0] >= 0) => operands[0],
                    _ => Array.TrueForAll(operands, order => order == 0) ? 0 : double.NaN,
                }
        );
}
