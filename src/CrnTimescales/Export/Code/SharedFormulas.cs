using System.Globalization;
using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// A program's formulas as single operations, each with a name and none twice. Multiples of one product share it. What
/// needs only the parameters is a constant. Pieces and the arguments of steps stay as written, since a piece that is
/// not in use may not exist, and a step must see the same rounding in every function.
/// </summary>
internal sealed class SharedFormulas
{
    // No user's name can hold this.
    private const char Unnamed = '\ufffe';

    // Interpreters parse a sum by recursion.
    private const int MostTerms = 100;
    private const int LargestInlined = 300;
    private const int LargestInlinedConstant = 30;

    private readonly OrderedDictionary<Expr, Expr> operations = [];
    private readonly OrderedDictionary<Expr, Expr> constants = [];
    private readonly Dictionary<Expr, Expr> known = [];
    private readonly Dictionary<Expr, Expr> names = [];
    private readonly HashSet<Expr> varying;
    private readonly HashSet<Expr> steep = [];

    /// <param name="inputs">The leaves that vary, beside time.</param>
    public SharedFormulas(IEnumerable<Expr> inputs) => varying = [.. inputs, Expr.Time];

    public static bool IsUnnamed(Expr leaf) => leaf.Name.StartsWith(Unnamed);

    /// <summary>Whether a node changes only by jumps, or has pieces.</summary>
    public static bool IsStep(Expr node) =>
        node.Function is Function.Floor or Function.Ceiling or Function.Factorial or >= Function.And;

    public bool Varies(Expr formula) => formula.Nodes().Any(varying.Contains);

    /// <summary>What a name that varies stands for, or null.</summary>
    public Expr? OperationOf(Expr leaf) => operations.GetValueOrDefault(leaf);

    /// <summary>Takes a definition, after those that it uses.</summary>
    public void Define(Expr name, Expr value, bool staysAsWritten) => Add(name, staysAsWritten ? value : Share(value));

    /// <summary>A leaf, or a multiple of one, that has the formula's value.</summary>
    public Expr Share(Expr formula) =>
        formula.Arguments.IsEmpty ? formula
        : known.TryGetValue(formula, out var shared) ? shared
        : known[formula] = formula switch
        {
            { Kind: ExprKind.Sum } => Sum(Expr.Sum(formula.Terms.Select(Share))),
            { Kind: ExprKind.Product } => Product(Expr.Product(formula.Factors.Select(Share))),
            { Kind: ExprKind.Power, Arguments: [var basis, { IsNumber: true, Value.IsInteger: true } power] }
                when power.Value < -1 && !OverflowScaling.CanBeSteep(formula) => Share(
                Expr.Power(Share(1 / basis), -power)
            ),
            _ => Name(IsStep(formula) ? formula : formula.With([.. formula.Arguments.Select(Share)])),
        };

    /// <summary>How often the shared results use each name that varies. Each comes after those that it needs.</summary>
    public OrderedDictionary<Expr, int> Uses(IEnumerable<Expr> results)
    {
        var (uses, pending) = (new Dictionary<Expr, int>(), new Stack<Expr>(results));
        while (pending.TryPop(out var formula))
        {
            // A steep denominator is also tested for overflow.
            var tested = IsSteepDivision(formula) ? formula.Arguments[0].Factors : [];
            var operands = formula.Nodes().SelectMany(node => node.Arguments).Append(formula).Concat(tested);
            foreach (var leaf in operands.Where(operations.ContainsKey))
            {
                if ((uses[leaf] = uses.GetValueOrDefault(leaf) + 1) == 1)
                {
                    pending.Push(operations[leaf]);
                }
            }
        }

        return new(uses.OrderBy(use => operations.IndexOf(use.Key)));
    }

