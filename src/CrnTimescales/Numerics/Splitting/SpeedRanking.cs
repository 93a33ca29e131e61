using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Ranks species by how little they lag behind their steady state. Each is judged once those before it are in theirs,
/// by Gaussian elimination on the Jacobians: of two species in a fast equilibrium, the second is then seen to be slow.
/// </summary>
internal static class SpeedRanking
{
    private const int SampleCount = 10;

    // Among species that hardly move, this much weight goes to being quick.
    private const double SpeedWeight = 1e-3;

    public static int[] Of(Linearisation run)
    {
        var (n, stride) = (run.Size, Math.Max(1, run.Samples.Length / SampleCount));
        var span = run.Samples[^1].Time;
        var systems = run
            .Samples.Where((_, k) => k % stride == 0)
            .Select(sample =>
            {
                var system = new SmallMatrix(n, n + 1);
                for (var i = 0; i < n; i++)
                {
                    system[i, n] = sample.Slope[i];
                    foreach (var (j, value) in sample.Jacobian.Row(i))
                    {
                        system[i, j] = value;
                    }
                }

                return system;
            })
            .ToList();

        double Lag(int i) =>
            systems.Max(system =>
                system[i, i] < 0
                    ? (Math.Abs(system[i, n]) + (SpeedWeight / span)) / -system[i, i]
                    : double.PositiveInfinity
            );
        var (ranked, left) = (new List<int>(), Enumerable.Range(0, n).ToList());
        while (left.Count > 0 && left.MinBy(Lag) is var next && double.IsFinite(Lag(next)))
        {
            ranked.Add(next);
            left.Remove(next);
            foreach (var system in systems)
            {
                left.ForEach(i => SmallMatrix.Add(system[i], -system[i, next] / system[next, next], system[next]));
            }
        }

        return [.. ranked, .. left];
    }
}
