using System.Globalization;
using System.Xml.Linq;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

internal sealed record SbmlProblem(string Code, string Message, string Remedy, bool IsError = true)
{
    public Diagnostic At(SourceSpan span) => new(Code, IsError, span, Message, Remedy);
}

/// <summary>Everything that the SBML reader can say about a file.</summary>
internal static class SbmlProblems
{
    private const string Validate = "libSBML's validator lists all that is wrong with a file";
    private const int LongestQuotation = 200;

    /// <summary>Logs a problem, unless it has been said already, or is one more of a kind of warning.</summary>
    public static void Add(this DiagnosticLog log, XElement at, SbmlProblem problem)
    {
        var alike = log.WithCode(problem.Code);
        if (
            !alike.Exists(said => said.Message == problem.Message)
            && (problem.IsError || alike.Count < SbmlLimits.WarningsOfAKind)
        )
        {
            log.Add(problem.At(XmlSource.SpanOf(at)));
        }
    }

    /// <summary>Logs an error after which nothing more can be read, and gives the exception to throw.</summary>
    public static InputException Fatal(this DiagnosticLog log, XElement at, SbmlProblem problem)
    {
        log.Add(at, problem);
        return new(log.All);
    }

    public static SbmlProblem Malformed(string cause) =>
        new(
            "CRN200",
            $"this is not well-formed XML: {Short(cause)}",
            "check that the file is complete, or export it again"
        );

    public static SbmlProblem Doctype() =>
        new(
            "CRN201",
            "the file declares a DTD, and no DTD or entity is loaded",
            "remove the <!DOCTYPE> declaration: SBML needs none"
        );

    public static SbmlProblem NotSbml(string root) =>
        new(
            "CRN202",
            $"the file is XML but not SBML: it starts with <{Short(root)}>",
            "give the model's own file, which starts with <sbml>"
        );

    public static SbmlProblem NoModel() =>
        new("CRN202", "the file holds no <model>", "give a file with exactly one <model> inside <sbml>");

    public static SbmlProblem Level(string? level) =>
        new(
            "CRN203",
            level is null ? "<sbml> states no level" : $"SBML Level {Short(level)} is not supported",
            "give a file of Level 1, 2 or 3"
        );

    public static SbmlProblem Package(string name) =>
        new(
            "CRN204",
            $"the model's equations rest on the SBML package '{Short(name)}', which is not supported",
            name switch
            {
                "distrib" => "put a number, such as the mean, in place of each random draw",
                "qual" => "write the logical rules as reactions or rate rules",
                _ => "export the model as SBML core",
            }
        );

    public static SbmlProblem PackageNotRequired(string name) =>
        new(
            "CRN248",
            $"the SBML package '{Short(name)}' is passed over, since the file says that it is not required",
            "check that the model is whole without it: this package can change the equations",
            IsError: false
        );

    public static SbmlProblem EventsIgnored(int count)
    {
        var (cause, remedy) = Networks.NetworkEvents.Ignored(count);
        return new("CRN206", cause, remedy, IsError: false);
    }

    public static SbmlProblem Unmatched(Networks.RuleFault fault) =>
        fault.IsOverdetermined
            ? new(
                "CRN230",
                Short(fault.Cause),
                "remove the rule, or free a quantity in it: not constant, and not otherwise set"
            )
            : new("CRN231", Short(fault.Cause), "make one of the two constant, or add a rule");

    public static SbmlProblem Constraints(int count) =>
        new(
            "CRN209",
            $"{Count(count, "constraint")} not checked",
            "check the results against the constraints yourself",
            IsError: false
        );

    public static SbmlProblem Unexpected(string name, string parent) =>
        new(
            "CRN210",
            $"<{Short(name)}> does not belong here in <{parent}>",
            "check its spelling and its place; " + Validate
        );

    public static SbmlProblem Missing(string element, string attribute) =>
        new("CRN211", $"<{element}> has no '{attribute}'", "add it; " + Validate);

    public static SbmlProblem BadValue(string value, string expected) =>
        new("CRN212", $"'{Short(value)}' is not {expected}", $"write {expected}; " + Validate);

