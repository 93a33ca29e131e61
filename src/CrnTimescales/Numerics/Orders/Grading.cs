namespace CrnTimescales.Numerics.Orders;

/// <summary>A whole order for each species and each term.</summary>
/// <param name="Scales">Of the species.</param>
/// <param name="Orders">Of the terms as they are written, from 0.</param>
/// <param name="LogRatio">The logarithm of the factor between one order and the next.</param>
/// <param name="Misfit">How far the sizes are from whole orders: the root mean square, in orders.</param>
internal sealed record Grading(ImmutableArray<int> Scales, ImmutableArray<int> Orders, double LogRatio, double Misfit)
{
    /// <summary>Sizes that are scattered at random have a misfit of 0.29.</summary>
    public bool IsClear => Misfit <= 0.15;

    /// <summary>Gradings that agree in this have one scaled field.</summary>
    public string Key(ImmutableArray<MeasuredTerm> terms) => string.Join(' ', InRows(terms).Select(one => one.Order));

    /// <summary>Gradings that agree in this have the same fastest terms.</summary>
    public string LeadingKey(ImmutableArray<MeasuredTerm> terms) =>
        string.Join(' ', Leading(terms).Select(entry => (entry.Term, entry.Row)));

    /// <summary>The entries of the fastest terms in the equations.</summary>
    public IEnumerable<(int Term, int Row, double Change)> Leading(ImmutableArray<MeasuredTerm> terms) =>
        InRows(terms).Where(one => one.Order == 0).Select(one => (one.Term, one.Row, one.Change));

    /// <summary>The same, but each process that is slower than some order is of that order.</summary>
    public Grading UpTo(int order, ImmutableArray<MeasuredTerm> terms)
    {
        var firsts = InRows(terms).ToLookup(one => terms[one.Term].Process, one => one.Order);
        int[] orders =
        [
            .. Orders.Select((own, k) => own - Math.Max(0, firsts[terms[k].Process].DefaultIfEmpty().Min() - order)),
        ];
        var lowest = orders.Min();
        return this with { Orders = [.. orders.Select(own => own - lowest)] };
    }

    /// <summary>Each term in each equation that it enters, with its order beside that species' size, from 0.</summary>
    private IEnumerable<(int Term, int Row, double Change, int Order)> InRows(ImmutableArray<MeasuredTerm> terms)
    {
        var entries = (
            from term in terms.Index()
            let flux = Orders[term.Index] + term.Item.Powers.Sum(factor => factor.Power * Scales[factor.Species])
            from change in term.Item.Changes
            select (Term: term.Index, change.Row, Change: change.Size, Order: flux - Scales[change.Row])
        ).ToList();
        var first = entries.Min(one => one.Order);
        return entries.Select(one => one with { Order = one.Order - first });
    }
}
