using CrnTimescales.Foundation;
using CrnTimescales.Reports;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Results;

namespace CrnTimescales;

/// <summary>Whether a network has a first slow manifold, and if not, why.</summary>
public enum AnalysisVerdict
{
    /// <summary>It has one.</summary>
    Reduced,

    /// <summary>The fastest processes come to rest nowhere, or only at isolated points.</summary>
    NoCriticalManifold,

    /// <summary>They come to rest on a manifold to which the theory does not apply.</summary>
    NotNormallyHyperbolic,

    /// <summary>Every term is of the same order.</summary>
    NoSmallParameter,

    /// <summary>A limit was reached first, or the work was cancelled.</summary>
    Undecided,
}

/// <summary>A timescale of a network: its flow is of order eps^Order.</summary>
public sealed class NetworkTimescale
{
    internal NetworkTimescale(double exponent, bool isHidden, SlowManifold? level, ChangeOfScale? change = null) =>
        (Exponent, IsHidden, Level, ChangeOfScale) = (exponent, isHidden, level, change);

    /// <summary>0 for the fast timescale. It is <see cref="Exponent"/>, rounded up if that is a fraction.</summary>
    public int Order => (int)Math.Ceiling(Exponent);

    /// <summary>The power of eps of its flow. Only after a change of scale can it be a fraction.</summary>
    public double Exponent { get; }

    /// <summary>The manifold on which it acts, which has its rate laws. Null for the fast timescale.</summary>
    public SlowManifold? Level { get; }

    /// <summary>The change of scale after which it appears, if it needs one.</summary>
    public ChangeOfScale? ChangeOfScale { get; }

    /// <summary>Whether its leading flow differs from the projection of the terms of that order.</summary>
    public bool IsHidden { get; }
}

/// <summary>The result of <see cref="ReactionNetwork.Analyse"/>. It is safe to read from several threads.</summary>
public sealed class Analysis
{
    private readonly WholeAnalysis whole;
    private readonly string name;

    internal Analysis(WholeAnalysis whole, string name, IReadOnlyList<Notice> notices)
    {
        (this.whole, this.name, Notices) = (whole, name, notices);
        Verdict = (AnalysisVerdict)whole.Findings.Verdict;
        IsComplete = whole.IsComplete;
        WasCancelled = whole.WasCutShort || whole.Findings.Stop?.Kind == StopKind.Cancelled;
    }

    /// <summary>Whether there is a first slow manifold.</summary>
    public AnalysisVerdict Verdict { get; }

    /// <summary>False if a limit or a cancellation has cut the chain or the series short.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether a cancellation ended the work.</summary>
    public bool WasCancelled { get; }

    /// <summary>
    /// The limit that stopped the work, or why there is no reduction. It is null if the tool would exit with 0.
    /// </summary>
    public CrnException? Failure =>
        whole.Findings.Stop is { Kind: not StopKind.Cancelled } limit
            ? new LimitException(limit.Message, AnalysisReport.Remedy(whole.Findings))
        : WasCancelled || Verdict == AnalysisVerdict.Reduced ? null
        : new NoReductionException(Exclusively(() => Refusal.Cause(whole.Findings)), "the report says what to try");

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>
    /// The fast timescale, and then one for each level that moves, and those after a change of scale.
    /// </summary>
    public IReadOnlyList<NetworkTimescale> Timescales => field ??= FindTimescales(Levels, ChangesOfScale);

    /// <summary>
    /// The other sizes of species at which the chain goes on, each followed by those that lead on from it.
    /// </summary>
    public IReadOnlyList<ChangeOfScale> ChangesOfScale =>
        field ??= Exclusively(() =>
            whole.Findings.AllScaleChanges.Select(change => new ChangeOfScale(change)).ToImmutableArray()
        );

    /// <summary>The nested slow manifolds, outermost first.</summary>
    public IReadOnlyList<SlowManifold> Levels => field ??= Exclusively(() => SlowManifold.AllOf(whole.Findings));

    /// <summary>Where the verdict is undecided, the first reduction with nothing solved, if there is one.</summary>
    public ImplicitReduction? Implicit =>
        field ??= whole.Findings.Implicit is { } form ? new(whole.Findings, form) : null;

