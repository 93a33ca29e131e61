using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions.Graphs;

/// <summary>
/// Arithmetic on interned subexpressions, which never expands. Each sum and each function's value gets a symbol of its
/// own, so every value is a product of powers of symbols, and a formula grows with the number of steps that made it.
/// A placeholder is a symbol that is bound to its value later.
/// </summary>
internal sealed class ExprGraph
{
    private const int MostSubexpressions = 200_000;

    // For each factor of the terms that are summed or multiplied.
    private const long WorkOfAFactor = 250;
    private const int MostFactors = 12;

    // No name that a user can write starts with this.
    private const char Mark = '\0';

    private static readonly Expr MinusOne = -1;

    private readonly Dictionary<Expr, Expr> meanings = [];
    private readonly Dictionary<Expr, Expr> subexpressions = [];
    private readonly Dictionary<Expr, string> labels = [];
    private readonly HashSet<Expr> bound = [];
    private readonly Budget budget;
    private readonly Fingerprints general;
    private Fingerprints fingerprints;
    private int count;

    public ExprGraph(Budget budget) =>
        (this.budget, fingerprints, general) = (
            budget,
            new(DefinitionOf, () => Revision),
            new(node => bound.Contains(node) ? null : DefinitionOf(node), () => 0)
        );

    public static Stop TooLarge { get; } =
        new(
            StopKind.Limit,
            "the formulas of the reduced model grow too large",
            "choose a lower --order or fewer fast species; 'crn simulate --reduced' needs no formulas"
        );

    /// <summary>
    /// Counts the placeholders bound: what was worked out from the subexpressions before the last of them is out of
    /// date.
    /// </summary>
    public int Revision { get; private set; }

    public static bool IsInterned(Expr node) => node is { Kind: ExprKind.Symbol, Name: [Mark, ..] };

    /// <summary>
    /// What a subexpression stands for. Null for an open placeholder, and for all that is no subexpression.
    /// </summary>
    public Expr? DefinitionOf(Expr node) => node.Kind == ExprKind.Symbol ? meanings.GetValueOrDefault(node) : null;

    /// <summary>The name that a subexpression should have if it is written out.</summary>
    public string? Label(Expr subexpression) => labels.GetValueOrDefault(subexpression);

    public Expr Placeholder(string? label = null)
    {
        if (count >= MostSubexpressions)
        {
            throw TooLarge.ToException();
        }

        var placeholder = Expr.Symbol(Mark + (++count).ToString(CultureInfo.InvariantCulture));
        if (label is not null)
        {
            labels[placeholder] = label;
        }

        return placeholder;
    }

    public void Bind(Expr placeholder, Expr value)
    {
        bound.Add(placeholder);
        (meanings[placeholder], Revision) = (value, Revision + 1);
    }

    /// <summary>
    /// Works as if no placeholder were bound. A function that will be differentiated must not be simplified by what
    /// holds at one point only.
    /// </summary>
    public T Unbound<T>(Func<T> work)
    {
        (var before, fingerprints) = (fingerprints, general);
        try
        {
            return work();
        }
        finally
        {
            fingerprints = before;
        }
    }

    /// <summary>A subexpression for a formula just as it is.</summary>
    public Expr Intern(Expr value, string? label = null)
    {
        if (value.Arguments.IsEmpty && label is null || value.IsNumber)
        {
            return value;
        }

        if (label is not null || !subexpressions.TryGetValue(value, out var subexpression))
        {
            meanings[subexpression = Placeholder(label)] = value;
            subexpressions.TryAdd(value, subexpression);
        }

        return subexpression;
    }

    /// <summary>
    /// Whether a value vanishes identically. A no may be wrong where it rests on an identity between functions.
    /// </summary>
    public bool IsZero(Expr value) => fingerprints.Of(value) == 0;

    /// <summary>A number that equal values share.</summary>
    public ulong Fingerprint(Expr value) => fingerprints.Of(value);

    /// <summary>A user's formula as a value, with other values for its leaves.</summary>
    public Expr Import(Expr formula, Func<Expr, Expr> leaf) =>
        formula.Fold<Expr>(
            (node, operands) =>
                node.Kind is ExprKind.Symbol or ExprKind.Eps or ExprKind.Time ? leaf(node) : Apply(node, operands)
        );

    /// <summary>A node's operation on other operands.</summary>
    public Expr Apply(Expr node, IReadOnlyList<Expr> operands) =>
        node.Kind switch
        {
            ExprKind.Sum => Sum(operands),
            ExprKind.Product => Product(operands),
            ExprKind.Power => Power(operands[0], operands[1]),

            // A truth value stays within its formula, since SBML has no place for one.
            ExprKind.Call
                when node.Function is not (>= Function.And and <= Function.Xor or >= Function.Eq and <= Function.Not) =>
                Intern(node.With(operands)),
            _ => node.With(operands),
        };

