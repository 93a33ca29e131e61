using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>A level's series cut at one order, as expressions in its scaled coordinates. They hold for any values and any eps.</summary>
internal sealed class LevelFormulas
{
    private readonly ImmutableArray<Expr> flow;
    private readonly ImmutableArray<Expr> embedding;
    private readonly ImmutableArray<Expr> constraints;

    public LevelFormulas(Level level, int order)
    {
        var (graded, printer, kept) = (level.Graded, new Printer(level.Graded), new TruncatedLevel(level, order));
        (Level, Truncation) = (level, kept.Truncation);

        // Factored forms lose fewer digits near a zero than expanded ones.
        Expr Part(Algebra.RationalFunction coefficient, int power) => Expr.Power(Expr.Eps, power) * printer.Factored(coefficient);
        flow =
        [
            .. level.Space.Free.Select(
                (_, k) => Expr.Sum(kept.FlowOrders.Select(i => Part(level.FreeFlow(i)[k], i + graded.TimeShift)))
            ),
        ];
        var species = graded.Network.Species;
        var actual = species
            .Zip(kept.Species, (one, parts) => (one.Name, Expr.Sum(parts.Select(part => Part(part.Value, part.Order + level.Graded.System.ScaleOf(one))))))
            .Concat(kept.Laws.Select(law => (law.Name, Expr.Power(Expr.Eps, law.Scale) * Expr.Symbol(law.Name))))
            .ToDictionary();
        foreach (var (s, balance) in kept.Balanced)
        {
            actual[species[s].Name] = balance.Replace(leaf => actual.GetValueOrDefault(leaf.Name));
        }

        embedding = [.. species.Select(one => actual[one.Name])];
        constraints = [.. level.Space.Constraints.Select(constraint => printer.Plain(constraint.Equation))];
        Names = [.. level.Space.Coordinates.Select(Variables.Name)];
    }

    public Level Level { get; }

    public Truncation Truncation { get; }

    public VariableTable Variables => Level.Graded.Variables;

    /// <summary>The free coordinates, and then the dependent ones.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The parameters, and for a state also the scaled species and totals.</summary>
    public Point PointOf(NumericModel model, double[]? state = null)
    {
        var graded = Level.Graded;
        var values = new Dictionary<int, double> { [Variables.Eps] = model.Eps };
        foreach (var parameter in model.Network.Parameters.Where(parameter => model.HasValue(parameter.Name)))
        {
            values[Variables.Find(parameter.Name)!.Value] = model.ValueOf(Expr.Symbol(parameter.Name));
        }

        if (state is not null)
        {
            var totals = graded.Laws.Select(law => law.Weights.Support.Sum(i => law.Weights[i].ToDouble() * model.VolumeOf(i) * state[i]));
            foreach (var (variable, value) in graded.Species.Zip(state).Concat(graded.Totals.Select(total => total.Variable).Zip(totals)))
            {
                values[variable] = value / Math.Pow(model.Eps, Variables[variable].Scale);
            }
        }

        return new(Variables, values);
    }

    /// <summary>Tapes over all the coordinates: the flow in the user's time, the actual species, and the constraints.</summary>
    public (Tape Flow, Tape Embedding, TapeField Constraints) Compile(NumericModel model)
    {
        var (builder, constants) = (new TapeBuilder(Names.Length), PointOf(model));
        var compiler = new ExprCompiler(builder, leaf => leaf.Kind == ExprKind.Eps ? TapeValue.Constant(model.Eps)
            : Names.IndexOf(leaf.Name) is >= 0 and var index ? TapeBuilder.Input(index)
            : Variables.Find(leaf.Name) is { } variable && Variables[variable].RootOf is not null ? TapeValue.Constant(constants[variable])
            : TapeValue.Constant(model.ValueOf(leaf)));
        TapeValue[] Write(ImmutableArray<Expr> expressions) => [.. expressions.Select(compiler.Compile)];
        return (builder.Build(Write(flow)), builder.Build(Write(embedding)), new(builder, Write(constraints), Names.Length));
    }
}
