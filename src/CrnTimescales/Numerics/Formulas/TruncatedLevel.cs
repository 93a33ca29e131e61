using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// The terms of a level's series that one order keeps.
/// </summary>
internal sealed class TruncatedLevel
{
    /// <param name="level">The level.</param>
    /// <param name="order">As <see cref="Reduced.Truncation"/> counts it.</param>
    /// <param name="keepsPowers">Whether a species whose root is a coordinate stands for that coordinate.</param>
    public TruncatedLevel(Level level, int order, bool keepsPowers = false)
    {
        var graded = level.Graded;
        (Level, Truncation) = (level, new(order, graded.Network, new LevelOrders(level), level.Number));
        FlowOrders = level.Order is { } first ? [.. Enumerable.Range(first, Truncation.LastOfFlow - first + 1)] : [];
        Species =
        [
            .. graded.Species.Select(
                (_, s) =>
                    Enumerable
                        .Range(0, Truncation.LastOf(s) + 1)
                        .Select(i => (Order: i, Value: level.Species(i)[s]))
                        .Where(part => !part.Value.IsZero)
                        .ToImmutableArray()
            ),
        ];
        Laws = [.. graded.Laws.Where((_, t) => level.Space.Free.Contains(graded.Totals[t].Variable))];
        foreach (var root in level.Space.Free.Where(_ => keepsPowers && level.Space.Constraints.IsEmpty))
        {
            if (
                graded.Variables[root] is { Scale: 0, RootOf: ({ Variables: [var inner] } radicand, var degree) }
                && radicand.Equals(graded.Ring.Variable(inner))
                && graded.Species.IndexOf(inner) is >= 0 and var s
                && Species[s] is [(0, var only)]
                && only.Equals(graded.Ring.Variable(root).Pow(degree))
            )
            {
                Powers[root] = s;
            }
        }

        Balance();
        BalanceTogether();
    }

    public Level Level { get; }

    public Truncation Truncation { get; }

    /// <summary>The orders of the flow, in the fast time.</summary>
    public ImmutableArray<int> FlowOrders { get; }

    /// <summary>Each scaled species' terms.</summary>
    public ImmutableArray<ImmutableArray<(int Order, RationalFunction Value)>> Species { get; }

    /// <summary>The laws whose totals are coordinates.</summary>
    public ImmutableArray<ConservationLaw> Laws { get; }

    /// <summary>
    /// Species that a law gives in place of their series, in its total, earlier ones of these, and the other species.
    /// </summary>
    public OrderedDictionary<int, Expr> Balanced { get; } = [];

    /// <summary>The species that stand for coordinates which are their roots, by those coordinates.</summary>
    public Dictionary<int, int> Powers { get; } = [];

    /// <summary>Whether each law of several species gives one of them.</summary>
    public bool KeepsLaws => Balanced.Count == Level.Graded.Laws.Count(law => law.Weights.Support.Length > 1);

    /// <summary>Whether the species is a coordinate or stands for one, with no correction.</summary>
    public bool IsCoordinate(int species) =>
        Powers.ContainsValue(species)
        || Level.Graded.Species[species] is var variable
            && Level.Space.Free.Contains(variable)
            && Species[species] is [(0, var only)]
            && only.Equals(Level.Graded.Ring.Variable(variable));

    /// <summary>
    /// Where it can, a law gives one of its leading members: that is shorter than a series, and keeps the total
    /// exactly.
    /// </summary>
    private void Balance()
    {
        var (species, absent) = (Level.Graded.Network.Species, LevelFinder.Absent(Level.Graded.Network).Members);
        var read = new HashSet<int>();
        foreach (var law in Laws.Where(law => law.Weights.Support.Length > 1))
        {
            var members = law
                .Weights.Support.Where(s => !IsCoordinate(s) && !read.Contains(s) && !Truncation.IsLate(s))
                .Where(s =>
                    Level.Graded.System.Scales[s] == law.Scale
                    && Species[s] is [(0, _), ..]
                    && !absent.Contains(species[s].Name)
                )
                .OrderBy(s => (s != law.Namesake, -Species[s].Sum(part => part.Value.Size)));
            if (members.FirstOrDefault(-1) is >= 0 and var given)
            {
                var volume = species[given].Volume ?? Expr.One;
                Expr Ratio(int s) => ReducedModelBuilder.VolumeRatio(species[s].Volume, volume);
                var others = law
                    .Weights.Support.Where(s => s != given)
                    .Select(s => -law.Weights[s] / law.Weights[given] * Expr.Symbol(species[s].Name) * Ratio(s));
                Balanced[given] = Expr.Sum(others.Prepend(Expr.Symbol(law.Name) / law.Weights[given] / volume));
                read.UnionWith(law.Weights.Support);
            }
        }
    }

    /// <summary>Laws that share their members may give species only when they are solved together.</summary>
    private void BalanceTogether()
    {
        var (species, absent) = (Level.Graded.Network.Species, LevelFinder.Absent(Level.Graded.Network).Members);
        var laws = Laws.RemoveAll(law => law.Weights.Support.Length == 1);
        if (Balanced.Count == laws.Length)
        {
            return;
        }

        // A species that is small beside a law would lose its digits as a difference.
        bool MayBeGiven(int s) =>
            !IsCoordinate(s)
            && !Truncation.IsLate(s)
            && Species[s] is [(0, _), ..]
            && !absent.Contains(species[s].Name);
        var ranked = Enumerable
            .Range(0, species.Length)
            .OrderBy(s => (!MayBeGiven(s), Level.Graded.System.Scales[s], !Balanced.ContainsKey(s)));
        var free = RationalMatrix.Solved(
            laws.Select((law, t) => law.Weights.Entries.Append(new(species.Length + t, -1))),
            [.. ranked, .. Enumerable.Range(species.Length, laws.Length)]
        );
        var given = ranked.Except(free.Keys).ToList();
        if (given.TrueForAll(MayBeGiven) && given.Sum(s => Level.Graded.System.Scales[s]) == laws.Sum(law => law.Scale))
        {
            Balanced.Clear();
            given.ForEach(s => Balanced[s] = ReducedModelBuilder.FromLaws(Level.Graded.Network, laws, free, s));
        }
    }
}
