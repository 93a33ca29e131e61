using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// Finds the dimension of a formula, and adds the equations that its sums and functions demand. A number in a formula
/// has none, except that 0 has any.
/// </summary>
internal sealed class FormulaDimensions(UnitSystem units, DimensionEquations equations)
{
    private const int HighestPower = 1_000;
    private const int LongestShown = 60;

    private readonly Dictionary<(Dimension? Known, Expr? Basis, Expr Exponent), DimensionForm> powers = [];

    private string? fault;

    public Dictionary<string, DimensionForm> Names { get; } = [];

    /// <summary>The names whose values are numbers, for exponents.</summary>
    public Dictionary<string, Expr> Numbers { get; } = [];

    public static string Quoted(Expr formula) =>
        formula.Size <= LongestShown && formula.ToString() is { Length: <= LongestShown } text
            ? $"'{text}'"
            : "a long formula";

    /// <summary>"is in mM/s", or "is a plain number".</summary>
    public string Describe(DimensionForm form) =>
        equations.ValueOf(form) is not { } known ? "has another unit"
        : known == Dimension.None ? "is a plain number"
        : "is in " + units.Spell(known);

    /// <summary>The dimension, or else why the formula has none.</summary>
    public (DimensionForm Form, string? Fault) Of(Expr formula)
    {
        fault = null;
        return (formula.Fold<DimensionForm>(Combine), fault);
    }

    private DimensionForm Combine(Expr node, DimensionForm[] forms)
    {
        var operands = node.Arguments.Zip(forms).ToList();
        return (node.Kind, node.Function) switch
        {
            _ when fault is not null => Dimension.None,
            (ExprKind.Symbol, _) => Names[node.Name],
            (ExprKind.Time, _) => Dimension.OfTime,
            (ExprKind.Number or ExprKind.Eps, _) => Dimension.None,
            (ExprKind.Sum, _) => Common(operands, "added"),
            (ExprKind.Product, _) => forms.Aggregate((product, factor) => product.Times(factor, 1)),
            (ExprKind.Power, _) => Power(operands[0], operands[1]),
            (_, Function.Abs or Function.Min or Function.Max or Function.Rem) => Common(operands, "compared"),
            (_, Function.Piecewise) => Common([.. operands.Where((_, i) => i % 2 == 0)], "cases of one formula"),
            (_, >= Function.Quotient and <= Function.Geq) => Common(operands, "compared").Pow(0),
            (_, Function.And or Function.Or or Function.Xor or Function.Not or Function.Pi) => Dimension.None,
            (_, Function.Delay) => Delayed(forms[0], operands[1]),
            (_, Function.Infinity or Function.NaN) => equations.NewUnknown(),
            _ => Plain(operands[0], $"the argument of {node.Function.ToString().ToLowerInvariant()}"),
        };
    }

    private DimensionForm Common(List<(Expr Formula, DimensionForm Form)> operands, string role)
    {
        operands.RemoveAll(operand => operand.Formula.IsZero || operand.Formula is { Function: Function.Infinity });
        foreach (var (formula, form) in operands.Skip(1))
        {
            if (!equations.Equate(operands[0].Form, form))
            {
                fault ??=
                    $"{Quoted(operands[0].Formula)} {Describe(operands[0].Form)} and {Quoted(formula)} "
                    + $"{Describe(form)}, so they cannot be {role}";
            }
        }

        return operands.Count > 0 ? operands[0].Form : equations.NewUnknown();
    }

    private DimensionForm Delayed(DimensionForm value, (Expr Formula, DimensionForm Form) length)
    {
        if (!length.Formula.IsNumber && !equations.Equate(length.Form, Dimension.OfTime))
        {
            fault ??= $"the length of a delay must be a time, but {Quoted(length.Formula)} {Describe(length.Form)}";
        }

        return value;
    }

    private Dimension Plain((Expr Formula, DimensionForm Form) operand, string role)
    {
        if (!equations.Equate(operand.Form, Dimension.None))
        {
            fault ??= $"{role} must be a plain number, but {Quoted(operand.Formula)} {Describe(operand.Form)}";
        }

        return Dimension.None;
    }

    private DimensionForm Power((Expr Formula, DimensionForm Form) basis, (Expr Formula, DimensionForm Form) exponent)
    {
        Plain(exponent, "an exponent");
        if (exponent.Formula.Substitute(Numbers) is { IsNumber: true, Value: var power } && power.Abs() <= HighestPower)
        {
            return basis.Form.Pow(power);
        }

        // Of K^n and S^n it is only known that they are alike if K and S are.
        var known = equations.ValueOf(basis.Form);
        var key = (known, known is null ? basis.Formula : null, exponent.Formula);
        return known == Dimension.None
            ? Dimension.None
            : powers[key] = powers.GetValueOrDefault(key) ?? equations.NewUnknown();
    }
}
