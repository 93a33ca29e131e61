using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// The terms of a network's equations, with their orders. No rate is expanded: one that has parts of a higher order,
/// as 1/(1 + eps) has, counts whole at its lowest.
/// </summary>
internal sealed class GradedTerms
{
    private readonly Network network;

    public GradedTerms(Network network)
    {
        this.network = network;
        var orders = OrdersOfNames(network, _ => 0);
        var place = network.Species.Index().ToDictionary(species => species.Item.Name, species => species.Index);
        All =
        [
            .. from flux in network.Graded.Fluxes.Index()
            from part in flux.Item.Rate.Terms.GroupBy(term => OrderOf(term, orders))
            let law = Expr.Sum(part)
            let rate = Expr.Power(Expr.Eps, flux.Item.EpsPower) * law
            from change in flux.Item.Change
            let row = place[change.Name]
            let order = flux.Item.EpsPower + part.Key - network.Graded.Scales[row]
            select new Term((flux.Index, part.Key), row, order, change.Coefficient, law, rate),
        ];
        var lowest = All.Select(term => term.Order).Where(double.IsFinite).DefaultIfEmpty().Min();
        All = All.ConvertAll(term => term with { Order = term.Order - lowest });
        TimeShift = (int)Math.Floor(lowest);
    }

    public List<Term> All { get; }

    /// <summary>
    /// The order of the fastest terms in the user's time, which has been taken from every order here.
    /// </summary>
    public int TimeShift { get; }

    /// <summary>Whether terms hold parts of higher orders, through a small name or an eps within a rate.</summary>
    public bool AreMixed =>
        network.Graded.Scales.Any(scale => scale != 0)
        || All.Select(term => term.Law)
            .Concat(network.Graded.Definitions.Select(one => one.Value))
            .Nodes()
            .Contains(Expr.Eps)
        || !network.Graded.SmallParameters.IsEmpty;

    /// <summary>
    /// The slow terms on a manifold, each with the order at which it acts there. That is later than its own where it
    /// needs a species that starts at a later order, so a fast term may be among them.
    /// </summary>
    /// <param name="start">The order at which a species starts.</param>
    /// <param name="zeros">Those that never do.</param>
    public List<(int Row, int Order)> Slow(Func<int, int> start, Siphon zeros)
    {
        var (plain, shifted) = (OrdersOfNames(network, _ => 0), OrdersOfNames(network, start));
        return
        [
            .. from term in All
            from part in term.Law.Terms
            let order = term.Order + OrderOf(part, shifted) - OrderOf(part, plain)
            where (order != 0 || part.Nodes().Any(IsSmallConstant)) && !zeros.Vanishes(part)
            select (term.Row, order >= 1 ? (int)order : 1),
        ];
    }

    /// <summary>For each species, one that stands for all those with which fast terms exchange it.</summary>
    public int[] Exchanges()
    {
        int[] parents = [.. Enumerable.Range(0, network.Species.Length)];
        int Root(int i)
        {
            while (parents[i] != i)
            {
                i = parents[i] = parents[parents[i]];
            }

            return i;
        }

        // Equations do not say which terms are one process, so all with fast terms count as exchanged.
        var equations = network.Graded.Equations;
        var exchanges = All.Where(term => term.Order == 0)
            .GroupBy(term => equations[term.Row] is null ? term.Flux : (-1, 0));
        foreach (var (first, term) in exchanges.SelectMany(terms => terms.Select(term => (terms.First(), term))))
        {
            parents[Root(term.Row)] = Root(first.Row);
        }

        return [.. parents.Select((_, i) => Root(i))];
    }

    /// <summary>The order of each species, small parameter and definition, with the species smaller by these.</summary>
    public static Dictionary<string, double> OrdersOfNames(Network network, Func<int, int> start)
    {
        var orders = network
            .Species.Index()
            .ToDictionary(one => one.Item.Name, one => (double)network.Graded.Scales[one.Index] + start(one.Index));
        foreach (var (name, scale) in network.Graded.SmallParameters)
        {
            orders[name] = scale;
        }

        foreach (var definition in network.Graded.Definitions)
        {
            orders[definition.Name] = OrderOf(definition.Value, orders);
        }

        return orders;
    }

    /// <summary>Not a number where it depends on a parameter, or where a function has no series.</summary>
    public static double OrderOf(Expr rate, Dictionary<string, double> orders) =>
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
                    ExprKind.Call
                        when node.Function is Function.Exp or Function.Cos or Function.Cosh && operands[0] >= 0 => 0,
                    ExprKind.Call
                        when node.Function is Function.Abs
                            || (
                                node.Function is Function.Sin or Function.Tanh or Function.Arctan && operands[0] >= 0
                            ) => operands[0],
                    _ => Array.TrueForAll(operands, order => order == 0) ? 0 : double.NaN,
                }
        );

    private bool IsSmallConstant(Expr node) =>
        node.Kind == ExprKind.Eps
        || (node.Kind == ExprKind.Symbol && network.Graded.SmallParameters.ContainsKey(node.Name));

    /// <summary>A term of one species' equation, in amounts.</summary>
    /// <param name="Flux">What the terms of one process share.</param>
    /// <param name="Row">The species' place.</param>
    /// <param name="Order">Its order in eps beside the species' own size, from 0 for the fastest terms.</param>
    /// <param name="Coefficient">Its stoichiometry.</param>
    /// <param name="Law">Its rate, without the power of eps in front.</param>
    /// <param name="Rate">Its rate, with that power.</param>
    public sealed record Term((int, double) Flux, int Row, double Order, Rational Coefficient, Expr Law, Expr Rate);
}
