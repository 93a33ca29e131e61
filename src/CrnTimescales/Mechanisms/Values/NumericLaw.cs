using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>A steady state in numbers.</summary>
/// <param name="Species">Every species of the full model.</param>
/// <param name="Rates">The d/dt of each given concentration.</param>
/// <param name="Broken">The conditions that fail here.</param>
/// <param name="System">The law's equations, on the same root of any constraints.</param>
internal sealed record SteadyPoint(
    double[] Species,
    double[] Rates,
    ImmutableArray<RationalFunction> Broken,
    FormulaSystem System
)
{
    /// <summary>Whether the steady state exists here, and no concentration of it is negative.</summary>
    public bool IsValid { get; init; }
}

/// <summary>
/// A steady state as a reduced model, compiled at a model's values. Its variables are the given concentrations: the
/// held species and then the fixed ones, as <see cref="Mechanism.Concentrations"/> lists them.
/// </summary>
internal sealed class NumericLaw
{
    // Where Newton's method starts for an intermediate without a formula, in shares of the largest initial value.
    private static readonly double[] Guesses = [1e-3, 1, 1e-6, 1e-9, 1e3];

    private readonly SteadyState state;
    private readonly Mechanism mechanism;
    private readonly FormulaReduction reduction;
    private readonly Point constants;

    public NumericLaw(SteadyState state, NumericModel model)
    {
        (this.state, mechanism, Model) = (state, state.Mechanism, model);
        var variables = mechanism.Variables;
        Variables = [.. mechanism.Concentrations];
        Names = [.. Variables.Select(variables.Name)];
        double ValueOf(Expr value) => value.Symbols().All(model.HasValue) ? model.ValueOf(value) : double.NaN;
        Start = [.. Names.Select(name => ValueOf(Expr.Symbol(name))).Select(one => double.IsNaN(one) ? 0 : one)];
        var totals = mechanism
            .Pools.Select(mechanism.LawOf)
            .ToImmutableDictionary(law => law.Name, law => law.Expression);
        constants = new(
            variables,
            model
                .Network.Parameters.Select(one => KeyValuePair.Create(one.Name, Expr.Symbol(one.Name)))
                .Concat(totals)
                .Select(one => KeyValuePair.Create(variables.Find(one.Key)!.Value, ValueOf(one.Value)))
        );
        reduction = new(Reduced(totals), model);
    }

    public NumericModel Model { get; }

    public ImmutableArray<int> Variables { get; }

    public ImmutableArray<string> Names { get; }

    /// <summary>The given concentrations at time 0.</summary>
    public ImmutableArray<double> Start { get; }

    /// <summary>The given concentrations in a state of the full model.</summary>
    public double[] GivenIn(double[] species) =>
        [.. mechanism.Held.Select(i => species[i]), .. Start.Skip(mechanism.Held.Length)];

    /// <summary>At these given concentrations. Of several roots of the constraints, one that is valid.</summary>
    public SteadyPoint At(IReadOnlyList<double> given, double time = 0)
    {
        var (size, first) = (Math.Max(Vectors.Largest(Model.Initial.AsSpan()), given.Max()), (SteadyPoint?)null);
        foreach (var guess in Guesses.Take(state.Solution.Left.IsEmpty ? 1 : Guesses.Length))
        {
            var found = From([.. given], guess * size, time);
            if (found.IsValid)
            {
                return found;
            }

            first ??= found;
        }

        return first!;
    }

    private SteadyPoint From(double[] given, double guess, double time)
    {
        mechanism.Budget.Check();
        var system = reduction.SystemNear([.. given, .. state.Solution.Left.Select(_ => guess)]);
        var (species, rates) = (system.Species(time, given), new double[given.Length]);
        system.Accept(time, given);
        var hasRates = system.Evaluate(time, given, rates);
        var point = constants.With(Variables.Zip(given).Concat(mechanism.Field.Species.Zip(species)));
        ImmutableArray<RationalFunction> broken =
        [
            .. state.Conditions.Needed.Concat(state.Conditions.Unproved).Where(one => point.Of(one) <= 0),
        ];

        // A root's formula may be a difference of large numbers.
        var noise = 1e-12 * Vectors.Largest(species);
        bool IsSound(int i) =>
            double.IsFinite(species[i]) && (species[i] >= -noise || !mechanism.Network.Species[i].IsNonNegative);
        return new(species, rates, broken, system)
        {
            IsValid = hasRates && rates.All(double.IsFinite) && broken.IsEmpty && mechanism.Unknowns.All(IsSound),
        };
    }

    private ReducedModel Reduced(ImmutableDictionary<string, Expr> totals)
    {
        var printer = new Printer(mechanism.Field);
        var rates = mechanism.Held.Select(i => printer.Plain(state.RateOf(i).Value)).ToList();
        var network = new Network
        {
            Species =
            [
                .. Names.Select((name, k) => new Species(name) { Equation = rates.ElementAtOrDefault(k) ?? Expr.Zero }),
            ],
            Definitions =
            [
                .. state.Solution.Values.Select(one => new Definition(
                    mechanism.Variables.Name(one.Key),
                    printer.Plain(one.Value)
                )),
            ],
        };
        var truncation = new Truncation(1, mechanism.Network, new FirstTermOnly());
        var left = state.Solution.Left.Select(v => new Unknown(mechanism.Variables.Name(v), null, 0));
        return new(
            network,
            [.. Start.Select(_ => (Expr?)null)],
            totals,
            mechanism.Unknowns.Length - totals.Count,
            truncation,
            0
        )
        {
            Implicit = state.Solution.Left.IsEmpty
                ? null
                : new([.. left], [.. state.Constraints.Select(one => printer.Plain(one))], [], IsFastFlow: false),
        };
    }

    private sealed class FirstTermOnly : ISlowSeries
    {
        public int FirstOrder => 0;

        public bool HasPart(int species, int order) => order == 0;

        public bool Moves(int species, int order) => order == 0;
    }
}
