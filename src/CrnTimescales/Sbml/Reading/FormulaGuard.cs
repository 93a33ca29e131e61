using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// Refuses a formula before it is built too large: a few nested function definitions can stand for billions of terms.
/// </summary>
internal sealed class FormulaGuard(DiagnosticLog log)
{
    private const int BitsPerUnitOfWork = 64;

    private long work;

    /// <summary>Checks the operands of a node that is about to be built.</summary>
    public Expr[] Admit(Expr[] operands, XElement at)
    {
        var (size, bits) = (0L, 0L);
        foreach (var operand in operands)
        {
            var number =
                operand.Kind == ExprKind.Sum
                    ? operand.Arguments.FirstOrDefault(term => term.IsNumber) ?? Expr.One
                    : operand;
            var length = number.Coefficient.Numerator.GetBitLength() + number.Coefficient.Denominator.GetBitLength();
            size += operand.Size;
            bits +=
                length / BitsPerUnitOfWork * BitsPerUnitOfWork + (operand.IsNumber ? length % BitsPerUnitOfWork : 0);
            work += 1 + operand.Arguments.Length + (length / BitsPerUnitOfWork * (1 + length / BitsPerUnitOfWork / 16));
            if (operand.Depth >= SbmlLimits.Nesting)
            {
                throw log.Fatal(at, SbmlProblems.TooDeep());
            }
        }

        return bits > SbmlLimits.NumberBits ? throw log.Fatal(at, SbmlProblems.NumbersTooLong())
            : size > SbmlLimits.FormulaSize || work > SbmlLimits.Work
                ? throw log.Fatal(at, SbmlProblems.FormulaTooLarge())
            : operands;
    }

    /// <summary>A formula with values put in for names, checked at every node.</summary>
    public Expr Substitute(Expr formula, Func<string, Expr?> value, XElement at) =>
        formula.Fold<Expr>(
            (node, operands) => node.Kind == ExprKind.Symbol ? value(node.Name) ?? node : node.With(Admit(operands, at))
        );
}
