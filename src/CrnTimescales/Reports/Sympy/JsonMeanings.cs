namespace CrnTimescales.Reports.Sympy;

/// <summary>
/// What the fields of the JSON reports hold, where their values could mislead: a species may be called R1, sum or
/// stable. Any other string is a formula if it reads as one, and any other object is keyed by symbols if its keys are.
/// </summary>
internal static class JsonMeanings
{
    /// <summary>Fields whose strings are words, labels or options.</summary>
    public static ImmutableHashSet<string> Words { get; } =
        Set(
            "assumption breakdown cause changedBy chart check chosenBy concentrationUnit displayName effect end events failure fast fit gauge kind "
                + "leftOut limitsListed method mistakes name options overlap rateDetermining reactions reason reasons shape "
                + "split stability stopped term units verdict warnings"
        );

    /// <summary>Objects with fields of their own.</summary>
    public static ImmutableHashSet<string> Records { get; } =
        Set(
            "betweenEvents checkDetails counterexample end explosion fibres foundOrders gas gone implicit inputs ladder "
                + "lastSeen limit pause peak "
                + "numericTimescales overallOrderRange pointwise proposition41 rankTest start timeUnit units validity"
        );

    /// <summary>Objects whose keys are labels.</summary>
    public static ImmutableHashSet<string> ByLabel { get; } = Set("causes constants rateControl reactionIndex steps");

    /// <summary>Fields of an analysis that are in the scaled variables, with all that they hold.</summary>
    public static ImmutableHashSet<string> Scaled { get; } =
        Set(
            "levels.attractsWherePositive levels.branches levels.constraints levels.coordinates levels.embedding "
                + "levels.fibres levels.flow levels.hyperbolicityLostAt levels.parts levels.positiveWhere "
                + "end.branches end.equilibria.attractsWherePositive end.equilibria.positiveWhere "
                + "folds.sets inputs.failsWhereZero proposition41.equilibria timescales.shares"
        );

    /// <summary>The comment on a name of the module.</summary>
    public static string? Comment(string field) =>
        field switch
        {
            "equations" => "Each species' rate of change in the full model.",
            "conservationLaws" => "Each conserved total.",
            "definitions" => "What the other names stand for. written_out() puts them in.",
            "levels" => "The slow manifolds, outermost first. `embedding` gives each species and `flow` each "
                + "coordinate's rate\n# by eps**time_shift*t, through eps**series_order. `rates` are the leading "
                + "rate laws, in actual values and time.",
            "timescales" => "The fast timescale, and then one for each level that moves.",
            "end" => "Why the chain of slow manifolds ends.",
            "intermediates" => "Each intermediate's steady concentration.",
            "rates" => "The rate laws.",
            "conditions" => "The steady state exists and attracts where these are positive.",
            "regimes" => "For each set of `small` symbols and each branch: the `equations` that vanish on it, and the "
                + "leading `rates`.",
            _ => null,
        };

    private static ImmutableHashSet<string> Set(string fields) => [.. fields.Split(' ')];
}
