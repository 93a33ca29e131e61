using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Export;

/// <summary>A reduced model with its initial values, and all that is known about it.</summary>
/// <param name="Full">The network that was reduced, under its split.</param>
/// <param name="Model">The reduced model.</param>
/// <param name="Options">What was asked for, with the order that was used.</param>
/// <param name="Start">Null if the initial values do not come from a run.</param>
internal sealed record ExportedModel(Network Full, ReducedModel Model, ExportOptions Options, Start? Start)
{
    /// <summary>The entries of <c>--fast</c> that make the split, if it was searched for.</summary>
    public string? Split { get; init; }

    /// <summary>Its errors over the options' ranges, each from its written start. Null without ranges.</summary>
    public RangeError? Worst => Start?.Worst;

    /// <summary>The model before it got its start and its reactions.</summary>
    public ReducedModel Flow { get; init; } = Model;

    /// <summary>The size of that, before its formulas were shortened.</summary>
    public long FlowSize { get; init; }

    /// <summary>Whether nothing is fast in it, so that it is smaller only by what was dropped.</summary>
    public bool IsUnsplit { get; init; }

    /// <summary>Whether it is of a gas, and was found by <see cref="GasExport"/>.</summary>
    public bool IsGas { get; init; }

    /// <summary>Whether it is only the best that a search had found when it was cancelled.</summary>
    public bool WasCancelled { get; init; }

    /// <summary>Whether its targets are provably the full model's.</summary>
    public bool IsExact => IsUnsplit && Full.Pruning!.IsExact;

    /// <summary>The length of the run that chose the start.</summary>
    public double? Horizon { get; init; }

    /// <summary>The times of that run that were not measured. Null without events.</summary>
    public Numerics.Measures.JumpMargins? Margins { get; init; }

    /// <summary>The size of the smallest variable in that run.</summary>
    public double? SmallestSize { get; init; }

    /// <summary>The number of directions in which the full model moves in the measured run.</summary>
    public int? MovingDirections { get; init; }

    /// <summary>
    /// Whether the full model needs no more equations for that run, once what rests in it is left out.
    /// </summary>
    public bool IsNoSmaller => Model.Equations >= MovingDirections;

    public bool IsMeasured => Options.Until is not null && Start is not null;

    /// <summary>
    /// <see cref="SmallestSize"/> from the species' peaks. A program has one absolute tolerance, and a solver stalls if
    /// that is far below the rounding of the largest.
    /// </summary>
    public static double Smallest(IReadOnlyCollection<double> peaks) => Math.Max(peaks.Min(), 1e-7 * peaks.Max());

    /// <summary>The reduced network, with the note at its top.</summary>
    public Network Network =>
        (Options.WritesRules ? Model.WithRules : Model.Network) with
        {
            Title = ReducedDescriptions.Title(Full),
            Notes = ExportNote.Text(this),
            Descriptions = ReducedDescriptions.Of(this),
        };
}
