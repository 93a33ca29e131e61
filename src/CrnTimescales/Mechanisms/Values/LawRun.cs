using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>
/// The full run, but with the held species following a law from some time on. The intermediates stay the full run's,
/// so that an error is that of the species whose rates the law gives.
/// </summary>
internal sealed class LawRun : IRun
{
    public static readonly Tolerances Tolerances = new(1e-6) { Depth = 1e-6, MaxSteps = 5000 };

    private readonly Mechanism mechanism;
    private readonly IRun full;
    private readonly double from;
    private readonly Integrator integrator;

    /// <exception cref="NoReductionException">The law has no value where it is to take over.</exception>
    public LawRun(Mechanism mechanism, NumericLaw law, IRun full, double from, double until)
    {
        (this.mechanism, this.full, this.from) = (mechanism, full, from);
        var given = law.GivenIn(full.At(from));
        var system = law.At(given, from) is { IsValid: true } start
            ? start.System
            : throw new NoReductionException("it has no steady state where the run would start");
        integrator = new(system, from, given, until, Tolerances with { Scale = law.Model.Scale }, law.Model.Budget);
    }

    public double[] At(double time)
    {
        var state = full.At(time);
        foreach (var (species, value) in mechanism.Held.Zip(time > from ? integrator.At(time) : []))
        {
            state[species] = value;
        }

        return state;
    }
}
