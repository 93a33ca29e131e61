using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Code;

/// <summary>An event as every language has it: a trigger among the others', one function, and a row of a table.</summary>
/// <param name="Source">As the reduced model has it.</param>
/// <param name="Name">Its function's identifier.</param>
/// <param name="Targets">The places in the state that it sets, from 0.</param>
internal sealed record ProgramEvent(Event Source, string Name, ImmutableArray<int> Targets)
{
    /// <summary>The most executions at one time, beyond which a program takes a cascade for endless.</summary>
    public const int LongestCascade = 10_000;

    /// <summary>The share of a run to which a program finds the time at which a trigger changes.</summary>
    public const string Resolution = "1e-11";

    /// <summary>What its function gives: the delay, the priority, and then the targets' new values.</summary>
    public ImmutableArray<Expr> Results =>
        [
            Source.Delay ?? Expr.Zero,
            Source.Priority ?? -Expr.Call(Function.Infinity),
            .. Source.Assignments.Select(assignment => assignment.Result),
        ];

    public static ImmutableArray<ProgramEvent> Of(Network network)
    {
        var variables = network.Species.Select(species => species.Name).ToList();
        return
        [
            .. network.Events.Select(
                (one, k) =>
                    new ProgramEvent(
                        one,
                        FormattableString.Invariant($"event_{k + 1}"),
                        [.. one.Assignments.Select(assignment => variables.IndexOf(assignment.Target))]
                    )
            ),
        ];
    }

    /// <summary>Its row, without the function and the targets: each field's name, and whether it holds.</summary>
    public IEnumerable<(string Field, bool Holds)> Flags() =>
        [("at_start", Source.FiresAtStart), ("lasts", Source.IsPersistent), ("keeps_values", Source.UsesTriggerValues)];

    /// <summary>What the flags mean, for a comment.</summary>
    public static ImmutableArray<string> Legend =>
        [
            "at_start: a trigger that holds at time 0 counts. lasts: it is executed even if its trigger has turned false.",
            "keeps_values: the new values are those from the time of triggering, and not of execution.",
        ];
}
