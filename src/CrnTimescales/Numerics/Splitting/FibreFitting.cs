namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Lowers an estimated error by moving the fibres, one lump at a time, where no constant average of the eigenvectors
/// will do.
/// </summary>
internal static class FibreFitting
{
    // A move must gain this much, so that lumps are not added for nothing.
    private const double Gain = 0.93;

    /// <summary>Compass search, until the error is below the goal or it has been estimated so many times.</summary>
    public static Fibres Fit(Fibres start, Func<Fibres, double> errorOf, double goal, long evaluations)
    {
        var (best, least) = (start, errorOf(start));
        foreach (var step in (double[])[0.5, 0.15, 1.5, 0.5, 0.15, 0.05])
        {
            for (var j = 0; j < start.Fast.Length; j++)
            {
                foreach (var move in start.Moves)
                {
                    for (var size = step; least > goal && --evaluations >= 0;)
                    {
                        var moved = best.Moved(j, move, size);
                        if (errorOf(moved) is var error && error < Gain * least)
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
