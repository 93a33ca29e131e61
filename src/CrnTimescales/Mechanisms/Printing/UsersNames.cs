using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>The user's <c>let</c> names, which come before any of ours.</summary>
internal sealed class UsersNames
{
    private readonly VariableTable variables;
    private readonly Abbreviations abbreviations;
    private readonly Dictionary<RationalFunction, Expr> symbols = [];
    private readonly bool hasConstants;

    public UsersNames(GradedField field, FactorLayout layout, ProductLayout products)
    {
        variables = field.Variables;
        List<int> constants = [];
        List<NamedProduct> named = [];
        foreach (var (name, formula) in field.Network.Graded.Definitions)
        {
            var value = variables.Budget.Try(Allowance.Printing, () => field.Scaled(formula), StopKind.BadInput).Value;
            if (
                value is null or { IsConstant: true }
                || variables.DependsOn(value, variables.Eps)
                || formula.Arguments.IsEmpty
            )
            {
                continue;
            }

            if (variables.IsConstant(value))
            {
                var meaning = new Meaning(Role.Parameter, variables.ManifestSign(value) > 0) { RootOf = (value, 1) };
                constants.Add(variables.Find(name) ?? variables.Declare(name, meaning));
            }

            symbols.TryAdd(value, Expr.Symbol(name));
            if (variables.Budget.Try(Allowance.Printing, () => products.Of(value)).Value is { } factors)
            {
                named.Add(new(Expr.Symbol(name), factors));
            }
        }

        (Products, abbreviations, hasConstants) = (named, new(field, layout, constants), constants.Count > 0);
    }

    public IReadOnlyList<NamedProduct> Products { get; }

    public Expr? SymbolOf(RationalFunction value) => symbols.GetValueOrDefault(value);

    /// <summary>The function with a variable for each name of a constant that shortens it.</summary>
    public RationalFunction In(RationalFunction f) =>
        hasConstants && f.Size <= Printer.LargestFactored
            ? variables.Budget.Try(Allowance.Printing, () => abbreviations.In(f)).Or(f)
            : f;
}