    /// <summary>The steps to some results, and their formulas. What is used once stands where it is used.</summary>
    /// <param name="formulas">The results.</param>
    /// <param name="apart">Names that are steps however seldom they are used.</param>
    public (List<(Expr Leaf, Expr Value)> Steps, ImmutableArray<Expr> Results) Steps(
        IEnumerable<Expr> formulas,
        ICollection<Expr> apart
    )
    {
        Expr[] results = [.. formulas.Select(Share)];
        var (steps, inlined) = (new List<(Expr, Expr)>(), new Dictionary<Expr, Expr>());
        foreach (var (leaf, count) in Uses(results))
        {
            var value = operations[leaf].Replace(inlined.GetValueOrDefault);
            if (
                count == 1
                && IsUnnamed(leaf)
                && !apart.Contains(leaf)
                && value.Size <= LargestInlined
                && value.Terms.Length < MostTerms / 2
            )
            {
                inlined[leaf] = value;
            }
            else
            {
                steps.Add((leaf, value));
            }
        }

        return (steps, results.Replace(inlined.GetValueOrDefault));
    }

    /// <summary>The constants that some formulas need, each after those that it uses.</summary>
    public List<(Expr Leaf, Expr Value)> Constants(IEnumerable<Expr> formulas) =>
        [
            .. DependencyOrder
                .Reached(formulas, name => constants.GetValueOrDefault(Expr.Symbol(name)))
                .Select(Expr.Symbol)
                .Where(constants.ContainsKey)
                .OrderBy(constants.IndexOf)
                .Select(leaf => (leaf, constants[leaf])),
        ];

    public bool IsSteepDivision(Expr node) =>
        node is { Kind: ExprKind.Power, Arguments: [var basis, { Coefficient.Sign: < 0 }] }
        && basis.Factors.Any(steep.Contains);

    private Expr Sum(Expr sum)
    {
        Expr[] terms = [.. Grouped(sum.Terms, Expr.Sum)];
        return terms switch
        {
            [] => Expr.Zero,
            [var only] => only,
            { Length: > MostTerms } => Sum(Expr.Sum(terms.Chunk(MostTerms).Select(part => Sum(Expr.Sum(part))))),
            _ => Name(Expr.Sum(terms)),
        };
    }

    private Expr Product(Expr product)
    {
        // A fraction would cost a division at each call, so it joins the other constant factors.
        var (multiple, factors) = (product.Coefficient, product.Factors.RemoveAll(one => one.IsNumber));
        if (Decimals.Exact(multiple) is null && factors.Any(varying.Contains) && !factors.All(varying.Contains))
        {
            (multiple, factors) = (multiple.Sign, factors.Add(multiple.Sign * multiple));
        }

        return multiple * Name(Expr.Product(Grouped(factors, Expr.Product)));
    }

    /// <summary>The operands, with the constant ones as one.</summary>
    private IEnumerable<Expr> Grouped(ImmutableArray<Expr> operands, Func<IEnumerable<Expr>, Expr> join)
    {
        var parts = operands.ToLookup(operand => varying.Contains(operand.Factors[^1]));
        return parts[false].Skip(1).Any() ? parts[true].Prepend(Name(join(parts[false]))) : operands;
    }

    private Expr Name(Expr operation)
    {
        if (operation.Arguments.IsEmpty)
        {
            return operation;
        }

        var key =
            operation.Kind == ExprKind.Product
                ? Expr.Product(operation.Factors.OrderBy(factor => factor.Name, StringComparer.Ordinal))
                : operation;
        if (!names.TryGetValue(key, out var name))
        {
            name = names[key] = Expr.Symbol(string.Create(CultureInfo.InvariantCulture, $"{Unnamed}{names.Count}"));
            Add(name, operation);
        }

        return name;
    }

    private void Add(Expr name, Expr operation)
    {
        var nodes = operation.Nodes().ToList();
        if (nodes.Exists(node => steep.Contains(node) || OverflowScaling.CanBeSteep(node)))
        {
            steep.Add(name);
        }

        // A division by what may overflow stays beside its numerator, where the two can be scaled together.
        if (nodes.Exists(varying.Contains) || IsSteepDivision(operation))
        {
            varying.Add(name);
            operations[name] = operation;
            return;
        }

        constants[name] = operation.Replace(leaf =>
            IsUnnamed(leaf) && constants[leaf] is { Size: <= LargestInlinedConstant } part ? part : null
        );
    }
}
