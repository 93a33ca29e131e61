using CrnTimescales.Networks;
using CrnTimescales.Reports.Check;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>A network as it was read. Formulas are infix text in the user's names.</summary>
public sealed class CheckResult
{
    private readonly Network network;

    internal CheckResult(ReactionNetwork given, Job job)
    {
        var read = network = given.Model;
        if (read.HasUnlistedLaws())
        {
            job.Warn("there may be further conservation laws, which are too long to list");
        }

        Notices = job.Notices;
        var gas = read.Gas is { } reactor ? new GasCheckReport(read, reactor, new(read)) : null;
        Report = new(
            () => (gas?.Document(given.Name) ?? new CheckReport(read).Document(given.Name)).Named(read),
            output => NetworkJson.Write(output, read)
        );
    }

    /// <summary>Each species' d/dt.</summary>
    public IReadOnlyDictionary<string, string> Equations =>
        field ??= DeepStack.Run(() =>
            network
                .Species.Zip(network.RightHandSides())
                .ToDictionary(one => one.First.Name, one => one.Second.ToString())
        );

    /// <summary>For each name that algebraic rules determine, the formula of the rule that it is matched to.</summary>
    public IReadOnlyDictionary<string, string> AlgebraicRules =>
        field ??= DeepStack.Run(() =>
            network.Rules.ToDictionary(rule => rule.Unknown, rule => rule.Residual.ToString())
        );

    /// <summary>The sum that each conserved total stands for.</summary>
    public IReadOnlyDictionary<string, string> ConservationLaws =>
        field ??= DeepStack.Run(() =>
            network.ConservationLaws().ToDictionary(law => law.Name, law => law.Expression.ToString())
        );

    /// <summary>For each total that is conserved only between events, the labels of those that may change it.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> ChangedByEvents =>
        field ??= DeepStack.Run(() =>
            network
                .ConservationLaws()
                .SelectMany(network.EventsChanging, (law, one) => (law.Name, one.Label))
                .GroupBy(pair => pair.Name, pair => pair.Label)
                .ToDictionary(all => all.Key, IReadOnlyList<string> (all) => [.. all])
        );

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>What <c>crn check</c> writes.</summary>
    public Report Report { get; }
}
