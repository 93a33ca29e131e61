using CrnTimescales.Networks;
using CrnTimescales.Reduction;

namespace CrnTimescales.Reports.Sympy;

/// <summary>What a SymPy module is made from.</summary>
/// <param name="Network">The model.</param>
/// <param name="Name">What to call it if it has no title.</param>
/// <param name="WriteJson">Writes the JSON report, with every symbol from the table.</param>
internal sealed record SympySource(Network Network, string Name, Action<Stream, SymbolTable> WriteJson)
{
    /// <summary>The analysis whose scaled variables the JSON is in, if it has any.</summary>
    public Findings? Analysis { get; init; }
}
