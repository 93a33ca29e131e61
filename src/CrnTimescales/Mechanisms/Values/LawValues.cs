using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Numerics;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>One law at the file's values.</summary>
/// <param name="Assumption">What it rests on.</param>
/// <param name="Law">Its compiled formulas.</param>
/// <param name="Start">Its steady state at the initial concentrations.</param>
internal sealed record ValuedLaw(Assumption Assumption, NumericLaw Law, SteadyPoint Start);

/// <summary>What a rate law comes to with the file's values, and how well it does against the full model.</summary>
internal sealed class LawValues
{
    private readonly int target;

    private LawValues(RateLaw law, Approximations approximations, LawPrinter printer, double? until)
    {
        var mechanism = law.Mechanism;
        var model = new NumericModel(mechanism.Network, mechanism.Budget);
        target = mechanism.Held.IndexOf(law.Target);
        var distinct = approximations.Distinct();
        Laws =
        [
            .. from one in distinct
            let numeric = new NumericLaw(one.State, model)
            select new ValuedLaw(one.Assumption, numeric, numeric.At(numeric.Start)),
        ];
        Broken = [.. Own.Start.Broken.Select(printer.InConstants)];
        if (!Broken.IsEmpty)
        {
            GrowthTime = Relaxation.GrowthTime(mechanism, model);
            IsExplosive =
                GrowthTime is not null && mechanism.Processes.Any(one => mechanism.RoleOf(one) == ChainRole.Branching);
            return;
        }

        // The intermediates relax to the plain steady state, whatever further limit the law takes.
        Steady = approximations.Plain.Value is { } plain && plain != approximations.Own ? new(plain, model) : Own.Law;
        Relaxation = Steady.At(Steady.Start) is { IsValid: true } start
            ? Relaxation.Of(mechanism, model, start.Species)
            : null;
        mechanism.Budget.Report("running the full model");
        Measured = mechanism.Budget.Try(
            Allowance.LawRuns,
            () =>
                new MeasuredLaws(mechanism, [.. Laws.Select(one => one.Law)], Steady, Relaxation, until ?? End(model)),
            StopKind.BadInput
        );
    }

    /// <summary>The report's law, and then the others that differ from it.</summary>
    public ImmutableArray<ValuedLaw> Laws { get; }

    public ValuedLaw Own => Laws[0];

    /// <summary>The conditions that should be positive at the start, and are not. Nothing is then run.</summary>
    public ImmutableArray<Expr> Broken { get; }

    /// <summary>Where a condition fails, the time in which the intermediates grow e-fold, if they do.</summary>
    public double? GrowthTime { get; }

    /// <summary>Whether they do so by the branching of a chain.</summary>
    public bool IsExplosive { get; }

    /// <summary>The steady state that the intermediates relax to.</summary>
    public NumericLaw? Steady { get; }

    public Relaxation? Relaxation { get; }

    public Outcome<MeasuredLaws>? Measured { get; }

    /// <summary>Null for a file without values. For one that lacks some, a refusal that names them.</summary>
    /// <param name="law">The report's.</param>
    /// <param name="written">Its approximations with eps = 1.</param>
    /// <param name="printer">For the conditions that fail.</param>
    /// <param name="until">The end of the run; null lets it go on until it has settled.</param>
    public static Outcome<LawValues>? Of(RateLaw law, Approximations written, LawPrinter printer, double? until)
    {
        var network = law.Mechanism.Network;
        var hasStart = network.Species.Any(one => one.Initial is not null);
        if (network.IsSingularLimit || (!hasStart && network.Parameters.All(one => one.Value is null)))
        {
            return null;
        }

        if ((new InitialValues(network).Lack() ?? (hasStart ? null : NoStart(law))) is { } lack)
        {
            return lack;
        }

        return Outcome.Of(() => new LawValues(law, written.Actual, printer, until), StopKind.BadInput);
    }

    /// <summary>The target's d/dt at the start, or null where that law has no steady state.</summary>
    public double? RateOf(ValuedLaw law) => law.Start.IsValid ? law.Start.Rates[target] : null;

    // Where the reactants are fixed, a run settles as soon as the intermediates do, and leaves nothing to measure.
    private double End(NumericModel model) =>
        Math.Max(
            Horizon.Of(model) ?? throw new NoReductionException("nothing changes from these initial values"),
            Relaxation is null ? 0 : SampleTimes.Round(Horizon.Lifetimes * Relaxation.Rise).First()
        );

    private static Stop NoStart(RateLaw law) =>
        new(
            StopKind.BadInput,
            "no species has an initial value",
            $"Add a line such as 'init {law.Mechanism.NameOf(law.Mechanism.Held[0])} = 1' to the file."
        );
}
