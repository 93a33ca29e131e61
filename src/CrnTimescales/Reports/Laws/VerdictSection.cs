using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Mechanisms.Marking;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Reports.Laws;

/// <summary>The verdict of <c>--check</c>, which opens the report.</summary>
internal sealed class VerdictSection(RateLawFindings findings, MarkedAnswer answer)
{
    private const int LongestSide = 30;

    private readonly FormPhrases phrases = new(findings.Mechanism);

    // What the mistakes are measured against.
    private string Expected => answer.Limit is null ? "the law" : "that limit";

    public static ImmutableArray<Block> Of(RateLawFindings findings) =>
        findings.Check is { } answer ? new VerdictSection(findings, answer).Blocks() : [];

    /// <summary>The sentences that follow the verdict's one word, in plain text.</summary>
    public static IEnumerable<string> InText(RateLawFindings findings) =>
        new VerdictSection(findings, findings.Check!)
            .Reasons()
            .Select(new PlainBrackets(NetworkPhrases.Concentrations(findings.Given)).Of)
            .Select(PlainText.Write);

    private IEnumerable<Prose> Reasons()
    {
        var (limit, where) = (answer.Limit, answer.Limit is null ? null : phrases.Where(answer.Limit));
        Prose?[] sentences = answer.Mark switch
        {
            Mark.Right => ["It equals the law exactly."],
            Mark.Limit =>
            [
                Prose.Of($"It is not the whole law, but its limit {where}."),
                answer.IsBeyondSteadyState
                    ? "That limit is only formal: there is no steady state there."
                    : FormPhrases.Control(limit!),
            ],
            _ =>
            [
                limit is null ? null : Prose.Of($"Compare it with the law's limit {where}."),
                .. answer.Mistakes.Select(Sentence),
                answer.IsNoLimit
                    ? null
                    : "It is not the law. It was not found to be a limit either, but that search was not complete.",
                answer.Counterexample is { } point && !answer.IsExplained ? Sentence(point) : null,
            ],
        };
        return sentences.OfType<Prose>().DefaultIfEmpty("It is neither the law nor a limit of it.");
    }

    private static string Range(OrderRange range, bool isConstant) =>
        isConstant ? $"{range.Low}" : $"{range.Low} at low concentration and {range.High} at high";

    private ImmutableArray<Block> Blocks()
    {
        Formula rate = new TimeDerivative(findings.Mechanism.NameOf(findings.Law.Target));
        rate = answer.Multiple.Abs().IsOne ? rate : Formula.Of($"({Expr.Number(answer.Multiple.Abs())})·{rate}");
        rate = answer.Multiple.Sign < 0 ? Formula.Of($"-{rate}") : rate;
        var word = new Strong(answer.Mark == Mark.Limit ? "A limit." : English.Sentence(answer.Mark.ToString()));
        return
        [
            Paragraph.Join(word, "The answer was read as"),
            new Equations([new(rate, answer.Reading)]),
            Paragraph.Join(Reasons()),
            new Heading(1, "The rate law"),
        ];
    }

    private Prose Sentence(Counterexample point)
    {
        var groups = point.Values.GroupBy(one => Figures.Precise(one.Value), one => (Formula)Expr.Symbol(one.Name));
        var values = Prose.List(groups, same => Formula.Joined("=", [.. same, Expr.Number(Rational.Parse(same.Key))]));
        var (given, expected) =
            Figures.Short(point.Given) == Figures.Short(point.Expected)
                ? (Figures.Write(point.Given, 10), Figures.Write(point.Expected, 10))
                : (Figures.Short(point.Given), Figures.Short(point.Expected));
        var start = answer.Mistakes is [IntermediatesLeft] ? "Even with the steady state put in, at" : "At";
        return point.Values.IsEmpty
            ? $"The answer gives {given}, and the law {expected}."
            : Prose.Of($"{start} {values} the answer gives {given}, and the law {expected}.");
    }

    private Prose Sentence(Discrepancy mistake) =>
        mistake switch
        {
            WrongNumber { Times: var times } when times == -1 => "The sign is wrong.",
            WrongNumber { Times: var times } => (times.Sign < 0 ? "The sign is wrong, and it" : "It")
                + (
                    times.Abs() > 1
                        ? $" has a factor of {times.Abs()} too many."
                        : $" lacks a factor of {1 / times.Abs()}."
                ),
            WrongConstant wrong => Prose.Of($"It has a factor {wrong.Times} that {Expected} does not have."),
            WrongOrder wrong => Prose.Of(
                $"Its order in {Expr.Symbol(wrong.Species)} is {Range(wrong.Given, wrong.IsGivenConstant)}, "
                    + $"but in {Expected} it is {Range(wrong.Expected, wrong.IsExpectedConstant)}."
            ),
            WrongSymbol { IsSwapped: true } wrong => Prose.Of(
                $"It has {Prose.Symbols([wrong.Given, wrong.Expected])} swapped."
            ),
            WrongSymbol wrong => Prose.Of(
                $"It has {Expr.Symbol(wrong.Given)} where {Expected} has {Expr.Symbol(wrong.Expected)}."
            ),
            WrongTerms wrong => Sentence(wrong),
            WrongPower wrong => Prose.Of(
                $"The sum {wrong.Sum} stands to the power {wrong.Given}, "
                    + $"but in {Expected} to the power {wrong.Expected}."
            ),
            IntermediatesLeft left => Prose.Of(
                $"It still holds {Prose.Symbols(left.Species)}, which the steady state should eliminate."
                    + $"{(left.IsEqual ? " With the steady state put in, it would be right." : "")}"
            ),
            OtherSpecies other => Prose.Of(
                $"It is "
                    + $"{(other.Sign < 0 ? Formula.Of($"-{new TimeDerivative(other.Species)}") : new TimeDerivative(other.Species))}, the rate of another species."
            ),
            _ => "The law is a limit of it. The law takes the slow steps as very slow, which drops terms.",
        };

    private Prose Sentence(WrongTerms wrong)
    {
        var (side, other) = wrong.IsBelow ? ("denominator", "numerator") : ("numerator", "denominator");
        var start =
            wrong.OtherSide.IsOne && !wrong.IsBelow ? "Multiplied out, it"
            : wrong.OtherSide.Size > LongestSide ? $"Written as one fraction with the {other} of {Expected}, its {side}"
            : Prose.Of($"Written with the {other} {wrong.OtherSide}, its {side}");
        return wrong.Extra.IsZero
                ? Prose.Of($"{start} lacks the {English.Agree(wrong.Missing.Terms.Length, "term")} {wrong.Missing}.")
            : wrong.Missing.IsZero
                ? Prose.Of($"{start} has the extra {English.Agree(wrong.Extra.Terms.Length, "term")} {wrong.Extra}.")
            : Prose.Of($"{start} has {wrong.Extra} where that of {Expected} has {wrong.Missing}.");
    }
}
