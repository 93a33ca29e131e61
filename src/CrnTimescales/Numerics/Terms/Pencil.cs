using System.Numerics;

namespace CrnTimescales.Numerics.Terms;

/// <summary>A term of a matrix's column: a formula times a vector of small numbers, such as a stoichiometry.</summary>
internal sealed record ColumnTerm(Monomial Size, double[] Direction);

/// <summary>
/// J - λM in formulas, near one of its eigenvalues. Unknowns are eliminated on the terms' directions, so a step that
/// undoes another cancels exactly, and no slow rate is left as a difference of fast ones.
/// </summary>
internal sealed class Pencil
{
    private const int MostProducts = 4000;
    private const int SmallDeterminant = 4;
    private const int LargestDeterminant = 7;

    // A term is dropped if it moves the eigenvalue by less than this share through every one of its entries.
    private const double Negligible = 0.01;

    // An unknown is in steady state if it is this many times faster than the eigenvalue, and is frozen if slower.
    private const double Apart = 3;

    private readonly LocalAlgebra algebra;
    private readonly List<ColumnTerm>[] rates;
    private readonly List<ColumnTerm>[] capacities;
    private readonly double[][] weights;
    private readonly double size;

    /// <param name="algebra">Of the terms.</param>
    /// <param name="rates">The columns of J.</param>
    /// <param name="capacities">The columns of M.</param>
    /// <param name="weights">How far each entry of J moves the eigenvalue: |l_i·r_j|.</param>
    /// <param name="size">|λ|.</param>
    public Pencil(
        LocalAlgebra algebra,
        List<ColumnTerm>[] rates,
        List<ColumnTerm>[] capacities,
        double[][] weights,
        double size
    )
    {
        (this.algebra, this.rates, this.capacities, this.weights, this.size) = (
            algebra,
            rates,
            capacities,
            weights,
            size
        );
        Unknowns = [.. Enumerable.Range(0, rates.Length)];
        Unknowns.ForEach(j => rates[j] = Significant(Alike(rates[j]), j, size));
    }

    /// <summary>Those that have not been eliminated.</summary>
    public List<int> Unknowns { get; }

    /// <summary>
    /// Puts the fastest unknown in steady state, or else freezes the slowest or the one that matters least. False if
    /// there is none to take.
    /// </summary>
    public bool Eliminate()
    {
        double Speed(int i) => Math.Abs(Entry(rates, i, i) / Entry(capacities, i, i)) / size;
        double Through(List<ColumnTerm>[] matrix, int i) =>
            Unknowns.Sum(j => weights[i][j] * Math.Abs(Entry(matrix, i, j)));
        double Stir(int i) => Through(rates, i) / (size * Through(capacities, i));
        var next = Unknowns.MaxBy(Speed);
        next = Speed(next) > Apart ? next : Unknowns.MinBy(Stir);
        next = Speed(next) > Apart || Stir(next) < 1 / Apart ? next : Unknowns.MinBy(i => Through(capacities, i));
        return Unknowns.Count > 1
            && (Speed(next) > 1 ? Eliminate(next, rates, capacities) : Eliminate(next, capacities, rates));
    }

    /// <summary>The coefficients of det(J - λM), from that of λ⁰ up. Null if they would be too long.</summary>
    /// <param name="isUrgent">Whether to try a large one too, such as that of a long loop.</param>
    public Monomial[][]? Characteristic(bool isUrgent)
    {
        if (
            Unknowns.Count > (isUrgent ? LargestDeterminant : SmallDeterminant)
            || Unknowns.Aggregate(1.0, (count, j) => count * (rates[j].Count + capacities[j].Count)) > MostProducts
        )
        {
            return null;
        }

        // Laplace's expansion. The minors of the first columns are kept by their rows and their power of λ.
        var minors = new Dictionary<(int Rows, int Power), Monomial[]> { [(0, 0)] = [Monomial.One] };
        foreach (var j in Unknowns)
        {
            var sums = new Dictionary<(int, int), List<Monomial>>();
            foreach (var ((rows, power), minor) in minors)
            {
                foreach (var (place, i) in Unknowns.Index().Where(row => (rows >> row.Index & 1) == 0))
                {
                    var sign = 1 - (2 * (BitOperations.PopCount((uint)rows >> place) & 1));
                    for (var more = 0; more < 2; more++)
                    {
                        var entry = Terms((more == 0 ? rates : capacities)[j], i, more == 0 ? sign : -sign).ToArray();
                        var key = (rows | (1 << place), power + more);
                        algebra.Budget.Spend(60L * entry.Length * minor.Length);
                        sums.TryAdd(key, []);
                        sums[key].AddRange(minor.SelectMany(_ => entry, (a, b) => a * b));
                    }
                }
            }

            minors = sums.Where(sum => sum.Value.Count > 0)
                .ToDictionary(sum => sum.Key, sum => Monomial.Collect(sum.Value));
        }

        return
        [
            .. Enumerable
                .Range(0, Unknowns.Count + 1)
                .Select(power => minors.GetValueOrDefault(((1 << Unknowns.Count) - 1, power), [])),
        ];
    }

