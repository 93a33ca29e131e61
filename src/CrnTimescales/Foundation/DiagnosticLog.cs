namespace CrnTimescales.Foundation;

/// <summary>Gathers a file's errors and warnings, so that reading can go on after a mistake.</summary>
/// <param name="most">The limit on the errors, and that on the warnings.</param>
/// <param name="remedy">What to do when there are more errors than that.</param>
internal sealed class DiagnosticLog(int most, string remedy)
{
    private readonly List<Diagnostic> errors = [];
    private readonly List<Diagnostic> warnings = [];

    public bool HasErrors => errors.Count > 0;

    /// <summary>False once further warnings would be dropped, so that the search for them can stop.</summary>
    public bool WantsWarnings => warnings.Count < most;

    /// <summary>Everything, in the order of the file.</summary>
    public ImmutableArray<Diagnostic> All =>
        warnings.Count + errors.Count == 0
            ? []
            : [.. errors.Concat(warnings).OrderBy(found => found.Line).ThenBy(found => found.Column)];

    public List<Diagnostic> WithCode(string code) => [.. errors.Concat(warnings).Where(found => found.Code == code)];

    /// <exception cref="InputException">There are too many errors to go on.</exception>
    public void Add(Diagnostic diagnostic)
    {
        if (diagnostic.IsError && errors.Count == most)
        {
            var line = new SourceSpan(diagnostic.Span.File, diagnostic.Line, 1, 1, "");
            throw new InputException([
                .. All,
                new("CRN044", true, line, $"reading stopped after {most} errors", remedy),
            ]);
        }

        if (diagnostic.IsError || WantsWarnings)
        {
            (diagnostic.IsError ? errors : warnings).Add(diagnostic);
        }
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
        {
            throw new InputException(All);
        }
    }
}
