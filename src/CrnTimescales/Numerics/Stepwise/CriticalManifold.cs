using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>
/// The equations on a graph of their own, at a point of the critical manifold whose fast species are placeholders until
/// they are solved for.
/// </summary>
internal sealed class CriticalManifold
{
    // Put in as its total less the others, a species with more fast partners than this would fill every fast equation
    // with all of them.
    private const int MostPartnersPutIn = 5;

    private readonly FastDirections directions;
    private readonly ReferenceRun reference;
    private readonly Dictionary<string, Expr> formulas;
    private readonly Dictionary<Expr, Expr> imported = [];
    private readonly Dictionary<Expr, Expr> inFullNames = [];

    public CriticalManifold(FastDirections directions, SpeciesRoles roles, Gauge gauge, ReferenceRun reference)
    {
        (this.directions, this.reference, Roles, Gauge, Graph) = (
            directions,
            reference,
            roles,
            gauge,
            new(reference.Budget)
        );
        var species = directions.Network.Species;
        Builder = new(directions.Network, Graph);
        Samples = new(
            Graph,
            reference.Points.Length,
            leaf => reference.Values(inFullNames.GetValueOrDefault(leaf, leaf))
        );
        formulas = roles.Dependent.ToDictionary(pair => species[pair.Key].Name, pair => pair.Value);
        Unknowns = [.. roles.Fast, .. Hubs()];
        Fast = [.. Unknowns.Select(Placeholder)];
        foreach (var hub in Unknowns.Skip(roles.Fast.Length))
        {
            formulas.Remove(species[hub].Name);
        }

        Slow = [.. roles.Pools.Keys.Select(Placeholder)];
        Sums = new(directions, roles, gauge, reference.Budget);
        foreach (var (k, home) in Sums.Homes.Index())
        {
            var (own, isPool) = (species[home].Name, gauge == Gauge.Pools && Sums.Weights[k].Count > 1);
            var variable = Expr.Symbol(isPool ? Builder.Names.Take(own + "_pool") : own);
            Variables.Add((variable, inFullNames[variable] = isPool ? Sums.Formula(k) : variable));
        }

        foreach (var (k, pool) in roles.Pools.Keys.Index())
        {
            var isPool = gauge == Gauge.Pools && roles.Pools[pool].Count > 0;
            Graph.Bind(Slow[k], isPool ? Graph.Import(FromPool(k, f => Fast[f]), leaf => leaf) : Variables[k].Symbol);
        }

        foreach (var law in roles.Laws)
        {
            inFullNames[Expr.Symbol(law.Name)] = law.Expression;
            if (law.Weights.Support is [var still])
            {
                formulas.Remove(species[still].Name);
            }
        }

        // A definition that is constant keeps its name.
        foreach (
            var definition in directions.Network.Graded.Definitions.Where(definition =>
                definition.Value.Nodes().Any(Varies)
            )
        )
        {
            formulas[definition.Name] = definition.Value;
        }

        bool Varies(Expr node) =>
            node.Kind == ExprKind.Time
            || (node.Kind == ExprKind.Symbol && (imported.ContainsKey(node) || formulas.ContainsKey(node.Name)));

        Expr Placeholder(int place)
        {
            var (name, placeholder) = (
                Expr.Symbol(species[place].Name),
                Graph.Placeholder(species[place].Name + "_order0")
            );
            inFullNames[placeholder] = name;
            return imported[name] = placeholder;
        }
    }

    public ExprGraph Graph { get; }

    public SampledValues Samples { get; }

    /// <summary>Samples beside the run, in which a variable that is at rest has a rate.</summary>
    public SampledValues NearbySamples =>
        field ??= new(
            Graph,
            reference.Points.Length,
            leaf =>
                Variables.FindIndex(variable => variable.Symbol.Equals(leaf)) is >= 0 and var k
                    ? Array.ConvertAll(Samples.Of(leaf), value => value * (1 + (1e-3 * Math.Sin(k + 1))))
                    : Samples.Of(leaf)
        );

    public ReducedModelBuilder Builder { get; }

    public SpeciesRoles Roles { get; }

    public Gauge Gauge { get; }

    public SlowSums Sums { get; }

    /// <summary>
    /// The fast species, and then the hubs: those that a law gives, and that are solved for together with them.
    /// </summary>
    public ImmutableArray<int> Unknowns { get; }

    /// <summary>The graph's symbol for each of the <see cref="Unknowns"/>.</summary>
    public ImmutableArray<Expr> Fast { get; }

    /// <summary>The graph's symbol for each species that stays.</summary>
    public ImmutableArray<Expr> Slow { get; }

    /// <summary>The variable that stands for each species that stays, and what it is in the full model.</summary>
    public List<(Expr Symbol, Expr Coordinate)> Variables { get; } = [];

    public ImmutableArray<Species> Species => directions.Network.Species;

