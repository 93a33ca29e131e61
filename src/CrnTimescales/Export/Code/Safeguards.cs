using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Code;

/// <summary>The small functions of a program's own that its formulas may call.</summary>
internal enum Helper
{
    /// <summary>Takes a base that the solver has left just below zero for zero.</summary>
    Radicand,

    /// <summary>Takes a denominator of exactly zero for a tiny one.</summary>
    Divisor,

    /// <summary>Takes a value within rounding error of a whole number for that number.</summary>
    Whole,

    /// <summary>Says whether a result or a denominator has left the range of floating-point numbers.</summary>
    Overflows,

    /// <summary>Makes parameters floating-point numbers.</summary>
    Floats,
}

/// <summary>Finds the places where a formula, written as it stands, would fail in floating-point arithmetic.</summary>
internal sealed class Safeguards
{
    private readonly Dictionary<string, Expr> definitions;
    private readonly HashSet<Expr> ofState;
    private readonly HashSet<Expr> varying;
    private readonly HashSet<Expr> rounded = [];
    private readonly HashSet<Expr> vanishing;

    /// <param name="inputs">The variables and the unknowns.</param>
    /// <param name="parameters">The parameters' formulas, each after those that it needs.</param>
    /// <param name="definitions">The same for the definitions.</param>
    public Safeguards(
        IEnumerable<string> inputs,
        IEnumerable<Definition> parameters,
        IReadOnlyList<Definition> definitions
    )
    {
        this.definitions = definitions.ToDictionary(one => one.Name, one => one.Value);
        ofState = [.. inputs.Select(Expr.Symbol)];
        varying = [.. ofState, Expr.Time];
        vanishing = [.. ofState];
        foreach (var (name, value) in definitions)
        {
            Note(Expr.Symbol(name), value);
        }

        foreach (var (name, value) in parameters.Concat(definitions))
        {
            foreach (var marked in new[] { ofState, varying, rounded })
            {
                if (
                    marked == rounded
                        ? IsRounded(value)
                        : this.definitions.ContainsKey(name) && value.Nodes().Any(marked.Contains)
                )
                {
                    marked.Add(Expr.Symbol(name));
                }
            }
        }
    }

    /// <summary>Takes note of a further name, which may come to be a denominator.</summary>
    public void Note(Expr name, Expr value) => vanishing.UnionWith(Vanishes(value) ? [name] : []);

    /// <summary>
    /// The formula with its helpers in place. <paramref name="call"/> gives what stands for a call of one.
    /// </summary>
    public Expr Apply(Expr formula, Func<Helper, Expr[], Expr> call)
    {
        // The operands are written anew from the model's own nodes, since a call hides what is inside it.
        Expr Radicand(Expr basis, Expr power) =>
            basis.Kind == ExprKind.Symbol
            && ofState.Contains(basis)
            && definitions.GetValueOrDefault(basis.Name) is { Kind: ExprKind.Product } value
                ? Radicand(value, power)
            : basis.Kind == ExprKind.Product ? Expr.Product(basis.Factors.Select(factor => Radicand(factor, power)))
            : basis.Kind is ExprKind.Symbol or ExprKind.Sum && basis.Nodes().Any(ofState.Contains)
                ? call(Helper.Radicand, [Apply(basis, call), power])
            : Apply(basis, call);

        Expr Whole(Expr original, Expr written, bool isFloor) =>
            original.IsNumber
            || !(IsRounded(original) || (isFloor && !Varies(original) && original.Kind == ExprKind.Product))
                ? written
            : original.Kind == ExprKind.Sum
                ? Expr.Sum(original.Terms.Select(term => Whole(term, Apply(term, call), isFloor)))
            : call(Helper.Whole, [written]);

        // The slope of a power tests its base already.
        var tested = formula
            .Nodes()
            .Where(node => node.Function == Function.Piecewise)
            .Select(node => node.Arguments.ElementAtOrDefault(1));
        Expr Raised(Expr node, Expr written, Expr power) =>
            power.Coefficient.Sign < 0 && Vanishes(node.Arguments[0]) && !tested.Contains(node.Arguments[0])
                ? Expr.Power(call(Helper.Divisor, [Expr.Power(written, -power)]), -1)
                : Expr.Power(written, power);

        return formula.Fold<Expr>(
            (node, operands) =>
                node switch
                {
                    {
                        Kind: ExprKind.Power,
                        Arguments: [var basis, { IsNumber: false } or { Value.IsInteger: false }]
                    } => Raised(node, Radicand(basis, operands[1]), operands[1]),
                    { Kind: ExprKind.Power } => Raised(node, operands[0], operands[1]),
                    {
                        Function: Function.Floor
                            or Function.Ceiling
                            or Function.Factorial
                            or (>= Function.Quotient and <= Function.Geq)
                    } => node.With([
                        .. node.Arguments.Zip(
                            operands,
                            (original, written) => Whole(original, written, node.Function <= Function.Factorial)
                        ),
                    ]),
                    _ => node.Arguments.SequenceEqual(operands) ? node : node.With(operands),
                }
        );
    }

    /// <summary>Whether a formula's form makes it zero once all the species have run out.</summary>
    private bool Vanishes(Expr formula) =>
        formula switch
        {
            { Kind: ExprKind.Product } => formula.Arguments.Any(Vanishes),
            { Kind: ExprKind.Power, Arguments: [var basis, var power] } => power.Coefficient.Sign > 0
                && Vanishes(basis),
            { Kind: ExprKind.Sum } or { Kind: ExprKind.Call, Function: Function.Abs or Function.Min or Function.Max } =>
                formula.Arguments.All(Vanishes),
            _ => formula.IsZero || vanishing.Contains(formula),
        };

    private bool Varies(Expr formula) => formula.Nodes().Any(varying.Contains);

    /// <summary>Whether a formula may be a whole number that its functions miss by a rounding error.</summary>
    private bool IsRounded(Expr formula) =>
        formula
            .Nodes()
            .Any(node =>
                rounded.Contains(node)
                || node is { Kind: ExprKind.Call, Function: Function.Log }
                || node is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: false } or { Value.IsInteger: false }] }
                || (node.Function is >= Function.Sin and <= Function.Arctan && !Varies(node))
            );
}
