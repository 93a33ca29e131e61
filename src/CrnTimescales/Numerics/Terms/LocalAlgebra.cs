using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Terms;

/// <summary>
/// Formulas near one state, where each has a value. So a term is large or small, a sum has a sign, and a condition is
/// the branch in force. Nothing here approximates.
/// </summary>
/// <param name="valueOf">The value of a name that is not defined, of eps, or of time.</param>
/// <param name="isSpecies">Whether a name is one.</param>
/// <param name="definitions">What the model's own names stand for.</param>
/// <param name="budget">Is charged for the work.</param>
internal sealed class LocalAlgebra(
    Func<Expr, double> valueOf,
    Func<string, bool> isSpecies,
    IReadOnlyDictionary<string, Expr> definitions,
    Budget budget
)
{
    private const int LargestWholePower = 64;
    private const int Longest = 1 << 20;

    private readonly Dictionary<Expr, Monomial> translated = [];
    private readonly Dictionary<Expr, double> plain = [];
    private readonly Dictionary<Expr, Piece> leaves = [];
    private readonly Dictionary<Shape, Piece> compounds = [];

    public Budget Budget => budget;

    /// <summary>The model's own names that have been met, each with what it stands for as its one part.</summary>
    public List<Piece> Defined { get; } = [];

    private int NextId => leaves.Count + compounds.Count;

    public Monomial Of(Expr expression)
    {
        if (!translated.TryGetValue(expression, out var known))
        {
            budget.Spend(100);
            translated[expression] = known = Translate(expression);
        }

        return known;
    }

    /// <summary>The terms as one monomial: what they have in common, times a sum that is not negative.</summary>
    public Monomial Sum(IEnumerable<Monomial> summands)
    {
        var terms = Monomial.Collect(summands.SelectMany(Opened));
        if (terms.Length < 2)
        {
            return terms.FirstOrDefault() ?? 0 * Monomial.One;
        }

        budget.Spend(300L * terms.Length);
        var common = (terms.Sum(term => term.Value) < 0 ? -1 : 1) * Monomial.Common(terms);
        common = common.Value < 0 != common.Coefficient < 0 ? -1 * common : common;
        var inverse = common.Power(-1);
        Monomial[] parts = [.. terms.SelectMany(term => Opened(term * inverse)).OrderBy(term => term.GetHashCode())];
        var value = OffZero(parts.Sum(part => part.Value), parts[0].Value);
        return common * Compound(ExprKind.Sum, null, parts, value, [.. parts.Select(part => part.Value / value)]);
    }

    public Monomial Power(Monomial basis, Monomial exponent)
    {
        var (b, e) = (basis.Value, exponent.Value);
        return exponent.Factors.Length == 0 && double.IsInteger(e) && Math.Abs(e) <= LargestWholePower
                ? basis.Power((int)e)
            : basis is { Factors: [], Coefficient: 1 } ? basis
            : exponent.Factors.Length == 0
            && basis.Factors.Length > 0
            && basis is { Coefficient: 1 }
            && basis.Factors.All(f => f.Piece.Value > 0 && double.IsInteger(f.Power * e))
                ? basis.Factors.Aggregate(
                    Monomial.One,
                    (product, f) => product * Monomial.Of(f.Piece, (int)(f.Power * e))
                )
            : exponent.Coefficient < 0 ? Power(basis, -1 * exponent).Power(-1)
            : Compound(ExprKind.Power, null, [basis, exponent], Math.Pow(b, e), [e, e * Math.Log(b)]);
    }

    /// <summary>The function of a call, at another argument.</summary>
    public Monomial Call(Expr call, Monomial argument)
    {
        var (x, u) = (Expr.Symbol("x"), argument.Value);
        var value = ExprCompiler.Evaluate(Expr.Call(call.Function, x), _ => u);
        var slope = ExprCompiler.Evaluate(Derivatives.Slope(call.Function, x), _ => u);
        value = OffZero(value, slope * u);
        return Compound(ExprKind.Call, call, [argument], value, [slope * u / value]);
    }

    /// <summary>The terms of a number times a sum, and otherwise the monomial itself.</summary>
    public static IEnumerable<Monomial> Opened(Monomial term) =>
        term.Factors is [({ Kind: ExprKind.Sum } sum, 1)] ? sum.Parts.Select(part => term.Coefficient * part) : [term];

    // What passes through 0 still has a slope, which a logarithmic sensitivity can hold only beside a value.
    private static double OffZero(double value, double scale) => value == 0 ? 1e-30 * Math.Abs(scale) : value;

    private Monomial Translate(Expr node) =>
        node.Kind switch
        {
            ExprKind.Number => Number(node.Value),
            ExprKind.Sum => Sum([.. node.Arguments.Select(Of)]),
            ExprKind.Product => node.Arguments.Select(Of).Aggregate((a, b) => a * b),
            ExprKind.Power => Power(Of(node.Arguments[0]), Exponent(node.Arguments[1])),
            ExprKind.Call => InForce(node),
            ExprKind.Symbol when definitions.TryGetValue(node.Name, out var body) => Name(node, Of(body)),
            _ => Leaf(node, valueOf(node)),
        };

    private Monomial Exponent(Expr exponent) =>
        exponent is { IsNumber: true, Value.IsInteger: true } ? exponent.Value.ToDouble() * Monomial.One : Of(exponent);

    // A number that the model writes is a constant like any other, and is kept apart so that it can be recognised.
    private Monomial Number(Rational value) =>
        value.Abs().Numerator <= 9
        && (value.Denominator <= 4 || Decimals.Exact(value) is null && value.Denominator <= 9)
            ? value.ToDouble() * Monomial.One
        : Decimals.Exact(value) is null && Decimals.Exact(1 / value) is not null ? Number(1 / value).Power(-1)
        : Decimals.Exact(value) is null ? Number(value.Numerator) / Number(value.Denominator)
        : value.Sign * Leaf(value.Abs(), value.Abs().ToDouble());

    private Monomial InForce(Expr call)
    {
        var u = call.Arguments;
        switch (call.Function)
        {
            case Function.Piecewise:
                var piece = Enumerable.Range(0, u.Length / 2).FirstOrDefault(k => Plain(u[(2 * k) + 1]) != 0, -1);
                return Of(u[piece < 0 ? u.Length - 1 : 2 * piece]);
            case Function.Min:
                return u.Select(Of).MinBy(one => one.Value)!;
            case Function.Max:
                return u.Select(Of).MaxBy(one => one.Value)!;
            case Function.Abs:
                return (Of(u[0]).Value < 0 ? -1 : 1) * Of(u[0]);
            case Function.Rem:
                return Of(u[0] - (Expr.Call(Function.Quotient, u) * u[1]));
            case Function.Pi:
                return Leaf(call, Math.PI);
            case Function.Exp or Function.Log or (>= Function.Sin and <= Function.Arctanh):
                return Call(call, Of(u[0]));
            default:
                // What changes only by jumps is the whole number that it is now.
                var whole = Plain(call);
                return Math.Abs(whole) < 1e15 ? Number((long)whole) : Leaf(call, whole);
        }
    }

    // A monomial's value is rounded otherwise and kept off zero, which at a switch would pick the wrong side.
    private double Plain(Expr expression)
    {
        if (!plain.TryGetValue(expression, out var value))
        {
            budget.Spend(1000);
            plain[expression] = value = ExprCompiler.Evaluate(
                expression,
                leaf => definitions.TryGetValue(leaf.Name, out var body) ? Plain(body) : valueOf(leaf)
            );
        }

        return value;
    }

    private Monomial Name(Expr name, Monomial body)
    {
        var piece = new Piece(NextId, ExprKind.Symbol, body.Value) { Source = name, Parts = [body] };
        body.AddSensitivities(piece.Sensitivities, 1);
        Defined.Add(leaves[name] = piece);
        return Monomial.Of(piece);
    }

    private Monomial Leaf(Expr leaf, double value)
    {
        if (!leaves.TryGetValue(leaf, out var piece))
        {
            var kind = leaf.IsNumber ? ExprKind.Number : ExprKind.Symbol;
            leaves[leaf] = piece = new(NextId, kind, value)
            {
                Source = leaf,
                IsSpecies = isSpecies(leaf.Name),
                Sensitivities = { [NextId] = 1 },
            };
        }

        return Monomial.Of(piece);
    }

    private Monomial Compound(ExprKind kind, Expr? call, Monomial[] parts, double value, double[] weights)
    {
        var shape = new Shape(kind, call?.Function, parts);
        if (!compounds.TryGetValue(shape, out var piece))
        {
            var length = (int)Math.Min(Longest, parts.Sum(part => (long)part.Length) + (call is null ? 0 : 1));
            compounds[shape] = piece = new(NextId, kind, value)
            {
                Source = call,
                Parts = parts,
                Length = length,
            };
            for (var k = 0; k < parts.Length; k++)
            {
                parts[k].AddSensitivities(piece.Sensitivities, weights[k]);
            }

            piece.Steepness = kind == ExprKind.Power ? 0 : piece.Sensitivities.Values.Append(0).Max(Math.Abs);
        }

        return Monomial.Of(piece);
    }

    private sealed record Shape(ExprKind Kind, Function? Function, Monomial[] Parts)
    {
        public bool Equals(Shape? other) =>
            Kind == other?.Kind
            && Function == other.Function
            && Parts.SequenceEqual(other.Parts)
            && Parts.Zip(other.Parts).All(pair => pair.First.Coefficient == pair.Second.Coefficient);

        public override int GetHashCode() =>
            Parts.Aggregate((int)Kind, (hash, part) => (hash * 8191) + part.GetHashCode());
    }
}
