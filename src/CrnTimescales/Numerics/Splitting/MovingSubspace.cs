using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// What moves in a run. Samples only say which species and terms are idle; the directions come from the stoichiometry
/// of the rest, since samples would take a slow manifold for a conservation law.
/// </summary>
internal sealed class MovingSubspace
{
    // A species whose range is this share of its size is at rest, within the solver's error.
    private const double Still = 1e-9;

    public MovingSubspace(ErrorMeasure measure)
    {
        var (model, states) = (
            measure.Model,
            measure.Layer.Concat(measure.Points).Select(point => point.State).ToList()
        );
        var ranges = model
            .Names.Select((_, i) => (Least: states.Min(state => state[i]), Most: states.Max(state => state[i])))
            .ToList();
        Species =
        [
            .. Enumerable
                .Range(0, ranges.Count)
                .Where(i => ranges[i].Most - ranges[i].Least > Still * Math.Abs(ranges[i].Most)),
        ];
        var placeOf = Species.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var active = WithoutIdleReactions(measure);
        Laws = model.Budget.Try(Allowance.ActiveLaws, () => LawsOf(WithNumbers(active, model, placeOf))).Value;
        Laws = Laws.IsDefault ? LawsOf(active) : Laws;

        ImmutableArray<IReadOnlyDictionary<int, Rational>> LawsOf(Network network) =>
            RationalMatrix.Kernel(
                Directions
                    .Of(network)
                    .OrderBy(direction => direction.Count)
                    .Select(direction =>
                        direction
                            .Where(entry => placeOf.ContainsKey(entry.Key))
                            .ToDictionary(entry => placeOf[entry.Key], entry => entry.Value)
                    ),
                Species.Length,
                model.Budget
            );
    }

    /// <summary>The species that move, by their places in the state.</summary>
    public ImmutableArray<int> Species { get; }

    /// <summary>The conservation laws of this run, over the amounts of <see cref="Species"/>.</summary>
    public ImmutableArray<IReadOnlyDictionary<int, Rational>> Laws { get; }

    public int Dimension => Species.Length - Laws.Length;

    private static Network WithoutIdleReactions(ErrorMeasure measure)
    {
        var network = measure.Model.Network;
        var nets = measure.Model.Compile([
            .. network.Reactions.Select(reaction =>
                reaction.Steps[0].Rate - (reaction.Steps.ElementAtOrDefault(1)?.Rate ?? 0)
            ),
        ]);
        var isActive = new bool[network.Reactions.Length];
        foreach (var (time, state) in measure.Layer.Concat(measure.Points))
        {
            isActive = [.. isActive.Zip(nets.Evaluate(time, state), (already, rate) => already || rate != 0)];
        }

        return network with
        {
            Reactions = [.. network.Reactions.Where((_, j) => isActive[j])],
        };
    }

    /// <summary>
    /// The equations with a number for all that stays constant, so that terms which vanish go, and proportional ones
    /// merge.
    /// </summary>
    private static Network WithNumbers(Network network, NumericModel model, Dictionary<int, int> moving)
    {
        var definitions = network.ExpandedDefinitions();
        Expr? Number(Expr leaf) =>
            leaf.Kind == ExprKind.Time || moving.ContainsKey(model.IndexOf(leaf.Name)) ? null
            : model.ValueOf(leaf) is var value && double.IsFinite(value) ? Rational.FromDouble(value)
            : null;
        var amounts = (
            network with
            {
                Split = Split.Declared,
                Species = [.. network.Species.Select(species => species with { Volume = null })],
            }
        )
            .RightHandSides()
            .Select(
                (side, i) => network.Species[i] is { Equation: not null, Volume: { } volume } ? volume * side : side
            )
            .ToList()
            .Replace(leaf => definitions.GetValueOrDefault(leaf.Name))
            .Replace(Number);
        return new()
        {
            Species = [.. network.Species.Select((species, i) => new Species(species.Name) { Equation = amounts[i] })],
        };
    }
}
