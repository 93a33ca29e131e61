using CrnTimescales.Export.Sheets;
using CrnTimescales.Export.Trial;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Stepwise;

/// <summary>The equations on a sheet of their own, at a point of the critical manifold whose fast species are blanks until they are solved for.</summary>
internal sealed class CriticalManifold
{
    // Put in as its total less the others, a species with more fast partners than this would fill every fast equation
    // with all of them.
    private const int MostPartnersPutIn = 5;

    private readonly Grading grading;
    private readonly Reference reference;
    private readonly Dictionary<string, Expr> formulas;
    private readonly Dictionary<Expr, Expr> imported = [];
    private readonly Dictionary<Expr, Expr> inFullNames = [];

    public CriticalManifold(Grading grading, Partition partition, Gauge gauge, Reference reference)
    {
        (this.grading, this.reference, Partition, Gauge, Sheet) = (grading, reference, partition, gauge, new(reference.Model.Budget));
        var species = grading.Network.Species;
        Draft = new(grading.Network, Sheet);
        Samples = new(Sheet, reference.Points.Length, leaf => reference.Values(inFullNames.GetValueOrDefault(leaf, leaf)));
        formulas = partition.Dependent.ToDictionary(pair => species[pair.Key].Name, pair => pair.Value);
        Unknowns = [.. partition.Fast, .. Hubs()];
        Fast = [.. Unknowns.Select(Blank)];
        foreach (var hub in Unknowns.Skip(partition.Fast.Length))
        {
            formulas.Remove(species[hub].Name);
        }

        Slow = [.. partition.Pools.Keys.Select(Blank)];
        foreach (var (pool, blank) in partition.Pools.Keys.Zip(Slow))
        {
            var isPool = gauge == Gauge.Pools && partition.Pools[pool].Count > 0;
            var variable = Expr.Symbol(isPool ? Draft.Names.Take(species[pool].Name + "_pool") : species[pool].Name);
            inFullNames[variable] = Expr.Symbol(species[pool].Name) + (isPool ? Held(pool, k => Expr.Symbol(species[partition.Fast[k]].Name)) : 0);
            Sheet.Fill(blank, isPool ? Sheet.Import(variable - Held(pool, k => Fast[k]), leaf => leaf) : variable);
            Variables.Add((variable, inFullNames[variable]));
        }

        foreach (var law in partition.Laws)
        {
            inFullNames[Expr.Symbol(law.Name)] = law.Expression;
            if (law.Weights.Support is [var still])
            {
                formulas.Remove(species[still].Name);
            }
        }

        // A definition that is constant keeps its name.
        foreach (var definition in grading.Network.Definitions.Where(definition => definition.Value.Nodes().Any(Varies)))
        {
            formulas[definition.Name] = definition.Value;
        }

        bool Varies(Expr node) =>
            node.Kind == ExprKind.Time || (node.Kind == ExprKind.Symbol && (imported.ContainsKey(node) || formulas.ContainsKey(node.Name)));

        Expr Blank(int place)
        {
            var (name, blank) = (Expr.Symbol(species[place].Name), Sheet.Blank(species[place].Name + "_order0"));
            inFullNames[blank] = name;
            return imported[name] = blank;
        }
    }

    public Worksheet Sheet { get; }

    public Samples Samples { get; }

    /// <summary>Samples beside the run, in which a variable that is at rest has a rate.</summary>
    public Samples SamplesAside => field ??= new(Sheet, reference.Points.Length, leaf =>
        Variables.FindIndex(variable => variable.Symbol.Equals(leaf)) is >= 0 and var k
            ? Array.ConvertAll(Samples.Of(leaf), value => value * (1 + (1e-3 * Math.Sin(k + 1))))
            : Samples.Of(leaf)
    );

    public Draft Draft { get; }

    public Partition Partition { get; }

    public Gauge Gauge { get; }

    /// <summary>
    /// The fast species, and then the hubs: those that a law gives, and that are solved for together with them.
    /// </summary>
    public ImmutableArray<int> Unknowns { get; }

    /// <summary>The entry of each of the <see cref="Unknowns"/>.</summary>
    public ImmutableArray<Expr> Fast { get; }

    /// <summary>The entry of each species that stays.</summary>
    public ImmutableArray<Expr> Slow { get; }

    /// <summary>The variable that stands for each species that stays, and what it is in the full model.</summary>
    public List<(Expr Symbol, Expr Coordinate)> Variables { get; } = [];

