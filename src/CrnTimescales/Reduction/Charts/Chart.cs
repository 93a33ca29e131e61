using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Charts;

internal enum ChartKind
{
    Graph,
    Monomial,
    Implicit,
    Parametric,
}

/// <summary>phi0: a critical manifold, as a map from its own coordinates to those of the space above.</summary>
/// <param name="Space">The manifold's coordinates.</param>
/// <param name="Map">
/// The value of every coordinate above, and of each constant that is replaced by the power of a named root.
/// </param>
internal sealed record Chart(Space Space, ImmutableDictionary<int, RationalFunction> Map)
{
    public bool IsUsers { get; init; }

    public VariableTable Variables => Space.Variables;

    public int Dimension => Space.Dimension;

    /// <summary>Its coordinates that the user has defined with <c>let</c>.</summary>
    public IEnumerable<int> Named => Space.Coordinates.Where(v => Variables[v].Formula is not null);

    public ChartKind Kind =>
        !Space.Constraints.IsEmpty ? ChartKind.Implicit
        : Space.Free.All(v => Variables[v] is not { Role: Role.Coordinate, Formula: null } || Map.ContainsKey(v))
            ? ChartKind.Graph
        : IsUsers ? ChartKind.Parametric
        : ChartKind.Monomial;

    /// <summary>A function of the space above, on the manifold.</summary>
    public RationalFunction Restrict(RationalFunction f) => Space.Simplify(Variables.Substitute(f, Map));

    public ImmutableArray<RationalFunction> Restrict(IEnumerable<RationalFunction> vector) =>
        [.. vector.Select(Restrict)];

    /// <summary>Null if the function has no value on the manifold.</summary>
    public RationalFunction? TryRestrict(RationalFunction f) =>
        Variables.TrySubstitute(f, Map) is { } value ? Space.Simplify(value) : null;

    /// <summary>Null if some entry has none.</summary>
    public ImmutableArray<RationalFunction>? TryRestrict(IEnumerable<RationalFunction> vector) =>
        vector.AllOrNone(TryRestrict);

    /// <summary>Whether the function has a value on the manifold, and that is zero.</summary>
    public bool Vanishes(RationalFunction f) => TryRestrict(f) is { } value && Space.IsZero(value);

    /// <summary>
    /// The same manifold with another coordinate, if the one that leaves is a rational function of the new ones.
    /// </summary>
    /// <param name="leaving">A free coordinate.</param>
    /// <param name="entering">The variable that takes its place.</param>
    /// <param name="value">What that variable is on this chart.</param>
    public Chart? Exchange(int leaving, int entering, RationalFunction value) =>
        Space.Constraints.Any(constraint => Variables.DependsOn(constraint.Equation, leaving))
        || Variables.SolveLinear(value, leaving, Space.Ring.Variable(entering)) is not { } solution
            ? null
            : Replace(leaving, entering, solution);

    /// <summary>The chart after a change of one coordinate.</summary>
    public Chart Replace(int leaving, int entering, RationalFunction leavingValue) =>
        this with
        {
            Space = new Space(
                Variables,
                [.. Space.Free.Replace(leaving, entering).OrderBy(v => (Variables[v].Role == Role.Total, v))],
                Space.Constraints
            ),
            Map = Map.ToImmutableDictionary(
                pair => pair.Key,
                pair => Variables.Substitute(pair.Value, leaving, leavingValue)
            ),
        };

    public static Chart Identity(Space space) =>
        new(space, space.Coordinates.ToImmutableDictionary(v => v, space.Ring.Variable));
}