    public static SbmlProblem BadNumber(string value) =>
        new(
            "CRN212",
            $"'{Short(value)}' is not a number",
            "write it with a decimal point and no separators, as in 1234.5 or 1.2e-3"
        );

    public static SbmlProblem Duplicate(string id) =>
        new("CRN213", $"the id '{Short(id)}' is declared twice", "give each its own id");

    public static SbmlProblem Undeclared(string id, string kind) =>
        new(
            "CRN214",
            $"'{Short(id)}' is not a {kind} of this model",
            id is "t" or "time" or "Time"
                ? "write time as the csymbol " + SbmlVocabulary.Symbols + "time"
                : "declare it, or correct the id"
        );

    public static SbmlProblem SetTwice(string id) =>
        new(
            "CRN215",
            $"'{Short(id)}' is set in two ways",
            "keep one rule for it; a species with a rule may react only as a boundary species"
        );

    public static SbmlProblem TwoStarts(string id) =>
        new("CRN215", $"'{Short(id)}' is set in two ways", "keep either its initialAmount or its initialConcentration");

    public static SbmlProblem Circular(IEnumerable<string> ids) =>
        new(
            "CRN216",
            $"a value depends on itself: {Short(string.Join(" -> ", ids))}",
            "break the loop: it is an algebraic rule in disguise"
        );

    public static SbmlProblem BadMath(string cause) => new("CRN217", Short(cause), "correct the MathML; " + Validate);

    public static SbmlProblem RateOf(string cause) =>
        new("CRN218", $"rateOf is not supported {Short(cause)}", "write the rate of change as a formula of its own");

    public static SbmlProblem FastStoichiometry(string reaction) =>
        new(
            "CRN219",
            $"the fast reaction '{Short(reaction)}' has a stoichiometry that is not a fixed fraction",
            "give it a constant stoichiometry"
        );

    public static SbmlProblem Assumed(string what, string value) =>
        new("CRN220", $"{Short(what)} is not given, and is taken as {value}", "give it in the file", IsError: false);

    public static SbmlProblem NoLaw(string reaction, int others) =>
        new(
            "CRN221",
            $"'{Short(reaction)}'{(others > 0 ? $" and {Count(others, "other reaction")} have" : " has")} no kinetic "
                + $"law, so no effect",
            "give each reaction a kinetic law",
            IsError: false
        );

    public static SbmlProblem BadAnnotation(string cause) =>
        new(
            "CRN222",
            $"the annotation of speeds and names does not fit the model: {Short(cause)}",
            "remove the annotation's <network> element"
        );

    public static SbmlProblem TooDeep() =>
        Limit($"elements or formulas are nested more than {SbmlLimits.Nesting} deep");

    public static SbmlProblem TooManyRules() =>
        Limit($"the model has more than {Networks.AlgebraicRule.Most} algebraic rules");

    public static SbmlProblem TooManyAttributes() =>
        Limit($"an element has more than {SbmlLimits.Attributes} attributes");

    public static SbmlProblem NumberTooLarge() =>
        Limit($"a number has more than {SbmlLimits.Digits} digits, or an exponent beyond {SbmlLimits.DecimalExponent}");

    public static SbmlProblem NumbersTooLong() =>
        Limit($"the numbers of one operation have too many digits: more than {SbmlLimits.NumberBits:N0} bits together");

    public static SbmlProblem StoichiometryTooLarge() =>
        Limit($"a stoichiometry is larger than {SbmlLimits.Stoichiometry:N0}");

    public static SbmlProblem FormulaTooLarge() =>
        Limit(
            $"with function definitions written out, a formula has more than {SbmlLimits.FormulaSize:N0} parts, or all more than {SbmlLimits.Work:N0}"
        );

    public static SbmlProblem Limit(FormattableString cause) =>
        new(
            "CRN223",
            cause.ToString(CultureInfo.InvariantCulture),
            "simplify the model; docs/sbml.md lists the limits"
        );

    private static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string Short(string text) =>
        string.Concat(text.Take(LongestQuotation).Select(letter => char.IsControl(letter) ? ' ' : letter))
        + (text.Length > LongestQuotation ? "…" : "");
}
