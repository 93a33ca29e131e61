using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>d log(rate) / d log(λ), where λ multiplies both directions of one step.</summary>
/// <param name="Steps">The directions, whether they were written with one arrow or with two.</param>
/// <param name="Degree">It is not zero.</param>
internal sealed record StepControl(ImmutableArray<Step> Steps, RationalFunction Degree);

/// <summary>Campbell's degree of rate control of each step, in the law or in a limit of it.</summary>
internal sealed class RateControl
{
    private readonly RateLaw law;
    private readonly Mechanism mechanism;
    private readonly VariableTable variables;
    private readonly Dictionary<int, RationalFunction> multipliers = [];
    private readonly List<(ImmutableArray<Step> Steps, List<int> Symbols)> groups = [];
    private readonly RationalFunction? multiplied;

    public RateControl(RateLaw law)
    {
        (this.law, mechanism, variables) = (law, law.Mechanism, law.Mechanism.Variables);
        if (mechanism.Processes.Any(process => process.Step is null))
        {
            return;
        }

        // A step without constants of its own gets a multiplier, with which the steady state is solved again.
        var rates = law.State.Rates.ToBuilder();
        foreach (var group in mechanism.Processes.Index().GroupBy(one => Sides(one.Item.Step!)))
        {
            var places = group.Select(one => one.Index).ToList();
            if (OwnConstants(places) is not { } symbols)
            {
                var multiplier = variables.Alias(variables.Eps, $"_{groups.Count}", new(Role.Parameter, true));
                (symbols, multipliers[multiplier]) = ([multiplier], mechanism.Ring.One);
                places.ForEach(i => rates[i] *= mechanism.Ring.Variable(multiplier));
            }

            groups.Add(([.. group.Select(one => one.Item.Step!).DistinctBy(step => step.Label)], symbols));
        }

        RationalFunction Solved() => SteadyState.Of(mechanism, rates.ToImmutable()).RateOf(law.Target).Value;
        multiplied = multipliers.Count == 0 ? null : mechanism.Budget.Try(Allowance.RateControl, Solved).Value;
    }

    /// <summary>For each step, the constants that multiply it and nothing else.</summary>
    public IEnumerable<List<int>> Constants =>
        groups.Select(group => group.Symbols).Where(symbols => !symbols.Exists(multipliers.ContainsKey));

    /// <summary>The sum of x·∂f/∂x over some symbols, divided by f.</summary>
    public static RationalFunction Elasticity(VariableTable variables, RationalFunction f, IEnumerable<int> symbols) =>
        variables.Rationalised(
            RationalFunction.Sum(
                f.Ring,
                from factor in f.Factors()
                let slope = RationalFunction.SumOfProducts(
                    f.Ring,
                    symbols.Select(v => (f.Ring.Variable(v), variables.Partial(factor.Base, v)))
                )
                select variables.ReduceRoots((Rational)factor.Exponent * slope / factor.Base)
            )
        );

    /// <summary>The steps that have any control in a form of the law. Null if that was not found.</summary>
    /// <param name="form">The law, or its leading term.</param>
    /// <param name="scaling">The limit that gives the form, if it is one.</param>
    public ImmutableArray<StepControl>? In(RationalFunction form, SymbolScaling? scaling)
    {
        var lead =
            multipliers.Count == 0 ? form
            : multiplied is null || scaling is null ? multiplied
            : scaling.Of(multiplied)?.Value;
        if (
            groups.Count == 0
            || lead is null
            || variables.Plain(lead.Variables).Intersect(law.State.Solution.Left).Any()
            || variables.TrySubstitute(lead, multipliers) is not { } same
            || !variables.ReduceRoots((same - form).Numerator).IsZero
        )
        {
            return null;
        }

        return
        [
            .. from one in groups
            let degree = variables.Substitute(Elasticity(variables, lead, one.Symbols), multipliers)
            where !degree.IsZero
            select new StepControl(one.Steps, degree),
        ];
    }

    private static (string, string) Sides(Step step)
    {
        static string Side(ImmutableArray<Participant> side) =>
            string.Join('\n', side.Select(one => $"{one.Name} {one.Amount}").Order(StringComparer.Ordinal));
        var (from, to) = (Side(step.From), Side(step.To));
        return string.CompareOrdinal(from, to) < 0 ? (from, to) : (to, from);
    }

    private List<int>? OwnConstants(List<int> places)
    {
        var all = mechanism.MarkedRates;
        var volumes = Enumerable.Range(0, mechanism.Network.Species.Length).Select(mechanism.VolumeOf);
        var others = all.Where((_, i) => !places.Contains(i)).Concat(volumes);
        var shared = variables.Plain(others.SelectMany(f => f.Variables)).ToHashSet();
        bool IsOwn(int v) => variables[v] is { Role: Role.Parameter, IsHeldFixed: false } && !shared.Contains(v);
        bool Multiplies(RationalFunction rate, IEnumerable<int> symbols) =>
            new SymbolScaling(variables, symbols, 1).DegreeOf(rate) is { IsOne: true };
        List<int> chosen =
        [
            .. places
                .SelectMany(i => all[i].Variables.Where(v => IsOwn(v) && Multiplies(all[i], [v])).Take(1))
                .Distinct(),
        ];
        return places.TrueForAll(i => Multiplies(all[i], chosen)) ? chosen : null;
    }
}
