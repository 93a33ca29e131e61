using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// A reduced model's formulas, compiled once. As in a <see cref="CompiledModel"/>, the values that may vary are
/// arguments of the code, so runs at several points may share it, and at the same time.
/// </summary>
internal sealed class FormulaCode
{
    private readonly ReducedModel formulas;
    private readonly NumericModel model;
    private readonly OrderedDictionary<Expr, Expr> arguments = [];
    private readonly Lazy<TapeSystem.Code> flow;
    private readonly Lock values = new();

    /// <param name="formulas">The reduced model.</param>
    /// <param name="model">The full one, with the values that stay as they are. If any vary, nothing else may use it.</param>
    /// <param name="varied">Its parameters and initial values that may vary.</param>
    public FormulaCode(ReducedModel formulas, NumericModel model, IEnumerable<string> varied)
    {
        (this.formulas, this.model, Rates) = (formulas, model, formulas.Network.RightHandSides());
        Inputs = [.. formulas.Network.Species.Select(one => one.Name), .. formulas.Unknowns.Select(one => one.Name)];
        ImmutableArray<Expr> species = [.. model.Names.Select(Expr.Symbol)];
        if (varied.ToHashSet() is { Count: > 0 } names)
        {
            ImmutableArray<Expr> all = [.. Rates, .. species, .. formulas.Implicit?.Residuals ?? []];
            var definitions = formulas.DefinitionsFor(all);
            var own = definitions.Select(one => one.Name).Concat(Inputs).ToHashSet();
            var leaves = all.Concat(definitions.Select(one => one.Value))
                .Nodes()
                .Where(node => node.Kind == ExprKind.Symbol && !own.Contains(node.Name));
            arguments = new(
                leaves
                    .Select(leaf => KeyValuePair.Create(leaf, Meaning(leaf)))
                    .Where(one => model.RestsOn(one.Value, names))
            );
        }

        Constraints = formulas.Implicit is { } part ? Compile(part.Residuals) : null;
        flow = new(() => Compile(Rates));

        var builder = new TapeBuilder(Inputs.Length, arguments.Count);
        Embedding = builder.Build(Write(builder, species));
    }

    /// <summary>The variables, and then the unknowns.</summary>
    public ImmutableArray<string> Inputs { get; }

    public ImmutableArray<Expr> Rates { get; }

    public TapeSystem.Code Flow => flow.Value;

    public TapeSystem.Code? Constraints { get; }

    /// <summary>The full model's species.</summary>
    public Tape Embedding { get; }

    /// <summary>The arguments of all this code, at the values of a full model.</summary>
    public double[] ArgumentsAt(NumericModel point) => [.. arguments.Values.Select(point.ValueOf)];

    /// <summary>With an origin, its time is that which has passed backwards from there.</summary>
    public TapeSystem.Code Compile(ImmutableArray<Expr> results, double? origin = null) =>
        new(Inputs.Length, arguments.Count, (builder, ramps) => Write(builder, results, ramps, origin), []);

    private Expr Meaning(Expr leaf) => formulas.Totals.GetValueOrDefault(leaf.Name, leaf);

    private double ValueOf(Expr leaf)
    {
        lock (values)
        {
            return model.ValueOf(Meaning(leaf));
        }
    }

    private TapeValue[] Write(
        TapeBuilder builder,
        ImmutableArray<Expr> results,
        IReadOnlyDictionary<int, double>? ramps = null,
        double? origin = null
    )
    {
        var places = Inputs.Index().ToDictionary(input => input.Item, input => input.Index);
        var time = origin is { } end
            ? builder.Sum(TapeValue.Constant(end), TapeBuilder.Time.Times(-1))
            : TapeBuilder.Time;
        TapeValue Leaf(Expr leaf) =>
            leaf.Kind == ExprKind.Time ? time
            : places.TryGetValue(leaf.Name, out var place) ? TapeBuilder.Input(place)
            : arguments.IndexOf(leaf) is var argument and >= 0 ? builder.Parameter(argument)
            : TapeValue.Constant(ValueOf(leaf));

        var compiler = new ExprCompiler(builder, Leaf) { Ramps = ramps, MayOverflow = formulas.Source.MayOverflow };
        foreach (var (name, value) in formulas.DefinitionsFor(results))
        {
            compiler.Define(name, value);
        }

        return [.. results.Select(compiler.Compile)];
    }
}
