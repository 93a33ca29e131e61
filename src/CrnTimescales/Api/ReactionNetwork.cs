using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Orders;
using CrnTimescales.Results;

namespace CrnTimescales;

/// <summary>
/// A reaction network, read from .crn, SBML, Chemkin or Cantera's YAML, with a method for each command of the tool. It is immutable, and may be
/// used from several threads at once. Unless a method says otherwise, a cancellation throws
/// <see cref="OperationCanceledException"/>, and what the tool reports as an error is a <see cref="CrnException"/>.
/// </summary>
public sealed partial class ReactionNetwork
{
    private ReactionNetwork(Network model, IReadOnlyList<Diagnostic> warnings, string name) =>
        (Model, Warnings, Name) = (model, warnings, name);

    /// <summary>The title, if the file gives one.</summary>
    public string? Title => Model.Title;

    /// <summary>The names of the species, in the order of their first appearance.</summary>
    public IReadOnlyList<string> Species => [.. Model.Species.Select(species => species.Name)];

    /// <summary>The names of the constants.</summary>
    public IReadOnlyList<string> Parameters => [.. Model.Constants.Select(parameter => parameter.Name)];

    /// <summary>The names that algebraic rules determine. They are neither species nor constants.</summary>
    public IReadOnlyList<string> Unknowns => [.. Model.Rules.Select(rule => rule.Unknown)];

    /// <summary>Whether a formula has a delay. Such a network can be checked, converted and run, and no more.</summary>
    public bool HasDelays => Model.FirstDelay is not null;

    /// <summary>Whether it was read from a Chemkin or Cantera mechanism, and so is a gas in a closed vessel.</summary>
    public bool IsGas => Model.Gas is not null;

    /// <summary>The labels of the reactions: the user's, or R1, R2, … by their places.</summary>
    public IReadOnlyList<string> Reactions => [.. Model.Reactions.Select(reaction => reaction.Label)];

    /// <summary>For a gas, the equation of each reaction and of each of its directions, by their labels. Otherwise empty.</summary>
    public IReadOnlyDictionary<string, string> GasEquations => field ??= Model.Equations();

    /// <summary>The events' labels.</summary>
    public IReadOnlyList<string> Events => [.. Model.Events.Select(one => one.Label)];

    /// <summary>The units of its numbers, or null if the file gives none.</summary>
    public NetworkUnits? Units => Model.Units is { } units ? new(units) : null;

    /// <summary>The unit of its times, such as <c>min</c>, or null. An SBML model may have it without <see cref="Units"/>.</summary>
    public string? TimeUnit => Model.ShownUnits?.Time.Name;

    /// <summary>What the file calls its species, parameters and definitions, where that is not their own name.</summary>
    public IReadOnlyDictionary<string, string> DisplayNames => Model.Descriptions.Symbols;

    /// <summary>The same for its reactions and events, by their labels.</summary>
    public IReadOnlyDictionary<string, string> ReactionDisplayNames => Model.Descriptions.Labels;

    /// <summary>What the reader thought doubtful.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>What the user should be told of the changes that made this network from another.</summary>
    public IReadOnlyList<Notice> Notices { get; private init; } = [];

    /// <summary>
    /// The orders that <see cref="WithOrders"/> or <see cref="WithAuto"/> found, or null if the network has none such.
    /// </summary>
    public NetworkOrders? Orders { get; private init; }

    /// <summary>What went for the sake of some targets when this network was made, and why.</summary>
    public IReadOnlyList<DroppedPart> Dropped { get; private init; } = [];

    internal Network Model { get; }

    /// <summary>What to call it if it has no title.</summary>
    internal string Name { get; }

    /// <summary>The network with other values, or under another split.</summary>
    /// <exception cref="InputException">A name is unknown, or an entry cannot be read.</exception>
    public ReactionNetwork Change(NetworkChanges changes, CancellationToken cancellation = default) =>
        Job.Run(changes, job => With(changes.Apply(Model, job), job), cancellation);

