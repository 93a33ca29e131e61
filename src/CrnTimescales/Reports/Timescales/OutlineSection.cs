using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The first level of a large network, in binding constants and pools.</summary>
internal sealed class OutlineSection(Wording words, Outline outline)
{
    public IEnumerable<Block> Manifold()
    {
        Equation Approximate(Definition one) => new(Expr.Symbol(one.Name), one.Value, "≈");
        var blocks = outline.Blocks;
        return Block.Present([
            .. blocks.Select(block => new Equations([.. block.Select(Approximate)])),
            new Equations([.. outline.Constraints.Select(constraint => words.Balanced(constraint, "≈"))]),
            Paragraph.Join(
                blocks.Length > 1
                    ? $"These {English.Count(blocks.Length, "group")} settle independently: no fast step joins them."
                    : "",
                outline.Constants.Count > 0
                    ? Prose.Of($"Here {Wording.Inline(outline.Constants.Select(NetworkPhrases.Defined))}.")
                    : ""
            ),
        ]);
    }

    public IEnumerable<Block> Flow() =>
        Flow(
            outline.Pools,
            "A pool is a species together with what the fast steps hold of it. The pools fix the species, "
                + "through the equations above."
        );

    public static IEnumerable<Block> Flow(ImmutableArray<PoolLaw> pools, string meaning)
    {
        var sums = pools.Where(pool => pool.Sum.Kind != ExprKind.Symbol);
        return Block.Present([
            new Equations([.. pools.Select(pool => new Equation(new TimeDerivative(pool.Name), pool.Rate))]),
            .. Block.Under(
                new Paragraph(meaning),
                new Equations([.. sums.Select(pool => new Equation(Expr.Symbol(pool.Name), pool.Sum))])
            ),
        ]);
    }

    /// <summary>What a report of one page says in place of the level's section.</summary>
    public IEnumerable<Block> Validity(Stability stability) =>
        [
            new Heading(1, "The first manifold"),
            .. new StabilityWording(words).Blocks(stability),
            .. Block.Under(
                new Paragraph("For the reduction to hold, the small species must be a small part of each total:"),
                new Equations([.. outline.SmallShares.Select(share => new Equation(share, Expr.One, "≪"))])
            ),
        ];
}
