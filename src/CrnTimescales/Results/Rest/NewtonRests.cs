using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Results.Rest;

/// <summary>The steady states that Newton's method finds from seeded starts. It may miss some.</summary>
internal sealed class NewtonRests
{
    private const int MostStarts = 200;
    private const int Iterations = 80;
    private const double Decades = 4;
    private const double Residual = 1e-11;
    private const double Step = 1e-7;
    private const double Rounding = 1e-16;
    private const double Same = 1e-4;

    // Beside the usual size, a value below this is zero.
    private const double Negligible = 1e-24;

    private readonly ValuedFlow flow;
    private readonly double size;
    private readonly ImmutableArray<int> unknowns;
    private readonly List<RationalFunction> equations;
    private readonly Matrix slopes;
    private readonly Point constants;
    private readonly List<int> atoms;

    /// <param name="flow">The flow.</param>
    /// <param name="size">A usual size of its coordinates.</param>
    public NewtonRests(ValuedFlow flow, double size)
    {
        (this.flow, this.size, unknowns) = (flow, size, flow.Space.Coordinates);
        var variables = flow.Variables;
        equations = [.. flow.Velocity.Take(flow.Space.Dimension), .. flow.Constraints];
        slopes = new(
            variables.Ring,
            equations.Count,
            unknowns.Length,
            (i, j) => variables.Partial(equations[i], unknowns[j])
        );
        var used = equations.Concat(flow.Species).Concat(flow.Across.SelectMany(rates => rates.Entries));
        atoms = [.. variables.AtomsIn(equations.Concat(slopes.Entries).SelectMany(f => f.Variables).Distinct())];
        constants = new(
            variables,
            variables
                .Plain(used.SelectMany(f => f.Variables))
                .Where(variables.IsConstant)
                .Distinct()
                .ToDictionary(v => v, flow.ConstantOf)
        );
    }

    /// <summary>How many the search has tried.</summary>
    public int Starts { get; private set; }

    public List<FlowRest> Search()
    {
        var (random, found) = (new SplitMix(1), new List<double[]>());
        double Draw(int variable, int start) =>
            start % 4 == 0 && random.Next(1) == 1
                ? 0
                : size
                    * Math.Pow(10, Decades * ((start % 3) + 1) / 3 * ((random.Next(20) / (double)(1 << 19)) - 1))
                    * (flow.Variables[variable].IsPositive || random.Next(1) == 1 ? 1 : -1);
        bool IsSame(double a, double b) => Math.Abs(a - b) <= (Same * Math.Abs(a)) + (1e-12 * size);
        var meter = flow.Variables.Budget.Start(Allowance.SteadyStates);
        for (var start = 0; start < MostStarts && !meter.IsSpent; Starts = ++start)
        {
            if (
                Converge([.. unknowns.Select(v => Draw(v, start))]) is { } x
                && flow.Signed.All(f => At(x).Of(f) >= -Residual * Reach(f, At(x)))
                && !found.Exists(other => other.Zip(x, IsSame).All(same => same))
            )
            {
                found.Add(x);
            }
        }

        return found.ConvertAll(Describe);
    }

    /// <summary>The size that a function would have if none of its terms cancelled.</summary>
    private static double Reach(RationalFunction f, Point point) =>
        point.Magnitude(f.Numerator)
        * Math.Abs(point.Of(new RationalFunction(f.Coefficient, f.Ring.OnePolynomial, f.DenominatorFactors)));

    /// <summary>Each function is worked out once, and not for each term that holds it.</summary>
    private Point At(IEnumerable<double> x)
    {
        var point = constants.With(unknowns.Zip(x));
        return point.With(atoms.Select(v => (v, point[v])));
    }

    // The slope of a power is written with its base below the line.
    private Point Beside(double[] x) => At(x.Select(value => value == 0 ? Negligible * size : value));

