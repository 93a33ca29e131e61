using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Laws;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>A question on a mechanism and its worked solution, in any format but JSON.</summary>
public sealed class RateLawExercise
{
    internal RateLawExercise(RateLawFindings findings, string name)
    {
        var sheets = new ExerciseSheets(findings, name);
        Report Of(Func<Document> compose) =>
            new(
                () => compose().Named(findings.Given),
                _ =>
                    throw new InputException(
                        "an exercise is for people to read, and has no JSON",
                        "choose another format"
                    ),
                findings
            );
        (Question, Solution, Both) = (Of(sheets.Question), Of(sheets.Solution), Of(sheets.Both));
    }

    /// <summary>The mechanism, and what is asked about it.</summary>
    public Report Question { get; }

    /// <summary>The answer to each part, with the derivation.</summary>
    public Report Solution { get; }

    /// <summary>The two in one document, with the solution on a new page.</summary>
    public Report Both { get; }
}
