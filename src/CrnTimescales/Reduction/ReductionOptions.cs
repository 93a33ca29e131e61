namespace CrnTimescales.Reduction;

/// <summary>How series are kept.</summary>
internal enum SeriesForm
{
    /// <summary>As rational functions, however long.</summary>
    Expanded,

    /// <summary>The same, but only while they are short enough for a person to read.</summary>
    Brief,

    /// <summary>In named parts, and expanded while they are short.</summary>
    Compact,
}

/// <summary>What to reduce, and how far.</summary>
internal sealed record ReductionOptions
{
    /// <summary>Series go through eps^Order.</summary>
    public int Order { get; init; } = 2;

    public int FibreOrder { get; init; } = 1;

    public int Levels { get; init; } = int.MaxValue;

    /// <summary>A flow is looked for through eps^Depth.</summary>
    public int Depth { get; init; } = 8;

    /// <summary>The branch to follow on each level, from 1. Later levels follow the rule.</summary>
    public ImmutableArray<int> Branches { get; init; } = [];

    /// <summary>Null leaves the choice to each chart.</summary>
    public bool? IsGraphGauge { get; init; }

    /// <summary>Species, totals and definitions that must be coordinates of level 1.</summary>
    public ImmutableArray<string> Coordinates { get; init; } = [];

    /// <summary>Whether the file's values are put in first.</summary>
    public bool IsNumeric { get; init; }

    public SeriesForm Form { get; init; }

    /// <summary>Whether the search for each flow gets only the work that a short one needs.</summary>
    public bool HasShortFlows { get; init; }

    /// <summary>After a change of scale, the network's eps may stand for this root of the user's.</summary>
    public int EpsRoot { get; init; } = 1;
}
