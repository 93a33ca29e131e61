using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics;

/// <summary>
/// Finds the third bodies, catalysts and enzymes whose absence keeps a step from ever running. Unlike a
/// <see cref="Siphon"/>, it says which species each step lacks, and takes a rate constant of 0 for the user's intent.
/// </summary>
internal sealed class IdleSteps
{
    private readonly NumericModel model;
    private readonly HashSet<string> absent;

    // For each definition, the species at 0 of which any one makes it vanish.
    private readonly Dictionary<string, string[]> definitions = [];
    private readonly List<(Step Step, string[] Needs)> idle;

    private IdleSteps(NumericModel model, HashSet<string> zeros)
    {
        (this.model, absent) = (model, zeros);
        foreach (var definition in model.Network.Graded.Definitions)
        {
            definitions[definition.Name] = Needs(definition.Value);
        }

        var steps = model.Network.Graded.Steps.Select(step => (Step: step, Needs: Needs(step))).ToList();
        var waiting = steps.SelectMany(step => step.Needs.Select(name => (name, step))).ToLookup(pair => pair.name);
        for (
            var ready = new Queue<Step>(steps.Where(one => one.Needs.Length == 0).Select(one => one.Step));
            ready.TryDequeue(out var step);

        )
        {
            var made = step.Amounts.Where(change => model.IndexOf(change.Name) >= 0 && absent.Remove(change.Name));
            foreach (var (_, next) in made.SelectMany(change => waiting[change.Name]))
            {
                if (!next.Needs.Any(absent.Contains))
                {
                    ready.Enqueue(next.Step);
                }
            }
        }

        idle = [.. steps.Where(one => one.Needs.Any(absent.Contains))];
    }

    /// <summary>Each such species, with the first step that needs it.</summary>
    public static List<(string Species, Step Step)> Find(NumericModel model)
    {
        var network = model.Network;
        HashSet<string> zeros =
        [
            .. model.Names.Where((_, i) => network.Species[i].Equation is null && model.Initial[i] == 0),
            .. network
                .Parameters.Where(held => held is { IsFixedSpecies: true, Value.IsZero: true })
                .Select(held => held.Name),
        ];
        zeros.ExceptWith(network.EventTargets());
        return zeros.Count == 0 ? [] : [.. new IdleSteps(model, zeros).Carriers().DistinctBy(found => found.Species)];
    }

    private static bool Undoes(Step a, Step b) =>
        a.From.ToHashSet().SetEquals(b.To) && a.To.ToHashSet().SetEquals(b.From);

    private static string[] Common(IEnumerable<string[]> sets) => sets.Aggregate((a, b) => [.. a.Intersect(b)]);

    private string[] Needs(Step step) =>
        [
            .. Needs(step.Kinetics.Expression)
                .Union(
                    step.Kinetics.IsMassAction ? step.From.Select(reactant => reactant.Name).Where(absent.Contains) : []
                ),
        ];

    private string[] Needs(Expr formula) =>
        formula.Fold<string[]>(
            (node, needs) =>
                node.Kind switch
                {
                    ExprKind.Symbol => absent.Contains(node.Name)
                        ? [node.Name]
                        : definitions.GetValueOrDefault(node.Name, []),
                    ExprKind.Sum => Common(needs),
                    ExprKind.Product => [.. needs.SelectMany(names => names).Distinct()],
                    ExprKind.Power when needs[0].Length > 0 && IsPositiveConstant(node.Arguments[1]) => needs[0],
                    ExprKind.Call when node.Function == Function.Piecewise => Common(needs.Where((_, i) => i % 2 == 0)),
                    _ => [],
                }
        );

    private bool IsPositiveConstant(Expr formula) =>
        formula
            .Nodes()
            .All(node =>
                node.Kind != ExprKind.Time && model.IndexOf(node.Name) < 0 && !definitions.ContainsKey(node.Name)
            )
        && formula.Symbols().All(model.HasValue)
        && model.ValueOf(formula) > 0;

    /// <summary>
    /// A catalyst or third body is needed by a step that leaves it as it was. An enzyme is taken up by a step that
    /// lacks nothing else, and given back by another. A substrate or an inhibitor at 0 is an ordinary experiment.
    /// </summary>
    private IEnumerable<(string Species, Step Step)> Carriers()
    {
        var makers = idle.SelectMany(one =>
                one.Step.Amounts.Where(made => made.Sign > 0).Select(made => (made.Name, one.Step))
            )
            .ToLookup(pair => pair.Name, pair => pair.Step);
        foreach (var (step, needs) in idle)
        {
            var lacking = needs.Where(absent.Contains).ToList();
            var hasTheRest = lacking.Count == 1 && step.From.Any(reactant => !absent.Contains(reactant.Name));
            foreach (var name in lacking)
            {
                var isKept = !step.Change.Any(change => change.Name == name && change.Coefficient.Sign < 0);
                if (
                    isKept
                        ? lacking.Count == 1 || !makers[name].Any()
                        : hasTheRest && makers[name].Any(maker => !Undoes(maker, step))
                )
                {
                    yield return (name, step);
                }
            }
        }
    }
}
