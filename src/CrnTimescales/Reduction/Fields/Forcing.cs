using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Fields;

/// <summary>
/// The inputs that drift, as functions of the slow time eps^Order·t. Each derivative by that time is one more symbol,
/// so the conjugacy equation gains the term eps^Order·∂phi/∂τ and stays rational.
/// </summary>
internal sealed class Forcing
{
    private readonly OpaqueSymbols symbols;
    private readonly VariableTable variables;
    private readonly Dictionary<int, (OpaqueSymbol Input, int Times, Expr Value)> moving;
    private readonly Dictionary<int, RationalFunction> velocities = [];
    private readonly SortedSet<int> used = [];

    private Forcing(GradedField graded, OpaqueSymbols symbols, List<OpaqueSymbol> inputs)
    {
        (this.symbols, variables, Inputs) = (symbols, graded.Variables, inputs);
        moving = inputs.ToDictionary(input => input.Variable, input => (input, 0, input.Value));
        Order = Math.Max(1, symbols.WrittenOrder - graded.TimeShift);
        UsersOrder = Order + graded.TimeShift;
    }

    public IReadOnlyList<OpaqueSymbol> Inputs { get; }

    /// <summary>The order at which the inputs move, in the fast time.</summary>
    public int Order { get; }

    /// <summary>The same in the user's time.</summary>
    public int UsersOrder { get; }

    /// <summary>Whether the laws do not make the inputs as slow as that, so that their constants must.</summary>
    public bool IsAssumed => UsersOrder > symbols.WrittenOrder;

    /// <summary>The inputs and every derivative that has a symbol so far.</summary>
    public ImmutableArray<int> Moving => [.. moving.Keys];

    /// <summary>The derivatives that the expansion has needed.</summary>
    public IEnumerable<Definition> Derivatives => used.Select(DefinitionOf);

    /// <summary>Null if no input drifts.</summary>
    public static Forcing? Of(GradedField graded, OpaqueSymbols symbols) =>
        symbols.All.Where(symbol => symbol.Drifts).ToList() is [_, ..] inputs ? new(graded, symbols, inputs) : null;

    public IEnumerable<Definition> DerivativesOf(OpaqueSymbol input) =>
        used.Where(v => moving[v].Input.Variable == input.Variable).Select(DefinitionOf);

    /// <summary>Whether a function changes with the time while the state is held.</summary>
    public bool Moves(RationalFunction f) =>
        variables
            .Plain(f.Variables)
            .Any(v =>
                moving.ContainsKey(v) || (variables[v] is { Role: Role.Parameter, RootOf: var (of, _) } && Moves(of))
            );

    /// <summary>Whether a function holds a derivative of an input.</summary>
    public bool IsDerivative(int variable) => moving.TryGetValue(variable, out var one) && one.Times > 0;

    /// <summary>∂f/∂τ.</summary>
    public RationalFunction Rate(RationalFunction f)
    {
        var rate = RationalFunction.SumOfProducts(
            variables.Ring,
            from v in variables.Plain(f.Variables).ToList()
            let velocity = Velocity(v)
            where !velocity.IsZero
            select (variables.Partial(f, v), velocity)
        );
        used.UnionWith(rate.Variables.Where(IsDerivative));
        return rate;
    }

    /// <summary>That of a plain variable: an input, a derivative, or a named root that holds one.</summary>
    public RationalFunction Velocity(int variable) =>
        velocities.GetValueOrDefault(variable)
        ?? (
            velocities[variable] =
                moving.ContainsKey(variable) ? NextDerivative(variable)
                : variables[variable] is { Role: Role.Parameter, RootOf: var (radicand, degree) }
                    ? variables.Ring.Variable(variable) * Rate(radicand) / (variables.Ring.Constant(degree) * radicand)
                : variables.Ring.Zero
        );

    private Definition DefinitionOf(int variable) => new(variables.Name(variable), moving[variable].Value);

    private RationalFunction NextDerivative(int variable)
    {
        var (input, times, value) = moving[variable];
        variables.Budget.Spend(value.Size);
        var next = value.Derivative(Expr.Time).OverEps(UsersOrder);

        // At a higher order, only a symbol tells what an input drives from what is hidden.
        if (next.IsZero || (next.IsNumber && Order == 1))
        {
            return variables.Ring.Constant(next.Value);
        }

        var suffix = times == 0 ? "" : (times + 1).ToString(CultureInfo.InvariantCulture);
        var derivative = variables.Declare(symbols.NewName($"{input.Name}_dot{suffix}"), new(Role.Parameter, false));
        moving[derivative] = (input, times + 1, next);
        return variables.Ring.Variable(derivative);
    }
}
