using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

internal enum ExprKind
{
    Number,

    /// <summary>A name as the user knows it, such as <c>k-1</c>.</summary>
    Symbol,

    /// <summary>The small parameter. It is no symbol, because an SBML model may have its own <c>eps</c>.</summary>
    Eps,
    Time,
    Sum,
    Product,
    Power,
    Call,
}

/// <summary>
/// An immutable node of an expression graph, equal to any other of the same structure. Nodes are shared, so a walk must
/// remember those it has seen. A difference is a sum with a factor -1, and a quotient a product with a power -1.
/// Operands keep their order and nothing is expanded; a product's numbers are gathered in front.
/// </summary>
internal sealed class Expr : IEquatable<Expr>
{
    public static readonly Expr Zero = Number(0);
    public static readonly Expr One = Number(1);
    public static readonly Expr Eps = new(ExprKind.Eps, []);
    public static readonly Expr Time = new(ExprKind.Time, []);

    private const int LargestFoldedPowerInBits = 1 << 14;

    private readonly int hash;

    // An equal node met earlier: without it, comparing two equal graphs would walk every path.
    private Expr? knownEqual;

    private Expr(
        ExprKind kind,
        ImmutableArray<Expr> arguments,
        Rational value = default,
        string name = "",
        Function function = default
    )
    {
        (Kind, Arguments, Value, Name, Function) = (kind, arguments, value, name, function);
        hash = HashCode.Combine(kind, value, name, function);
        HasDelay = IsDelay;
        foreach (var argument in arguments)
        {
            HasDelay |= argument.HasDelay;
            hash = HashCode.Combine(hash, argument.hash);
            Depth = Math.Max(Depth, argument.Depth + 1);
            Size = (int)Math.Min(int.MaxValue, (long)Size + argument.Size);
        }
    }

    public ExprKind Kind { get; }

    public ImmutableArray<Expr> Arguments { get; }

    public Rational Value { get; }

    public string Name { get; }

    public Function Function { get; }

    public int Depth { get; }

    /// <summary>The number of nodes when written out as a tree, at most <see cref="int.MaxValue"/>.</summary>
    public int Size { get; } = 1;

    public bool IsDelay => Function == Function.Delay;

    /// <summary>Whether a delay stands anywhere in it.</summary>
    public bool HasDelay { get; }

    public bool IsNumber => Kind == ExprKind.Number;

    public bool IsZero => IsNumber && Value.IsZero;

    public bool IsOne => IsNumber && Value.IsOne;

    /// <summary>The summands: itself if it is no sum, and none if it is zero.</summary>
    public ImmutableArray<Expr> Terms =>
        Kind == ExprKind.Sum ? Arguments
        : IsZero ? []
        : [this];

    public ImmutableArray<Expr> Factors => Kind == ExprKind.Product ? Arguments : [this];

    /// <summary>The number in front of a product, the value of a number, and otherwise 1.</summary>
    public Rational Coefficient =>
        (Kind == ExprKind.Product ? Arguments[0] : this) is { IsNumber: true } first ? first.Value : Rational.One;

    public static implicit operator Expr(long value) => Number(value);

    public static implicit operator Expr(Rational value) => Number(value);

    public static Expr operator +(Expr a, Expr b) => Sum([a, b]);

    public static Expr operator -(Expr a, Expr b) => Sum([a, -b]);

    public static Expr operator -(Expr a) => Product([-1, a]);

    public static Expr operator *(Expr a, Expr b) => Product([a, b]);

    public static Expr operator /(Expr a, Expr b) => Product([a, Power(b, -1)]);

    public static Expr Number(Rational value) => new(ExprKind.Number, [], value);

    public static Expr Symbol(string name) => new(ExprKind.Symbol, [], name: name);

    public static Expr Call(Function function, params IEnumerable<Expr> arguments) =>
        new(ExprKind.Call, [.. arguments], function: function);

    public static Expr Sqrt(Expr radicand) => Power(radicand, new Rational(1, 2));

    public static Expr Sum(IEnumerable<Expr> terms)
    {
        var kept = new List<Expr>();
        var numberAt = -1;
        foreach (var given in terms)
        {
            foreach (
                var term in given.Kind == ExprKind.Sum ? given.Arguments.AsSpan()
                : given.IsZero ? []
                : [given]
            )
            {
                if (term.IsNumber && numberAt >= 0)
                {
                    kept[numberAt] = kept[numberAt].Value + term.Value;
                    continue;
                }

                numberAt = term.IsNumber ? kept.Count : numberAt;
                kept.Add(term);
            }
        }

        kept.RemoveAll(term => term.IsZero);
        return kept.Count switch
        {
            0 => Zero,
            1 => kept[0],
            _ => new(ExprKind.Sum, [.. kept]),
        };
    }

    public static Expr Product(IEnumerable<Expr> factors)
    {
        var kept = new List<Expr>();
        var coefficient = Rational.One;
        foreach (var given in factors)
        {
            foreach (var factor in given.Kind == ExprKind.Product ? given.Arguments.AsSpan() : [given])
            {
                if (!factor.IsNumber)
                {
                    kept.Add(factor);
                }
                else if (!factor.IsOne)
                {
                    coefficient = coefficient.IsOne ? factor.Value : coefficient * factor.Value;
                }
            }
        }

        // 0/0 must stay as it is written, to be reported or to evaluate to NaN.
        if (coefficient.IsZero && !kept.Exists(factor => factor.Kind == ExprKind.Power && factor.Arguments[0].IsZero))
        {
            return Zero;
        }

        if (!coefficient.IsOne || kept.Count == 0)
        {
            kept.Insert(0, coefficient);
        }

        return kept.Count == 1 ? kept[0] : new(ExprKind.Product, [.. kept]);
    }

    public static Expr Power(Expr basis, Expr exponent)
    {
        if (exponent.IsZero || basis.IsOne)
        {
            return One;
        }

        if (exponent.IsOne || (basis.IsZero && exponent.IsNumber && exponent.Value.Sign > 0))
        {
            return basis;
        }

        if (basis.IsNumber && !basis.IsZero && exponent.IsNumber && exponent.Value.IsInteger)
        {
            var bits = 1 + basis.Value.Numerator.GetBitLength() + basis.Value.Denominator.GetBitLength();
            if (exponent.Value.Abs() * bits <= LargestFoldedPowerInBits)
            {
                return basis.Value.Pow((int)exponent.Value.Numerator);
            }
        }

        return new(ExprKind.Power, [basis, exponent]);
    }

    /// <summary>The same operation on other operands.</summary>
    public Expr With(IReadOnlyList<Expr> arguments) =>
        Kind switch
        {
            ExprKind.Sum => Sum(arguments),
            ExprKind.Product => Product(arguments),
            ExprKind.Power => Power(arguments[0], arguments[1]),
            ExprKind.Call => Call(Function, arguments),
            _ => this,
        };

    public bool Equals(Expr? other)
    {
        if (ReferenceEquals(this, other) || (other is not null && ReferenceEquals(knownEqual, other)))
        {
            return true;
        }

        var equal =
            other is not null
            && hash == other.hash
            && Kind == other.Kind
            && Function == other.Function
            && Name == other.Name
            && Value == other.Value
            && Arguments.SequenceEqual(other.Arguments);
        knownEqual = equal && !Arguments.IsEmpty ? other : knownEqual;
        return equal;
    }

    public override bool Equals(object? obj) => Equals(obj as Expr);

    public override int GetHashCode() => hash;

    public override string ToString() => Infix.Write(this);
}
