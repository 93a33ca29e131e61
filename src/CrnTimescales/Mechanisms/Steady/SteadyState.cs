using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>A quantity's first term in the steady state. Its actual value is about eps^Order times that.</summary>
internal sealed record LeadingValue(RationalFunction Value, Rational Order)
{
    /// <summary>The same before the unknowns were put in.</summary>
    public required RationalFunction InUnknowns { get; init; }

    /// <summary>The multiples of the unknowns' balances that were added, to cancel faster processes.</summary>
    public required IReadOnlyDictionary<int, RationalFunction> Added { get; init; }
}

/// <summary>The classical steady state of a mechanism's unknowns, in the limit of small eps.</summary>
internal sealed class SteadyState
{
    private const int MostSwelling = 3;

    // A cycle that multiplies and removes its carriers equally fast has a size that only its slow source decides.
    private static readonly int[] Starts = [0, Sizes.Unit, 2 * Sizes.Unit, 3 * Sizes.Unit];

    private readonly int[] sizes;
    private readonly Dictionary<int, LeadingValue> known = [];

    private SteadyState(
        Mechanism mechanism,
        ImmutableArray<RationalFunction> rates,
        int[] sizes,
        LeadingBalances balances,
        List<(Solution Solution, SteadyConditions Conditions)> found
    )
    {
        (Mechanism, Rates, this.sizes, Balances) = (mechanism, rates, sizes, balances);
        (Solution, Conditions) = found is [var only] ? only : found.MaxBy(one => one.Conditions.Points.Count);
        HasOthers = found.Count > 1;
    }

    public Mechanism Mechanism { get; }

    /// <summary>The rate of each process, with the power of eps under which this limit was taken.</summary>
    public ImmutableArray<RationalFunction> Rates { get; }

    public LeadingBalances Balances { get; }

    public Solution Solution { get; }

    public SteadyConditions Conditions { get; }

    /// <summary>Whether another root is positive and attracts too, for some values.</summary>
    public bool HasOthers { get; }

    public IEnumerable<Polynomial> Constraints => Solution.Path.Constraints.Select(one => one.Equation);

    /// <summary>Whether Descartes' rule shows that the one constraint has exactly one positive root.</summary>
    public bool HasOneRoot =>
        Solution is { Left: [var unknown], Path.Constraints: [var (_, equation)] }
        && !Mechanism.Variables.IsInsideAtom(equation.Variables, unknown)
        && equation.Coefficients(unknown).Where(one => !one.IsZero).Select(Mechanism.Variables.ManifestSign).ToList()
            is var signs
        && !signs.Contains(0)
        && signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second) == 1;

    /// <param name="mechanism">The network and its unknowns.</param>
    /// <param name="rates">One for each process: the marked ones, or the same with other powers of eps.</param>
    /// <exception cref="NoReductionException">There is no positive steady state that attracts.</exception>
    public static SteadyState Of(Mechanism mechanism, ImmutableArray<RationalFunction> rates)
    {
        var (search, elimination) = (new Sizes(mechanism, rates), new SuccessiveElimination(mechanism));
        var isGraded = rates.Any(rate => mechanism.Variables.DependsOn(rate, mechanism.Variables.Eps));
        var (obstacle, isPositive) = ((Imbalance?)null, false);
        foreach (var start in Starts.Take(isGraded ? Starts.Length : 1))
        {
            var (sizes, imbalance) = search.Settle(start);
            if (imbalance is not null)
            {
                obstacle ??= imbalance;
                continue;
            }

            var balances = new LeadingBalances(mechanism, rates, sizes);
            var relations = elimination.Shortened(balances.Relations);
            List<Solution> Solutions(bool isOnlyLinear) =>
                Readable(mechanism, elimination.Solve(relations, isOnlyLinear), balances)
                    .ConvertAll(path => new Solution(mechanism, path));
            var solutions =
                mechanism.Budget.Try(Allowance.SteadyState, () => Solutions(false)).Value ?? Solutions(true);
            var found = solutions
                .Where(one => one.First(one.IsPositiveAt) is not null || (one.Points.Count == 0 && !one.Left.IsEmpty))
                .Select(one => (Solution: one, Conditions: new SteadyConditions(mechanism, rates, balances, one)))
                .ToList();
            isPositive |= found.Count > 0;
            found.RemoveAll(one =>
                one.Conditions.IsImpossible || (one.Conditions.FirstPoint is null && one.Solution.Points.Count > 0)
            );
            if (found.Count > 0)
            {
                return new(mechanism, rates, sizes, balances, found);
            }
        }

        throw NoSteadyState.Because(mechanism, obstacle, elimination.IsUnderdetermined, isPositive);
    }

    /// <summary>An unknown's concentration. One that only the constraints give stands for itself.</summary>
    public RationalFunction Concentration(int species) =>
        Solution.Values.GetValueOrDefault(Mechanism.VariableOf(species)) ?? Mechanism.Concentration(species);

    /// <summary>The power of eps that an unknown's concentration has.</summary>
    public Rational SizeOf(int species) => new(sizes[Mechanism.Unknowns.IndexOf(species)], Sizes.Unit);

    /// <summary>The d/dt of a species that is held.</summary>
    public LeadingValue RateOf(int species) =>
        known.TryGetValue(species, out var rate)
            ? rate
            : known[species] = Leading(Mechanism.Balance(species, Rates) / Mechanism.VolumeOf(species));

    /// <summary>
    /// The first term of any function of the concentrations and eps, such as the net rate of a reaction.
    /// </summary>
    public LeadingValue Leading(RationalFunction f)
    {
        var (term, order, added) = Balances.FirstTerm(f);
        var value = Solution.Put(term);
        if (
            Solution is { Left: [var unknown], Path.Constraints: [var (_, equation)] }
            && value.Modulo(equation, unknown) is { } rest
        )
        {
            value = rest.IsZero ? rest : value;
        }

        return Balances.IsGraded && value.IsZero && !term.IsZero
            ? throw new UndecidedException(
                "a rate vanishes to leading order through a relation between the fast steps that is no sum of balances",
                "leave out the marks of speed, or use `crn analyse --intermediates`"
            )
            : new(value, order) { InUnknowns = term, Added = added };
    }

    // A gas's file has every reverse step and every meeting of two radicals. To eliminate some of them may leave
    // constraints that fill pages, where the balances themselves can be read.
    private static List<SolutionPath> Readable(
        Mechanism mechanism,
        List<SolutionPath> paths,
        LeadingBalances balances
    ) =>
        mechanism.Network.Gas is not null
        && paths.Exists(path =>
            path.Constraints.Sum(one => one.Equation.TermCount)
            > MostSwelling * balances.Relations.Sum(one => one.Value.Size)
        )
            ? [new([], [.. balances.Relations.Select(one => (one, one.Value.Numerator))])]
            : paths;
}