    public Expr Product(params IEnumerable<Expr> factors)
    {
        var product = Expr.Product(factors);
        var powers = Powers(product);
        budget.Spend(WorkOfAFactor * (1 + powers.Count));
        return powers.Count > MostFactors
            ? product.Coefficient * Intern(Monomial(Rational.One, powers))
            : Monomial(product.Coefficient, powers);
    }

    public Expr Quotient(Expr above, Expr below) => Product(above, Power(below, -1));

    public Expr Power(Expr basis, Expr exponent) =>
        WholeNumber(exponent) is { } whole && !basis.IsNumber
            ? Expr.Power(basis.Coefficient, whole)
                * Monomial(
                    Rational.One,
                    Powers(basis).Select(power => KeyValuePair.Create(power.Key, power.Value * whole))
                )
        : Expr.Power(basis, exponent) is { Kind: ExprKind.Power } power ? Intern(power)
        : Expr.Power(basis, exponent);

    /// <summary>Like terms are merged, and what all terms share stands before the sum.</summary>
    public Expr Sum(params IEnumerable<Expr> summands)
    {
        var like = new OrderedDictionary<ulong, (Rational Coefficient, OrderedDictionary<Expr, int> Powers)>();
        foreach (var term in summands.Where(term => !term.IsZero))
        {
            var powers = Powers(term);
            budget.Spend(WorkOfAFactor * (1 + powers.Count));
            var key = fingerprints.OfProduct(powers.Select(Factor));
            like[key] = like.TryGetValue(key, out var known)
                ? (known.Coefficient + term.Coefficient, known.Powers)
                : (term.Coefficient, powers);
        }

        var terms = like.Where(term => term.Key != 0 && !term.Value.Coefficient.IsZero)
            .Select(term => term.Value)
            .OrderBy(term => term.Coefficient.Sign < 0)
            .ToList();
        if (terms.Count < 2)
        {
            return terms.Count == 0 ? Expr.Zero : Monomial(terms[0].Coefficient, terms[0].Powers);
        }

        var common = new OrderedDictionary<Expr, int>(
            terms[0]
                .Powers.Where(power =>
                    terms.TrueForAll(term =>
                        Math.Sign(term.Powers.GetValueOrDefault(power.Key)) == Math.Sign(power.Value)
                    )
                )
                .Select(power =>
                    KeyValuePair.Create(power.Key, terms.Select(term => term.Powers[power.Key]).MinBy(Math.Abs))
                )
        );
        var scale = terms.TrueForAll(term => term.Coefficient.Abs() == terms[0].Coefficient.Abs())
            ? terms[0].Coefficient
            : terms[0].Coefficient.Sign;
        var sum = Expr.Sum(
            terms.Select(term =>
                Monomial(
                    term.Coefficient / scale,
                    term.Powers.Select(power =>
                        KeyValuePair.Create(power.Key, power.Value - common.GetValueOrDefault(power.Key))
                    )
                )
            )
        );
        return IsZero(sum) ? Expr.Zero : Product(Monomial(scale, common), Intern(sum));
    }

    /// <summary>The value of an exponent that is a whole number of a sensible size.</summary>
    public static int? WholeNumber(Expr exponent) =>
        exponent is { IsNumber: true, Value.IsInteger: true } && exponent.Value.Abs() <= 64
            ? (int)exponent.Value.Numerator
            : null;

    private static OrderedDictionary<Expr, int> Powers(Expr value)
    {
        var factors = value.Factors;
        var powers = new OrderedDictionary<Expr, int>(factors.Length);
        foreach (var factor in factors.AsSpan()[(factors[0].IsNumber ? 1 : 0)..])
        {
            var (basis, exponent) =
                factor.Kind == ExprKind.Power && WholeNumber(factor.Arguments[1]) is { } whole
                    ? (factor.Arguments[0], whole)
                    : (factor, 1);
            if ((powers[basis] = powers.GetValueOrDefault(basis) + exponent) == 0)
            {
                powers.Remove(basis);
            }
        }

        return powers;
    }

    private static Expr Monomial(Rational coefficient, IEnumerable<KeyValuePair<Expr, int>> powers) =>
        Expr.Product(coefficient.IsOne ? powers.Select(Factor) : powers.Select(Factor).Prepend(coefficient));

    private static Expr Factor(KeyValuePair<Expr, int> power) =>
        power.Value == 1 ? power.Key : Expr.Power(power.Key, power.Value == -1 ? MinusOne : power.Value);
}
