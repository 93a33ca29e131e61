using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Rest;

/// <summary>A level's leading flow with the file's numbers for its constants and totals.</summary>
internal sealed class ValuedFlow
{
    private readonly Level level;
    private readonly NumericModel model;
    private readonly FileValues file;
    private readonly Dictionary<int, RationalFunction> numbers = [];

    public ValuedFlow(LevelFindings found, NumericModel model)
    {
        (level, this.model, file) = (found.Level, model, new(model.Network));
        var (graded, order) = (level.Graded, level.Order!.Value);
        bool Moves(int v) => Variables[v].Role != Role.Total;
        Space = new(
            Variables,
            [.. level.Space.Free.Where(Moves)],
            [.. level.Space.Constraints.Select(one => one with { Equation = Valued(one.Equation).Numerator })]
        );
        var flow = level.Space.Coordinates.Zip(level.Flow(order)).ToDictionary();
        Velocity = [.. Space.Coordinates.Select(v => Valued(flow[v]))];
        Balances = level.Balances?.Select(Valued).ToList();
        Sums =
        [
            .. from total in graded.Totals
            where !level.Space.Free.Contains(total.Variable)
            let sum = RationalFunction.SumOfProducts(graded.Ring, total.At(0).Zip(level.Species(0)))
            select Valued(sum) - graded.Ring.Constant(NumberOf(total.Variable)),
        ];
        Species =
        [
            .. found.FirstTerms.Select(
                (term, s) => Valued(term.Value) * model.Network.Eps.Pow((term.Order ?? 0) + graded.System.Scales[s])
            ),
        ];
        Signed =
        [
            .. Species.Where((_, s) => Variables[graded.Species[s]].IsPositive),
            .. Space.Coordinates.Where(v => Variables[v].IsPositive).Select(graded.Ring.Variable),
        ];
        Along = Space.Jacobian([.. Velocity.Take(Space.Dimension)]);
        Across = [.. level.LevelsFromFirst.Select(FastRates)];
        RateUnit = Math.Pow(model.Eps, order + graded.TimeShift);
    }

    public VariableTable Variables => level.Graded.Variables;

    /// <summary>The coordinates that move.</summary>
    public Space Space { get; }

    /// <summary>Of each of those, the dependent ones too.</summary>
    public ImmutableArray<RationalFunction> Velocity { get; }

    /// <inheritdoc cref="Level.Balances"/>
    public List<RationalFunction>? Balances { get; }

    /// <summary>For each total that is no coordinate, what vanishes where it has the file's value.</summary>
    public ImmutableArray<RationalFunction> Sums { get; }

    /// <summary>What must vanish beside the velocity.</summary>
    public IEnumerable<RationalFunction> Constraints =>
        Space.Constraints.Select(one => (RationalFunction)one.Equation).Concat(Sums);

    /// <summary>Each species' first term, as an actual value.</summary>
    public ImmutableArray<RationalFunction> Species { get; }

    /// <summary>What must not be negative.</summary>
    public ImmutableArray<RationalFunction> Signed { get; }

    /// <summary>The flow's Jacobian. It has an eigenvalue 0 for each of <see cref="Sums"/>.</summary>
    public Matrix Along { get; }

    /// <summary>n0 of this level and of each above it.</summary>
    public ImmutableArray<Matrix> Across { get; }

    /// <summary>What turns an eigenvalue of <see cref="Along"/> into one in the user's time.</summary>
    public double RateUnit { get; }

    /// <summary>Whether a constant is not rational, and was taken to 16 digits.</summary>
    public bool IsRounded { get; private set; }

    /// <summary>What a named root of the constants is a root of.</summary>
    public RationalFunction Radicand(int named) => Valued(Variables[named].RootOf!.Value.Radicand);

    /// <summary>A named root, or a function of the constants, as a number.</summary>
    public double ConstantOf(int variable) =>
        Variables[variable].RootOf is var (_, degree)
            ? Math.Pow(Radicand(variable).Evaluate(ConstantOf), 1.0 / degree)
            : Variables[variable].Atom!.Evaluate(ConstantOf);

    public Rational Rounded(double value)
    {
        IsRounded = true;
        return double.IsFinite(value) ? Rational.FromDouble(value) : throw NoValue();
    }

    private static UndecidedException NoValue() =>
        new("the last flow has no value with the file's constants", "put them in first, with --numeric");

    private static Rational? Exactly(Expr closed) =>
        closed.Fold<Rational?>(
            (node, operands) =>
                node.Kind switch
                {
                    ExprKind.Number => node.Value,
                    ExprKind.Sum => operands.Aggregate((a, b) => a + b),
                    ExprKind.Product => operands.Aggregate((a, b) => a * b),
                    ExprKind.Power
                        when operands is [{ IsZero: false } basis, { IsInteger: true } power] && power.Abs() <= 64 =>
                        basis.Pow((int)power.Numerator),
                    _ => null,
                }
        );

    private Matrix FastRates(Level above) =>
        above.Manifold.Projections.FastPart.Rates.Map(entry =>
            Valued(
                level
                    .LevelsFromFirst.Skip(above.Number)
                    .Aggregate(entry, (f, below) => below.Chart.TryRestrict(f) ?? throw NoValue())
            )
        );

    private RationalFunction Valued(RationalFunction f)
    {
        foreach (var v in Variables.Plain(f.Variables).Where(v => !numbers.ContainsKey(v)))
        {
            if (Variables[v] is { Role: Role.Parameter, RootOf: (var whole, 1) })
            {
                numbers[v] = Valued(whole);
            }
            else if (
                Variables[v] is { Role: Role.Parameter or Role.Eps, RootOf: null }
                || (Variables[v].Role == Role.Total && level.Space.Free.Contains(v))
            )
            {
                numbers[v] = f.Ring.Constant(NumberOf(v));
            }
        }

        return Variables.TrySubstitute(f, numbers) ?? throw NoValue();
    }

    private Rational NumberOf(int variable)
    {
        var (name, eps) = (Variables.Name(variable), model.Network.Eps);
        if (variable == Variables.Eps)
        {
            return eps;
        }

        var written = level.Graded.Laws.FirstOrDefault(law => law.Name == name)?.Expression ?? Expr.Symbol(name);
        var closed = written.Replace(leaf => leaf.Kind == ExprKind.Symbol ? file.Of(leaf.Name) : null);
        return (Exactly(closed) ?? Rounded(model.ValueOf(written))) / eps.Pow(Variables[variable].Scale);
    }
}
