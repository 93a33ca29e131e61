using CrnTimescales.Expressions;

namespace CrnTimescales.Reports.Documents;

/// <summary>What every writer needs to know of a formula's structure.</summary>
internal static class FormulaParts
{
    /// <summary>
    /// The formula as one flat run of parts, with brackets round each sum that a neighbouring sign would misread.
    /// </summary>
    public static ImmutableArray<Formula> Flat(this Formula formula)
    {
        var parts = Leaves(formula).ToList();
        var flat = ImmutableArray.CreateBuilder<Formula>();
        for (var i = 0; i < parts.Count; i++)
        {
            var (before, after) = (parts.ElementAtOrDefault(i - 1), parts.ElementAtOrDefault(i + 1));
            flat.AddRange(
                NeedsBrackets(before, parts[i], after) ? [new Sign("("), parts[i], new Sign(")")] : new[] { parts[i] }
            );
        }

        return flat.ToImmutable();
    }

    /// <summary>The terms that are written, in rising powers of eps.</summary>
    public static IEnumerable<Expr> Terms(this PowerSeries series) =>
        series.Coefficients.SelectMany((coefficient, i) => (Expr.Power(Expr.Eps, i) * coefficient).Terms);

    /// <summary>Every expression in the formula.</summary>
    public static IEnumerable<Expr> Expressions(this Formula formula) =>
        formula switch
        {
            Scalar scalar => [scalar.Value],
            TimeDerivative derivative => [Expr.Symbol(derivative.Name)],
            Grid grid => grid.Rows.SelectMany(row => row),
            FormulaGrid grid => grid.Rows.SelectMany(row => row).SelectMany(Expressions),
            PowerSeries series => series.Coefficients,
            Sequence sequence => sequence.Parts.SelectMany(Expressions),
            _ => [],
        };

    /// <summary>The parts of a formula that are no sequences.</summary>
    public static IEnumerable<Formula> Leaves(this Formula formula) =>
        formula switch
        {
            Sequence sequence => sequence.Parts.SelectMany(Leaves),
            Grid grid =>
            [
                new FormulaGrid([.. grid.Rows.Select(row => row.Select(Formula (entry) => entry).ToImmutableArray())]),
            ],
            _ => [formula],
        };

    private static bool NeedsBrackets(Formula? before, Formula part, Formula? after)
    {
        var terms = part switch
        {
            Scalar scalar => scalar.Value.Terms,
            PowerSeries series => [.. series.Terms()],
            _ => [],
        };
        var isSum = terms.Length + (part is PowerSeries { Remainder: not null } ? 1 : 0) > 1;
        var isNegative = terms.Length > 0 && terms[0].Coefficient.Sign < 0;
        var isProduct = terms.Length == 1 && Fraction.Of(terms[0]) is not { Above.Length: 1, Below.IsEmpty: true };
        return (isSum && (Multiplies(before) || Multiplies(after) || before is Sign { Text: "-" }))
            || (isNegative && (Multiplies(before) || before is Sign { Text: "-" or "+" }))
            || (isProduct && before is Sign { Text: "/" });
    }

    private static bool Multiplies(Formula? neighbour) =>
        neighbour is Sign { Text: "·" or "/" } or (not null and not Sign and not Words);
}
