using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Json;

namespace CrnTimescales;

/// <summary>One approximation with the file's values.</summary>
/// <param name="Assumption"><c>steady-state</c>, <c>pre-equilibrium</c>, <c>long-chain</c> or <c>marks</c>.</param>
/// <param name="Rate">The rate at the initial concentrations, if it has one there.</param>
/// <param name="Error">
/// The largest error of a reactant or product after the induction period, over its peak, if that was measured.
/// </param>
public sealed record MeasuredRateLaw(string Assumption, double? Rate, double? Error);

/// <summary>A rate law with the file's values, in the network's units.</summary>
public sealed class RateLawValues
{
    internal RateLawValues(Mechanism mechanism, LawValues values)
    {
        var (run, start) = (values.Measured?.Value, values.Own.Start);
        Dictionary<string, double> Named(IEnumerable<(int Species, double Value)> numbers) =>
            start.IsValid ? numbers.ToDictionary(one => mechanism.NameOf(one.Species), one => one.Value) : [];
        ConditionsHold = values.Broken.IsEmpty;
        Rates = Named(mechanism.Held.Zip(start.Rates));
        Intermediates = Named(mechanism.Unknowns.Select(i => (i, start.Species[i])));
        (RelaxationTime, InductionPeriod, Until) = (values.Relaxation?.Time, run?.Induction, run?.Until);
        IsGood = run is null or { Fit: Fit.Unmeasured } ? null : run.Fit == Fit.Good;
        Laws =
        [
            .. values.Laws.Select(
                (law, k) =>
                    new MeasuredRateLaw(
                        law.Assumption.Kebab(),
                        values.RateOf(law),
                        run?.Deviations[k] is { Failure: null } found ? found.Error : null
                    )
            ),
        ];
    }

    /// <summary>Whether the law's conditions hold at the start. Past an explosion limit they do not.</summary>
    public bool ConditionsHold { get; }

    /// <summary>Each d/dt at the initial concentrations. It is empty if there is no steady state there.</summary>
    public IReadOnlyDictionary<string, double> Rates { get; }

    /// <summary>The same for the steady concentrations.</summary>
    public IReadOnlyDictionary<string, double> Intermediates { get; }

    /// <summary>The lifetime of the intermediates' slowest mode, at that steady state.</summary>
    public double? RelaxationTime { get; }

    /// <summary>When the full model's intermediates settle within 10% of their steady values, if they do.</summary>
    public double? InductionPeriod { get; }

    /// <summary>The end of the full model's run; null if there was none.</summary>
    public double? Until { get; }

    /// <summary>
    /// Whether the run bears the law out. False where the report warns, and null if nothing was measured.
    /// </summary>
    public bool? IsGood { get; }

    /// <summary>The report's law, and then the plain steady state and the pre-equilibrium where they differ.</summary>
    public IReadOnlyList<MeasuredRateLaw> Laws { get; }
}
