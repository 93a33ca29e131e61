using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Ladders;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Orders;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Results.Folds;
using CrnTimescales.Results.Rest;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Results;

/// <summary>All that <c>crn analyse</c> finds: the exact analysis, and what the file's values add to it.</summary>
/// <param name="Findings">The exact analysis.</param>
/// <param name="Until">The end of any run of the model. Null lets a run go on until it has settled.</param>
internal sealed record WholeAnalysis(Findings Findings, double? Until = null)
{
    /// <summary>The evidence for the network's orders, if they were found from its numbers.</summary>
    public FoundOrders? Orders { get; init; }

    /// <summary>Each timescale as a number, if the file has values and there is a slow manifold.</summary>
    public NumericTimescales? Timescales { get; init; }

    /// <summary>How quickly the inputs change, if any drifts and the timescales were measured.</summary>
    public InputPace? Pace { get; init; }

    /// <summary>What the pointwise expansion finds, if the exact analysis is undecided.</summary>
    public PointwiseSummary? Account { get; init; }

    /// <summary>The modes along a run, if the file has values and no marks. Their lack changes no verdict.</summary>
    public Outcome<Ladder>? Ladder { get; init; }

    /// <summary>For each slow manifold on which a fold was found.</summary>
    public ImmutableArray<FoldFindings> Folds { get; init; } = [];

    /// <summary>The last flow's steady states, if the file has values and they may be isolated.</summary>
    public Outcome<RestFindings>? Rests { get; init; }

    /// <summary>For each level that moves, and whose flow is not too large.</summary>
    public IReadOnlyList<FlowCombinations> Combinations => field ??= FlowCombinations.AllOf(Findings);

    /// <summary>Why the file's values gave neither timescales nor an account.</summary>
    public Stop? WhyNoNumbers { get; init; }

    /// <summary>Whether a cancellation came while the numbers were being worked out.</summary>
    public bool WasCutShort { get; init; }

    /// <summary>Whether no limit and no cancellation has cost the analysis any of its results.</summary>
    public bool IsComplete => Findings.Shortfall is null && !WasCutShort;

    /// <param name="network">What to analyse.</param>
    /// <param name="options">How far to go.</param>
    /// <param name="budget">What the work may spend.</param>
    /// <param name="until">The end of any run.</param>
    /// <param name="modelOf">Gives the caller's own model of a network, which may be compiled and run already.</param>
    public static WholeAnalysis Of(
        Network network,
        ReductionOptions options,
        Budget budget,
        double? until = null,
        Func<Network, NumericModel>? modelOf = null
    )
    {
        var found = new WholeAnalysis(Analyser.Analyse(network, options, budget), until);
        var hasNone =
            network.Parameters.All(one => one.Value is null) && network.Species.All(one => one.Initial is null);
        if (hasNone || !NumericModel.HasValues(network))
        {
            return found.WithFolds(null, budget);
        }

        void AddNumbers()
        {
            ImmutableArray<Level> levels = [.. found.Findings.Levels.Select(level => level.Level)];
            var model = modelOf?.Invoke(network) ?? new NumericModel(network, budget);
            var timescales = NumericTimescales.Of(model, [.. levels.Select(level => level.Space.Dimension)]);
            found = found with { Timescales = timescales };
            if (timescales is not null && found.Findings.Graded?.Forcing is { } forcing)
            {
                var fastTime = timescales.Scales.Take(levels.Length).Max(scale => scale.Longest);
                found = found with { Pace = InputPace.Of(forcing, model, fastTime, until ?? timescales.Until) };
            }

            found = found with { Timescales = timescales?.WithErrors(model, [.. levels], until) };
            if (found.Findings.Expanded.Verdict == Verdict.Undecided)
            {
                found = found with { Account = PointwiseSummary.Of(model, until) };
            }
        }

        var stop = Outcome.Of(AddNumbers, also: StopKind.Cancelled | StopKind.BadInput);
        if (stop?.Kind is not (StopKind.Cancelled or StopKind.BadInput))
        {
            var model = modelOf?.Invoke(network) ?? new(network, budget);
            found = found.WithFolds(model, budget) with { Rests = RestFindings.Of(found.Findings, model, budget) };
            stop = found.Rests?.Stop is { Kind: StopKind.Cancelled } cancelled ? cancelled : stop;
        }

        if (stop?.Kind != StopKind.Cancelled && !network.Graded.DependsOnEps && network.Graded.Intermediates.IsEmpty)
        {
            Ladder Find() => Numerics.Ladders.Ladder.Of(modelOf?.Invoke(network) ?? new(network, budget), until, []);
            found = found with
            {
                Ladder =
                    network.Species.Length > Solvers.Linear.Spectrum.LargestDenseBlock
                        ? Stop.OutOfWork
                        : budget.Try(Allowance.LadderInAnalysis, Find, also: StopKind.Cancelled | StopKind.BadInput),
            };
        }

        return stop?.Kind == StopKind.Cancelled
            ? found with
            {
                WasCutShort = true,
            }
            : found with
            {
                WhyNoNumbers = stop,
            };
    }

    private WholeAnalysis WithFolds(NumericModel? model, Budget budget)
    {
        if (Findings.Stop?.Kind == StopKind.Cancelled)
        {
            return this;
        }

        var folds = Outcome.Of(
            () => FoldFindings.Of(Findings, model, budget),
            also: StopKind.Cancelled | StopKind.BadInput
        );
        LevelFindings Seen(LevelFindings one) =>
            one.Level.Choice.All.Length == 1
            && folds.Or([]).Any(found => found.Level == one.Level && found.Orbit is not null)
                ? one with
                {
                    AttractsInARun = true,
                }
                : one;
        return this with
        {
            Findings = Findings with { Levels = [.. Findings.Levels.Select(Seen)] },
            Folds = folds.Or([]),
            WasCutShort = folds.Stop?.Kind == StopKind.Cancelled,
        };
    }
}
