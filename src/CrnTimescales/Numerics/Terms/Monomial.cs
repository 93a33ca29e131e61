using CrnTimescales.Expressions;

namespace CrnTimescales.Numerics.Terms;

/// <summary>
/// What a monomial does not look into: a name, a number of the model, a sum, a power or a call. Each exists once in its
/// <see cref="LocalAlgebra"/>, and has its value at that algebra's state.
/// </summary>
internal sealed class Piece(int id, ExprKind kind, double value)
{
    public int Id => id;

    public ExprKind Kind => kind;

    public double Value => value;

    /// <summary>The name, the number, eps or time; or the call whose function this one has.</summary>
    public Expr? Source { get; init; }

    public bool IsSpecies { get; init; }

    /// <summary>A sum's terms, a basis and an exponent, a call's argument, or what a defined name stands for.</summary>
    public Monomial[] Parts { get; init; } = [];

    /// <summary>The names and numbers that it takes to write.</summary>
    public int Length { get; init; } = 1;

    /// <summary>
    /// d log(value) / d log(p), by the <see cref="Id"/> of each constant or species p that it rests on.
    /// </summary>
    public Dictionary<int, double> Sensitivities { get; init; } = [];

    /// <summary>The largest of those in size, if it is a sum or a call.</summary>
    public double Steepness { get; set; }
}

/// <summary>A small rational number times whole powers of pieces, by rising id. Equality ignores the number.</summary>
internal sealed class Monomial : IEquatable<Monomial>
{
    public static readonly Monomial One = new(1, []);

    private readonly int hash;

    private Monomial(double coefficient, (Piece Piece, int Power)[] factors)
    {
        (Coefficient, Factors, Value) = (coefficient, factors, coefficient);
        foreach (var (piece, power) in factors)
        {
            Value *= Raised(piece.Value, power);
            hash = (hash * 1_000_003) + (piece.Id * 31) + power;
        }
    }

    public double Coefficient { get; }

    public (Piece Piece, int Power)[] Factors { get; }

    public double Value { get; }

    /// <summary>Its size, or more if a factor is steep, as one is that passes through 0: log(x/K) at x = K.</summary>
    public double Weight
    {
        get
        {
            var steepness = 1.0;
            foreach (var (piece, _) in Factors)
            {
                steepness = Math.Max(steepness, piece.Steepness / 4);
            }

            return steepness * Math.Abs(Value);
        }
    }

    /// <summary>The names and numbers that it takes to write.</summary>
    public int Length =>
        Factors.Sum(factor => factor.Piece.Length + (Math.Abs(factor.Power) > 1 ? 1 : 0))
        + (Math.Abs(Coefficient) == 1 && Array.Exists(Factors, factor => factor.Power > 0) ? 0 : 1);

    public static Monomial Of(Piece piece, int power = 1) => power == 0 ? One : new(1, [(piece, power)]);

    public static Monomial operator *(double number, Monomial a) => new(number * a.Coefficient, a.Factors);

    public static Monomial operator /(Monomial a, Monomial b) => a * b.Power(-1);

    public static Monomial operator *(Monomial a, Monomial b)
    {
        var (x, y) = (a.Factors, b.Factors);
        var (merged, count) = (new (Piece, int)[x.Length + y.Length], 0);
        for (var (i, j) = (0, 0); i < x.Length || j < y.Length;)
        {
            var order =
                i == x.Length ? 1
                : j == y.Length ? -1
                : x[i].Piece.Id - y[j].Piece.Id;
            var next =
                order < 0 ? x[i++]
                : order > 0 ? y[j++]
                : (x[i].Piece, Power: x[i++].Power + y[j++].Power);
            if (next.Power != 0)
            {
                merged[count++] = next;
            }
        }

        return new(a.Coefficient * b.Coefficient, count == merged.Length ? merged : merged[..count]);
    }

    /// <summary>Adds like terms, and leaves out those that cancel.</summary>
    public static Monomial[] Collect(IEnumerable<Monomial> terms)
    {
        var (places, kept) = (new Dictionary<Monomial, int>(), new List<Monomial>());
        foreach (var term in terms)
        {
            if (places.TryAdd(term, kept.Count))
            {
                kept.Add(term);
                continue;
            }

            var place = places[term];
            var sum = kept[place].Coefficient + term.Coefficient;
            kept[place] = new(Math.Abs(sum) < 1e-11 * Math.Abs(term.Coefficient) ? 0 : sum, term.Factors);
        }

        return [.. kept.Where(term => term.Coefficient != 0)];
    }

    public static Monomial[] Product(Monomial[] a, Monomial[] b) => Collect(a.SelectMany(_ => b, (x, y) => x * y));

    /// <summary>The powers that all the terms have, above or below the line, and a number that they share.</summary>
    public static Monomial Common(IReadOnlyList<Monomial> terms)
    {
        var size = terms.Min(term => Math.Abs(term.Coefficient));
        var shared = terms[0]
            .Factors.Select(factor =>
            {
                var sign = Math.Sign(factor.Power);
                return (factor.Piece, Power: sign * Math.Max(0, terms.Min(term => sign * term.PowerOf(factor.Piece))));
            });
        return new(
            terms.All(term => size > 1 ? double.IsInteger(term.Coefficient / size) : Math.Abs(term.Coefficient) == size)
                ? size
                : 1,
            [.. shared.Where(factor => factor.Power != 0)]
        );
    }

    public Monomial Power(int power) =>
        power switch
        {
            0 => One,
            1 => this,
            _ => new(Raised(Coefficient, power), Array.ConvertAll(Factors, f => (f.Piece, f.Power * power))),
        };

    public int PowerOf(Piece piece)
    {
        foreach (var factor in Factors)
        {
            if (factor.Piece == piece)
            {
                return factor.Power;
            }
        }

        return 0;
    }

    /// <summary>Adds a multiple of its logarithmic sensitivities to a sum of them.</summary>
    public void AddSensitivities(Dictionary<int, double> sum, double weight)
    {
        if (weight == 0 || !double.IsFinite(weight))
        {
            return;
        }

        foreach (var (piece, power) in Factors)
        {
            foreach (var (id, sensitivity) in piece.Sensitivities)
            {
                sum[id] = sum.GetValueOrDefault(id) + (weight * power * sensitivity);
            }
        }
    }

    public bool Equals(Monomial? other)
    {
        if (other is null || hash != other.hash || Factors.Length != other.Factors.Length)
        {
            return false;
        }

        for (var i = 0; i < Factors.Length; i++)
        {
            if (Factors[i].Piece != other.Factors[i].Piece || Factors[i].Power != other.Factors[i].Power)
            {
                return false;
            }
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode() => hash;

    // Nearly every power is one of these, and Math.Pow is slow.
    private static double Raised(double basis, int power) =>
        power switch
        {
            1 => basis,
            -1 => 1 / basis,
            2 => basis * basis,
            -2 => 1 / (basis * basis),
            _ => Math.Pow(basis, power),
        };
}
