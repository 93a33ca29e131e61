using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>A term of a species' equation, in amounts.</summary>
/// <param name="Order">Its order in eps beside the species' own size, from 0 for the fastest terms.</param>
/// <param name="Coefficient">Its stoichiometry.</param>
/// <param name="Rate">With its power of eps.</param>
internal sealed record GradedTerm(int Order, Rational Coefficient, Expr Rate);

/// <summary>A network's terms sorted by their orders, and constant directions that hold the fastest.</summary>
internal sealed class FastDirections
{
    private FastDirections(Network network) => (Network, Graded) = (network, network.Graded);

    public Network Network { get; }

    public GradedSystem Graded { get; }

    /// <summary>The terms of each species.</summary>
    public ImmutableArray<ImmutableArray<GradedTerm>> Rows { get; private set; }

    /// <summary>Vectors of amounts, by the species' places, whose span holds the fastest terms.</summary>
    public ImmutableArray<Dictionary<int, Rational>> Vectors { get; private set; }

    /// <summary>The rate along each direction, if they are independent and each is a reaction's; otherwise empty.</summary>
    public ImmutableArray<Expr> Rates { get; private set; }

    public int Rank { get; private set; }

    /// <summary>Whether orders come from small species, or from an eps within a rate, so that the terms hold parts of higher orders.</summary>
    public bool IsMixed { get; private set; }

    /// <summary>Null unless there are fast and slow terms, all of whole orders.</summary>
    public static FastDirections? Of(Network network, Budget budget) => new FastDirections(network) is var directions && directions.Sort(budget) ? directions : null;

    private bool Sort(Budget budget)
    {
        var entries = Network.Graded.Terms.All;
        if (
            entries.Exists(entry => !double.IsInteger(entry.Order))
            || (entries.TrueForAll(entry => entry.Order == 0) && !Network.Graded.IsSingularLimit)
        )
        {
            return false;
        }

        var byRow = entries.ToLookup(entry => entry.Row, entry => new GradedTerm((int)entry.Order, entry.Coefficient, entry.Rate));
        Rows = [.. Network.Species.Select((_, i) => byRow[i].ToImmutableArray())];
        var reactions = entries
            .Where(entry => entry.Order == 0 && Graded.Equations[entry.Row] is null)
            .GroupBy(entry => entry.Flux)
            .ToList();
        var equations = Network with
        {
            Reactions = [],
            Split = Split.Declared,
            Species =
            [
                .. Network.Species.Select(
                    (species, i) =>
                        new Species(species.Name)
                        {
                            Equation = Graded.Equations[i] is null ? null : Expr.Sum(Rows[i].Where(term => term.Order == 0).Select(term => term.Rate)),
                        }
                ),
            ],
        };
        var changes = reactions.Select(flux => flux.ToDictionary(entry => entry.Row, entry => entry.Coefficient));
        Vectors = [.. changes, .. Networks.Conservation.Directions.Of(equations)];
        Rank = RationalMatrix.Independent(Vectors, budget).Length;
        Rates = reactions.Count == Vectors.Length && reactions.Count == Rank ? [.. reactions.Select(flux => flux.First().Rate)] : [];
        IsMixed =
            Network.Graded.Scales.Any(scale => scale != 0)
            || entries.Select(entry => entry.Law).Concat(Network.Definitions.Select(definition => definition.Value)).Nodes().Contains(Expr.Eps);
        return Rank > 0;
    }
}