    /// <summary>
    /// The network under the first split with whole weights that <see cref="Suggest"/> finds. It has one slow manifold in view.
    /// </summary>
    /// <param name="options">They must give the end of the run.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="NoReductionException">No split was found.</exception>
    public ReactionNetwork WithBestSplit(SuggestOptions options, CancellationToken cancellation = default) =>
        Run(
            options,
            job =>
            {
                if (!options.TargetChoice.IsEmpty)
                {
                    return BestForTargets(options, options.Until ?? double.NaN, job);
                }

                var (model, coverage) = Coverages.Of(job.Explicit(Model), options.Vary, job);
                var search = options.ForSearch(options.Until ?? double.NaN, coverage);
                return With(AutoSplit.Find(model, search, job).Network, job);
            },
            cancellation
        );

    /// <summary>
    /// The network with an order for every species and step, found from its numbers, in place of any marks. No number
    /// changes, and <see cref="Orders"/> has the evidence.
    /// </summary>
    /// <param name="options">The end of the run; null chooses one.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="InputException">A value is missing.</exception>
    /// <exception cref="NoReductionException">The run bears out no orders that its sizes suggest.</exception>
    /// <exception cref="LimitException">The network is too large for formulas, or cannot be run.</exception>
    public ReactionNetwork WithOrders(SuggestOptions? options = null, CancellationToken cancellation = default) =>
        Run(
            options ??= new(),
            job =>
            {
                var model = job.Explicit(Model);
                var until = AutoOrders.Until(model, options.Until, job);
                var found = AutoOrders.Noted(
                    OrderFinder.Find(job.ModelOf(model), until, options.Until is null).OrThrow(),
                    job
                );
                return With(found.Network, job, found);
            },
            cancellation
        );

    /// <summary>
    /// The network as <c>crn analyse --auto</c> and <c>crn convert --auto</c> take it: <see cref="WithOrders"/> where
    /// those say more than one split and there are no ranges and no targets, and otherwise <see cref="WithBestSplit"/>.
    /// </summary>
    /// <param name="options">The end of the run, which null chooses, and the tolerance of a split.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="NoReductionException">Neither was found.</exception>
    public ReactionNetwork WithAuto(SuggestOptions? options = null, CancellationToken cancellation = default) =>
        Run(
            options ??= new(),
            job =>
            {
                if (!options.TargetChoice.IsEmpty)
                {
                    return BestForTargets(options, options.Until, job);
                }

                var (model, coverage) = Coverages.Of(job.Explicit(Model), options.Vary, job);
                var search = options.ForSearch(AutoOrders.Until(coverage.Centred(model), options.Until, job), coverage);
                var (network, found) = AutoOrders.ForAnalysis(model, search, options.Until is null, job);
                return With(network, job, found);
            },
            cancellation
        );

    /// <summary>
    /// The network without what the options' targets do not need, under what is left of its split. With the end of a run,
    /// that may cost a fifth of the tolerance; without one, only what provably cannot reach them goes.
    /// </summary>
    /// <exception cref="InputException">There is no target, or a name is unknown.</exception>
    /// <exception cref="NoReductionException">Nothing changes the targets.</exception>
    public ReactionNetwork ForTargets(SuggestOptions options, CancellationToken cancellation = default) =>
        Run(
            options,
            job =>
                With(
                    new Targeting(Model, options.TargetChoice, job).Light(options.Until, options.Tolerance).Network,
                    job
                ),
            cancellation
        );

    /// <summary>The species, reactions and constants, with their values and marks. It runs nothing.</summary>
    public NetworkOutline Outline() => DeepStack.Run(() => NetworkOutline.Of(Model));

    /// <summary>A round time by which a run has settled, or an oscillation has gone round a few times.</summary>
    /// <exception cref="InputException">A value is missing.</exception>
    /// <exception cref="NoReductionException">Nothing moves.</exception>
    public double FindEndOfRun(WorkOptions? options = null, CancellationToken cancellation = default) =>
        Run(options ?? new(), job => AutoOrders.Until(job.ExplicitForHorizon(Model), null, job), cancellation);

    /// <summary>The equations and the conservation laws, as they were read.</summary>
    public CheckResult Check(WorkOptions? options = null, CancellationToken cancellation = default) =>
        Run(options ?? new(), job => new CheckResult(this, job), cancellation);

