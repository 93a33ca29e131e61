namespace CrnTimescales.Tests.Numerics;

/// <summary>A model with events, and the same written out for a solver that shares nothing with the library.</summary>
/// <param name="Text">Without its eps. Its events come at multiples of 1/(2·eps), and it runs until 4/eps.</param>
/// <param name="Names">Those of the state.</param>
/// <param name="Start">From eps.</param>
/// <param name="Rates">From eps and the state.</param>
/// <param name="Jump">Changes the state at a slow time, for an eps.</param>
internal sealed record Dosed(
    string Text,
    string[] Names,
    Func<double, double[]> Start,
    Func<double, double[], double[]> Rates,
    Action<double, double, double[]> Jump
)
{
    public const int Steps = 80;

    public ReactionNetwork At(double eps) => ReactionNetwork.Parse(FormattableString.Invariant($"{Text}\neps = {eps}"));

    /// <summary>
    /// The largest deviation from Runge and Kutta's run, over the species' peak. It is taken 0.35/eps and more after
    /// the start and after each time at which an event may come.
    /// </summary>
    public double Error(double eps, SimulationResult run)
    {
        var (x, rows) = (Start(eps), new List<double[]>());
        var count = (int)Math.Ceiling(4 / eps / Steps / 0.01);
        var h = 4 / eps / Steps / count;
        double[] Ahead(double[] slope, double by) => Rates(eps, [.. x.Zip(slope, (a, b) => a + (by * b))]);
        for (var row = 0; row <= Steps; row++)
        {
            Jump(4.0 * row / Steps, eps, x);
            rows.Add([.. x]);
            for (var step = 0; step < count; step++)
            {
                var a = Rates(eps, x);
                var b = Ahead(a, h / 2);
                var c = Ahead(b, h / 2);
                var d = Ahead(c, h);
                x = [.. x.Select((value, i) => value + (h * (a[i] + (2 * b[i]) + (2 * c[i]) + d[i]) / 6))];
            }
        }

        return Names
            .Select(
                (name, i) =>
                    run[name].Select((value, k) => k % 10 < 7 ? 0 : Math.Abs(value - rows[k][i])).Max()
                    / rows.Max(row => row[i])
            )
            .Max();
    }
}

internal static class DosedModels
{
    /// <summary>A drug that binds its target, with nothing of it until the first dose.</summary>
    public static readonly Dosed Binding = new(
        """
        L + R <-> C @ 4, 2 fast
        L -> 0 @ 0.7 slow
        0 <-> R @ 0.5, 0.5 slow
        C -> 0 @ 1.5 slow
        dose: every 2/eps from 1/eps: L += Dose
        param Dose = 2
        init R = 1
        """,
        ["L", "R", "C"],
        _ => [0, 1, 0],
        (eps, x) =>
        {
            var v = (4 * x[0] * x[1]) - (2 * x[2]);
            return [-v - (eps * 0.7 * x[0]), -v + (eps * 0.5 * (1 - x[1])), v - (eps * 1.5 * x[2])];
        },
        (time, _, x) => x[0] += time is 1 or 3 ? 2 : 0
    );

    /// <summary>A bolus of substrate, and one of a rare enzyme: each changes a total.</summary>
    public static readonly Dosed Bolus = new(
        """
        S + E <-> C @ 2, 1
        C -> E + P @ 1
        small E, C
        feed: at 1/eps: S += 2
        more: at 2.5/eps: E += eps
        init S = 2, E = eps
        """,
        ["S", "E", "C", "P"],
        eps => [2, eps, 0, 0],
        (_, x) =>
        {
            var v = (2 * x[0] * x[1]) - x[2];
            return [-v, x[2] - v, v - x[2], x[2]];
        },
        (time, eps, x) => (x[0], x[1]) = (x[0] + (time is 1 ? 2 : 0), x[1] + (time is 2.5 ? eps : 0))
    );

    /// <summary>One step in a parameter moves the manifold, and one switches on a source.</summary>
    public static readonly Dosed Step = new(
        """
        A <-> B @ kf, 2 fast
        B -> P @ 1 slow
        0 -> A @ v slow
        warm: at 1.5/eps: kf = 4*kf
        feed: at 2.5/eps: v = 1
        param kf = 1, v = 0
        init A = 1
        """,
        ["A", "B", "P", "kf", "v"],
        _ => [1, 0, 0, 1, 0],
        (eps, x) => [(2 * x[1]) - (x[3] * x[0]) + (eps * x[4]), (x[3] * x[0]) - ((2 + eps) * x[1]), eps * x[1], 0, 0],
        (time, _, x) => (x[3], x[4]) = (time is 1.5 ? 4 : x[3], time is 2.5 ? 1 : x[4])
    );

    /// <summary>A threshold, a delay, and a reset with a value from before the delay.</summary>
    public const string Harvest = """
        2 A <-> B @ 1, 2 fast
        0 -> A @ 2 slow
        B -> P @ 1 slow
        harvest: when P > 0.5, delay 20, values from trigger: P = 0, A = A/2
        init A = 1
        eps = 0.01
        """;

    public static Dosed Named(string name) =>
        name switch
        {
            nameof(Binding) => Binding,
            nameof(Bolus) => Bolus,
            _ => Step,
        };
}
