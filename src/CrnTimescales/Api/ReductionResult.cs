using CrnTimescales.Export;
using CrnTimescales.Export.Code;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The formats of a model.</summary>
public enum ModelFormat
{
    /// <summary>Our own language.</summary>
    Crn,

    /// <summary>SBML Level 3.</summary>
    Sbml,

    /// <summary>A module for NumPy and SciPy.</summary>
    Python,

    /// <summary>A module that needs no package.</summary>
    Julia,

    /// <summary>A function file for MATLAB and Octave.</summary>
    Matlab,

    /// <summary>A C99 file, with the functions that SUNDIALS' CVODE takes.</summary>
    C,

    /// <summary>A Chemkin mechanism with its thermodynamic data. It holds only a gas, and no steady states.</summary>
    Chemkin,

    /// <summary>The same as Cantera's YAML.</summary>
    Yaml,
}

/// <summary>The options of <c>crn reduce</c>, with the same defaults.</summary>
public sealed class ReduceOptions : WorkOptions
{
    /// <summary>It bears on the model: see <see cref="Implicit"/>.</summary>
    public ModelFormat Format { get; init; }

    /// <summary>
    /// The orders of each species and process to keep. Null is 2, or with <see cref="Auto"/> that of the shortest model.
    /// </summary>
    public int? Order { get; init; }

    /// <summary>The slow manifold of the chain to write.</summary>
    public int Level { get; init; } = 1;

    /// <summary>
    /// The end of the run for which the start is chosen and the error measured. Null leaves it unmeasured.
    /// </summary>
    public double? Until { get; init; }

    /// <summary>The error that the model may have on that run.</summary>
    public double Tolerance { get; init; } = SearchOptions.DefaultTolerance;

    /// <summary>Whether to search for the split. It needs <see cref="Until"/>.</summary>
    public bool Auto { get; init; }

    /// <summary>As <see cref="SuggestOptions.Vary"/>. It needs <see cref="Until"/>.</summary>
    public IReadOnlyList<string> Vary { get; init; } = [];

    /// <summary>Those of a split that is searched for.</summary>
    public SplitWeights Weights { get; init; }

    /// <summary>As <see cref="SuggestOptions.Targets"/>.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <inheritdoc cref="SuggestOptions.Drop"/>
    public IReadOnlyList<string> Drop { get; init; } = [];

    /// <inheritdoc cref="SuggestOptions.Hold"/>
    public IReadOnlyList<string> Hold { get; init; } = [];

    /// <summary>
    /// Whether .crn and SBML may hold a manifold without a closed form, as algebraic rules. Code always may.
    /// </summary>
    public bool Implicit { get; init; }

    /// <summary>For MATLAB, the name of the function, which must be its file's.</summary>
    public string? FunctionName { get; init; }

    internal TargetChoice TargetChoice => new(Targets, Drop, Hold, Vary) { HasEnd = Until is not null };
}

/// <summary>A reduced model, written out.</summary>
public sealed class ReductionResult
{
    internal ReductionResult(Network network, ReduceOptions options, Job job)
    {
        var (export, name) = (
            Find(network, options, job),
            ConversionResult.FunctionName(options.Format, options.FunctionName, MatlabWriter.DefaultName, job)
        );
        Text = export.Write((ExportFormat)options.Format, name, job.Note);
        Variables = [.. export.Model.Network.Species.Select(species => species.Name)];
        InitialValueParameters = export.Model.InitialNames;
        (Order, Fast, Error) = (
            export.Options.OrderOrDefault,
            export.Split,
            export.IsMeasured ? export.Start!.Error : null
        );
        OverRanges = ErrorOverRanges.Of(export.Worst, export.Options.Coverage);
        Dropped = DroppedPart.Of(export.Full);
        if (export.Full.Pruning is { } pruning)
        {
            job.Note(
                pruning.Summary
                    + (
                        options.Until is null && !pruning.IsGiven && pruning.IsExact
                            ? "; with --until, it also drops what matters too little"
                            : ""
                    )
            );
        }

        WasCancelled = export.WasCancelled;
        if (Fast is not null)
        {
            // A gas's cuts run to hundreds, and it has one order.
            var cuts = export is { IsGas: false, Full.Pruning: { } made } ? SplitOptions.Of(made) + " " : "";
            job.Note($"--auto chose {cuts}--fast {Fast}{(export.IsGas ? "" : $" --order {Figures.Count(Order)}")}");
        }

        job.Note($"{ExportNote.Summary(export)}; error: {ExportNote.Error(export)}");
        foreach (var warning in ExportNote.Warnings(export))
        {
            const string Remedy =
                "give your own run with --until, so that the start is chosen for it and the error measured";
            job.Warn(warning, export.Start is null || export.IsMeasured ? null : Remedy);
        }

        Notices = job.Notices;
    }

