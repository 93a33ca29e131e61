using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// Parts each rate and each equation into the terms that can have orders of their own, and puts them together again
/// with such orders. The file's marks are first taken at the split's eps, where no order changes a number.
/// </summary>
internal sealed class RateTerms
{
    private const int MostTerms = 24;

    private readonly Rational eps;
    private readonly HashSet<string> species;
    private readonly ImmutableDictionary<string, int> scales;
    private readonly Dictionary<string, Expr> varying = [];

    /// <param name="network">Only what its file says is read.</param>
    /// <param name="eps">The value at which the numbers stay as they are.</param>
    /// <param name="scales">The orders of the small species.</param>
    public RateTerms(Network network, Rational eps, ImmutableDictionary<string, int> scales)
    {
        (this.eps, this.scales, species) = (eps, scales, [.. network.Species.Select(one => one.Name)]);
        foreach (var definition in network.Definitions)
        {
            if (Written(definition.Value) is var value && Varies(value))
            {
                varying[definition.Name] = value;
            }
        }
    }

    /// <summary>Under mass action, the rate is one term.</summary>
    public ImmutableArray<Expr> Of(Step step) =>
        Written(eps.Pow(step.Order) * step.Rate) is var rate && step.Kinetics.IsMassAction
            ? [rate]
            : Summands(rate, opensConstants: false);

    /// <summary>(k1 + k2)·x is two terms, since each may stand in another equation too.</summary>
    public ImmutableArray<Expr> Of(Expr equation) => Summands(Written(equation), opensConstants: true);

    /// <summary>The factor as a positive whole power of a species, or null.</summary>
    public (string Name, int Power)? PowerOf(Expr factor) =>
        IntermediateOrders.PowerOf(factor, species) is { Power: > 0 } power ? power : null;

    /// <summary>Whether a term, or a part of one, changes in the course of a run.</summary>
    public bool Varies(Expr formula) =>
        formula
            .Nodes()
            .Any(node => node.Kind == ExprKind.Time || (node.Kind == ExprKind.Symbol && species.Contains(node.Name)));

    /// <summary>The law keeps its form wherever one mark can say it all.</summary>
    public Kinetics LawOf(Step step, ImmutableArray<int> orders)
    {
        var (terms, lowest) = (Of(step), orders.DefaultIfEmpty().Min());
        return HaveOneMark(terms, orders)
            ? step.Kinetics with
            {
                Expression = eps.Pow(step.Order - lowest) * WithoutEps(step.Kinetics.Expression),
                Order = lowest,
            }
            : new(eps.Pow(-lowest) * Sum(terms, orders.Select(order => order - lowest)), IsMassAction: false, lowest);
    }

    public Expr EquationOf(Expr equation, ImmutableArray<int> orders) =>
        Of(equation) is var terms && HaveOneMark(terms, orders)
            ? Mark(orders.FirstOrDefault()) * WithoutEps(equation)
            : Sum(terms, orders);

    private bool HaveOneMark(ImmutableArray<Expr> terms, ImmutableArray<int> orders) =>
        orders.Distinct().Count() <= 1 && terms.All(term => Rescaled(term).Equals(term));

    private Expr Sum(ImmutableArray<Expr> terms, IEnumerable<int> orders) =>
        Expr.Sum(terms.Zip(orders, (term, order) => Mark(order) * Rescaled(term)));

    private Expr Mark(int order) => eps.Pow(-order) * Expr.Power(Expr.Eps, order);

    /// <summary>
    /// Within a function or a denominator, a small species is measured in its own size. Otherwise S/(K + S) would lose
    /// its saturation, however small K is.
    /// </summary>
    private Expr Rescaled(Expr term) =>
        Expr.Product(
            term.Factors.Select(factor =>
                PowerOf(factor) is not null
                    ? factor
                    : factor.Replace(leaf =>
                        leaf.Kind == ExprKind.Symbol && scales.GetValueOrDefault(leaf.Name) is > 0 and var scale
                            ? leaf * Mark(-scale)
                            : null
                    )
            )
        );

    private Expr WithoutEps(Expr formula) => formula.Replace(leaf => leaf.Kind == ExprKind.Eps ? eps : null);

    private Expr Written(Expr formula) => WithoutEps(formula).Substitute(varying);

    /// <summary>A difference of constants stays whole: it may be far smaller than its parts.</summary>
    private ImmutableArray<Expr> Summands(Expr formula, bool opensConstants)
    {
        List<Expr> Open(Expr node)
        {
            if (node.Kind == ExprKind.Product)
            {
                var factors = node.Factors.Select(factor => MayOpen(factor) ? Open(factor) : [factor]).ToList();
                return factors.Aggregate(1.0, (count, terms) => count * terms.Count) > MostTerms
                    ? [node]
                    : factors.Aggregate((left, right) => [.. left.SelectMany(_ => right, (a, b) => a * b)]);
            }

            return node.Kind == ExprKind.Sum ? [.. node.Terms.SelectMany(Open)] : [.. node.Terms];
        }

        bool MayOpen(Expr factor) =>
            factor is { Kind: ExprKind.Sum, Size: < MostTerms * MostTerms }
            && (Varies(factor) || (opensConstants && factor.Terms.All(term => term.Coefficient.Sign > 0)));
        return [.. Open(formula)];
    }
}
