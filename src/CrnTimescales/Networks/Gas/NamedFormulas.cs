using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Gas;

/// <summary>The parameters and definitions of a gas's network, as they are gathered.</summary>
internal sealed class NamedFormulas(IEnumerable<string> species)
{
    private readonly FreshNames names = new(species);
    private readonly Dictionary<Expr, Expr> shared = [];
    private readonly Dictionary<string, int> counts = [];

    public List<Parameter> Parameters { get; } = [];

    public List<Definition> Definitions { get; } = [];

    /// <summary>A number of a file. The last digits of a double are only the rounding of a change of units.</summary>
    public static Rational Number(double value) => Rational.Parse(value.ToString("G15", CultureInfo.InvariantCulture));

    public static Expr Exp(Expr exponent) => exponent.IsZero ? Expr.One : Expr.Call(Function.Exp, exponent);

    public static Expr Log(Expr argument) => Expr.Call(Function.Log, argument);

    public Expr Reserve(string wanted) => Expr.Symbol(names.Take(wanted));

    public Expr Parameter(string wanted, Expr? value)
    {
        Parameters.Add(new(names.Take(wanted), value));
        return Expr.Symbol(Parameters[^1].Name);
    }

    public Expr Define(string wanted, Expr value)
    {
        Definitions.Add(new(names.Take(wanted), value));
        return Expr.Symbol(Definitions[^1].Name);
    }

    /// <summary>A definition that is made once, however often its formula is asked for.</summary>
    public Expr Shared(string wanted, Expr value) =>
        shared.TryGetValue(value, out var known) ? known : shared[value] = Define(wanted, value);

    /// <summary>The same for formulas of one kind, which are numbered.</summary>
    public Expr Numbered(string stem, Expr value) =>
        shared.GetValueOrDefault(value)
        ?? Shared(
            stem + (counts[stem] = counts.GetValueOrDefault(stem) + 1).ToString(CultureInfo.InvariantCulture),
            value
        );
}
