using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>How the intermediates approach their steady state, with all else held at its initial value.</summary>
/// <param name="Time">The lifetime of their slowest mode there.</param>
/// <param name="IsTanh">
/// Whether they are radicals that start from none and end in pairs, and whose sum is by far their slowest mode. They then
/// rise as tanh(t/(2·Time)).
/// </param>
internal sealed record Relaxation(double Time, bool IsTanh)
{
    /// <summary>Within this share of its steady value, an intermediate has reached it.</summary>
    public const double Near = MeasuredError.GoodError;

    /// <summary>How long a rise from zero takes to come <see cref="Near"/>.</summary>
    public double Rise => Time * (IsTanh ? 2 * Math.Atanh(1 - Near) : -Math.Log(Near));

    /// <summary>Null if some mode does not decay.</summary>
    public static Relaxation? Of(Mechanism mechanism, NumericModel model, double[] steady)
    {
        if (
            ModesAt(mechanism, model, steady) is not { } modes
            || modes.Decay(modes.Values.Length) is not (> 0 and var rate)
        )
        {
            return null;
        }

        // R' = a - b·R² relaxes at 2a/R. Any other rate is that of an exchange between the radicals.
        var (source, unknowns) = (model.FirstSlope(), mechanism.Unknowns);
        var ofSum = 2 * unknowns.Sum(i => source[i]) / unknowns.Sum(i => steady[i]);
        var isAlone = modes.Values.Length == 1 || modes.Separation(modes.Values.Length - 1) >= Modes.WideGap;
        var isOfSum = isAlone && Math.Abs(ofSum - rate) <= Near * rate;
        return new(1 / rate, isOfSum && EndInPairs(mechanism) && unknowns.All(i => model.Initial[i] == 0));
    }

    /// <summary>The time in which the intermediates grow e-fold at the start, if they multiply.</summary>
    public static double? GrowthTime(Mechanism mechanism, NumericModel model) =>
        1 / ModesAt(mechanism, model, [.. model.Initial])?.GrowthAmong(..)?.Rate;

    private static Modes? ModesAt(Mechanism mechanism, NumericModel model, double[] state)
    {
        var system = model.NewSystem();
        system.HoldSwitches(0, state);
        var jacobian = system.Jacobian(0, state).Among(mechanism.Unknowns);
        return jacobian.Values.All(double.IsFinite)
            ? Modes.Of(jacobian, mechanism.Unknowns.Length - mechanism.Pools.Length, 0)
            : null;
    }

    /// <summary>Whether the sum R of the radicals obeys R' = a - b·R², once their ratios have settled.</summary>
    private static bool EndInPairs(Mechanism mechanism)
    {
        int? Degree(Process process) =>
            process.Step is { Kinetics.IsMassAction: true }
                ? mechanism.Unknowns.Sum(i => process.Rate.Numerator.Degree(mechanism.VariableOf(i)))
                : null;
        return mechanism.Pools.IsEmpty
            && mechanism.Processes.All(process =>
                mechanism.RoleOf(process) switch
                {
                    ChainRole.Termination => Degree(process) == 2,
                    ChainRole.Propagation => Degree(process) == 1,
                    ChainRole.Branching => false,
                    _ => true,
                }
            );
    }
}
