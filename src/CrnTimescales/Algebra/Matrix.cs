namespace CrnTimescales.Algebra;

/// <summary>An immutable matrix of rational functions. It may have no rows or no columns.</summary>
internal sealed class Matrix
{
    private readonly RationalFunction[] entries;

    public Matrix(Ring ring, int rows, int columns, Func<int, int, RationalFunction> entry)
    {
        ring.Budget.Spend((long)rows * columns);
        ring.Budget.CheckTerms((long)rows * columns / 8);
        (Ring, RowCount, ColumnCount, entries) = (ring, rows, columns, new RationalFunction[rows * columns]);
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = entry(i / columns, i % columns);
        }
    }

    public Ring Ring { get; }

    public int RowCount { get; }

    public int ColumnCount { get; }

    /// <summary>Row by row.</summary>
    public IEnumerable<RationalFunction> Entries => entries.AsReadOnly();

    public RationalFunction this[int row, int column] => entries[row * ColumnCount + column];

    public static Matrix operator +(Matrix a, Matrix b) =>
        new(a.Ring, a.RowCount, a.ColumnCount, (i, j) => a[i, j] + b[i, j]);

    public static Matrix operator -(Matrix a, Matrix b) =>
        new(a.Ring, a.RowCount, a.ColumnCount, (i, j) => a[i, j] - b[i, j]);

    public static Matrix operator -(Matrix a) => a.Map(entry => -entry);

    public static Matrix operator *(Matrix a, Matrix b)
    {
        var columns = new RationalFunction[b.ColumnCount][];
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j] = [.. b.Column(j)];
        }

        return new Matrix(a.Ring, a.RowCount, b.ColumnCount, (i, j) => a.Dot(i, columns[j]));
    }

    public static Matrix Identity(Ring ring, int size) =>
        new(ring, size, size, (i, j) => i == j ? ring.One : ring.Zero);

    public static Matrix FromColumns(Ring ring, int rows, IEnumerable<ImmutableArray<RationalFunction>> columns)
    {
        var list = new List<RationalFunction[]>();
        foreach (var column in columns)
        {
            list.Add([.. column]);
        }

        return new Matrix(ring, rows, list.Count, (i, j) => list[j][i]);
    }

    public ImmutableArray<RationalFunction> Row(int row) =>
        ImmutableArray.Create(entries, row * ColumnCount, ColumnCount);

    public ImmutableArray<RationalFunction> Column(int column) =>
        [.. new Matrix(Ring, RowCount, 1, (i, _) => this[i, column]).entries];

    public ImmutableArray<RationalFunction> Apply(ImmutableArray<RationalFunction> vector) =>
        [.. new Matrix(Ring, RowCount, 1, (i, _) => Dot(i, vector.AsSpan())).entries];

    public Matrix Transpose() => new(Ring, ColumnCount, RowCount, (i, j) => this[j, i]);

    public Matrix Map(Func<RationalFunction, RationalFunction> map) =>
        new(Ring, RowCount, ColumnCount, (i, j) => map(this[i, j]));

    public Matrix Select(IReadOnlyList<int> rows, IReadOnlyList<int> columns) =>
        new(Ring, rows.Count, columns.Count, (i, j) => this[rows[i], columns[j]]);

    /// <summary>
    /// The leftmost independent columns. <paramref name="isZero"/> may rule out more pivots, such as those that vanish
    /// on a manifold.
    /// </summary>
    public ImmutableArray<int> IndependentColumns(Func<RationalFunction, bool>? isZero = null) =>
        GaussianElimination.IndependentColumns(this, isZero);

    /// <summary>
    /// Null if the matrix is singular. <paramref name="isZero"/> may rule out more pivots, such as those that vanish on
    /// a manifold.
    /// </summary>
    public Matrix? Inverse(Func<RationalFunction, bool>? isZero = null) => GaussianElimination.Inverse(this, isZero);

    public RationalFunction Determinant() => GaussianElimination.Determinant(this);

    /// <summary>
    /// The coefficients of det(λI - A), by rising power of λ. Berkowitz's method needs no division, and so no
    /// factoring.
    /// </summary>
    public ImmutableArray<RationalFunction> CharacteristicPolynomial()
    {
        // By falling power, for the leading block of each size in turn.
        RationalFunction[] coefficients = [Ring.One];
        for (var size = 0; size < RowCount; size++)
        {
            List<RationalFunction> toeplitz = [Ring.One, -this[size, size]];
            var (border, vector) = (size, new Matrix(Ring, size, 1, (i, _) => this[i, size]));
            for (var power = 0; power < size; power++)
            {
                var previous = vector.entries;
                vector = power == 0 ? vector : new Matrix(Ring, size, 1, (i, _) => Dot(i, previous));
                toeplitz.Add(-Dot(border, vector.entries));
            }

            var smaller = coefficients;
            coefficients = new RationalFunction[size + 2];
            for (var i = 0; i < coefficients.Length; i++)
            {
                var sum = new FractionSum(Ring);
                for (var j = 0; j <= Math.Min(i, size); j++)
                {
                    sum.Add(toeplitz[i - j], smaller[j]);
                }

                coefficients[i] = sum.Total();
            }
        }

        Array.Reverse(coefficients);
        return [.. coefficients];
    }

    /// <summary>The start of a row times a vector.</summary>
    private RationalFunction Dot(int row, ReadOnlySpan<RationalFunction> vector)
    {
        Ring.Budget.Spend(vector.Length / 4);
        var sum = new FractionSum(Ring);
        for (var j = 0; j < vector.Length; j++)
        {
            sum.Add(this[row, j], vector[j]);
        }

        return sum.Total();
    }
}
