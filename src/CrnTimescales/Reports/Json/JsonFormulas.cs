using System.Text;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Reports.Json;

/// <summary>Writes an analysis' variables and functions in the identifiers of a JSON report.</summary>
internal sealed class JsonFormulas(Findings findings, SymbolTable symbols)
{
    private readonly Dictionary<int, string> spelt = [];
    private readonly StringBuilder text = new();

    public string Of(int variable) =>
        spelt.TryGetValue(variable, out var known)
            ? known
            : spelt[variable] =
                findings.Graded!.Variables[variable].Atom is null
                && findings.Printer!.Symbol(variable).Arguments.IsEmpty
                    ? symbols.Write(findings.Printer!.Symbol(variable))
                    : $"({symbols.Write(findings.Printer!.Symbol(variable))})";

    public string Of(Expr formula) => symbols.Write(formula);

    /// <summary>
    /// The expanded numerator over the factored denominator, which costs no algebra however long it is.
    /// </summary>
    public string Plain(RationalFunction f)
    {
        f.AppendTo(text.Clear(), Of);
        return text.ToString();
    }

    public string Factored(RationalFunction f) =>
        f.Size > Printer.LargestFactored ? Plain(f) : symbols.Write(findings.Printer!.Factored(f));
}
