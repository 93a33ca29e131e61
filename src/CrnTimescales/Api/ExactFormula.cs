using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Reduction;

namespace CrnTimescales;

/// <summary>An exact function of a network's names.</summary>
public sealed class ExactFormula
{
    private readonly Findings findings;
    private readonly Func<Func<int, double>, double> evaluate;
    private readonly Func<Expr> written;

    internal ExactFormula(Findings findings, RationalFunction value) =>
        (this.findings, IsZero, evaluate, written) = (
            findings,
            value.IsZero,
            value.Evaluate,
            () => findings.Printer!.Factored(value)
        );

    internal ExactFormula(Findings findings, Expr formula, IReadOnlyDictionary<string, Expr>? parts = null)
    {
        parts ??= ImmutableDictionary<string, Expr>.Empty;
        (this.findings, IsZero, written) = (findings, formula.IsZero, () => formula);
        evaluate = valueOf =>
        {
            var (variables, known) = (findings.Graded!.Variables, new Dictionary<string, double>());
            double Leaf(Expr leaf) =>
                known.TryGetValue(leaf.Name, out var part) ? part : valueOf(variables.Find(leaf.Name) ?? variables.Eps);
            foreach (
                var name in DependencyOrder.Of(formula.Symbols(), parts.GetValueOrDefault).Where(parts.ContainsKey)
            )
            {
                known[name] = ExprCompiler.Evaluate(parts[name], Leaf);
            }

            return ExprCompiler.Evaluate(formula, Leaf);
        };
    }

    /// <summary>
    /// Whether it vanishes identically. A formula in parts may also vanish through a constraint, or through an identity
    /// between functions, without saying so.
    /// </summary>
    public bool IsZero { get; }

    /// <summary>Its value at a point. Named constants such as <c>Km</c>, and parts, follow from the others.</summary>
    /// <param name="values">
    /// Numbers by name, with <c>eps</c> for the small parameter. An input that is not given follows from <c>time</c>, and a
    /// condition from the actual concentrations. Names that it does not use are ignored.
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
                    _ when values.TryGetValue(variables.Name(variable), out var given) => variable == variables.Eps
                        ? Math.Pow(given, 1.0 / findings.Options.EpsRoot)
                        : given,
                    { RootOf: var (radicand, degree) } => Math.Pow(radicand.Evaluate(ValueOf), 1.0 / degree),
                    _ when findings.Graded.OpaqueDefinitions.FirstOrDefault(one => one.Name == variables.Name(variable))
                            is { } input => ExprCompiler.Evaluate(
                        input.Value,
                        leaf => Given(leaf.Kind == ExprKind.Symbol ? leaf.Name : leaf.ToString())
                    ),
                    _ => Given(variables.Name(variable)),
                };
            double Given(string name) =>
                values.TryGetValue(name, out var given)
                    ? given
                    : throw new ArgumentException($"There is no value for {name}.", nameof(values));
            return evaluate(ValueOf);
        }
    }

    /// <summary>Infix text in the user's names, factored unless it is long.</summary>
    public override string ToString()
    {
        lock (findings)
        {
            return written().ToString();
        }
    }
}
