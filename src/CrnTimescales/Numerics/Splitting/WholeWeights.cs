namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Fibres whose totals can be read: a fast species counts a whole number of times towards each slow one, and never
/// against it. The species that take up the conservation laws get what those leave.
/// </summary>
internal static class WholeWeights
{
    private const double Largest = 4;

    // A weight above 1 stands for a stoichiometry only if the eigenvectors put it this near to a whole number.
    private const double Near = 0.3;

    // A weight of 1 is worth a try where the eigenvectors give at least this.
    private const double Noticeable = 0.1;

    /// <summary>The first fibres, which are the classical ones, and the distinct whole ones nearest to the others.</summary>
    public static List<Fibres> Nearest(List<Fibres> kinds, Linearisation run)
    {
        static double Rounded(double weight) =>
            Math.Round(weight) is var whole and >= 1 and <= Largest && (whole == 1 || Math.Abs(weight - whole) < Near)
                ? whole
                : 0;
        return
        [
            .. kinds
                .Select(kind =>
                    Places(kind)
                        .Select(at => (At: at, Weight: Rounded(kind.Weight(kind.Free[at.Move], at.Column, run))))
                        .Where(one => one.Weight > 0)
                        .ToList()
                )
                .DistinctBy(weights => string.Join(' ', weights))
                .Select(weights => With(kinds[0], weights, run)),
        ];
    }

    /// <summary>The ways to switch one weight on or off, where the fast eigenvectors give it some share.</summary>
    public static IEnumerable<Func<Fibres, Fibres>> Changes(Fibres start, Linearisation run)
    {
        var exact = start.Refined(run) ?? start;
        double Weight(Fibres fibres, (int Move, int Column) at) => fibres.Weight(fibres.Free[at.Move], at.Column, run);
        return Places(start)
            .Where(at => Weight(exact, at) is > Noticeable and < Largest || Weight(start, at) > Noticeable)
            .OrderByDescending(at => Math.Abs(Weight(exact, at) - Weight(start, at)))
            .Select<(int, int), Func<Fibres, Fibres>>(at =>
                fibres => With(fibres, [(at, Weight(fibres, at) > Noticeable ? 0 : 1)], run)
            );
    }

    private static IEnumerable<(int Move, int Column)> Places(Fibres fibres) =>
        from column in Enumerable.Range(0, fibres.Fast.Length)
        from move in Enumerable.Range(0, fibres.Free.Length)
        select (move, column);

    private static Fibres With(
        Fibres fibres,
        List<((int Move, int Column) At, double Weight)> weights,
        Linearisation run
    )
    {
        List<double[]> moves = weights.Count == 0 ? [] : [.. fibres.Moves];
        return fibres.Moved(
            from one in weights
            let row = fibres.Free[one.At.Move]
            let excess = fibres.Weight(row, one.At.Column, run) - one.Weight
            select (
                one.At.Column,
                moves[one.At.Move],
                excess * run.Units[fibres.Fast[one.At.Column]] / run.Units[fibres.Slow[row]]
            )
        );
    }
}
