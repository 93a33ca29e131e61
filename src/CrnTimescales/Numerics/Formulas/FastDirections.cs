using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>Constant directions whose span holds a network's fastest terms.</summary>
internal sealed class FastDirections
{
    private FastDirections(Network network, Budget budget, int slow)
    {
        var (graded, terms) = (network.Graded, network.Graded.Terms.All);
        (Network, Rows) = (network, terms.ToLookup(term => term.Row));
        var reactions = terms
            .Where(term => term.Order < slow && graded.Equations[term.Row] is null)
            .GroupBy(term => term.Flux)
            .ToList();
        Species FastChoice(Species species, int i) =>
            new(species.Name)
            {
                Equation = graded.Equations[i] is null
                    ? null
                    : Expr.Sum(Rows[i].Where(term => term.Order < slow).Select(term => term.Rate)),
            };
        var equations = network with
        {
            Reactions = [],
            Split = Split.Declared,
            Species = [.. network.Species.Select(FastChoice)],
        };
        Vectors =
        [
            .. reactions.Select(flux => flux.ToDictionary(term => term.Row, term => term.Coefficient)),
            .. Directions.Of(equations),
        ];
        Rank = RationalMatrix.Independent(Vectors, budget).Length;
        Rates =
            reactions.Count == Vectors.Length && reactions.Count == Rank
                ? [.. reactions.Select(flux => flux.First().Rate)]
                : [];
    }

    public Network Network { get; }

    /// <summary>The graded system's terms, by their species' places.</summary>
    public ILookup<int, GradedTerms.Term> Rows { get; }

    /// <summary>The directions, as amounts by the species' places.</summary>
    public ImmutableArray<Dictionary<int, Rational>> Vectors { get; }

    /// <summary>
    /// The rate along each direction, if they are independent and each is a reaction's; otherwise empty.
    /// </summary>
    public ImmutableArray<Expr> Rates { get; }

    public int Rank { get; }

    /// <summary>Null unless there are fast and slow terms, all of whole orders. The slow ones start at this order.</summary>
    public static FastDirections? Of(Network network, Budget budget, int slow = 1) =>
        network.Graded.Terms.All is var terms
        && terms.TrueForAll(term => double.IsInteger(term.Order))
        && (terms.Exists(term => term.Order != 0) || network.Graded.IsSingularLimit)
        && new FastDirections(network, budget, slow) is { Rank: > 0 } directions
            ? directions
            : null;
}
