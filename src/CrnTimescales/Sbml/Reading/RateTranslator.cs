using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// Adds what the names of <c>rateOf</c> stand for to a model's definitions: a species' right-hand side, and by the chain
/// rule the rate of anything else. An algebraic rule's derivative is a rule for the rate of its unknown.
/// </summary>
internal sealed class RateTranslator(
    SbmlModel model,
    Network network,
    OrderedDictionary<string, Expr> definitions,
    List<Parameter> parameters,
    List<AlgebraicRule> rules,
    DiagnosticLog log
)
{
    private const int HighestDerivative = 4;

    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<string, int> orders = [];
    private readonly Queue<(string Id, XElement At)> waiting = new();

    /// <param name="varying">The ids whose values can change.</param>
    public void Define(HashSet<string> varying)
    {
        var sides = network.Species.Zip(network.RightHandSides(), (one, side) => (one.Name, Since(one, side)));
        var ofSpecies = sides.ToDictionary();
        foreach (var (id, (name, at)) in model.Rates)
        {
            Want(id, name, at);
        }

        while (waiting.TryDequeue(out var next))
        {
            var (id, at) = next;
            Expr RateOf(string name) =>
                ofSpecies.ContainsKey(name) || varying.Contains(name) || orders.ContainsKey(name)
                    ? Expr.Symbol(names.GetValueOrDefault(name) ?? Want(name, model.Names.Take(name + "_rate"), at))
                    : Expr.Zero;

            var rule = rules.Find(one => one.Unknown == id);
            var formula = rule?.Residual ?? definitions.GetValueOrDefault(id);
            var obstacle =
                network.IsSingularLimit ? "beside fast reactions"
                : orders[names[id]] > HighestDerivative ? $"in a loop, or nested more than {HighestDerivative} deep"
                : formula is { HasDelay: true } ? $"for '{id}', which rests on a delay"
                : null;
            var change = obstacle is null
                ? formula?.RateOfChange(RateOf) ?? ofSpecies.GetValueOrDefault(id, Expr.Zero)
                : throw log.Fatal(at, SbmlProblems.RateOf(obstacle));
            if (formula is not null)
            {
                model.Guard.Admit([change], at);
            }

            if (rule is null)
            {
                definitions[names[id]] = change;
            }
            else
            {
                parameters.Add(new(names[id]));
                rules.Add(new(names[id], change));
            }
        }
    }

    private string Want(string id, string name, XElement at)
    {
        orders[name] = orders.GetValueOrDefault(id) + 1;
        waiting.Enqueue((id, at));
        return names[id] = name;
    }

    // Before the start, which a delay reads, no reaction runs and only an initial assignment in time moves a species.
    private Expr Since(Species species, Expr side) =>
        model.HasDelays
            ? Expr.Call(
                Function.Piecewise,
                species.Initial?.Derivative(Expr.Time) ?? Expr.Zero,
                Expr.Call(Function.Lt, Expr.Time, 0),
                side
            )
            : side;
}
