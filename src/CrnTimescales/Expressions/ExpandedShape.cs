namespace CrnTimescales.Expressions;

/// <summary>How large a formula would be with the formulas of its names put in.</summary>
internal readonly record struct ExpandedShape(double Size, int Depth, double Degree)
{
    /// <summary>Notes the shape of a name's formula, after those that it uses.</summary>
    /// <param name="name">A definition, a parameter or a variable.</param>
    /// <param name="formula">Its value, or its initial value.</param>
    /// <param name="isVariable">A rate has the variable itself, so it takes only the degree of its initial value.</param>
    /// <param name="atStart">The shapes at time 0.</param>
    /// <param name="inRates">Those in a rate.</param>
    public static void Note(
        string name,
        Expr formula,
        bool isVariable,
        Dictionary<string, ExpandedShape> atStart,
        Dictionary<string, ExpandedShape> inRates
    )
    {
        atStart[name] = Of(formula, atStart);
        inRates[name] = isVariable ? new(1, 0, atStart[name].Degree) : Of(formula, inRates);
    }

    /// <param name="node">The formula.</param>
    /// <param name="known">The shapes of the names that stand for formulas.</param>
    public static ExpandedShape Of(Expr node, Dictionary<string, ExpandedShape> known)
    {
        if (node.Arguments.IsEmpty)
        {
            // A large number weighs on the arithmetic as a high power does.
            return node.Kind == ExprKind.Symbol && known.TryGetValue(node.Name, out var inner)
                ? new(inner.Size, inner.Depth + 1, Math.Max(1, inner.Degree))
                : new(
                    1,
                    0,
                    node.IsNumber
                        ? (node.Value.Numerator.GetBitLength() + node.Value.Denominator.GetBitLength()) / 64.0
                        : 1
                );
        }

        var (size, depth, degree) = (1.0, 0, 0.0);
        foreach (var operand in node.Arguments)
        {
            var part = Of(operand, known);
            (size, depth) = (size + part.Size, Math.Max(depth, part.Depth + 1));
            degree = node.Kind == ExprKind.Product ? degree + part.Degree : Math.Max(degree, part.Degree);
        }

        var power = node is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: true } exponent] }
            ? Math.Abs(exponent.Value.ToDouble())
            : 1;
        return new(size, depth, degree * Math.Max(1, power));
    }
}
