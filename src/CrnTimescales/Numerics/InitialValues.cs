using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics;

/// <summary>
/// Every name's value at time 0. Values may be written in terms of each other, and are worked out when first asked for.
/// </summary>
internal sealed class InitialValues
{
    private const int MostNamesListed = 12;

    private readonly Dictionary<string, Expr?> formulas = [];
    private readonly Dictionary<string, double> known = [];
    private readonly ExprCompiler compiler;
    private readonly Network network;

    public InitialValues(Network network)
    {
        this.network = network;
        foreach (
            var (name, formula) in network
                .Parameters.Select(parameter => (parameter.Name, parameter.Value))
                .Concat(network.Species.Select(species => (species.Name, (Expr?)(species.Initial ?? Expr.Zero))))
                .Concat(network.Graded.Definitions.Select(definition => (definition.Name, (Expr?)definition.Value)))
        )
        {
            formulas[name] = formula;
        }

        compiler = new(
            new(0),
            leaf =>
                TapeValue.Constant(
                    leaf.Kind switch
                    {
                        ExprKind.Eps => network.Eps.ToDouble(),
                        ExprKind.Time => 0,
                        _ => known[leaf.Name],
                    }
                )
        )
        {
            MayOverflow = network.MayOverflow,
        };
    }

    /// <summary>Whether a value is one of the names, or is worked out from one. Eps may be among them.</summary>
    public bool RestsOn(Expr value, IReadOnlySet<string> names)
    {
        var reached = DependencyOrder.Reached([value], formulas.GetValueOrDefault);
        bool HoldsEps(Expr? formula) => formula?.Nodes().Any(node => node.Kind == ExprKind.Eps) == true;

        // A small parameter is scaled with eps, as is the initial value of a small species.
        bool MayScale(string name) =>
            network.Graded.SmallParameters.ContainsKey(name) || network.Species.Any(species => species.Name == name);
        return reached.Exists(names.Contains)
            || (
                names.Contains(CompiledModel.Eps)
                && (
                    HoldsEps(value)
                    || reached.Exists(name => HoldsEps(formulas.GetValueOrDefault(name)) || MayScale(name))
                )
            );
    }

    public List<string> Missing(IEnumerable<Expr> expressions) =>
        formulas.ContainsValue(null)
            ? DependencyOrder
                .Reached(expressions, formulas.GetValueOrDefault)
                .FindAll(name => formulas.GetValueOrDefault(name) is null)
            : [];

    /// <summary>Throws if the expressions need a value that is missing, and names all such.</summary>
    public void Require(IEnumerable<Expr> expressions)
    {
        if (Missing(expressions) is { Count: > 0 } missing)
        {
            throw NoValues(missing).ToException();
        }
    }

    public double Of(Expr expression)
    {
        foreach (var name in expression.Symbols())
        {
            Of(name);
        }

        return compiler.Compile(expression).Coefficient;
    }

    public double Of(string name) => WorkOut(name) is { } stop ? throw stop.ToException() : known[name];

    /// <summary>Why the network cannot be run, or null if it has every value that it needs.</summary>
    public Stop? Lack()
    {
        var needed = network
            .Reactions.SelectMany(NumericModel.Ingredients)
            .Concat(network.Events.SelectMany(one => one.Formulas))
            .Concat(network.Species.SelectMany(one => new[] { one.Equation, one.Volume, one.Initial }).OfType<Expr>());
        var names = network.Species.Select(species => species.Name);
        Stop? NoNumber(string name) =>
            double.IsFinite(known[name])
                ? null
                : new(
                    StopKind.BadInput,
                    $"the initial value of {name} is {Figures.Short(known[name])}",
                    $"Give it a number, as in --set {name}=1."
                );
        return Missing(needed) is { Count: > 0 } missing
            ? NoValues(missing)
            : names.Select(WorkOut).Concat(names.Select(NoNumber)).FirstOrDefault(stop => stop is not null);
    }

    private Stop? WorkOut(string name)
    {
        if (known.ContainsKey(name))
        {
            return null;
        }

        // Each name's symbols are gone through once, however many of them have still to be worked out.
        var (path, open) = (new Stack<string>([name]), new Dictionary<string, IEnumerator<string>?> { [name] = null });
        string? NextUnknown(string owner, Expr formula)
        {
            var symbols = open[owner] ??= formula.Symbols().GetEnumerator();
            while (symbols.MoveNext())
            {
                if (!known.ContainsKey(symbols.Current))
                {
                    return symbols.Current;
                }
            }

            return null;
        }

        while (path.TryPeek(out var top))
        {
            if (formulas.GetValueOrDefault(top) is not { } formula)
            {
                return NoValues([top]);
            }

            if (formula.IsNumber || NextUnknown(top, formula) is not { } needed)
            {
                known[path.Pop()] = compiler.Compile(formula).Coefficient;
            }
            else if (open.TryAdd(needed, null))
            {
                path.Push(needed);
            }
            else
            {
                var circle = string.Join(" needs ", path.Reverse().SkipWhile(step => step != needed).Append(needed));
                return new(
                    StopKind.BadInput,
                    $"the value of {needed} depends on itself: {circle}",
                    "Give one of them a number."
                );
            }
        }

        return null;
    }

    private Stop NoValues(List<string> names)
    {
        if (network.Gas?.LackOfStart(names) is { } lack)
        {
            return lack;
        }

        var list =
            string.Join(", ", names.Take(MostNamesListed))
            + (names.Count > MostNamesListed ? $" and {Figures.Count(names.Count - MostNamesListed)} more" : "");
        return new(
            StopKind.BadInput,
            names.Count == 1 ? $"{list} has no value" : $"{list} have no values",
            $"Add a line such as 'param {names[0]} = 1' to the file, or use --set {names[0]}=1."
        );
    }
}
