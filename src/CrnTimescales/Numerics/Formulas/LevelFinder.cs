using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>The level of the chain that a run or an export is made from.</summary>
internal static class LevelFinder
{
    /// <summary>
    /// A species that nothing makes becomes a coordinate where it can. As a difference of the others it would be left
    /// with the error of their series, and could then multiply.
    /// </summary>
    /// <exception cref="NoReductionException">The chain has no such level.</exception>
    /// <exception cref="LimitException">Its formulas are too large.</exception>
    public static Level Find(Network network, int number, Budget budget)
    {
        var options = new ReductionOptions { Levels = number };
        var (level, absent) = (Find(network, options, budget), Absent(network));
        foreach (var name in network.Species.Select(species => species.Name).Where(absent.Members.Contains))
        {
            if (network.Graded.Charts.IsEmpty && !Keeps(level, absent, name))
            {
                var wider = options with { Coordinates = options.Coordinates.Add(name) };

                // The manifold may be no graph over this species.
                var other = Outcome.Of(() => Find(network, wider, budget), also: StopKind.BadInput);
                (level, options) = other.IsFinished ? (other.Value, wider) : (level, options);
            }
        }

        return level;
    }

    /// <summary>The species that start at zero and that nothing makes, as far as the file's values tell.</summary>
    public static Siphon Absent(Network network) =>
        NumericModel.HasValues(network) && network.Species.Any(species => species.Initial is not null)
            ? new NumericModel(network).Absent
            : new(network, []);

    /// <summary>
    /// Whether an absent species is exactly zero in the level's formulas, once the absent coordinates are.
    /// </summary>
    public static bool Keeps(Level level, Siphon absent, string name)
    {
        var (graded, names) = (level.Graded, level.Graded.Network.Species.Select(species => species.Name).ToList());
        var empty = graded.Laws.Where(law => law.Weights.Support.All(s => absent.Members.Contains(names[s])));
        var zeros = absent.Members.Concat(empty.Select(law => law.Name)).ToHashSet();
        var numerator = new Printer(graded).Plain(level.Species(0)[names.IndexOf(name)].Numerator);
        return numerator.Replace(leaf => zeros.Contains(leaf.Name) ? Expr.Zero : null).IsZero;
    }

    private static Level Find(Network network, ReductionOptions options, Budget budget)
    {
        var chain = ChainBuilder.Build(new GradedField(network, budget), options);
        budget.Check();
        return chain.Levels.ElementAtOrDefault(options.Levels - 1)
            ?? throw chain.End.Stop?.ToException() ?? NoLevel(chain, options.Levels);
    }

    private static NoReductionException NoLevel(Chain chain, int level) =>
        chain.Verdict switch
        {
            Verdict.Reduced => new(
                $"there is no level {Figures.Count(level)}: the chain ends at level "
                    + $"{Figures.Count(chain.Levels.Length)}",
                "'crn analyse' shows the levels, and why the chain ends"
            ),
            Verdict.NoSmallParameter => new(
                "there is no small parameter: every term is of the same order",
                "name the fast part with --intermediates, --fast or --small, or let --auto --until T find it"
            ),
            Verdict.NotNormallyHyperbolic => new(
                "the critical manifold is not normally hyperbolic",
                "'crn analyse' says why, and what to try"
            ),
            _ => new("the fastest processes have no manifold of equilibria", "'crn analyse' says why, and what to try"),
        };
}
