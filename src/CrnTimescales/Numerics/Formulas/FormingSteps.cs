using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using Basis = System.Collections.Generic.Dictionary<
    int,
    System.Collections.Generic.Dictionary<int, CrnTimescales.Foundation.Rational>
>;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// The steps that form the fast species, one for each fast direction. They are taken in the order in which they can
/// first run, so for an enzyme it is the binding, and the sum that it keeps is S + C.
/// </summary>
/// <param name="Full">The model.</param>
/// <param name="Steps">Empty if the directions are not those of reactions.</param>
/// <param name="Sums">
/// A basis of what those steps keep, or else of what the fast directions do: for each species that is not formed, the
/// amounts of formed ones that count towards it.
/// </param>
internal sealed record FormingSteps(Network Full, ImmutableArray<Step> Steps, Basis Sums)
{
    /// <summary>
    /// Null unless the fast terms use the fast species up, so that slow steps form them. It is then the basis that the
    /// fast terms keep, in which each other species lands on its sum.
    /// </summary>
    public Basis? Landing { get; private init; }

    /// <summary>Those fast species, if it is known where they take the others only when they start at 0.</summary>
    public ImmutableArray<string> AtZero { get; private init; } = [];

    /// <summary>Null if no sums say where the fast flow lands.</summary>
    public static FormingSteps? Of(ReducedModel model, Budget budget)
    {
        var (full, slow) = (model.Source, model.Level == 1 ? 1 : model.Truncation.FirstOrder);
        var place = full.Species.Index().ToDictionary(one => one.Item.Name, one => one.Index);
        var variables = model.Network.Species.Select(one => one.Name).ToHashSet();
        var spent = place
            .Where(one => !variables.Contains(one.Key) && model.Truncation.Vanishes(one.Value))
            .Select(one => one.Value)
            .ToHashSet();
        var areSpent = spent.Count > 0 && spent.Count == model.FastModes && model.Implicit is null;
        var directions =
            FastDirections.Of(full, budget, slow) is { } found && found.Rank == model.FastModes ? found.Vectors : [];
        if (directions.IsEmpty && !(areSpent && spent.All(i => StartsAtZero(full.Species[i]))))
        {
            return null;
        }

        // The variables are the last to count as formed.
        var fast = directions.SelectMany(vector => vector.Keys).ToHashSet();
        var laws = full.ConservationLaws().SelectMany(law => law.Weights.Support).CountBy(i => i).ToDictionary();
        var ranked = place.OrderBy(one =>
            (
                variables.Contains(one.Key),
                !(areSpent ? spent.Contains(one.Value) : full.Split.IsFast(one.Key)),
                !fast.Contains(one.Value),
                -full.Graded.Scales[one.Value],
                -laws.GetValueOrDefault(one.Value),
                -one.Value
            )
        );
        Basis KeptBy(IEnumerable<Vector> vectors) =>
            RationalMatrix.Solved(vectors, [.. ranked.Select(one => one.Value)]);
        var kept = KeptBy(
            directions.IsEmpty ? spent.Select(i => new Dictionary<int, Rational> { [i] = 1 }) : directions
        );
        areSpent &= !spent.Any(kept.ContainsKey);

        var moved = full
            .Graded.Terms.All.Where(term => term.Order < slow)
            .ToLookup(term => full.Graded.Fluxes[term.Flux.Item1].Label, term => term.Row);
        Vector Whole(Step step) =>
            step
                .Change.Where(one => place.ContainsKey(one.Name))
                .ToDictionary(one => place[one.Name], one => one.Coefficient);
        bool IsFast(Step step, int i) =>
            areSpent ? spent.Contains(i)
            : full.Split.FastSpecies.IsEmpty ? moved[step.Label].Concat(moved[step.Reaction.Label]).Contains(i)
            : full.Split.IsFast(full.Species[i].Name);
        Vector Leading(Step step) => Whole(step).Where(one => IsFast(step, one.Key)).ToDictionary();

        var steps = InFiringOrder(full, full.Steps.Where(step => Leading(step).Count > 0));
        ImmutableArray<Step> chosen =
        [
            .. RationalMatrix.Independent(steps.Select(Leading), budget).Select(k => steps[k]),
        ];
        chosen = chosen.Length == model.FastModes && !steps.Exists(step => step.HasYields) ? chosen : [];
        return new(full, chosen, chosen.IsEmpty ? kept : KeptBy(chosen.Select(Whole)))
        {
            Landing = areSpent ? kept : null,
            AtZero = directions.IsEmpty ? [.. spent.Order().Select(i => full.Species[i].Name)] : [],
        };
    }

    /// <summary>A formula with each species' sum in its place, and 0 in that of each formed species.</summary>
    public Expr InSums(Expr formula, Basis basis) =>
        formula.Substitute(
            Full.Species.Index()
                .IntersectBy(formula.Symbols(), one => one.Item.Name)
                .ToDictionary(
                    one => one.Item.Name,
                    one =>
                        basis.TryGetValue(one.Index, out var members)
                            ? ReducedModelBuilder.SumBeside(Full, one.Index, members.Prepend(new(one.Index, 1)))
                            : Expr.Zero
                )
        );

    private static bool StartsAtZero(Species species) => species.Initial is null or { IsZero: true };

    private static List<Step> InFiringOrder(Network full, IEnumerable<Step> steps)
    {
        var absent = full.Species.Where(StartsAtZero).Select(one => one.Name).ToHashSet();
        var (ordered, waiting) = (new List<Step>(), steps.ToList());
        bool CanRun(Step step) => !step.From.Any(one => absent.Contains(one.Name));
        while (waiting.FindAll(CanRun) is [_, ..] ready)
        {
            waiting.RemoveAll(CanRun);
            ordered.AddRange(ready);
            absent.ExceptWith(ready.SelectMany(step => step.To, (_, product) => product.Name));
        }

        return [.. ordered, .. waiting];
    }
}
