using System.Globalization;

namespace CrnTimescales.Foundation;

/// <summary>An error or a warning about a place in a file.</summary>
public sealed class Diagnostic
{
    internal Diagnostic(
        string code,
        bool isError,
        SourceSpan span,
        string message,
        string remedy,
        TextEdit? edit = null
    ) => (Code, IsError, Span, Message, Remedy, Edit) = (code, isError, span, message, remedy, edit);

    /// <summary>A stable code, such as <c>CRN012</c>.</summary>
    public string Code { get; }

    /// <summary>False for a warning.</summary>
    public bool IsError { get; }

    /// <summary>The name of the file.</summary>
    public string File => Span.File;

    /// <summary>The text of the line, or nothing if the file has none to show.</summary>
    public string LineText => Span.LineText;

    /// <summary>The line, from 1.</summary>
    public int Line => Span.Line;

    /// <summary>The column, from 1.</summary>
    public int Column => Span.Column;

    /// <summary>How much of the line it is about, in UTF-16 code units, as the column is counted.</summary>
    public int Length => Span.Length;

    /// <summary>The cause.</summary>
    public string Message { get; }

    /// <summary>What to write instead.</summary>
    public string Remedy { get; }

    /// <summary>The remedy as a change to the file, or null if it leaves the author a choice.</summary>
    public TextEdit? Edit { get; }

    internal SourceSpan Span { get; }

    /// <summary>One line: <c>file.crn:3:7: error CRN012: …</c>.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Span.File}:{Line}:{Column}: {(IsError ? "error" : "warning")} {Code}: {Message}"
        );
}

/// <summary>A stretch of one line. It keeps the line's text, so that a later stage can still draw the caret.</summary>
internal sealed record SourceSpan(string File, int Line, int Column, int Length, string LineText);
