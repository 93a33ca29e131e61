using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Symbolic;

/// <summary>A sum of species that the fast flow leaves alone, the place of its own species, and its rate.</summary>
internal sealed record LumpedLaw(ImmutableArray<RationalFunction> Weights, int Member, RationalFunction Rate);

/// <summary>
/// One level's manifold and flow to leading order, in the actual concentrations and a textbook's variables.
/// </summary>
internal sealed class LeadingSystem
{
    private readonly Level level;
    private readonly GradedField graded;

    public LeadingSystem(Findings findings, LevelFindings found)
    {
        (Found, level, graded) = (found, found.Level, found.Level.Graded);
        var branch = level.Choice.Branch;
        HasOwnCoordinates = level.Space.Free.Any(v => graded.Variables[v].Role == Role.Coordinate);

        // A radical's square root needs a coordinate of its own, but its steady state is stated in the species.
        var isInSpecies =
            level.Chart.Kind == ChartKind.Monomial
            && !graded.System.Intermediates.IsEmpty
            && !level.Space.Free.Any(v => graded.Variables[v].Role == Role.Coordinate && found.Laws.IsWrittenIn(v));
        HasOwnCoordinates &= !isInSpecies;
        var isGraph =
            (isInSpecies || level.Chart.Kind is ChartKind.Graph or ChartKind.Parametric)
            && branch.Eliminated.All(graded.Species.Contains);
        Eliminated = isGraph ? [.. EliminatedSpecies().Select(v => (v, FirstTerm(v)))] : null;
        Balances =
            isGraph || level.Above is null ? [] : new ZeroSets(findings.Levels[level.Number - 2]).Equations([branch]);
        Laws = level.Order is not { } order ? [] : [.. HasOwnCoordinates ? CoordinateLaws(order) : SpeciesLaws()];
    }

    public LevelFindings Found { get; }

    /// <summary>The first term of each species that the manifold fixes. Null unless it is a graph.</summary>
    public List<(int Variable, RationalFunction Value)>? Eliminated { get; }

    /// <summary>For a lower level that is no graph, the net rates that vanish on it, if they were found.</summary>
    public ImmutableArray<Polynomial> Balances { get; }

    /// <summary>The rates of the variables that the flow is written in, and of the end products.</summary>
    public List<(int Variable, RationalFunction Value)> Laws { get; }

    private bool HasOwnCoordinates { get; }

    /// <summary>
    /// Laws that say the same without the factors of buffering. Null if there are none that are shorter.
    /// </summary>
    public List<LumpedLaw>? LumpedLaws()
    {
        var isScaled = graded.Species.Any(v => graded.Variables[v].Scale != 0);
        if (level.Above is not null || HasOwnCoordinates || isScaled || level.Balances is not { } rates)
        {
            return null;
        }

        var (lumps, order) = (Lumps.Of(level)!, level.Order!.Value + graded.TimeShift);
        return
        [
            .. from lump in lumps.Weights.Zip(lumps.Members, rates)
            where !lump.Third.IsZero
            select new LumpedLaw(lump.First, lump.Second, Found.Laws.Actual(lump.Third, order)),
        ];
    }

    /// <summary>
    /// How the user's coordinates fix the variables that are tied to them: by a square root, or else implicitly.
    /// </summary>
    public IEnumerable<(int Variable, RationalFunction Value)> Ties() =>
        from tie in level.Space.Ties
        let constraint = level.Space.Constraints.First(one => one.Equation.Contains(tie.Key))
        let root = graded.Variables.PositiveRoot(constraint.Equation, constraint.Variable)
        let variable = root is null ? tie.Key : constraint.Variable
        select (variable, Actual(variable, root ?? tie.Value));

    /// <summary>A species' first term that is not zero, or zero if none was found.</summary>
    public RationalFunction FirstTerm(int species)
    {
        var (order, value) = Found.FirstTerms[graded.Species.IndexOf(species)];
        var power = (order ?? 0) + graded.Variables[species].Scale;
        return level.Chart.Kind == ChartKind.Parametric
            ? RateLaws.Unscale(graded, value) * graded.EpsTo(power)
            : Found.Laws.Actual(value, power);
    }

    /// <summary>
    /// Species that, with the variables of the rate laws, are coordinates of the level above. One that has run out says
    /// most.
    /// </summary>
    private List<int> EliminatedSpecies()
    {
        var (field, laws, solved) = (level.Field, Found.Laws, level.Choice.Branch.Eliminated.ToList());
        if (HasOwnCoordinates)
        {
            // A species that a defined coordinate has displaced is as much a result as those that were solved for.
            bool IsDisplaced(int species) =>
                level.Field.Space.Coordinates.Contains(species)
                && !level.Space.Coordinates.Contains(species)
                && level.Chart.Named.Any(v => graded.Variables.DependsOn(graded.Variables[v].Formula![0], species));
            return [.. solved.Except(level.Space.Coordinates).Union(graded.Species.Where(IsDisplaced))];
        }

        var candidates = graded
            .Species.Index()
            .Where(s => !laws.IsWrittenIn(s.Item))
            .OrderBy(s => (!level.Species(0)[s.Index].IsZero, !solved.Contains(s.Item), graded.IsEndProduct(s.Item)))
            .ToList();
        var totals = graded.Totals.Where(total => laws.IsWrittenIn(total.Variable));
        ImmutableArray<RationalFunction> kept =
        [
            .. totals.Select(total => graded.Ring.Dot(total.At(0), field.Species)),
            .. field.Species.Where((_, s) => laws.IsWrittenIn(graded.Species[s])),
        ];
        List<int> Independent()
        {
            var slopes = field.Space.Jacobian([.. kept, .. candidates.Select(s => field.Species[s.Index])]).Transpose();
            var chosen = slopes.IndependentColumns(field.Space.IsZero).Where(i => i >= kept.Length);
            return [.. chosen.Select(i => candidates[i - kept.Length].Item).Order()];
        }

        return graded
            .Variables.Budget.Try(Allowance.Printing, Independent)
            .Or(solved.FindAll(v => !laws.IsWrittenIn(v)));
    }

    private IEnumerable<(int, RationalFunction)> CoordinateLaws(int order) =>
        level
            .Space.Coordinates.Zip(
                level.Flow(order),
                (v, rate) => (v, Rate: Actual(v, rate) * graded.EpsTo(order + graded.TimeShift))
            )
            .Where(law => !law.Rate.IsZero && (level.Space.Ties.Count == 0 || level.Space.Free.Contains(law.v)));

    private RationalFunction Actual(int coordinate, RationalFunction value) =>
        level.Chart.Named.Any() || !graded.System.SmallParameters.IsEmpty
            ? RateLaws.Unscale(graded, value) * graded.EpsTo(graded.Variables[coordinate].Scale)
            : graded.InActual(value, graded.Variables[coordinate].Scale);

    private IEnumerable<(int, RationalFunction)> SpeciesLaws()
    {
        var intermediates = level.LevelsFromFirst.First().Choice.Branch.Eliminated.ToHashSet();
        bool HasLaw(int v) =>
            Found.Laws.IsWrittenIn(v)
            || (graded.IsEndProduct(v) && !intermediates.Contains(v))
            || (
                graded.Field.IsSlow(v)
                && graded.Variables[v].Scale == 0
                && Eliminated?.Exists(row => row.Variable == v) != true
            );
        return graded
            .Species.Zip(Found.Laws.Rates)
            .Where((law, s) => !Found.Laws.Velocity[s].IsZero && HasLaw(law.First));
    }
}
