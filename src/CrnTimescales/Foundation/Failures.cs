namespace CrnTimescales.Foundation;

/// <summary>A failure that is no fault of ours. Its message names the cause, as a clause without a full stop.</summary>
public abstract class CrnException : Exception
{
    private protected CrnException(string cause, string? remedy)
        : base(cause) => Remedy = remedy;

    /// <summary>What to try, if anything would help.</summary>
    public string? Remedy { get; }

    internal abstract StopKind Kind { get; }
}

/// <summary>The file or the options are wrong. The tool exits with 2.</summary>
public sealed class InputException : CrnException
{
    /// <summary>For a program that checks input of its own, and reports it as the library does.</summary>
    public InputException(string cause, string? remedy = null)
        : base(cause, remedy) => Diagnostics = [];

    internal InputException(IEnumerable<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics), null) => Diagnostics = [.. diagnostics];

    /// <summary>Every error and warning that has a place in the file.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal override StopKind Kind => StopKind.BadInput;
}

/// <summary>The input is fine, and has no such reduction. The tool exits with 3.</summary>
public sealed class NoReductionException : CrnException
{
    internal NoReductionException(string cause, string? remedy = null)
        : base(cause, remedy) { }

    internal override StopKind Kind => StopKind.NoReduction;
}

/// <summary>A stated limit was reached. The tool exits with 4.</summary>
public sealed class LimitException : CrnException
{
    internal LimitException(string cause, string? remedy = null)
        : base(cause, remedy) { }

    internal override StopKind Kind => StopKind.Limit;
}

/// <summary>Our methods cannot settle a question, however much work they get. The tool exits with 4.</summary>
public sealed class UndecidedException : CrnException
{
    internal UndecidedException(string cause, string? remedy = null)
        : base(cause, remedy) { }

    internal override StopKind Kind => StopKind.Undecided;
}
