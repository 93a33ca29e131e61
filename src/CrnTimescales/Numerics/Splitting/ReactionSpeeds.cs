using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// How fast each step makes a disturbance of each species decay: its share of minus the Jacobian's diagonal, as a
/// median over the run.
/// </summary>
internal sealed class ReactionSpeeds
{
    private const int SampleCount = 9;

    // A step with less than this share of a species' decay is not named as fast for it.
    private const double LeastShare = 0.2;

    private readonly List<(Step Step, string Species, double Rate)> decays = [];

    public ReactionSpeeds(ErrorMeasure measure)
    {
        var (model, steps) = (measure.Model, measure.Model.Network.Graded.Steps.ToList());
        var rates = steps.ConvertAll(step => Expr.Power(Expr.Eps, step.Order) * step.Rate);
        var builder = new TapeBuilder(model.Names.Length);
        var slopes = builder.Jacobian([.. rates.Select(model.Compiler(builder, rates).Compile)], model.Names.Length);
        var samples = measure
            .Points.Where((_, k) => k % (measure.Points.Length / SampleCount) == 0)
            .Select(point => slopes.Tape.Evaluate(point.Time, point.State))
            .ToList();
        foreach (var (j, step) in steps.Index())
        {
            var change = step.Amounts.ToDictionary(
                one => one.Name,
                one => one.Yield is { } share ? model.ValueOf(share) : one.Coefficient.ToDouble()
            );
            for (var k = slopes.Starts[j]; k < slopes.Starts[j + 1]; k++)
            {
                var (i, slope) = (
                    slopes.Columns[k],
                    samples.Select(sample => sample[k]).Order().ElementAt(samples.Count / 2)
                );
                if (
                    -slope * change.GetValueOrDefault(model.Names[i]) / model.VolumeOf(i)
                    is > 0
                        and < double.PositiveInfinity
                        and var rate
                )
                {
                    decays.Add((step, model.Names[i], rate));
                }
            }
        }
    }

    /// <summary>The labels of the reactions with at least the given rate, fastest first.</summary>
    public IEnumerable<string> Reactions(double least) =>
        decays
            .AggregateBy(decay => decay.Step.Reaction.Label, 0.0, (sum, decay) => sum + decay.Rate)
            .Where(reaction => reaction.Value >= least)
            .OrderByDescending(reaction => reaction.Value)
            .Select(reaction => reaction.Key);

    /// <summary>The reactions that make these species fast, in the network's order.</summary>
    public IEnumerable<string> Consuming(IEnumerable<string> species)
    {
        var wanted = species.ToHashSet();
        var totals = decays.AggregateBy(decay => decay.Species, 0.0, (sum, decay) => sum + decay.Rate).ToDictionary();
        return decays
            .Where(decay => wanted.Contains(decay.Species) && decay.Rate >= LeastShare * totals[decay.Species])
            .Select(decay => decay.Step.Reaction.Label)
            .Distinct();
    }
}
