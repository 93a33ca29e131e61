namespace CrnTimescales.Algebra;

/// <summary>
/// A lazy power series. Its rule is asked once for each order, in rising order, and may read the earlier coefficients.
/// </summary>
internal sealed class Series(Func<int, RationalFunction> rule)
{
    private readonly List<RationalFunction> known = [];
    private bool busy;

    public RationalFunction this[int order]
    {
        get
        {
            while (known.Count <= order)
            {
                if (busy)
                {
                    throw new InvalidOperationException(
                        $"Coefficient {known.Count} of a series depends on its own coefficient {order}."
                    );
                }

                busy = true;
                try
                {
                    known.Add(rule(known.Count));
                }
                finally
                {
                    busy = false;
                }
            }

            return known[order];
        }
    }

    /// <summary>Drops the coefficients from this order on, so that the rule is asked for them again.</summary>
    public void Forget(int order)
    {
        if (order < known.Count)
        {
            known.RemoveRange(order, known.Count - order);
        }
    }
}
