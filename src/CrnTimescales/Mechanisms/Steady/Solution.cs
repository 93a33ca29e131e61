using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>The concentrations at the end of one path, and seeded points at which to try them.</summary>
internal sealed class Solution
{
    private const int Rounds = 60;
    private const double Spread = 1.5;
    private const double SmallEps = 1e-3;

    private readonly Mechanism mechanism;
    private List<Point>? points;
    private List<Point>? firstRound;

    public Solution(Mechanism mechanism, SolutionPath path)
    {
        (this.mechanism, Path) = (mechanism, path);
        foreach (var step in path.Steps.Reverse())
        {
            Values[step.Variable] = Put(step.Value);
        }

        Left = [.. mechanism.Unknowns.Select(mechanism.VariableOf).Except(Values.Keys)];
    }

    public SolutionPath Path { get; }

    /// <summary>By variable, in the given quantities and <see cref="Left"/>.</summary>
    public Dictionary<int, RationalFunction> Values { get; } = [];

    /// <summary>The variables of the unknowns that only the constraints give.</summary>
    public ImmutableArray<int> Left { get; }

    /// <summary>
    /// Points that obey the constraints, whatever their signs. None if those must be solved together.
    /// </summary>
    public List<Point> Points => Draw();

    private VariableTable Variables => mechanism.Variables;

    /// <summary>A function of the unknowns, at this solution.</summary>
    public RationalFunction Put(RationalFunction f) => Variables.Rationalised(Variables.Substitute(f, Values));

    public bool IsPositiveAt(Point point) =>
        mechanism
            .Unknowns.Select(mechanism.VariableOf)
            .All(v => point[v] > 0 || (point[v] <= 0 && !Variables[v].IsPositive));

    /// <summary>The first of <see cref="Points"/> that suits. Mostly one round is enough.</summary>
    public Point? First(Predicate<Point> suits) =>
        (points ?? (firstRound ??= Sample(1))).Find(suits) ?? Points.Find(suits);

    /// <summary>Draws all the points now, so that they count against no later allowance.</summary>
    public List<Point> Draw() =>
        points ??= Sample(Values.Values.Sum(value => value.Size) > 2000 ? Rounds / 20 : Rounds);

    private List<Point> Sample(int rounds)
    {
        var constraints = new List<Constraint>();
        foreach (var (_, equation) in Path.Constraints)
        {
            var open = Variables
                .Plain(equation.Variables)
                .Intersect(Left)
                .Except(constraints.Select(one => one.Variable));
            if (open.ToList() is not [var only])
            {
                return [];
            }

            constraints.Add(new(only, equation));
        }

        var given = mechanism.Held.Select(mechanism.VariableOf).Concat(mechanism.Pools.Select(mechanism.TotalOf));
        var values = new Dictionary<int, double> { [Variables.Eps] = SmallEps };
        return
        [
            .. Sampler
                .InRounds(new Space(Variables, [.. given], [.. constraints]), Spread, values)
                .Take(rounds)
                .SelectMany(round => round)
                .Select(point => point.With(Values.Select(one => (one.Key, point.Of(one.Value))))),
        ];
    }
}
