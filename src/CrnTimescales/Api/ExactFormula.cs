using CrnTimescales.Algebra;
using CrnTimescales.Reduction;

namespace CrnTimescales;

/// <summary>An exact function of a network's names.</summary>
public sealed class ExactFormula
{
    private readonly Findings findings;
    private readonly RationalFunction value;

    internal ExactFormula(Findings findings, RationalFunction value) => (this.findings, this.value) = (findings, value);

    /// <summary>Whether it vanishes identically.</summary>
    public bool IsZero => value.IsZero;

    /// <summary>Its value at a point. Named constants such as <c>Km</c> follow from the others.</summary>
    /// <param name="values">
    /// Numbers by name, with <c>eps</c> for the small parameter. Names that it does not use are ignored.
    /// </param>
    /// <exception cref="ArgumentException">A value that it needs is missing.</exception>
    public double Evaluate(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        lock (findings)
        {
            var variables = findings.Graded!.Variables;
            double ValueOf(int variable) =>
                variables[variable] switch
                {
                    { Atom: { } atom } => atom.Evaluate(ValueOf),
                    _ when values.TryGetValue(variables.Name(variable), out var given) => given,
                    { RootOf: var (radicand, degree) } => Math.Pow(radicand.Evaluate(ValueOf), 1.0 / degree),
                    _ => throw new ArgumentException(
                        $"There is no value for {variables.Name(variable)}.",
                        nameof(values)
                    ),
                };
            return value.Evaluate(ValueOf);
        }
    }

    /// <summary>Infix text in the user's names, factored unless it is long.</summary>
    public override string ToString()
    {
        lock (findings)
        {
            return findings.Printer!.Factored(value).ToString();
        }
    }
}