    /// <summary>What the fast species add to a pool, as a concentration beside the pool's own species.</summary>
    public Expr FastPartOf(int pool, Func<int, Expr> fast) =>
        Expr.Sum(
            Roles
                .Pools[pool]
                .Select(member =>
                    member.Value
                    * fast(Roles.Fast.IndexOf(member.Key))
                    * ReducedModelBuilder.VolumeRatio(Species[member.Key].Volume, Species[pool].Volume)
                )
        );

    /// <summary>A species that stays, as its pool less the fast part.</summary>
    public Expr FromPool(int slow, Func<int, Expr> fast) =>
        Expr.Sum([
            Sums.Pool(slow, k => Variables[k].Symbol),
            .. FastPartOf(Roles.Pools.GetAt(slow).Key, fast).Terms.Select(term => -term),
        ]);

    /// <summary>Any species, as a value of the graph.</summary>
    public Expr ValueOf(int species) => Graph.Unbound(() => Import(Expr.Symbol(Species[species].Name)));

    /// <summary>An unknown's rate of change, by orders. A hub has in its place what its law lacks.</summary>
    public List<(int Order, Expr Rate)> RatesOf(int species) =>
        Roles.Dependent.TryGetValue(species, out var given)
            ? [(0, Graph.Unbound(() => Import(given - Expr.Symbol(Species[species].Name))))]
            : ByOrder(directions.Rows[species], species);

    /// <summary>A slow sum's terms. The fastest cancel, and are left out.</summary>
    public IEnumerable<GradedTerms.Term> TermsOf(IEnumerable<KeyValuePair<int, Foundation.Rational>> sum) =>
        sum.SelectMany(member =>
            directions
                .Rows[member.Key]
                .Where(term => term.Order > 0)
                .Select(term => term with { Coefficient = member.Value * term.Coefficient })
        );

    public List<(int Order, Expr Rate)> RatesOfPool(int pool) =>
        ByOrder(TermsOf(Roles.Pools[pool].Prepend(new(pool, 1))), pool);

    /// <summary>A fast species' rate of change by the fastest terms.</summary>
    public Expr FastRate(int species) => RatesOf(species).Find(part => part.Order == 0).Rate ?? Expr.Zero;

    /// <summary>
    /// Whether the fast species have closed forms. If not, some of their placeholders may have been bound.
    /// </summary>
    public bool Solve()
    {
        var placeholders = Roles.Fast.Zip(Fast).ToDictionary();
        var equations = directions.Rates.IsEmpty
            ? placeholders.Select(pair => new FastEquation(FastRate(pair.Key), new HashSet<Expr> { pair.Value }))
            : directions.Rates.Zip(
                directions.Vectors,
                (rate, moved) =>
                    new FastEquation(
                        Import(rate),
                        moved.Keys.Where(placeholders.ContainsKey).Select(i => placeholders[i]).ToHashSet()
                    )
            );
        var laws = Unknowns
            .Zip(Fast)
            .Skip(placeholders.Count)
            .Select(hub => new FastEquation(FastRate(hub.First), new HashSet<Expr> { hub.Second }));
        var solver = new ClosedForms(Graph, Samples, Fast.Zip(Unknowns.Select(reference.Measure.Peak)).ToDictionary());
        return solver.Solve(equations, keeping: Fast[placeholders.Count..]) && solver.Solve(laws, keeping: []);
    }

    private IEnumerable<int> Hubs()
    {
        var fast = Roles.Fast.Select(species => Species[species].Name).ToHashSet();
        var fastest = Roles.Fast.SelectMany(species => directions.Rows[species]).Where(term => term.Order == 0);
        var read = fastest.Select(term => term.Rate).Nodes().Select(node => node.Name).ToHashSet();
        return Roles
            .Dependent.Where(pair =>
                read.Contains(Species[pair.Key].Name) && pair.Value.Symbols().Count(fast.Contains) > MostPartnersPutIn
            )
            .Select(pair => pair.Key);
    }

    private List<(int Order, Expr Rate)> ByOrder(IEnumerable<GradedTerms.Term> terms, int species) =>
        Graph.Unbound(() =>
            terms
                .GroupBy(term => (int)term.Order)
                .Select(order =>
                    (
                        order.Key,
                        Graph.Quotient(
                            Graph.Sum([.. order.Select(term => term.Coefficient * Import(term.Rate))]),
                            Import(Species[species].Volume ?? 1)
                        )
                    )
                )
                .ToList()
        );

    private Expr Import(Expr formula) =>
        imported.GetValueOrDefault(formula)
        ?? (
            imported[formula] = Graph.Import(
                formula,
                leaf =>
                    leaf.Kind == ExprKind.Symbol && formulas.TryGetValue(leaf.Name, out var meaning)
                        ? Import(meaning)
                        : imported.GetValueOrDefault(leaf, leaf)
            )
        );
}
