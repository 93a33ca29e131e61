using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Numerics.Starts;

/// <summary>
/// Works out values at time 0 on a graph whose leaves are a reduced model's parameters, and writes them as its start.
/// </summary>
internal sealed class StartWriter
{
    private readonly Network full;
    private readonly Dictionary<string, Expr> given;

    /// <param name="model">One without a start.</param>
    /// <param name="budget">For the graph.</param>
    /// <param name="atZero">The species whose initial values are 0, and no parameters.</param>
    public StartWriter(ReducedModel model, Budget budget, ImmutableArray<string> atZero)
    {
        (full, Graph) = (model.Source, new(budget));
        var names = InitialNames.Of(full).RemoveRange(model.Held).RemoveRange(atZero);
        given = names.ToDictionary(pair => pair.Key, pair => Expr.Symbol(pair.Value));
        atZero.ToList().ForEach(name => given[name] = Expr.Zero);
        foreach (var held in model.Network.Definitions.IntersectBy(model.Held, one => one.Name))
        {
            given[held.Name] = held.Value;
        }

        var atStart = new ValuesAtStart(full, given);
        var own = full.Parameters.ToDictionary(one => one.Name, one => one.Value);
        var initial = full
            .Species.Where(one => names.ContainsKey(one.Name) && !own.ContainsKey(names[one.Name]))
            .Select(one => new Parameter(names[one.Name], atStart.Of(one.Initial ?? Expr.Zero)));
        Parameter Live(Parameter one) =>
            one with
            {
                Value = (model.Totals.GetValueOrDefault(one.Name) ?? own[one.Name]) is { } value
                    ? atStart.Of(value)
                    : null,
            };
        var (parameters, stepped) = (
            model.Network.Parameters.Select(Live).ToLookup(one => own.ContainsKey(one.Name)),
            model.Network.Species.Zip(model.Coordinates).Skip(model.Equations)
        );
        Model = model with
        {
            InitialNames = names,
            Network = model.Network with
            {
                Parameters = [.. parameters[true], .. initial, .. parameters[false]],
                Species =
                [
                    .. model.Network.Species.Take(model.Equations),
                    .. stepped.Select(one => one.First with { Initial = atStart.Of(one.Second!) }),
                ],
                Units = full.Units is { } units
                    ? units with
                    {
                        Typed = units.Typed.SetItems(
                            names
                                .Where(pair => units.Typed.ContainsKey(pair.Key))
                                .Select(pair => KeyValuePair.Create(pair.Value, units.Typed[pair.Key]))
                        ),
                    }
                    : null,
            },
        };

        // A total that events change is a variable, which no parameter may name.
        foreach (var total in Model.Network.Species.Skip(model.Equations))
        {
            given[total.Name] = total.Initial!;
        }

        foreach (var law in full.ConservationLaws().Where(law => !model.Totals.ContainsKey(law.Name)))
        {
            given[law.Name] = atStart.Of(law.Expression);
        }

        // A species that never changes is a parameter itself.
        foreach (var still in parameters[false])
        {
            given.Remove(still.Name);
        }

        OfFull = Scope([], []);
    }

    public ExprGraph Graph { get; }

    /// <summary>The model with the full one's initial values as parameters, which its totals follow.</summary>
    public ReducedModel Model { get; }

    /// <summary>The value at time 0 of a formula in the full model's names.</summary>
    public Func<Expr, Expr> OfFull { get; }

    public IEnumerable<string> Variables => Model.Network.Species.Take(Model.Equations).Select(one => one.Name);

    /// <summary>The variables of a model of the same network at the base of the initial state's fibre.</summary>
    public Expr[] Base(ReducedModel model, FibreMap map)
    {
        string[] names = [.. model.Network.Species.Take(model.Equations).Select(one => one.Name)];
        var parts = map.Parts.RemoveAll(one => Model.Totals.ContainsKey(one.Name));
        Expr[] leading = [.. names.Select(name => map.Leading[name]).Select(Scope([], parts))];
        var there = Scope(names.Zip(leading), parts);
        return
        [
            .. names.Zip(
                leading,
                (name, value) =>
                    map.Drift?.GetValueOrDefault(name) is { } drift ? Graph.Sum(value, there(drift)) : value
            ),
        ];
    }

    /// <summary>The values of a model's formulas at a point: its variables, and then any unknowns.</summary>
    public Func<Expr, Expr> On(ReducedModel model, IEnumerable<Expr> point)
    {
        var names = model
            .Network.Species.Take(model.Equations)
            .Select(one => one.Name)
            .Concat(model.Unknowns.Select(one => one.Name));
        return Scope(names.Zip(point), model.Network.Definitions);
    }

    /// <summary>Whether a value's form shows that it is not negative, if no parameter is.</summary>
    public bool IsNeverNegative(Expr value) =>
        value.IsNeverNegative(name =>
            Graph.DefinitionOf(Expr.Symbol(name)) is not { } part
            || part.Symbols().All(inner => Graph.DefinitionOf(Expr.Symbol(inner)) is null)
                && part.IsNeverNegative(_ => true)
        );

    /// <summary>The model that starts from these values. Their shared parts become parameters.</summary>
    public ReducedModel Write(IReadOnlyList<Expr> values, StartKind kind)
    {
        var taken = new FreshNames([.. Model.WithRules.Names(), .. full.Names(), .. full.Labels()]);
        var named = new NamedSubexpressions(Graph, taken, [], values, stem: "start");
        var started = Model.StartingAt([.. values.Select(named.Of)]);
        var parts = named.Definitions.Select(one => new Parameter(one.Name, one.Value));
        return started with
        {
            Start = kind,
            Network = started.Network with { Parameters = [.. started.Network.Parameters, .. parts] },
        };
    }

    /// <summary>These values and definitions go before the full model's.</summary>
    private Func<Expr, Expr> Scope(IEnumerable<(string Name, Expr Value)> values, ImmutableArray<Definition> own)
    {
        var formulas = own.UnionBy(full.Graded.Definitions, one => one.Name).ToDictionary(one => one.Name);
        var known = values.ToDictionary();
        foreach (var (name, value) in given.Where(pair => !formulas.ContainsKey(pair.Key)))
        {
            known.TryAdd(name, Graph.Import(value, leaf => leaf));
        }

        Expr Import(Expr formula) =>
            Graph.Import(
                formula,
                leaf => leaf.Kind == ExprKind.Time ? Expr.Zero : known.GetValueOrDefault(leaf.Name, leaf)
            );
        return formula =>
        {
            Expr? Open(string name) => known.ContainsKey(name) ? null : formulas.GetValueOrDefault(name)?.Value;
            foreach (var one in DependencyOrder.Of(formula.Symbols(), Open).Select(name => formulas[name]))
            {
                known[one.Name] = Graph.Intern(Import(one.Value), one.IsSpecies ? one.Name + "_start" : null);
            }

            return Import(formula);
        };
    }
}
