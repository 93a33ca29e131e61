using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>An irreducible equation that makes one variable a function of those before it.</summary>
internal sealed record Constraint(int Variable, Polynomial Equation);

/// <summary>
/// A manifold's coordinates. On an implicit chart some are tied to the free ones by a triangular set of constraints:
/// derivatives then follow the implicit function theorem, and zero means a zero remainder.
/// </summary>
internal sealed class Space(VariableTable variables, ImmutableArray<int> free, ImmutableArray<Constraint> constraints)
{
    private const double RoundingError = 1e-13;

    private readonly Dictionary<(int Dependent, int Free), RationalFunction> slopes = [];
    private List<Point>? witnesses;

    public VariableTable Variables { get; } = variables;

    public Ring Ring => Variables.Ring;

    public ImmutableArray<int> Free { get; } = free;

    public ImmutableArray<Constraint> Constraints { get; } = constraints;

    /// <summary>The free coordinates, and then the dependent ones.</summary>
    public ImmutableArray<int> Coordinates { get; } =
    [.. free, .. constraints.Select(constraint => constraint.Variable)];

    public int Dimension => Free.Length;

    /// <summary>Each coordinate of the user's that a constraint gives in the others, with its value.</summary>
    public Dictionary<int, RationalFunction> Ties => field ??= FindTies();

    /// <summary>The derivative along the manifold, by a free coordinate.</summary>
    public RationalFunction Derivative(RationalFunction f, int coordinate) =>
        Constraints.IsEmpty ? Variables.Partial(f, coordinate) : Derivative(f, coordinate, Constraints.Length);

    public Matrix Jacobian(ImmutableArray<RationalFunction> vector) =>
        new(Ring, vector.Length, Dimension, (i, j) => Derivative(vector[i], Free[j]));

    /// <summary>Df·v, for a vector in the free coordinates.</summary>
    public RationalFunction LieDerivative(RationalFunction f, ImmutableArray<RationalFunction> velocity) =>
        RationalFunction.SumOfProducts(
            Ring,
            Free.Zip(velocity)
                .Where(pair => !pair.Second.IsZero)
                .Select(pair => (Derivative(f, pair.First), pair.Second))
        );

    /// <summary>
    /// Only an exact remainder says yes. Where a no might rest on an identity that we do not know, the analysis stops.
    /// </summary>
    public bool IsZero(RationalFunction f)
    {
        if (f.IsZero || (Constraints.IsEmpty && !Variables.HasAtoms))
        {
            return f.IsZero;
        }

        var remainder = Remainder(f.Numerator);
        var isCertain =
            remainder.IsZero || (Constraints.Length <= 1 && !Variables.AtomsIn(remainder.Numerator.Variables).Any());
        if (!isCertain && SeemsZero(remainder.Numerator))
        {
            throw new UndecidedException(
                "a quantity seems to vanish through an identity between roots or other functions, "
                    + "and no exact test confirms it",
                "give a rational `chart`, or write the laws with fewer distinct functions"
            );
        }

        return remainder.IsZero;
    }

    public bool IsZero(IEnumerable<RationalFunction> vector) => vector.All(IsZero);

    /// <summary>
    /// The same function on the manifold: exactly 0 if it vanishes, and otherwise the shorter of its forms.
    /// </summary>
    public RationalFunction Simplify(RationalFunction f)
    {
        f = Variables.ReduceRoots(f);
        if (Constraints.IsEmpty || f.IsZero)
        {
            return f;
        }

        // Without those coordinates a function has one form, in which all that can cancel does.
        if (Ties.Count > 0 && Variables.TrySubstitute(f, Ties) is { } untied && untied.Size < f.Size)
        {
            f = untied;
        }

        if (f.IsZero)
        {
            return f;
        }

        var reduced = Remainder(f.Numerator);
        return reduced.IsZero || reduced.Size < f.Numerator.TermCount ? f * (reduced / f.Numerator) : f;
    }

    public RationalFunction Remainder(Polynomial polynomial)
    {
        var f = Variables.ReduceRoots(polynomial);
        foreach (var (variable, equation) in Constraints.Reverse())
        {
            var main = Variables.IsInsideAtom(equation.Variables, variable)
                ? equation.Variables.Last(v => Variables[v].Inside.Contains(variable))
                : variable;
            f = f.IsZero ? f : f * (((RationalFunction)f.Numerator).Modulo(equation, main)! / f.Numerator);
        }

        return Variables.ReduceRoots(f);
    }

    private Dictionary<int, RationalFunction> FindTies()
    {
        var named = Free.Where(v => Variables[v].Formula is not null).ToList();
        return (
            from constraint in Constraints
            let held = named.FindAll(v => Variables.DependsOn(constraint.Equation, v))
            where held.Count == 1
            let value = Variables.SolveLinear(constraint.Equation, held[0], Ring.Zero)
            where value is not null
            select KeyValuePair.Create(held[0], value)
        )
            .DistinctBy(tie => tie.Key)
            .ToDictionary();
    }

    private bool SeemsZero(Polynomial polynomial)
    {
        witnesses ??= [.. Sampler.Points(this, spread: 0.3).Take(4)];
        var point = witnesses.Select(witness => Sampler.Complete(Variables, witness, polynomial.Variables));
        return point.Any(at => Math.Abs(at.Of(polynomial)) < RoundingError * at.Magnitude(polynomial));
    }

    private RationalFunction Derivative(RationalFunction f, int coordinate, int dependents) =>
        Variables.Partial(f, coordinate)
        + RationalFunction.SumOfProducts(
            Ring,
            Enumerable
                .Range(0, dependents)
                .Where(i => Variables.DependsOn(f, Constraints[i].Variable))
                .Select(i => (Variables.Partial(f, Constraints[i].Variable), Slope(i, coordinate)))
        );

    private RationalFunction Slope(int index, int coordinate)
    {
        if (!slopes.TryGetValue((index, coordinate), out var slope))
        {
            var (variable, equation) = Constraints[index];
            slopes[(index, coordinate)] = slope =
                -Derivative(equation, coordinate, index) / Variables.Partial(equation, variable);
        }

        return slope;
    }
}
