using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// Lets the conservation laws give the variables that a model kept because the small species depend on them, as B does
/// in B = B_total - P - EAB. The small species read B_order0 = B_total - P in its place, and each further order takes one
/// more round of that. So the laws hold exactly, with no equation to solve, and the order stays.
/// </summary>
internal sealed class KeptLaws
{
    private readonly ReducedModel model;
    private readonly Network full;
    private readonly FreshNames names;
    private readonly Dictionary<string, Expr> given;
    private readonly List<Definition> rounds = [];

    private KeptLaws(ReducedModel model, Dictionary<string, Expr> given) =>
        (this.model, full, this.given, names) = (
            model,
            model.Source,
            given,
            new([.. model.Network.Names(), .. model.Source.Names(), .. model.Source.Labels()])
        );

    private IEnumerable<string> Leaving => model.Network.Species.Select(one => one.Name).Where(given.ContainsKey);

    /// <summary>Null if the model keeps its laws already, or they give no variable but for small species.</summary>
    public static ReducedModel? Of(ReducedModel model)
    {
        var full = model.Source;
        if (
            model is not { KeepsLaws: false, Implicit: null, AreVariablesSpecies: true, Held.IsEmpty: true, Level: 1 }
            || !full.Events.IsEmpty
            || !model.Network.Reactions.IsEmpty
        )
        {
            return null;
        }

        var (laws, count) = (
            full.ConservationLaws().RemoveAll(law => law.Weights.Support.Length == 1),
            full.Species.Length
        );
        bool IsSeries(int s) => model.FromSeries.Contains(full.Species[s].Name);
        bool IsVariable(int s) => model.Network.Species.Any(one => one.Name == full.Species[s].Name);
        var ranked = Enumerable.Range(0, count).OrderBy(s => (IsSeries(s), IsVariable(s), -s)).ToList();
        var free = RationalMatrix.Solved(
            laws.Select((law, t) => law.Weights.Entries.Append(new(count + t, -1))),
            [.. ranked, .. Enumerable.Range(count, laws.Length)]
        );
        var solved = ranked.Except(free.Keys).ToList();
        bool HasOnlySmallSeries(int s) =>
            free.Where(other => other.Key < count && other.Value.ContainsKey(s))
                .All(other => full.Graded.Scales[other.Key] >= full.Graded.Scales[s] + (IsSeries(other.Key) ? 1 : 0));
        var read = full.Graded.Definitions.SelectMany(one => one.Value.Symbols()).ToHashSet();
        return
            solved.Exists(IsSeries)
            || solved.Count(IsVariable) == model.Equations
            || !solved.Where(IsVariable).All(s => HasOnlySmallSeries(s) && !read.Contains(full.Species[s].Name))
            ? null
            : new KeptLaws(
                model,
                solved.ToDictionary(s => full.Species[s].Name, s => ReducedModelBuilder.FromLaws(full, laws, free, s))
            ).Build(laws.RemoveAll(law => model.Totals.ContainsKey(law.Name)));
    }

    private ReducedModel Build(ImmutableArray<ConservationLaw> laws)
    {
        var near = Round(0, model.FromSeries.ToDictionary(name => name, _ => Expr.Zero));
        for (var order = 1; order < model.Truncation.Order; order++)
        {
            var shorter = order == 1 && model.OfOrderOne?.Value is { } first && HasSameVariables(first) ? first : model;
            near = Round(order, SmallSpecies(shorter, near, order - 1));
        }

        var (network, atStart) = (model.Network, new ValuesAtStart(full, []));
        var staying = network.Species.Zip(model.Coordinates).Where(one => !given.ContainsKey(one.First.Name)).ToList();
        Definition[] definitions =
        [
            .. rounds,
            .. network
                .Definitions.Where(one => !given.ContainsKey(one.Name))
                .Select(one => one with { Value = one.Value.Substitute(near) }),
            .. full
                .Species.Where(one => given.ContainsKey(one.Name))
                .Select(one => new Definition(one.Name, given[one.Name]) { IsSpecies = true }),
        ];
        return (
            model with
            {
                Network = network with
                {
                    Species =
                    [
                        .. staying.Select(one => one.First with { Equation = one.First.Equation?.Substitute(near) }),
                    ],
                    Definitions = DependencyOrder.Sorted(definitions, one => one.Name, one => one.Value),
                    Parameters =
                    [
                        .. network.Parameters,
                        .. laws.Select(law => new Parameter(law.Name, atStart.Of(law.Expression))),
                    ],
                },
                Coordinates = [.. staying.Select(one => one.Second)],
                Totals = model.Totals.AddRange(laws.Select(law => KeyValuePair.Create(law.Name, law.Expression))),
                KeepsLaws = true,
                OfOrderOne = new(
                    () => model.OfOrderOne?.Value is { } first ? Of(first) : null,
                    LazyThreadSafetyMode.PublicationOnly
                ),
            }
        ).WithoutUnusedParts();
    }

    private bool HasSameVariables(ReducedModel other) =>
        other.Network.Species.Select(one => one.Name).SequenceEqual(model.Network.Species.Select(one => one.Name))
        && other.Totals.Keys.All(model.Totals.ContainsKey);

    /// <summary>The variables that go, from the laws with these values for the small species.</summary>
    private Dictionary<string, Expr> Round(int order, Dictionary<string, Expr> small) =>
        Leaving.ToDictionary(name => name, name => Define(name, order, given[name].Substitute(small)));

    /// <summary>A model's small species at these values of the variables that go.</summary>
    private Dictionary<string, Expr> SmallSpecies(ReducedModel source, Dictionary<string, Expr> near, int order)
    {
        var (values, own) = (new Dictionary<string, Expr>(near), full.Graded.Definitions.Select(one => one.Name));
        var needed = Leaving.SelectMany(name => given[name].Symbols()).Intersect(model.FromSeries);
        foreach (var part in source.DefinitionsFor(needed.Select(Expr.Symbol)).ExceptBy(own, one => one.Name))
        {
            values[part.Name] = Define(part.Name, order, part.Value.Substitute(values));
        }

        return values;
    }

    private Expr Define(string stem, int order, Expr value)
    {
        var name = names.Take(string.Create(CultureInfo.InvariantCulture, $"{stem}_order{order}"));
        rounds.Add(new(name, value));
        return Expr.Symbol(name);
    }
}