    /// <summary>
    /// The file that <c>crn reduce</c> writes. <see cref="ReactionNetwork.Parse"/> reads it, unless it is code.
    /// </summary>
    public string Text { get; }

    /// <summary>
    /// For each species of the full model, the parameter that is its initial value: <c>S_0</c> for S, unless that name
    /// was taken. It is empty if the start had to be fitted.
    /// </summary>
    public IReadOnlyDictionary<string, string> InitialValueParameters { get; }

    /// <summary>What still has a differential equation.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The orders of each species and process that it keeps.</summary>
    public int Order { get; }

    /// <summary>The value of <c>--fast</c> that makes the split, if it was searched for.</summary>
    public string? Fast { get; }

    /// <summary>Its error on the run that was given, if one was, or the largest that was found in the ranges.</summary>
    public double? Error { get; }

    /// <summary>Where in the ranges it has that error. Null without ranges.</summary>
    public ErrorOverRanges? OverRanges { get; }

    /// <summary>What went for the sake of the targets, and why.</summary>
    public IReadOnlyList<DroppedPart> Dropped { get; }

    /// <summary>
    /// Whether the search for a gas's targets was cancelled. This is then the best model that it had found, whose error
    /// was measured, but perhaps on no fresh points.
    /// </summary>
    public bool WasCancelled { get; }

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    private static ExportedModel Find(Network network, ReduceOptions options, Job job)
    {
        Require.FromOneTo(ReducedRunChoice.HighestOrder, options.Order);
        Require.FromOneTo(int.MaxValue, options.Level);
        Require.Positive(options.Tolerance);
        var format = (ExportFormat)options.Format;
        if (format.IsMechanism() && (network.Gas is null || options.Targets.Count == 0))
        {
            throw network.Gas is null
                ? GasSkeleton.NoGas()
                : new InputException(
                    "a mechanism is made smaller only by dropping what some targets do not need",
                    "name them, as in --targets ignition,T"
                );
        }

        var targeting = options.TargetChoice.IsEmpty ? null : new Targeting(network, options.TargetChoice, job);
        var end = targeting?.Coverage.Ignition is null ? options.Until : targeting.Until(options.Until);
        Require.Positive(
            options.Auto || options.Vary.Count > 0 || format.IsMechanism() ? end ?? double.NaN : end,
            "options.Until"
        );
        (network, var coverage) = targeting is null
            ? Coverages.Of(job.Explicit(network), options.Vary, job)
            : (targeting.Exact, targeting.Coverage);
        Coverages.RequireFirstLevel(coverage, options.Auto ? options.Level : 1);
        var wanted = new ExportOptions
        {
            Coverage = coverage,
            FitsWeights = options.Weights == SplitWeights.Fitted,
            Order = options.Order,
            Level = options.Level,
            Until = end,
            Tolerance = options.Tolerance,
            MayBeImplicit = (options.Implicit && !format.IsMechanism()) || format.IsCode(),
            WritesRules = options.Implicit && !format.IsMechanism() && !format.IsCode(),
            IsMechanism = format.IsMechanism(),
        };
        job.WarnOfValues(coverage.Centred(network), end);
        var stages = targeting?.Stages(end, options.Tolerance);
        if (stages is not null && GasTrade.Serves(stages))
        {
            return GasExport.Find(stages, wanted, options.Auto, job.Budget).OrThrow();
        }

        if (coverage.Ignition is not null || format.IsMechanism())
        {
            throw GasTrade.NoOtherSplit();
        }

        if (
            options is { Auto: true, Level: > 1, Until: { } until }
            && AutoOrders.WithLevel(network, until, options.Level, job) is { } found
        )
        {
            return new Exporter(found.Network, wanted, job.Budget).Export();
        }

        if (stages is not null)
        {
            var smallest = TargetExport.Find(stages, wanted, options.Auto, job.Budget);
            return smallest.Stop is { } stop && options.Auto && options.Drop.Count + options.Hold.Count == 0
                ? throw Targeting.Refusal(stop).ToException()
                : smallest.OrThrow();
        }

        return options.Auto
            ? AutoExport.Find(network, wanted, job.Budget)
            : new Exporter(network, wanted, job.Budget).Export();
    }
}
