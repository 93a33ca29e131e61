using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Conservation;

namespace CrnTimescales.Networks;

/// <summary>
/// Takes steps with symbolic yields apart into columns of numbers, one for each monomial in the symbols. So
/// A -> f B + (1 - f) C is (C - A) + f·(B - C), and what both columns conserve is conserved for every f.
/// </summary>
internal sealed class Yields(Network network)
{
    private Dictionary<string, Expr> Definitions => field ??= network.Definitions.Expanded();

    /// <summary>The columns, each with the factor of the step's rate. The first is that of the factor 1.</summary>
    public List<(ImmutableArray<Participant> Change, Expr Factor)> Of(Step step)
    {
        if (!step.HasYields)
        {
            return [(step.Change, Expr.One)];
        }

        var amounts = step.Amounts;
        var columns = Directions.Columns([.. amounts.Select(one => one.Amount.Substitute(Definitions))]);
        ImmutableArray<Participant> Change(Dictionary<int, Rational> column) =>
            [.. column.Select(entry => new Participant(amounts[entry.Key].Name, entry.Value))];
        return
        [
            (columns.Find(one => one.Factor.IsOne).Column is { } plain ? Change(plain) : [], Expr.One),
            .. columns.Where(one => !one.Factor.IsOne).Select(one => (Change(one.Column), one.Factor)),
        ];
    }

    /// <summary>The same field from reactions whose coefficients are all numbers.</summary>
    public ImmutableArray<Reaction> Columns(ImmutableArray<Reaction> reactions)
    {
        static bool HasYields(Reaction reaction) => reaction.Products.Any(product => product.Yield is not null);
        if (!reactions.Any(HasYields))
        {
            return reactions;
        }

        var labels = new FreshNames(reactions.Select(reaction => reaction.Label));
        return [.. reactions.SelectMany(one => HasYields(one) ? Columns(one.Steps[0], labels) : [one])];
    }

    private IEnumerable<Reaction> Columns(Step step, FreshNames labels)
    {
        foreach (var (change, factor) in Of(step).Where(part => !part.Change.IsEmpty))
        {
            ImmutableArray<Participant> Side(int sign) =>
                [
                    .. change
                        .Where(one => one.Coefficient.Sign == sign)
                        .Select(one => one with { Coefficient = one.Coefficient.Abs() }),
                ];
            var label = factor.IsOne ? step.Label : labels.Take(Identifiers.Spell($"{step.Label}_{change[0].Name}"));
            yield return new(label, Side(-1), Side(1), new(factor * step.Rate, IsMassAction: false, step.Order));
        }
    }
}
