using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>One column of amounts with its rate, which is of one sign wherever its form allows.</summary>
/// <param name="Step">Null for a term of a differential equation. A step may have several processes.</param>
/// <param name="Change">By the species' places, without zeros.</param>
/// <param name="Rate">With the power of eps that the file's marks give it.</param>
internal sealed record Process(Step? Step, IReadOnlyDictionary<int, Rational> Change, RationalFunction Rate)
{
    public Rational this[int species] => Change.GetValueOrDefault(species);
}

/// <summary>
/// A network with its intermediates, in actual concentrations. Species are given by their places in the network.
/// </summary>
internal sealed class Mechanism
{
    /// <exception cref="InputException">Nothing makes or nothing consumes one of the intermediates.</exception>
    public Mechanism(Network given, IReadOnlyCollection<string> intermediates, Budget budget)
    {
        var plain = Unscaled(given);
        Pools = Pool.Find(plain, intermediates, budget);
        Network = plain with { Split = plain.Split with { Pools = Pools } };
        Field = new GradedField(Network, budget);
        var all = Enumerable.Range(0, Network.Species.Length).ToList();
        Intermediates = [.. all.Where(i => intermediates.Contains(NameOf(i)))];
        Unknowns = [.. Intermediates.Union(Pools.SelectMany(pool => pool.Forms)).Order()];
        Held = [.. all.Except(Unknowns)];
        Processes = [.. OfSteps().Concat(OfEquations())];
    }

    /// <summary>With the file's speeds and no sizes. Each pool is one of its conservation laws.</summary>
    public Network Network { get; }

    public GradedField Field { get; }

    public VariableTable Variables => Field.Variables;

    public Ring Ring => Field.Ring;

    public Budget Budget => Variables.Budget;

    public ImmutableArray<Pool> Pools { get; }

    /// <summary>Those that were named.</summary>
    public ImmutableArray<int> Intermediates { get; }

    /// <summary>The intermediates and the carriers.</summary>
    public ImmutableArray<int> Unknowns { get; }

    /// <summary>All other species, which are taken as given.</summary>
    public ImmutableArray<int> Held { get; }

    public ImmutableArray<Process> Processes { get; }

    /// <summary>Each process's rate under the file's marks.</summary>
    public ImmutableArray<RationalFunction> MarkedRates => [.. Processes.Select(process => process.Rate)];

    /// <summary>The variables of the held species and of those that are <c>const</c>.</summary>
    public IEnumerable<int> Concentrations =>
        Held.Select(VariableOf)
            .Concat(Network.Parameters.Where(one => one.IsFixedSpecies).Select(one => Variables.Find(one.Name)!.Value));

    /// <summary>The same reactions and speeds, with no species small, fast or an intermediate.</summary>
    public static Network Unscaled(Network network) =>
        network with
        {
            Intermediates = [],
            Species = [.. network.Species.Select(species => species with { DeclaredScale = 0 })],
            Parameters = [.. network.Parameters.Select(one => one with { DeclaredScale = 0 })],
            Split = new() { FastSteps = network.Split.FastSteps, Eps = network.Split.Eps },
        };

    public string NameOf(int species) => Network.Species[species].Name;

    public int VariableOf(int species) => Field.Species[species];

    public RationalFunction Concentration(int species) => Ring.Variable(VariableOf(species));

    /// <summary>Whether a variable is an unknown, or a function that holds one.</summary>
    public bool IsUnknown(int variable) =>
        Variables.Plain([variable]).Any(plain => Unknowns.Contains(Field.Species.IndexOf(plain)));

    public ConservationLaw LawOf(Pool pool) =>
        Field.Laws.First(law =>
            law.Weights.Support.Length == pool.Weights.Count && law.Weights.Support.All(pool.Weights.ContainsKey)
        );

    /// <summary>The variable of a pool's total.</summary>
    public int TotalOf(Pool pool) => Variables.Find(LawOf(pool).Name)!.Value;

    /// <summary>The sum of a pool's members less its total, which vanishes.</summary>
    public RationalFunction Excess(Pool pool) => Field.Scaled(LawOf(pool).Expression) - Ring.Variable(TotalOf(pool));

    /// <summary>The rate at which a species' amount changes, with these rates of the processes.</summary>
    public RationalFunction Balance(int species, ImmutableArray<RationalFunction> rates) =>
        RationalFunction.Sum(
            Ring,
            Processes.Zip(rates).Where(one => !one.First[species].IsZero).Select(one => one.First[species] * one.Second)
        );

    /// <summary>
    /// What a process does to an unknown while the totals are held: what leaks from a pool is made good in its carrier.
    /// </summary>
    public Rational HeldChange(Process process, int species) =>
        Pools
            .Where(pool => pool.Carrier == species)
            .SelectMany(pool => pool.Sinks)
            .Aggregate(process[species], (change, sink) => change + process[sink]);

    public RationalFunction VolumeOf(int species) => Field.Scaled(Network.Species[species].Volume ?? Expr.One);

    private IEnumerable<Process> OfSteps() =>
        from step in Network.Graded.Steps
        from part in Network.Graded.PartsOf(step)
        let change = part
            .Change.Where(one => Variables[Variables.Find(one.Name)!.Value].Role == Role.Species)
            .ToDictionary(one => Field.Species.IndexOf(Variables.Find(one.Name)!.Value), one => one.Coefficient)
        from signed in BySign(Field.Scaled(part.Rate))
        select new Process(step, change.ToDictionary(one => one.Key, one => one.Value * signed.Sign), signed.Size);

    // A term that stands in several equations is one process.
    private IEnumerable<Process> OfEquations() =>
        from equation in Network.Graded.Equations.Index()
        where equation.Item is not null
        from summand in equation.Item!.Terms
        let rate = Field.Scaled(summand) * VolumeOf(equation.Index)
        from term in rate.Numerator.Terms
        let monomial = Polynomial.FromTerms(Ring, [term with { Coefficient = 1 }])
        group (equation.Index, Amount: rate.Coefficient * term.Coefficient) by new RationalFunction(
            Rational.One,
            Ring.OnePolynomial,
            rate.DenominatorFactors
        ) * monomial into same
        select new Process(
            null,
            same.AggregateBy(one => one.Index, Rational.Zero, (sum, one) => sum + one.Amount)
                .Where(one => !one.Value.IsZero)
                .ToDictionary(),
            same.Key
        );

    /// <summary>A net rate as the difference of its two directions.</summary>
    private IEnumerable<(int Sign, RationalFunction Size)> BySign(RationalFunction rate) =>
        from term in rate.Numerator.Terms
        group term by term.Coefficient.Sign * rate.Coefficient.Sign into same
        let rest = new RationalFunction(rate.Coefficient, Ring.OnePolynomial, rate.DenominatorFactors)
        select (same.Key, (Rational)same.Key * rest * Polynomial.FromTerms(Ring, same));
}
