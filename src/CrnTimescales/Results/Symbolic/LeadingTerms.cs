using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Symbolic;

/// <summary>
/// Names the leading terms of species that a chart writes as differences of totals. A series in those names is shorter,
/// and shows its signs.
/// </summary>
internal sealed class LeadingTerms
{
    private const int LargestShortened = 2000;

    private readonly VariableTable variables;
    private readonly Dictionary<int, RationalFunction> totals;
    private readonly Dictionary<int, RationalFunction> ownNames;

    public LeadingTerms(LevelFindings found)
    {
        var (level, graded) = (found.Level, found.Level.Graded);
        variables = graded.Variables;
        var identity = Chart.Identity(level.Space);
        var view = variables
            .Budget.Try(Allowance.Shortening, new SpeciesView(level, found.Laws.Velocity).OfSeries)
            .Or(identity);
        var named = view
            .Space.Free.Except(level.Space.Free)
            .Where(v => level.Species(0)[graded.Species.IndexOf(v)].Size > 1)
            .ToList();
        Names = [.. named.Select(v => (Name(v), level.Species(0)[graded.Species.IndexOf(v)]))];
        var renaming = named
            .Zip(Names, (species, pair) => (species, variables.Ring.Variable(pair.Name)))
            .ToDictionary();
        Species = [.. named];
        ownNames = Names.Zip(named, (pair, species) => (pair.Name, variables.Ring.Variable(species))).ToDictionary();
        totals = view
            .Map.Where(pair =>
                !view.Space.Coordinates.Contains(pair.Key)
                && pair.Value.Variables.All(v =>
                    level.Space.Coordinates.Contains(v) || variables.IsConstant(v) || named.Contains(v)
                )
            )
            .ToDictionary(pair => pair.Key, pair => variables.Substitute(pair.Value, renaming));
    }

    /// <summary>The species whose leading terms have names.</summary>
    public ImmutableArray<int> Species { get; }

    /// <summary>Each new name, with the function of the coordinates that it stands for.</summary>
    public ImmutableArray<(int Name, RationalFunction Value)> Names { get; }

    public RationalFunction Shorten(RationalFunction f) =>
        f.Size > LargestShortened
            ? f
            : variables.Budget.Try(Allowance.Shortening, () => variables.Substitute(f, totals)).Or(f);

    /// <summary>The same, with each species' own name for its leading term.</summary>
    public RationalFunction InSpecies(RationalFunction f) =>
        Species.IsEmpty ? f : variables.Substitute(Shorten(f), ownNames);

    private int Name(int species) => variables.Alias(species, "_lead", variables[species]);
}