    /// <summary>The rate law, with the intermediates in steady state and every other species taken as given.</summary>
    /// <exception cref="InputException">A name is unknown, or nothing makes or consumes an intermediate.</exception>
    /// <exception cref="NoReductionException">The intermediates have no steady state.</exception>
    public RateLawResult FindRateLaw(RateLawOptions? options = null, CancellationToken cancellation = default) =>
        Run(options ??= new(), job => new RateLawResult(ForFormulas(job, options.Until), options, job), cancellation);

    /// <summary>
    /// Every mode of a run, with its species, its causes and a formula. It needs values, and no marks.
    /// </summary>
    /// <exception cref="InputException">A value is missing, or a time lies after the end.</exception>
    /// <exception cref="LimitException">
    /// The model is too large, or its run fails before a time that was asked for.
    /// </exception>
    public TimescalesResult FindTimescales(
        TimescalesOptions? options = null,
        CancellationToken cancellation = default
    ) => Run(options ??= new(), job => new TimescalesResult(Explicit(job), options, job), cancellation);

    /// <summary>
    /// Finds the timescales and the slow manifolds. A network without a reduction is no error: see
    /// <see cref="Analysis.Verdict"/>.
    /// </summary>
    /// <param name="options">How far to go; null for the defaults.</param>
    /// <param name="cancellation">
    /// Ends the work early. What was finished is returned, and <see cref="Analysis.IsComplete"/> is false.
    /// </param>
    /// <exception cref="InputException">
    /// A chart, a coordinate or a branch that was asked for cannot be used.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    public Analysis Analyse(AnalysisOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new AnalysisOptions();
        return Job.Run(options, Work, cancellation);