    private bool IsBesidePole(Point point) =>
        equations
            .Concat(flow.Species)
            .SelectMany(f => f.DenominatorFactors)
            .Any(factor => !(Math.Abs(point.Of(factor.Base)) > Same * point.Magnitude(factor.Base)));

    /// <summary>Far out, exp(-x) is 0 in floating point. Around a true zero, some term is not.</summary>
    private bool IsUnderflow(double[] x)
    {
        bool Vanishes(Point point) => equations.TrueForAll(f => Reach(f, point) == 0);
        return x.Any(value => value != 0)
            && (Vanishes(At(x.Select(v => v * (1 + Same)))) || Vanishes(At(x.Select(v => v * (1 - Same)))));
    }

    private FlowRest Describe(double[] x)
    {
        var (point, beside) = (At(x), Beside(x));
        double Clean(RationalFunction f, Point at, double share) =>
            Math.Abs(at.Of(f)) < share * Reach(f, at) ? 0 : at.Of(f);

        // At a double root, the point is known only to the length of the last step.
        double Slope(RationalFunction f, double share) =>
            Clean(f, double.IsFinite(point.Of(f)) ? point : beside, share);
        Linearised Judge(Matrix m, int conserved, double share) =>
            Linearised.InNumbers(m.RowCount, (i, j) => Slope(m[i, j], share), conserved);
        return new(
            [.. flow.Species.Select(f => Clean(f, point, Residual))],
            Judge(flow.Along, flow.Sums.Length, 10 * Step),
            [.. flow.Across.Select(rates => Judge(rates, 0, Residual))]
        );
    }

    private double[]? Converge(double[] x)
    {
        var (count, cost) = (x.Length, slopes.Entries.Concat(equations).Sum(f => 300L + (30L * f.Size)));
        for (var iteration = 0; iteration < Iterations && x.All(double.IsFinite); iteration++)
        {
            flow.Variables.Budget.Spend(cost);
            var (point, beside) = (At(x), Beside(x));
            var values = equations.ConvertAll(point.Of);
            var reaches = equations.ConvertAll(f => Reach(f, point));
            if (reaches.TrueForAll(reach => reach == 0))
            {
                return IsUnderflow(x) ? null : x;
            }

            // The last two columns give the step, and the step that rounding alone would cause. With totals that are no
            // coordinates there are more equations than unknowns, and these are the normal equations.
            var system = new SmallMatrix(count, count + 2);
            for (var i = 0; i < equations.Count; i++)
            {
                double[] row = [.. slopes.Row(i).Select(beside.Of), -values[i], Rounding * reaches[i]];
                for (var j = 0; j < count; j++)
                {
                    SmallMatrix.Add(system[j], equations.Count > count ? row[j] : (i == j ? 1 : 0), row);
                }
            }

            if (system.Solve() == 0)
            {
                return null;
            }

            // Beside a pole or a 0/0 the terms cancel although the flow does not vanish, so a residual is not enough.
            bool IsShort(int column) =>
                x.Select((v, j) => Math.Abs(system[j, column]) <= (Step * Math.Abs(v)) + (Rounding * size))
                    .All(holds => holds);

            // A lone term such as sin(x) has nothing to cancel with, and is as small as the rounding of x allows.
            double Spread(int i) => slopes.Row(i).Zip(x, (slope, v) => Math.Abs(beside.Of(slope) * v)).Sum();
            bool IsSmall(double value, int i) => Math.Abs(value) <= Residual * Math.Max(reaches[i], Spread(i));
            if (IsShort(count) && values.Select(IsSmall).All(holds => holds))
            {
                return IsShort(count + 1) && !IsBesidePole(point) ? x : null;
            }

            for (var j = 0; j < count; j++)
            {
                var next = x[j] + system[j, count];
                next = flow.Variables[unknowns[j]].IsPositive ? Math.Max(next, x[j] / 10) : next;
                x[j] = Math.Abs(next) < Negligible * size ? 0 : next;
            }
        }

        return null;
    }
}