    private static double Entry(List<ColumnTerm>[] matrix, int i, int j)
    {
        var sum = 0.0;
        foreach (var term in matrix[j])
        {
            sum += term.Size.Value * term.Direction[i];
        }

        return sum;
    }

    private static IEnumerable<Monomial> Terms(List<ColumnTerm> column, int row, double factor = 1) =>
        column.Where(term => term.Direction[row] != 0).Select(term => factor * term.Direction[row] * term.Size);

    private static double[] Combination(double a, double[] x, double b, double[] y)
    {
        var sum = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            sum[i] = (a * x[i]) + (b * y[i]);
            sum[i] = Math.Abs(sum[i]) < 1e-11 * Math.Abs(a * x[i]) ? 0 : sum[i];
        }

        return sum;
    }

    // Terms with the same formula become one.
    private static IEnumerable<ColumnTerm> Alike(IEnumerable<ColumnTerm> terms) =>
        terms
            .GroupBy(term => term.Size)
            .Select(same =>
                same.Aggregate(
                    (sum, term) =>
                        sum with
                        {
                            Direction = Combination(
                                1,
                                sum.Direction,
                                term.Size.Coefficient / sum.Size.Coefficient,
                                term.Direction
                            ),
                        }
                )
            );

    // A Schur complement on the first matrix. The second follows it, which is right to first order in their ratio.
    private bool Eliminate(int i, List<ColumnTerm>[] leading, List<ColumnTerm>[] other)
    {
        var pivot = algebra.Sum(Terms(leading[i], i));
        if (!double.IsNormal(pivot.Value))
        {
            return false;
        }

        var routes = leading[i].ConvertAll(term => term with { Size = term.Size / pivot });
        IEnumerable<ColumnTerm> Routed(ColumnTerm term)
        {
            algebra.Budget.Spend(term.Direction[i] == 0 ? 100 : 300L * routes.Count);
            return term.Direction[i] == 0
                ? [term]
                : routes.Select(route => new ColumnTerm(
                    term.Size * route.Size,
                    Combination(route.Direction[i], term.Direction, -term.Direction[i], route.Direction)
                ));
        }

        Unknowns.Remove(i);
        foreach (var j in Unknowns)
        {
            var response = -1 * algebra.Sum(Terms(leading[j], i)) / pivot;
            other[j]
                .AddRange(
                    response.Value == 0 ? [] : other[i].Select(term => term with { Size = response * term.Size })
                );
            foreach (var matrix in new[] { leading, other }.Where(one => one[j].Exists(term => term.Direction[i] != 0)))
            {
                matrix[j] = Parallel(Significant(Alike(matrix[j].SelectMany(Routed)), j, matrix == rates ? size : 1));
            }
        }

        return true;
    }

    // What is much of the diagonal stays too, since it may become a pivot.
    private List<ColumnTerm> Significant(IEnumerable<ColumnTerm> terms, int j, double unit)
    {
        var all = terms.Where(term => double.IsNormal(term.Size.Value)).ToList();
        var diagonal = all.Sum(term => Math.Abs(term.Size.Value * term.Direction[j]));
        return all.FindAll(term =>
            Math.Abs(term.Size.Value * term.Direction[j]) > diagonal / 4
            || Unknowns.Exists(i => weights[i][j] * term.Size.Weight * Math.Abs(term.Direction[i]) > Negligible * unit)
        );
    }

    // Terms with the same direction become one.
    private List<ColumnTerm> Parallel(List<ColumnTerm> terms)
    {
        var groups = new List<(double[] Direction, List<Monomial> Sizes)>();
        foreach (var term in terms)
        {
            var first = Array.Find(term.Direction, entry => entry != 0);
            var direction = Array.ConvertAll(term.Direction, entry => entry == 0 ? 0 : entry / first);
            if (groups.Find(group => group.Direction.AsSpan().SequenceEqual(direction)).Sizes is not { } sizes)
            {
                groups.Add((direction, sizes = []));
            }

            sizes.Add(first * term.Size);
        }

        return groups.ConvertAll(group => new ColumnTerm(algebra.Sum(group.Sizes), group.Direction));
    }
}
