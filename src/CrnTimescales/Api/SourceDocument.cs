using CrnTimescales.Editing;
using CrnTimescales.Foundation;

namespace CrnTimescales;

/// <summary>
/// The language service: what an editor needs to know of one text, whole or half typed. Offsets count UTF-16 code units
/// of the text exactly as it was given. It is immutable, and may be used from several threads at once. SBML, and a text
/// past the reader's limits, have only <see cref="Problems"/>.
/// </summary>
public sealed class SourceDocument
{
    private readonly ParsedSource source;

    private SourceDocument(ParsedSource source) => this.source = source;

    /// <summary>The text that was read.</summary>
    public string Text => source.Text;

    /// <summary>The errors and warnings, in the order of the text.</summary>
    public IReadOnlyList<SourceProblem> Problems => source.Problems;

    /// <summary>What each piece is. The ranges are sorted, and none overlaps another or holds a line end.</summary>
    public IReadOnlyList<ColouredRange> Colours => field ??= Colouring.Of(source);

    /// <summary>The steps, and each name where it is defined, in the order of the text.</summary>
    public IReadOnlyList<OutlineEntry> Outline => field ??= Outlining.Of(source);

    /// <summary>Reads a text. Whatever is wrong with it is in <see cref="Problems"/>, and is never thrown.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static SourceDocument Parse(
        string text,
        string fileName = "network.crn",
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(fileName);
        SourceReader reader = (version, budget, onGathered) =>
            NetworkFile.Read(version, fileName, budget: budget, onGathered: onGathered);
        return new(Run(budget => new ParsedSource(text, reader, budget), cancellation));
    }

    /// <summary>The names and words that may stand at the cursor. The editor narrows them to what was typed.</summary>
    public IReadOnlyList<Completion> Complete(int offset) => DeepStack.Run(() => Completing.At(source, Valid(offset)));

    /// <summary>A species' equation, a step's rate, or a constant's value and unit. Null for anything else.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public Hover? Describe(int offset, CancellationToken cancellation = default) =>
        Run(budget => Describing.At(source, Valid(offset), budget), cancellation);

    /// <summary>The name at the cursor, without its square brackets or quotes.</summary>
    public TextRange? FindName(int offset) => source.At(Valid(offset)) is { Name: not null } name ? name.Core : null;

    /// <summary>Where the name at the cursor gets its formula or its value, or else where it first stands.</summary>
    public TextRange? FindDefinition(int offset) =>
        source.At(Valid(offset))?.Name is { } name ? source.Names.DefinitionOf(name)?.Core : null;

    /// <summary>Every place of the name at the cursor, in any of its spellings.</summary>
    public IReadOnlyList<TextRange> FindReferences(int offset) =>
        source.At(Valid(offset))?.Name is { } name ? [.. source.Names.Mentions(name).Select(one => one.Core)] : [];

    /// <summary>
    /// Renames the name at the cursor, with brackets or quotes where the new one needs them. It is refused if the new
    /// name is none or is in use, or if the text would then say something else.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public RenameResult Rename(int offset, string newName, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(newName);
        return Run(budget => Renamer.At(source, Valid(offset), newName, budget), cancellation);
    }

    /// <summary>Evens out the blanks. The comments, the spellings and the network stay as they are.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public IReadOnlyList<TextChange> Format(CancellationToken cancellation = default) =>
        Run(budget => Formatting.Of(source, budget), cancellation);

    private static T Run<T>(Func<Budget, T> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Job.Run(new(), job => work(job.Budget), cancellation);
    }

    private int Valid(int offset)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(offset, Text.Length);
        return offset;
    }
}
