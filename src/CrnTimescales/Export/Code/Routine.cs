namespace CrnTimescales.Export.Code;

/// <summary>An assignment, as code.</summary>
/// <param name="Place">Its left side.</param>
/// <param name="Value">Its right side.</param>
internal sealed record CodeLine(string Place, string Value)
{
    /// <summary>What follows it on its line.</summary>
    public string Comment { get; init; } = "";

    /// <summary>Whether it gives a local variable its first value.</summary>
    public bool Declares { get; init; }
}

/// <summary>The body of one of a program's functions.</summary>
/// <param name="Statements">They fill <c>result</c> and <c>slopes</c>, or set fields of <c>p</c>.</param>
internal sealed record Routine(ImmutableArray<CodeLine> Statements)
{
    public const string ScaledComment = "The same, with each steep term scaled by the largest beside it.";

    /// <summary>The condition that one of the statements has overflowed, or null if none can.</summary>
    public string? Overflow { get; init; }

    /// <summary>What is then carried out.</summary>
    public ImmutableArray<CodeLine> Scaled { get; init; } = [];

    /// <summary>The local variables that no statement reads.</summary>
    public ImmutableArray<string> Unread { get; init; } = [];
}
