using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Implied;

namespace CrnTimescales;

/// <summary>One call of the public API: its budget, and the notices that it has given.</summary>
internal sealed class Job
{
    private readonly List<Notice> notices = [];
    private readonly IProgress<Notice>? receiver;
    private NumericModel? lastModel;

    private Job(Budget budget, IProgress<Notice>? receiver) => (Budget, this.receiver) = (budget, receiver);

    public Budget Budget { get; }

    public ImmutableArray<Notice> Notices => [.. notices];

    public static T Run<T>(WorkOptions options, Func<Job, T> work, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxTerms);
        var budget = new Budget(
            options.MaxTerms,
            options.Progress is { } progress ? progress.Report : null,
            cancellation
        );
        return DeepStack.Run(() => budget.Lend(lent => work(new(lent, options.Notices))));
    }

    /// <summary>
    /// One model for the call, so that its equations are compiled once and its pilot run is made once.
    /// </summary>
    public NumericModel ModelOf(Network network) =>
        lastModel = ReferenceEquals(lastModel?.Network, network) ? lastModel : new(network, Budget);

    /// <summary>The network as differential equations alone, which all but a full run need.</summary>
    public Network Explicit(Network network)
    {
        if (!network.IsImplicit)
        {
            return network;
        }

        var (solved, restsOnValues) = ExplicitForm.Of(network);
        Note(
            $"the algebraic rules were solved for {ImpliedVariables.Listed(network.Rules.Select(rule => rule.Unknown))}"
                + (restsOnValues ? ", on the root that the initial values choose" : "")
        );
        return solved;
    }

    /// <summary>The same for choosing the end of a run, which the user can give instead.</summary>
    public Network ExplicitForHorizon(Network network) =>
        Outcome.Of(() => Explicit(network)).Value
        ?? throw new InputException(
            "the end of a run is not chosen for a model with a delay, or with rules that have no closed form",
            "Give it with --until."
        );

    public void Note(string message) => Give(new(message, IsWarning: false));

    public void Warn(string message, string? remedy = null) => Give(new(message, IsWarning: true, remedy));

    public void Warn((string Cause, string Remedy)? warning)
    {
        if (warning is var (cause, remedy))
        {
            Warn(cause, remedy);
        }
    }

    /// <summary>
    /// Says nothing of a network that lacks values, or that has neither a start nor an end for a run.
    /// </summary>
    public void WarnOfValues(Network network, double? until, bool seeksNegative = true)
    {
        if (
            (until is null && network.Species.All(species => species.Initial is null))
            || network.IsImplicit
            || !NumericModel.HasValues(network)
        )
        {
            return;
        }

        var model = ModelOf(network);
        foreach (var warning in RunWarnings.Idle(model))
        {
            Warn(warning);
        }

        Warn(seeksNegative ? RunWarnings.Negative(model, until) : null);
    }

    private void Give(Notice notice)
    {
        notices.Add(notice);
        receiver?.Report(notice);
    }
}
