using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>A fault or a doubt about what was said of one name.</summary>
internal sealed record Objection(string Name, string Cause, string Remedy);

/// <summary>Finds the small parameters that leave no grading, or that do not do what their author may expect.</summary>
internal sealed class SizeChecks
{
    private const int LongestQuoted = 12;

    private readonly Network network;
    private readonly ImmutableDictionary<string, int> small;
    private readonly Dictionary<string, Expr> definitions;
    private readonly List<Expr> laws;

    private SizeChecks(Network network)
    {
        var graded = network.Graded;
        (this.network, small) = (network, graded.SmallParameters);
        definitions = graded.Definitions.ToDictionary(one => one.Name, one => one.Value);
        laws =
        [
            .. graded.Steps.Select(step => step.Rate),
            .. graded.Reactions.SelectMany(one => one.Products, (_, product) => product.Yield).OfType<Expr>(),
            .. network.Species.Select(graded.EquationOf).OfType<Expr>(),
        ];
    }

    /// <summary>Why the laws are no series in a small parameter, or null.</summary>
    public static Objection? Refusal(Network network) =>
        network.Graded.SmallParameters.IsEmpty ? null : new SizeChecks(network).Refusals().FirstOrDefault();

    public static IEnumerable<Objection> Doubts(Network network) =>
        network.Graded.SmallParameters.IsEmpty ? [] : new SizeChecks(network).Doubts();

    private List<string> NamesIn(IEnumerable<Expr> formulas) =>
        DependencyOrder.Reached(formulas, definitions.GetValueOrDefault);

    private string? SmallIn(Expr? formula) => formula is null ? null : NamesIn([formula]).Find(small.ContainsKey);

    private IEnumerable<Objection> Refusals()
    {
        foreach (var species in network.Species)
        {
            if (SmallIn(species.Volume) is { } name)
            {
                yield return new(
                    name,
                    $"'{name}' cannot be small, since it is in the volume of {species.Name}, by which its rates are divided",
                    "write the rate constants in that compartment with eps, or give its species equations"
                );
            }
        }

        var orders = GradedTerms.OrdersOfNames(network, _ => 0);
        var used = NamesIn(laws).Select(name => definitions.GetValueOrDefault(name)).OfType<Expr>();
        foreach (var node in laws.Concat(used).Nodes().Where(node => node.Kind is ExprKind.Call or ExprKind.Power))
        {
            if (Fault(node, orders) is { } fault)
            {
                yield return fault;
            }
        }
    }

    private Objection? Fault(Expr node, Dictionary<string, double> orders)
    {
        var isRoot = node is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: true }] };
        if (
            (isRoot && node.Arguments[1].Value.IsInteger)
            || (node.Kind == ExprKind.Call && (node.Arguments.Length != 1 || !HasPoleAtInfinity(node.Function)))
        )
        {
            return null;
        }

        var operand = isRoot ? node.Arguments[0] : node.Arguments[^1];
        if (
            SmallIn(operand) is not { } name
            || GradedTerms.OrderOf(operand, orders) is var order && double.IsNaN(order)
        )
        {
            return null;
        }

        var part = node.Size <= LongestQuoted ? node.ToString() : "a rate law";
        var own = "give that part a name of its own with 'param', and say how small that is";
        return isRoot && !(node.Arguments[1].Value * Rational.FromDouble(order)).IsInteger
                ? new(
                    name,
                    $"with '{name}' small, {part} has no whole order in eps",
                    $"give '{name}' the order {node.Arguments[1].Value.Denominator * small[name]}, and multiply every other order likewise"
                )
            : isRoot ? null
            : node is { Kind: ExprKind.Call, Function: Function.Log } && order != 0
                ? new(name, $"with '{name}' small, {part} holds log(eps), which has no order", own)
            : order < 0 ? new(name, $"{part} divides by '{name}', so it is no power series in a small '{name}'", own)
            : null;
    }

    // A law in pieces keeps its pieces, and the exact analysis judges a step function itself.
    private static bool HasPoleAtInfinity(Function function) =>
        function
            is not (Function.Abs or Function.Min or Function.Max or Function.Piecewise or Function.Not)
                and not (
                    Function.Floor
                    or Function.Ceiling
                    or Function.Factorial
                    or Function.And
                    or Function.Or
                    or Function.Xor
                );

    private IEnumerable<Objection> Doubts()
    {
        var used = NamesIn(laws).ToHashSet();
        foreach (var parameter in network.Parameters)
        {
            var name = parameter.Name;
            if (small.ContainsKey(name) && !used.Contains(name))
            {
                yield return new(
                    name,
                    $"'{name}' is in no rate law, so its being small changes no order",
                    Instead(name)
                );
            }
            else if (
                !small.ContainsKey(name)
                && used.Contains(name)
                && SmallIn(parameter.Value) is { } source
                && network.Graded.Sizes.OrderOf(parameter.Value!) != 0
            )
            {
                yield return new(
                    source,
                    $"'{name}' takes its value from the small '{source}', but not its size",
                    $"define '{name}' with 'let', or give it a size too"
                );
            }
        }
    }

    private string Instead(string name)
    {
        if (network.Species.FirstOrDefault(one => SmallIn(one.Initial) == name) is not { } species)
        {
            return "name a constant that the rates use";
        }

        var place = network.Species.IndexOf(species);
        var pool = network.ConservationLaws().FirstOrDefault(law => law.Namesake == place && law.Weights.IsNonNegative);
        return $"it only gives the start of {species.Name}; for that to stay small, name {pool?.Name ?? species.Name}";
    }
}
