using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>The diagnostics of one file. Reading goes on after an error, to the end of its stage.</summary>
internal sealed class ProblemLog(string text, string file)
{
    private const int MostErrors = 20;
    private const int MostWarningsOfAKind = 5;

    // A whole model may stand on one line, which a diagnostic must not print.
    private const int LongestLineShown = 400;

    private readonly List<Diagnostic> found = [];
    private string[]? lines;

    public ImmutableArray<Diagnostic> Diagnostics => [.. found.OrderBy(diagnostic => (diagnostic.Line, diagnostic.Column))];

    public void Add(Element at, Problem problem) => Add(at.Place, problem);

    /// <summary>Logs an error after which nothing more can be read, and gives the exception to throw.</summary>
    public InputException Fatal(Place at, Problem problem)
    {
        Add(at, problem);
        return new(Diagnostics);
    }

    public void ThrowIfFailed()
    {
        if (found.Exists(diagnostic => diagnostic.IsError))
        {
            throw new InputException(Diagnostics);
        }
    }

    private void Add(Place at, Problem problem)
    {
        var alike = found.FindAll(diagnostic => diagnostic.Code == problem.Code);
        if (alike.Exists(diagnostic => diagnostic.Message == problem.Message) || (!problem.IsError && alike.Count >= MostWarningsOfAKind))
        {
            return;
        }

        lines ??= text.TrimStart('\uFEFF').Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        var line = at.Line <= lines.Length && lines[at.Line - 1].Length <= LongestLineShown ? lines[at.Line - 1] : "";
        found.Add(new(problem.Code, problem.IsError, new(file, at.Line, at.Column, at.Length, line), problem.Message, problem.Remedy));
        if (found.Count(diagnostic => diagnostic.IsError) >= MostErrors)
        {
            ThrowIfFailed();
        }
    }
}