    /// <summary>One entry for each slow manifold on which a fold was found.</summary>
    public IReadOnlyList<ManifoldFolds> Folds =>
        field ??= Exclusively(() =>
            whole.Folds.Select(found => new ManifoldFolds(found, whole.Findings)).ToImmutableArray()
        );

    /// <summary>With values, the last flow's steady states. Null if it has no isolated ones, or is too large.</summary>
    public FlowSteadyStates? SteadyStates =>
        field ??= whole.Rests?.Value is { } found ? new(found, whole.Findings.Network) : null;

    /// <summary>
    /// What each leading flow can tell of the constants, unless it is too large or cannot be measured.
    /// </summary>
    public IReadOnlyList<ConstantCombinations> Combinations =>
        field ??= Exclusively(() =>
            whole.Combinations.Select(one => new ConstantCombinations(one.Found, one.Level)).ToImmutableArray()
        );

    /// <summary>
    /// What each <c>let</c> name, and each constant or input that the analysis has named, stands for.
    /// </summary>
    public IReadOnlyDictionary<string, string> Definitions =>
        field ??= Exclusively(() =>
            whole.Findings.Definitions.ToDictionary(
                definition => definition.Name,
                definition => definition.Value.ToString()
            )
        );

    /// <summary>
    /// The names among <see cref="Definitions"/> that stand for inputs and conditions, without their derivatives. The
    /// formulas hold while the inputs change slowly, and between the times at which any of these jumps.
    /// </summary>
    public IReadOnlyList<string> Inputs => [.. (whole.Findings.Graded?.Opaque ?? []).Select(symbol => symbol.Name)];

    /// <summary>Everything that was found, as <c>crn analyse --format json</c> writes it.</summary>
    public string ToJson() => ToReport(ReportFormat.Json);

    /// <summary>The report of <c>crn analyse</c>.</summary>
    /// <param name="format">Its format.</param>
    /// <param name="explain">Whether it holds the derivation, step by step.</param>
    public string ToReport(ReportFormat format = ReportFormat.Text, bool explain = false) =>
        CreateReport(new() { Explain = explain, Pictures = format == ReportFormat.Html }).ToString(format);

    /// <summary>The report of <c>crn analyse</c>, for any format.</summary>
    /// <param name="options">What it holds; null for the answer and its sections alone.</param>
    /// <param name="cancellation">Ends the runs for the pictures. The report keeps those that were finished.</param>
    public Report CreateReport(ReportOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        PictureData? pictures;
        lock (whole.Findings)
        {
            pictures = options.Pictures
                ? Job.Run(options, job => PictureData.Of(whole, job.Budget), cancellation)
                : null;
        }

        var contents = new ReportContents(name)
        {
            IsFull = options.Full,
            HasDerivation = options.Explain,
            Pictures = pictures,
        };
        return new(
            () =>
                AnalysisDocument
                    .Of(whole, contents)
                    .WithThirdBodies(whole.Findings.Network)
                    .Named(whole.Findings.Network),
            output => AnalysisJson.Write(output, whole),
            whole.Findings
        )
        {
            WasCancelled = pictures is { WasCutShort: true },
            Module = new(whole.Findings.Network, name, (output, symbols) => AnalysisJson.Write(output, whole, symbols))
            {
                Analysis = whole.Findings,
            },
        };
    }

    private ImmutableArray<NetworkTimescale> FindTimescales(
        IReadOnlyList<SlowManifold> levels,
        IReadOnlyList<ChangeOfScale> changes
    ) =>
        Exclusively<ImmutableArray<NetworkTimescale>>(() =>
            [
                .. whole.Findings.Timescales.Select(
                    (one, i) => new NetworkTimescale(one.Order, one.IsHidden, levels.ElementAtOrDefault(i - 1))
                ),
                .. from one in whole.Findings.LaterTimescales
                let change = changes[whole.Findings.AllScaleChanges.ToList().IndexOf(one.Change)]
                let level = change.Levels[one.Level.Level.Number - 1]
                select new NetworkTimescale(one.Order.ToDouble(), one.IsHidden, level, change),
            ]
        );

    private T Exclusively<T>(Func<T> read) => DeepStack.Run(whole.Findings, read);
}
