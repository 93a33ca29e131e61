using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>Numbers for some variables. Atoms and defined names follow from them; any other variable is NaN.</summary>
internal sealed class Point(VariableTable variables, IEnumerable<KeyValuePair<int, double>> values)
{
    private readonly Dictionary<int, double> values = new(values);

    public double this[int variable] =>
        values.TryGetValue(variable, out var value)
            ? value
            : variables[variable] switch
            {
                { Atom: { } atom } => atom.Evaluate(v => this[v]),
                { RootOf: var (radicand, degree) } => Math.Pow(Of(radicand), 1.0 / degree),
                { Formula: { } series } => Of(series[0]),
                _ => double.NaN,
            };

    public double Of(RationalFunction f) => f.Evaluate(v => this[v]);

    /// <summary>The sum of the sizes of a polynomial's terms, against which its value may be called small.</summary>
    public double Magnitude(Polynomial polynomial) =>
        polynomial.Terms.Sum(term =>
            Math.Abs(
                term.Powers.Aggregate(
                    (double)term.Coefficient,
                    (product, power) => product * Math.Pow(this[power.Variable], power.Exponent)
                )
            )
        );

    public Point With(IEnumerable<(int Variable, double Value)> changes)
    {
        var changed = new Point(variables, values);
        foreach (var (variable, value) in changes)
        {
            changed.values[variable] = value;
        }

        return changed;
    }
}
