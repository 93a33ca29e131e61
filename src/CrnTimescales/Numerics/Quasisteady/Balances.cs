using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Quasisteady;

/// <summary>A species as what its element's total leaves: a sum of totals and of other species.</summary>
/// <param name="Name">The species.</param>
/// <param name="Parts">With their weights.</param>
internal sealed record Remainder(string Name, ImmutableArray<Participant> Parts)
{
    public Expr Sum(Func<string, bool> keeps) =>
        Expr.Sum(Parts.Where(one => keeps(one.Name)).Select(one => one.Coefficient * Expr.Symbol(one.Name)));
}

/// <summary>
/// Chooses the species that a gas's conservation laws are solved for. Each has the rounding error of a total, and gives
/// up the atoms that the steady species hold. So they must be plentiful, and are those that fall least below zero by it.
/// </summary>
internal sealed class Balances
{
    private const int StatesOfARun = 40;

    private const double LeastLeft = 1e-8;

    // How many more species than laws are considered.
    private const int Spare = 3;

    private readonly Dictionary<string, int> places;
    private readonly List<(double[] Peaks, double[][] States)> runs;

    /// <param name="runs">Of the whole mechanism.</param>
    public Balances(IReadOnlyList<ErrorMeasure> runs)
    {
        places = runs[0].Model.Names.Index().ToDictionary(one => one.Item, one => one.Index);
        this.runs =
        [
            .. from run in runs
            select run.CrowdedStates(StatesOfARun).Select(one => one.State).ToArray() into states
            select (places.Values.Select(i => states.Max(state => state[i])).ToArray(), states),
        ];
    }

    /// <summary>A species' smallest peak among the runs.</summary>
    public double Size(string species) => runs.Min(run => run.Peaks[places[species]]);

    /// <summary>
    /// Whether a species all but vanishes in some run, as a fuel does. The rounding of a total would then be all that
    /// there is of it, and stall a solver.
    /// </summary>
    public bool RunsOut(string species) =>
        runs.Exists(run => run.States[^1][places[species]] < LeastLeft * run.Peaks[places[species]]);

    /// <summary>One species for each law, or null if the slow species are too few for that.</summary>
    public ImmutableArray<Remainder>? Solve(Network gas, IReadOnlyList<ConservationLaw> laws)
    {
        var (steady, targets) = (gas.Pruning!.Steady, gas.Pruning.Targets);
        var members = laws.SelectMany(law => law.Weights.Support).Distinct();
        var slow = members
            .Where(i =>
                !steady.Contains(gas.Species[i].Name)
                && !gas.Pruning.Lumps.Any(cut => cut.Into!.Name == gas.Species[i].Name)
            )
            .OrderBy(i => (RunsOut(gas.Species[i].Name), targets.Contains(gas.Species[i].Name)))
            .ThenByDescending(i => Size(gas.Species[i].Name))
            .ToList();

        // Elimination takes the first species that serve, so leaving out a few of the likeliest gives each choice.
        var likely = Math.Min(slow.Count, laws.Count + Spare);
        var choices =
            from first in Enumerable.Range(-1, likely + 1)
            from second in Enumerable.Range(-1, first + 2).Where(k => k < first || k < 0)
            from third in Enumerable.Range(-1, second + 2).Where(k => k < second || k < 0)
            select Solved(gas, laws, [.. slow.Where((_, k) => k != first && k != second && k != third)]);
        return choices
            .Where(choice => choice is not null)
            .MinBy(choice => choice!.Value.Select(one => Cost(one, steady)).DefaultIfEmpty().Max());
    }

    private static ImmutableArray<Remainder>? Solved(Network gas, IReadOnlyList<ConservationLaw> laws, List<int> first)
    {
        List<int> order = [.. first.Union(laws.SelectMany(law => law.Weights.Support))];
        string[] names = [.. order.Select(i => gas.Species[i].Name), .. laws.Select(law => law.Name)];
        var rows = laws.Select(
            (law, k) =>
                law
                    .Weights.Entries.Select(one => KeyValuePair.Create(order.IndexOf(one.Key), one.Value))
                    .Append(new(order.Count + k, -1))
                    .ToDictionary()
        );
        var free = RationalMatrix.Solved(rows, [.. Enumerable.Range(0, names.Length)]);
        var given = Enumerable.Range(0, names.Length).Except(free.Keys).ToList();
        Remainder Of(int column) =>
            new(
                names[column],
                [
                    .. from other in free
                    where other.Value.ContainsKey(column)
                    orderby other.Key < order.Count, other.Key
                    select new Participant(names[other.Key], other.Value[column]),
                ]
            );
        return given.TrueForAll(column => column < first.Count) ? [.. given.Select(Of)] : null;
    }

    /// <summary>How far a species is taken below zero, over its peak, with an error of the solver's size in each part.</summary>
    private double Cost(Remainder one, ImmutableArray<string> steady)
    {
        const double SolverError = 1e-6;
        var own = places[one.Name];
        var parts = one
            .Parts.Where(part => places.ContainsKey(part.Name))
            .Select(part =>
                (Place: places[part.Name], Weight: part.Coefficient.ToDouble(), Held: steady.Contains(part.Name))
            )
            .ToList();
        double Lack(double[] state) =>
            parts.Sum(part => (part.Held ? -part.Weight : SolverError * Math.Abs(part.Weight)) * state[part.Place])
            - state[own];
        return (RunsOut(one.Name) ? 1 : 0)
            + runs.Max(run => run.States.Max(Lack) / Math.Max(run.Peaks[own], double.Epsilon));
    }
}
