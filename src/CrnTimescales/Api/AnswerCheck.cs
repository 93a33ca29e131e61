using CrnTimescales.Foundation;
using CrnTimescales.Language.Answers;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Marking;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Laws;

namespace CrnTimescales;

/// <summary>How an answer stands to the rate law.</summary>
public enum AnswerVerdict
{
    /// <summary>It equals the law.</summary>
    Right,

    /// <summary>It is the law's leading term as some symbols grow or shrink.</summary>
    Limit,

    /// <summary>It is not the law, and was not found to be a limit.</summary>
    Wrong,
}

/// <summary>The marking of <see cref="RateLawOptions.Check"/>.</summary>
public sealed class AnswerCheck
{
    internal AnswerCheck(RateLawFindings findings, TypedAnswer typed)
    {
        var mechanism = findings.Mechanism;
        var names = new AnswerNames(
            mechanism.Network,
            [.. mechanism.Pools.Select(mechanism.LawOf)],
            [.. findings.Printer.Names.Select(one => one.Name)]
        );
        var answer = findings.Mark(
            AnswerReader.Readings(typed.Formula, names),
            typed.IsReactionRate ? null : typed.Multiple
        );
        Verdict = answer.Mark switch
        {
            Mark.Right => AnswerVerdict.Right,
            Mark.Limit => AnswerVerdict.Limit,
            _ => AnswerVerdict.Wrong,
        };
        (Reading, Reasons) = (answer.Reading.ToString(), [.. VerdictSection.InText(findings)]);
        Mistakes = [.. answer.Mistakes.Select(VerdictJson.KindOf).Distinct()];
        Limit = answer.Limit is { } limit ? new(limit, mechanism) : null;
    }

    /// <summary>Right, a limit, or wrong.</summary>
    public AnswerVerdict Verdict { get; }

    /// <summary>The formula as it was understood, with every sign and bracket.</summary>
    public string Reading { get; }

    /// <summary>The report's sentences about it, in plain text.</summary>
    public IReadOnlyList<string> Reasons { get; }

    /// <summary>The kinds of mistake that were found, as the JSON report names them.</summary>
    public IReadOnlyList<string> Mistakes { get; }

    /// <summary>The limit that the answer is, or that its mistakes are measured against; or null.</summary>
    public RateForm? Limit { get; }

    /// <summary>The species that the option names, or else the derivative in front of the answer.</summary>
    internal static string? Target(Network network, string? of, TypedAnswer? answer)
    {
        string? Resolved(string? typed) => typed is null ? null : network.ResolveSpecies(typed);
        var (asked, written) = (Resolved(of), Resolved(answer?.Species));
        return asked is not null && written is not null && asked != written
            ? throw new InputException(
                $"the answer gives the rate of {written}, and --of asks for that of {asked}",
                "leave out --of, or the derivative in front of the answer"
            )
            : asked ?? written;
    }
}
