using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// The steps that form the fast species, one for each fast direction. They are taken in the order in which they can
/// first run, so for an enzyme it is the binding, and the sum that it keeps is S + C.
/// </summary>
/// <param name="Steps">Empty if the directions are not those of reactions.</param>
/// <param name="Sums">
/// A basis of what those steps keep, or else of what the fast directions do: for each species that is not formed, the
/// amounts of formed ones that count towards it.
/// </param>
internal sealed record FormingSteps(ImmutableArray<Step> Steps, Dictionary<int, Dictionary<int, Rational>> Sums)
{
    /// <summary>Null unless the model's fast fibres are constant.</summary>
    public static FormingSteps? Of(ReducedModel model, Budget budget)
    {
        var full = model.Source;
        var slow = model.Level == 1 ? 1 : model.Truncation.FirstOrder;
        if (FastDirections.Of(full, budget, slow) is not { } directions || directions.Rank != model.FastModes)
        {
            return null;
        }

        var place = full.Species.Index().ToDictionary(one => one.Item.Name, one => one.Index);
        var moved = full
            .Graded.Terms.All.Where(term => term.Order < slow)
            .ToLookup(term => full.Graded.Fluxes[term.Flux.Item1].Label, term => term.Row);
        Vector Whole(Step step) =>
            step
                .Change.Where(one => place.ContainsKey(one.Name))
                .ToDictionary(one => place[one.Name], one => one.Coefficient);
        bool IsFast(Step step, int i) =>
            full.Split.FastSpecies.IsEmpty
                ? moved[step.Label].Concat(moved[step.Reaction.Label]).Contains(i)
                : full.Split.IsFast(full.Species[i].Name);
        Vector Leading(Step step) => Whole(step).Where(one => IsFast(step, one.Key)).ToDictionary();

        var steps = InFiringOrder(full, full.Steps.Where(step => Leading(step).Count > 0));
        ImmutableArray<Step> chosen =
        [
            .. RationalMatrix.Independent(steps.Select(Leading), budget).Select(k => steps[k]),
        ];
        chosen = chosen.Length == directions.Rank && !steps.Exists(step => step.HasYields) ? chosen : [];

        // The variables are the last to count as formed.
        var fast = directions.Vectors.SelectMany(vector => vector.Keys).ToHashSet();
        var variables = model.Network.Species.Select(one => one.Name).ToHashSet();
        var laws = full.ConservationLaws().SelectMany(law => law.Weights.Support).CountBy(i => i).ToDictionary();
        var ranked = place.OrderBy(one =>
            (
                variables.Contains(one.Key),
                !full.Split.IsFast(one.Key),
                !fast.Contains(one.Value),
                -full.Graded.Scales[one.Value],
                -laws.GetValueOrDefault(one.Value),
                -one.Value
            )
        );
        var vectors = chosen.IsEmpty ? directions.Vectors : chosen.Select(Whole);
        return new(chosen, RationalMatrix.Solved(vectors, [.. ranked.Select(one => one.Value)]));
    }

    private static List<Step> InFiringOrder(Network full, IEnumerable<Step> steps)
    {
        var absent = full
            .Species.Where(one => one.Initial is null or { IsZero: true })
            .Select(one => one.Name)
            .ToHashSet();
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
