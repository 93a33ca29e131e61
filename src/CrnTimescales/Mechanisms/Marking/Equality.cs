using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Marking;

/// <summary>Proves two formulas equal by algebra, or unequal by a point.</summary>
internal static class Equality
{
    private const int Trials = 200;
    private const double Visible = 0.02;
    private const double Rounding = 1e-8;

    public static bool AreEqual(this VariableTable variables, RationalFunction a, RationalFunction b)
    {
        // A square root and a fourth root of one thing are both powers of the latter.
        var difference = (a - b).Numerator;
        var finest =
            from v in difference.Variables
            where variables[v].Atom?.Kind == AtomKind.Root
            group v by variables[v].Atom!.Argument into same
            where same.Count() > 1
            let degree = (int)Rational.Content(same.Select(v => variables[v].Atom!.Exponent!.Coefficient)).Denominator
            from v in same
            select KeyValuePair.Create(
                v,
                variables.Power(same.Key, new Rational(1, degree)).Pow(degree / variables[v].Atom!.RootDegree)
            );
        return variables.ReduceRoots(variables.Substitute(difference, finest.ToDictionary())).IsZero;
    }

    /// <summary>The same where the steady state's one constraint holds, if it has one.</summary>
    public static bool AreEqual(this SteadyState state, RationalFunction a, RationalFunction b) =>
        state.Mechanism.Variables.AreEqual(a, b)
        || (
            state.Solution is { Left: [var unknown], Path.Constraints: [var (_, equation)] }
            && ((RationalFunction)(a - b).Numerator).Modulo(equation, unknown) is { IsZero: true }
        );

    /// <summary>In small whole numbers where it can be. Null if the two agree at every point that was tried.</summary>
    public static Counterexample? Differ(this SteadyState state, RationalFunction given, RationalFunction expected)
    {
        var (variables, needed) = (
            state.Mechanism.Variables,
            state.Conditions.Needed.Concat(state.Conditions.Unproved).ToList()
        );
        var held = variables.Plain(given.Variables.Concat(expected.Variables)).ToList();
        var isImplicit = held.Intersect(state.Solution.Left).Any();
        var others = needed
            .SelectMany(one => one.Variables)
            .Concat(state.Constraints.Where(_ => isImplicit).SelectMany(one => one.Variables));
        var symbols = held.Union(variables.Plain(others)).Order().ToList();
        var random = new SplitMix(1);
        Point Whole(int trial) =>
            new(
                variables,
                symbols.Select(v =>
                    KeyValuePair.Create(v, 1.0 + (trial == 0 ? 0 : random.Next() % (ulong)(2 + trial / 10)))
                )
            );
        var found = Enumerable
            .Range(0, symbols.Intersect(state.Solution.Left).Any() ? 0 : Trials)
            .Select(Whole)
            .Concat(state.Conditions.Points.Select(point => Sampler.Complete(variables, point, [.. symbols])))
            .Where(point => needed.TrueForAll(one => point.Of(one) > 0))
            .Select(point => new Counterexample(
                [.. symbols.Select(v => (variables.Name(v), point[v]))],
                point.Of(given),
                point.Of(expected)
            ))
            .Where(one => double.IsFinite(one.Expected));
        static bool Exceeds(Counterexample one, double share) =>
            Math.Abs(one.Given - one.Expected) > share * Math.Max(Math.Abs(one.Given), Math.Abs(one.Expected));
        return found.FirstOrDefault(one => Exceeds(one, Visible))
            ?? found.FirstOrDefault(one => Exceeds(one, Rounding));
    }
}