    public ImmutableArray<Species> Species => grading.Network.Species;

    /// <summary>What the fast species add to a pool, as a concentration beside the pool's own species.</summary>
    public Expr Held(int pool, Func<int, Expr> fast) =>
        Expr.Sum(
            Partition
                .Pools[pool]
                .Select(member =>
                    member.Value * fast(Partition.Fast.IndexOf(member.Key)) * Partition.Ratio(Species[member.Key].Volume, Species[pool].Volume)
                )
        );

    /// <summary>Any species, as a value of the sheet.</summary>
    public Expr ValueOf(int species) => Sheet.InGeneral(() => Import(Expr.Symbol(Species[species].Name)));

    /// <summary>An unknown's rate of change, by orders. A hub has in its place what its law lacks.</summary>
    public List<(int Order, Expr Rate)> RatesOf(int species) =>
        Partition.Dependent.TryGetValue(species, out var given)
            ? [(0, Sheet.InGeneral(() => Import(given - Expr.Symbol(Species[species].Name))))]
            : ByOrder(grading.Rows[species], species);

    /// <summary>A pool's terms. The fastest cancel, and are left out.</summary>
    public IEnumerable<GradedTerm> TermsOfPool(int pool) =>
        Partition
            .Pools[pool]
            .Prepend(new(pool, 1))
            .SelectMany(member =>
                grading.Rows[member.Key].Where(term => term.Order > 0).Select(term => term with { Coefficient = member.Value * term.Coefficient })
            );

    public List<(int Order, Expr Rate)> RatesOfPool(int pool) => ByOrder(TermsOfPool(pool), pool);

    /// <summary>A fast species' rate of change by the fastest terms.</summary>
    public Expr FastRate(int species) => RatesOf(species).Find(part => part.Order == 0).Rate ?? Expr.Zero;

    /// <summary>Whether the fast species have closed forms. If not, some of their blanks may have been filled.</summary>
    public bool Solve()
    {
        var blanks = Partition.Fast.Zip(Fast).ToDictionary();
        var equations = grading.Rates.IsEmpty
            ? blanks.Select(pair => new FastEquation(FastRate(pair.Key), new HashSet<Expr> { pair.Value }))
            : grading.Rates.Zip(grading.Directions, (rate, moved) =>
                new FastEquation(Import(rate), moved.Keys.Where(blanks.ContainsKey).Select(i => blanks[i]).ToHashSet())
            );
        var laws = Unknowns.Zip(Fast).Skip(blanks.Count).Select(hub => new FastEquation(FastRate(hub.First), new HashSet<Expr> { hub.Second }));
        var solver = new ClosedForms(Sheet, Samples, Fast.Zip(Unknowns.Select(reference.Course.Peak)).ToDictionary());
        return solver.Solve(equations, keeping: Fast[blanks.Count..]) && solver.Solve(laws, keeping: []);
    }

    private IEnumerable<int> Hubs()
    {
        var fast = Partition.Fast.Select(species => Species[species].Name).ToHashSet();
        var fastest = Partition.Fast.SelectMany(species => grading.Rows[species]).Where(term => term.Order == 0);
        var read = fastest.Select(term => term.Rate).Nodes().Select(node => node.Name).ToHashSet();
        return Partition
            .Dependent.Where(pair => read.Contains(Species[pair.Key].Name) && pair.Value.Symbols().Count(fast.Contains) > MostPartnersPutIn)
            .Select(pair => pair.Key);
    }

    private List<(int Order, Expr Rate)> ByOrder(IEnumerable<GradedTerm> terms, int species) =>
        Sheet.InGeneral(() =>
            terms
                .GroupBy(term => term.Order)
                .Select(order =>
                    (
                        order.Key,
                        Sheet.Quotient(
                            Sheet.Sum([.. order.Select(term => term.Coefficient * Import(term.Rate))]),
                            Import(Species[species].Volume ?? 1)
                        )
                    )
                )
                .ToList()
        );

    private Expr Import(Expr formula) =>
        imported.GetValueOrDefault(formula)
        ?? (
            imported[formula] = Sheet.Import(formula, leaf =>
                leaf.Kind == ExprKind.Symbol && formulas.TryGetValue(leaf.Name, out var meaning)
                    ? Import(meaning)
                    : imported.GetValueOrDefault(leaf, leaf)
            )
        );
}