        Analysis Work(Job job)
        {
            var model = Numerics.EventCourse.Between(ForFormulas(job, options.Until).Model, job.Budget);
            if (options.Numeric && IsGas && new Numerics.InitialValues(Model).Lack() is { } lack)
            {
                throw lack.ToException();
            }

            var choices = options.ForReduction(model);

            // The analysis gives its result whatever becomes of this first look at the values.
            Outcome.Of(() => job.WarnOfValues(model, options.Until), also: StopKind.Cancelled | StopKind.BadInput);
            var whole = WholeAnalysis.Of(model, choices, job.Budget, options.Until, job.ModelOf);
            return new(whole with { Orders = Orders?.Found }, Name, job.Notices);
        }
    }

    /// <summary>
    /// Every chain of timescales that two independent small parameters give. A limit or a cancellation leaves what was
    /// found.
    /// </summary>
    /// <exception cref="InputException">The names are not two that can be small, or a rate divides by one.</exception>
    public ParameterMap MapParameters(ParameterMapOptions options, CancellationToken cancellation = default) =>
        Run(options, job => new ParameterMap(ForFormulas(job, null), options, job), cancellation);

    /// <summary>
    /// Runs the full or the reduced model. Once the rows have begun, a failure or a cancellation is a result.
    /// </summary>
    /// <exception cref="InputException">A value is missing, or a column is unknown.</exception>
    /// <exception cref="NoReductionException">There is no such reduced model.</exception>
    public SimulationResult Simulate(SimulateOptions options, CancellationToken cancellation = default) =>
        Run(options, job => new SimulationResult(Model, options, null, job), cancellation);

    /// <summary>As <see cref="Simulate"/>, but each row is written to the stream as CSV, and none is kept.</summary>
    public SimulationResult SimulateToCsv(
        Stream output,
        SimulateOptions options,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(output);
        return Run(options, job => new SimulationResult(Model, options, output, job), cancellation);
    }

    /// <summary>Measures the reduced model's error against the full one.</summary>
    /// <exception cref="NoReductionException">There is no such reduced model.</exception>
    public ComparisonResult Compare(CompareOptions options, CancellationToken cancellation = default) =>
        Run(
            options,
            job => new ComparisonResult(Explicit(job, options.Reduced.TargetChoice), options, job),
            cancellation
        );

    /// <summary>Finds splits into fast and slow. Finding none is no error.</summary>
    public SuggestionResult Suggest(SuggestOptions? options = null, CancellationToken cancellation = default) =>
        Run(
            options ??= new(),
            job => new SuggestionResult(
                options.Symbolic ? ForFormulas(job, null) : Explicit(job, options.TargetChoice),
                options,
                job
            ),
            cancellation
        );

    /// <summary>
    /// Finds every set of small parameters and totals that gives a slow manifold, and every branch of it. Finding none
    /// is no error.
    /// </summary>
    /// <param name="options">What may be small; null for all that can.</param>
    /// <param name="cancellation">Ends the search. What was found is returned.</param>
    /// <exception cref="InputException">A name is unknown or cannot be small, or there are too many sets.</exception>
    /// <exception cref="UndecidedException">A law depends on time, or is in pieces.</exception>
    public RegimesResult FindRegimes(RegimesOptions? options = null, CancellationToken cancellation = default) =>
        Run(options ??= new(), job => new RegimesResult(ForFormulas(job, options.Until), options, job), cancellation);

    /// <summary>Writes the reduced model as a network or as code.</summary>
    /// <exception cref="NoReductionException">
    /// There is none, none that the format can hold, or none within the tolerance.
    /// </exception>
    /// <exception cref="LimitException">Its formulas are too large.</exception>
    public ReductionResult Reduce(ReduceOptions? options = null, CancellationToken cancellation = default) =>
        Run(options ??= new(), job => new ReductionResult(Model, options, job), cancellation);

    /// <summary>The full model as a file, with its split written as marks.</summary>
    /// <param name="format">Any. Code holds no delay, and no infinitely fast reaction.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="LimitException">The file would be past a limit of its reader.</exception>
    public string Convert(ModelFormat format, CancellationToken cancellation = default) =>
        Write(format, null, cancellation).Text;

    /// <summary>As <see cref="Convert"/>, with notices of what the format cannot hold. It takes <see cref="ConvertOptions"/> too.</summary>
    public ConversionResult Write(
        ModelFormat format,
        WorkOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        Run(
            options ?? new(),
            job => new ConversionResult(Model, format, (options as ConvertOptions)?.FunctionName, job),
            cancellation
        );

    /// <summary>The id of the species, parameter or reaction that an id or a display name stands for, or null.</summary>
    /// <exception cref="InputException">It is the display name of several. The message lists their ids.</exception>
    public string? FindId(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var id = Model.ResolveAny(name);
        return Model.Names().Concat(Reactions).Contains(id) ? id : null;
    }

    /// <summary>A time such as <c>5 min</c> as a number of <see cref="TimeUnit"/>, or null if that is not known.</summary>
    /// <exception cref="InputException">It is no positive number with a unit of time.</exception>
    public double? ReadTime(string text) =>
        Model.ShownUnits is { } units ? new NetworkUnits(units).ReadTime(text) : null;

    // What is left after dropping is a whole model to whatever is done with it next.
    internal ReactionNetwork With(Network changed, Job? job = null, FoundOrders? found = null) =>
        new(changed.Pruning is null ? changed : changed with { Pruning = null }, Warnings, Name)
        {
            Notices = job?.Notices ?? [],
            Orders = found is null ? null : new(found),
            Dropped = [.. Dropped, .. DroppedPart.Of(changed)],
        };

    // With targets, rules are solved only once those that cannot reach them have gone.
    private ReactionNetwork Explicit(Job job, TargetChoice? targets = null) =>
        Model.IsImplicit && targets?.IsEmpty != false ? With(job.Explicit(Model)) : this;

    private ReactionNetwork ForFormulas(Job job, double? until)
    {
        Require.Positive(until);
        return IsGas ? With(GasForFormulas.Of(Model, until, job.Budget)) : Explicit(job);
    }

    private ReactionNetwork BestForTargets(SuggestOptions options, double? until, Job job)
    {
        var targeting = new Targeting(Model, options.TargetChoice, job);
        return With(targeting.Best(options.ForSearch(targeting.Until(until), targeting.Coverage)).Network, job);
    }

    // The laws are found first, where the search for them can be cancelled. The network keeps them.
    private T Run<T>(WorkOptions options, Func<Job, T> work, CancellationToken cancellation) =>
        Job.Run(
            options,
            job =>
            {
                job.Budget.Check();
                Model.ConservationLaws(job.Budget);
                return work(job);
            },
            cancellation
        );
}
