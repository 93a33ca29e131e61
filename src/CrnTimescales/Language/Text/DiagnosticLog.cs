using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Text;

/// <summary>Gathers a file's errors and warnings, up to the limit on each.</summary>
internal sealed class DiagnosticLog
{
    private readonly List<Diagnostic> errors = [];
    private readonly List<Diagnostic> warnings = [];

    public bool HasErrors => errors.Count > 0;

    /// <summary>False once further warnings would be dropped, so that the search for them can stop.</summary>
    public bool WantsWarnings => warnings.Count < Limits.Diagnostics;

    /// <summary>Everything, in the order of the file.</summary>
    public ImmutableArray<Diagnostic> All =>
        warnings.Count + errors.Count == 0 ? [] : [.. errors.Concat(warnings).OrderBy(found => found.Line).ThenBy(found => found.Column)];

    public void Add(Place place, Problem problem, string message, string remedy)
    {
        if (problem < Problem.ConstantHoldsReactant || WantsWarnings)
        {
            Add(place.Report(problem, message, remedy));
        }
    }

    /// <exception cref="InputException">There are too many errors to go on.</exception>
    public void Add(Diagnostic diagnostic)
    {
        if (errors.Count == Limits.Diagnostics && diagnostic.IsError)
        {
            var last = new SourceLine(diagnostic.Span.File, diagnostic.Line, "", "").Whole.Report(
                Problem.TooManyErrors,
                $"reading stopped after {Limits.Diagnostics} errors",
                "mend those above, and check that this is a .crn file"
            );
            throw new InputException([.. All, last]);
        }

        (diagnostic.IsError ? errors : warnings).Add(diagnostic);
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
        {
            throw new InputException(All);
        }
    }
}
