using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>
/// Seeded points of a space. They serve as witnesses that something exists, never as proof that something always holds.
/// </summary>
internal static class Sampler
{
    private const int Rounds = 150;
    private const int PointsARound = 8;
    private const int GridPoints = 160;
    private const long WorkOfAPoint = 30;

    // A term with atoms costs this much to evaluate. So many are let off, since every branch needs its witnesses.
    private const long WorkOfATerm = 100;
    private const int FreeTerms = 100;

    private static readonly List<double> PositiveGrid =
    [
        .. Enumerable.Range(0, GridPoints).Select(i => Math.Pow(10, 12.0 * i / GridPoints - 6.01)),
    ];
    private static readonly List<double> RealGrid = [.. PositiveGrid.Select(x => -x).Reverse(), .. PositiveGrid];

    /// <summary>
    /// Points whose numbers lie within a factor of about 10^spread of 1. A round holds the parameters fixed, at the
    /// given values where there are any.
    /// </summary>
    public static IEnumerable<List<Point>> InRounds(
        Space space,
        double spread,
        IReadOnlyDictionary<int, double>? values = null
    )
    {
        var (variables, random) = (space.Variables, new Random(1));
        for (var round = 0; round < Rounds; round++)
        {
            variables.Budget.Check();
            var width = spread * (1 + round % 3) / 2;
            var parameters = new Point(
                variables,
                Enumerable
                    .Range(0, variables.Ring.Count)
                    .Where(v => variables[v] is { Role: Role.Parameter or Role.Eps, RootOf: null })
                    .Select(v =>
                        KeyValuePair.Create(
                            v,
                            values?.TryGetValue(v, out var given) == true ? given : Draw(variables[v], random, width)
                        )
                    )
            );
            yield return
            [
                .. Enumerable
                    .Range(0, PointsARound)
                    .Select(_ =>
                        Solve(
                            space,
                            parameters.With(space.Free.Select(v => (v, Draw(variables[v], random, 1.5 * width)))),
                            random
                        )
                    )
                    .OfType<Point>(),
            ];
        }
    }

    public static IEnumerable<Point> Points(Space space, double spread) =>
        InRounds(space, spread).SelectMany(round => round);

    /// <summary>The point, with values for any of these variables that it lacks.</summary>
    public static Point Complete(VariableTable variables, Point point, IEnumerable<int> wanted) =>
        point.With(variables.Plain(wanted).Where(v => double.IsNaN(point[v])).Select(v => (v, Generic(v))));

    /// <summary>A number between 1 and 2 that has no simple relation to that of another variable.</summary>
    public static double Generic(int variable) => 1 + (Math.Sqrt(variable + 0.5) % 1);

    private static double Draw(Meaning meaning, Random random, double width)
    {
        // A total must often exceed the coordinates that it includes.
        var size = Math.Pow(10, width * (2 * random.NextDouble() - (meaning.Role == Role.Total ? 0.3 : 1)));
        return meaning.IsPositive || random.Next(2) == 0 ? size : -size;
    }

    private static Point? Solve(Space space, Point point, Random random)
    {
        foreach (var (variable, equation) in space.Constraints)
        {
            var defect = InOneVariable(space.Variables, equation, variable, point);
            var grid = space.Variables[variable].IsPositive ? PositiveGrid : RealGrid;
            var defects = grid.ConvertAll(x => defect(x));
            var changes = Enumerable.Range(1, grid.Count - 1).Where(i => defects[i - 1] * defects[i] < 0).ToList();
            if (changes.Count == 0)
            {
                return null;
            }

            var change = changes[random.Next(changes.Count)];
            var (low, high) = (grid[change - 1], grid[change]);
            for (var i = 0; i < 54; i++)
            {
                var middle = (low + high) / 2;
                (low, high) = defect(middle) * defects[change] > 0 ? (low, middle) : (middle, high);
            }

            point = point.With([(variable, low)]);
        }

        return point;
    }

    /// <summary>
    /// The equation as a function of one variable. Where that is a polynomial, its coefficients are evaluated only
    /// once.
    /// </summary>
    private static Func<double, double> InOneVariable(
        VariableTable variables,
        Polynomial equation,
        int variable,
        Point point
    )
    {
        if (variables.IsInsideAtom(equation.Variables, variable))
        {
            RationalFunction f = equation;
            variables.Budget.Spend(
                GridPoints * (WorkOfAPoint + f.Size + (WorkOfATerm * Math.Max(0, f.Size - FreeTerms)))
            );
            return x => point.With([(variable, x)]).Of(f);
        }

        var coefficients = equation.Coefficients(variable).Select(coefficient => point.Of(coefficient)).ToArray();
        return x => MathNet.Numerics.Polynomial.Evaluate(x, coefficients);
    }
}
