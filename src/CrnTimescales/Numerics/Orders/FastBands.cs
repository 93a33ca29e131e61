using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Orders;

/// <summary>
/// The sets of fastest modes that a wide gap sets apart somewhere in a run. A grading is worth its formulas only if its
/// fastest terms alone have such a set of modes and no other, which numbers decide at little cost.
/// </summary>
internal sealed class FastBands
{
    private const int TimesBetweenSpectra = 2;
    private const int LooksAtABand = 2;
    private const double Lifetimes = 5;

    private readonly NumericModel model;
    private readonly MeasuredTerms measured;
    private readonly List<(Modes Modes, int[] Counts, Lazy<double[][]> Slopes)> looks = [];
    private readonly Dictionary<string, bool> known = [];

    public FastBands(NumericModel model, MeasuredTerms measured)
    {
        (this.model, this.measured) = (model, measured);
        var seen = new int[model.Names.Length];
        var times = measured.Times.Reverse().Where((_, k) => k % TimesBetweenSpectra == 0).Reverse();
        foreach (var modes in times.Select(model.Pilot.ModesAt).OfType<Modes>())
        {
            int[] counts =
            [
                .. Enumerable
                    .Range(1, Math.Max(0, modes.Values.Length - 1))
                    .Where(count =>
                        modes.Decay(count) * modes.Time >= Lifetimes && modes.Gap(count, 0) >= Modes.WideGap
                    )
                    .Where(count => seen[count]++ < LooksAtABand),
            ];
            looks.AddRange(counts.Length > 0 ? [(modes, counts, new(() => measured.Slopes(modes.Time)))] : []);
        }
    }

    public bool AreNone => looks.Count == 0;

    public bool AreMadeBy(Grading grading)
    {
        var (key, leading) = (grading.LeadingKey(measured.Terms), grading.Leading(measured.Terms).ToList());
        return known.TryGetValue(key, out var fits)
            ? fits
            : known[key] = looks.Exists(look => Fits(look.Modes, look.Counts, look.Slopes.Value, leading));
    }

    /// <summary>
    /// The formulas have shown that its fastest terms give no first level, whatever the slower ones are.
    /// </summary>
    public void RuleOut(Grading grading) => known[grading.LeadingKey(measured.Terms)] = false;

    private bool Fits(Modes modes, int[] counts, double[][] slopes, List<(int Term, int Row, double Change)> leading)
    {
        var size = model.Names.Length;
        model.Budget.Spend(3L * size * size * size);
        var jacobian = new double[size, size];
        foreach (var (term, row, change) in leading)
        {
            for (var column = 0; column < size; column++)
            {
                jacobian[row, column] += double.IsFinite(slopes[column][term]) ? change * slopes[column][term] : 0;
            }
        }

        double[] rates = [.. Eigenvalues.Of(jacobian).Select(value => value.Magnitude).OrderDescending()];
        return counts.Any(count =>
            rates[count] * Modes.WideGap <= rates[count - 1]
            && Enumerable.Range(0, count).All(k => SpectrumCheck.Agree(rates[k], modes.Rate(k)))
        );
    }
}
