namespace CrnTimescales.Numerics.Splitting;

/// <summary>Lowers a forecast error by moving the fibres, one lump at a time, where no constant average of the eigenvectors will do.</summary>
internal static class FibreFitting
{
    // A move must gain this much, so that lumps are not added for nothing.
    private const double Gain = 0.93;

    /// <summary>Compass search, until the error is below the goal or the judge has been asked so many times.</summary>
    public static Fibres Fit(Fibres start, Func<Fibres, double> judge, double goal, long judgements)
    {
        var (best, least) = (start, judge(start));
        foreach (var step in (double[])[0.5, 0.15, 1.5, 0.5, 0.15, 0.05])
        {
            for (var j = 0; j < start.Fast.Length; j++)
            {
                foreach (var move in start.Moves)
                {
                    for (var size = step; least > goal && --judgements >= 0;)
                    {
                        var moved = best.Moved(j, move, size);
                        if (judge(moved) is var error && error < Gain * least)
                        {
                            (best, least, size) = (moved, error, 1.5 * size);
                        }
                        else if (size == step)
                        {
                            size = -step;
                        }
                        else
                        {
                            break;
                        }
                    }
                }
            }
        }

        return best;
    }
}
