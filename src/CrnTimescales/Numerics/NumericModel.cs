using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Implied;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics;

/// <summary>
/// A network with a number for everything that its equations need. A state is the species' actual values, in the
/// network's order.
/// </summary>
internal sealed class NumericModel
{
    private readonly InitialValues values;
    private readonly Dictionary<string, int> speciesIndex;
    private readonly Dictionary<string, Expr> definitions;
    private EventCode? events;

    /// <exception cref="InputException">A value is missing, or depends on itself.</exception>
    public NumericModel(Network network, Budget? budget = null)
    {
        (Network, Budget, values) = (network, budget ?? new(), new(network));
        Names = [.. network.Species.Select(species => species.Name)];
        speciesIndex = Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        definitions = network.Graded.Definitions.ToDictionary(
            definition => definition.Name,
            definition => definition.Value
        );
        Initial = values.Lack() is { } lack ? throw lack.ToException() : [.. Names.Select(values.Of)];
        var largest = Vectors.Largest(Initial.AsSpan());
        Scale = Initial.Select(Math.Abs).Where(size => size > 1e-30 * largest).DefaultIfEmpty().Min();
    }

    public Network Network { get; }

    public Budget Budget { get; }

    public ImmutableArray<string> Names { get; }

    public ImmutableArray<double> Initial { get; }

    /// <summary>The variables after the network's own, if it was made from one with rules or delays.</summary>
    public ImmutableArray<ImpliedGroup> Implied { get; init; } = [];

    public double Eps => Network.Eps.ToDouble();

    /// <summary>The smallest initial value that is more than a stand-in for zero, or 0 if there is none.</summary>
    public double Scale { get; }

    /// <summary>The species that start at zero, and that nothing makes.</summary>
    public Siphon Absent => field ??= Siphon.Absent(Network, ValueOf);

    /// <summary>The conservation laws, as rows over the state.</summary>
    public SparseMatrix Laws => field ??= RowsOf(Network.ConservationLaws(Budget));

    /// <summary>
    /// Its equations, compiled when first asked for. Fast species part each term in two that need not cancel exactly,
    /// and a trace below zero has no root, so where the numbers are the same the terms are taken as they were written.
    /// </summary>
    public CompiledModel Compiled
    {
        get =>
            field ??=
                Network.Split is { FastSpecies.IsEmpty: false, Eps: var eps } && eps == Network.Eps
                    ? new NumericModel(Network.WithoutChosenSpeeds(), Budget).Compiled
                    : new(this, []);
        init;
    }

    /// <summary>The one rough run without an end, from which horizons and timescales are read.</summary>
    public Trajectory Pilot =>
        field ??= new(this, double.PositiveInfinity, new(1e-5) { Depth = 1e-6, MaxSteps = 20_000 });

    /// <summary>Whether the network has every value that a run needs.</summary>
    public static bool HasValues(Network network) => new InitialValues(network).Lack() is null;

    /// <summary>Its equations, with working space for one run.</summary>
    public TapeSystem NewSystem(Func<int, double>? undershoot = null) => Compiled.SystemAt(this, undershoot);

    /// <summary>Laws of this network, or of the same at other values, as rows over the state.</summary>
    public SparseMatrix RowsOf(IEnumerable<ConservationLaw> laws) =>
        SparseMatrix.FromRows(
            Names.Length,
            laws.Select(law =>
                law.Weights.Support.Select(i => KeyValuePair.Create(i, law.Weights[i].ToDouble() * VolumeOf(i)))
            )
        );

    /// <summary>Its events, with nothing triggered yet, for one run. It is null if there are none.</summary>
    public EventRun? NewEvents() => Network.Events.IsEmpty ? null : new(events ??= CompiledEvents.Of(this), Budget);

    /// <summary>The rates of change at time 0.</summary>
    public double[] FirstSlope()
    {
        var (system, slope) = (NewSystem(), new double[Names.Length]);
        system.HoldSwitches(0, Initial.AsSpan());
        system.Evaluate(0, Initial.AsSpan(), slope);
        return slope;
    }

    /// <summary>A species' place in the state, or -1.</summary>
    public int IndexOf(string name) => speciesIndex.GetValueOrDefault(name, -1);

    /// <summary>The value of an expression at time 0.</summary>
    public double ValueOf(Expr expression) => values.Of(expression);

    public bool HasValue(string name) => values.Missing([Expr.Symbol(name)]).Count == 0;

    /// <inheritdoc cref="InitialValues.RestsOn"/>
    public bool RestsOn(Expr value, IReadOnlySet<string> names) => values.RestsOn(value, names);

    public double VolumeOf(int species) => Network.Species[species].Volume is { } volume ? ValueOf(volume) : 1;

    /// <summary>Functions of time and the state, written in any of the network's names.</summary>
    public Tape Compile(IReadOnlyList<Expr> expressions)
    {
        values.Require(expressions);
        var builder = new TapeBuilder(Names.Length);
        return builder.Build([.. expressions.Select(Compiler(builder, expressions).Compile)]);
    }

    /// <summary>
    /// A compiler for the given expressions, whose first inputs are the species. Eps has its value unless it is given.
    /// </summary>
    public ExprCompiler Compiler(
        TapeBuilder builder,
        IEnumerable<Expr> expressions,
        TapeValue? eps = null,
        IReadOnlyDictionary<int, double>? ramps = null,
        Func<Expr, TapeValue>? constant = null
    )
    {
        var epsTerm = eps ?? TapeValue.Constant(Eps);
        TapeValue Leaf(Expr leaf) =>
            leaf.Kind switch
            {
                ExprKind.Eps => epsTerm,
                ExprKind.Time => TapeBuilder.Time,
                _ when speciesIndex.TryGetValue(leaf.Name, out var index) => TapeBuilder.Input(index),
                _ => constant?.Invoke(leaf) ?? TapeValue.Constant(values.Of(leaf.Name)),
            };

        // Only the definitions in use are compiled: another's switches would stop the solver for nothing.
        var compiler = new ExprCompiler(builder, Leaf) { Ramps = ramps, MayOverflow = Network.MayOverflow };
        var used =
            definitions.Count == 0
                ? []
                : DependencyOrder.Reached(expressions, definitions.GetValueOrDefault).ToHashSet();
        foreach (var definition in Network.Graded.Definitions.Where(definition => used.Contains(definition.Name)))
        {
            compiler.Define(definition.Name, definition.Value);
        }

        return compiler;
    }

    /// <summary>What a reaction's rates are made of, without building them.</summary>
    public static IEnumerable<Expr> Ingredients(Reaction reaction) =>
        reaction
            .Steps.SelectMany(step =>
                step.Kinetics.IsMassAction
                    ? step.From.Select(reactant => Expr.Symbol(reactant.Name)).Prepend(step.Kinetics.Expression)
                    : [step.Kinetics.Expression]
            )
            .Concat(reaction.Products.Select(product => product.Yield).OfType<Expr>());
}
