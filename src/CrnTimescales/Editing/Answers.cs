namespace CrnTimescales.Editing;

/// <summary>A stretch of a text, in UTF-16 code units from its start.</summary>
/// <param name="Start">The offset of its first unit.</param>
/// <param name="End">The offset after its last.</param>
public readonly record struct TextRange(int Start, int End)
{
    /// <summary>Whether a cursor at the offset is in it, or at one of its ends.</summary>
    public bool Touches(int offset) => Start <= offset && offset <= End;
}

/// <summary>Other text for a range. The changes of a list are sorted, and all refer to the old text.</summary>
/// <param name="Range">What is removed.</param>
/// <param name="NewText">What takes its place.</param>
public sealed record TextChange(TextRange Range, string NewText)
{
    /// <summary>The text after a list of changes.</summary>
    public static string Apply(string text, IEnumerable<TextChange> changes)
    {
        ArgumentNullException.ThrowIfNull(changes);
        var (changed, done) = (new System.Text.StringBuilder(), 0);
        foreach (var (range, newText) in changes)
        {
            changed.Append(text.AsSpan(done..range.Start)).Append(newText);
            done = range.End;
        }

        return changed.Append(text.AsSpan(done)).ToString();
    }
}

/// <summary>What a piece of a .crn file is.</summary>
public enum SyntaxKind
{
    /// <summary>A comment, with its marks.</summary>
    Comment,

    /// <summary>A word of the language, such as <c>param</c>, <c>rate</c> or <c>eps</c>.</summary>
    Keyword,

    /// <summary>A mark such as <c>fast</c> or <c>order 2</c>.</summary>
    Speed,

    /// <summary>A step's label or number.</summary>
    Label,

    /// <summary>A species, fixed or not, or the variable of an equation.</summary>
    Species,

    /// <summary>A parameter.</summary>
    Constant,

    /// <summary>A name of a formula, or of a conserved total.</summary>
    Definition,

    /// <summary>A function that is called.</summary>
    Function,

    /// <summary>A number, or the empty side.</summary>
    Number,

    /// <summary>A unit.</summary>
    Unit,

    /// <summary>An arrow of a reaction.</summary>
    Arrow,

    /// <summary>Any other sign.</summary>
    Operator,

    /// <summary>The title.</summary>
    Text,
}

/// <summary>A piece of one line, and what it is.</summary>
/// <param name="Range">Where it stands.</param>
/// <param name="Kind">What it is.</param>
public sealed record ColouredRange(TextRange Range, SyntaxKind Kind);

/// <summary>An error or a warning, as <c>crn check</c> gives it.</summary>
/// <param name="Range">What it is about. It is empty at the end of a line.</param>
/// <param name="Code">Such as <c>CRN012</c>, or empty for a fault that has no place.</param>
/// <param name="IsError">False for a warning.</param>
/// <param name="Message">The cause.</param>
/// <param name="Remedy">What to write instead.</param>
/// <param name="Fix">The remedy as a change, or null if it leaves the author a choice.</param>
public sealed record SourceProblem(
    TextRange Range,
    string Code,
    bool IsError,
    string Message,
    string Remedy,
    TextChange? Fix
);

/// <summary>A step, or a name where it is defined.</summary>
/// <param name="Name">The name, or the step's scheme.</param>
/// <param name="Kind"><see cref="SyntaxKind.Label"/> for a step.</param>
/// <param name="Detail">The kind of name in words, or the step's label.</param>
/// <param name="Range">All of it.</param>
/// <param name="NameRange">The part to select.</param>
public sealed record OutlineEntry(string Name, SyntaxKind Kind, string Detail, TextRange Range, TextRange NameRange);

/// <summary>Something that may be typed at a place.</summary>
/// <param name="Label">What to list, and to match with what has been typed.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Detail">The same in words.</param>
/// <param name="Change">Writes it over the word at the cursor, spelt as that place needs it.</param>
public sealed record Completion(string Label, SyntaxKind Kind, string Detail, TextChange Change);

/// <summary>What a name or a step means, in plain text.</summary>
/// <param name="Range">What is described.</param>
/// <param name="Heading">What it is.</param>
/// <param name="Lines">Its formulas and values.</param>
public sealed record Hover(TextRange Range, string Heading, IReadOnlyList<string> Lines);

/// <summary>The changes that rename something, or why there are none.</summary>
/// <param name="Changes">None after a refusal.</param>
/// <param name="Refusal">A clause without a full stop, or null.</param>
public sealed record RenameResult(IReadOnlyList<TextChange> Changes, string? Refusal);
