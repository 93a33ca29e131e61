using CrnTimescales.Foundation;
using static System.FormattableString;

namespace CrnTimescales.GasFiles;

internal sealed record GasProblem(string Code, string Message, string Remedy, bool IsError = true)
{
    public Diagnostic At(Stretch place) =>
        new(Code, IsError, place.Span, Printable.Line(Message), Printable.Line(Remedy));
}

/// <summary>Everything that the readers of mechanisms can say. docs/gas-files.md lists the codes.</summary>
internal static class GasProblems
{
    public const string Undeclared = "CRN303";
    public const string Limit = "CRN313";

    private const int LongestQuotation = 100;
    private const int MostNames = 6;

    public static string Quote(string text) =>
        text.Length <= LongestQuotation ? $"'{text}'" : $"'{text.AsSpan(0, LongestQuotation)}…'";

    public static GasProblem Malformed(string message, string remedy) => new("CRN300", message, remedy);

    public static GasProblem NotANumber(string text) =>
        Malformed($"{Quote(text)} is not a finite number", "write it as in 1.5E+13");

    public static GasProblem UnknownWord(string kind, string word, IReadOnlyCollection<string> known) =>
        new(
            "CRN301",
            $"{Quote(word)} is no {kind}",
            Spelling.Suggest(word, known, $"write one of: {string.Join(", ", known)}")
        );

    public static GasProblem NoGas(string message, string remedy) => new("CRN302", message, remedy);

    /// <summary>
    /// A remedy, after the nearest name. Formulas lie close together, so that may well be another species.
    /// </summary>
    public static string Suggest(string name, IReadOnlyCollection<string> known, string remedy) =>
        (known.FirstOrDefault(one => one.Replace('0', 'O') == name.Replace('0', 'O')) ?? Spelling.Nearest(name, known))
            is { } nearest
            ? $"did you mean {Quote(nearest)}? If not, {remedy}"
            : remedy;

    public static GasProblem UndeclaredSpecies(string name, IReadOnlyCollection<string> declared, string remedy) =>
        new(Undeclared, $"the species {Quote(name)} is not declared", Suggest(name, declared, remedy));

    public static GasProblem UnknownUnit(string text) =>
        new("CRN301", $"{Quote(text)} is no unit of Cantera's", "write it as in cm^3/mol/s, kcal/mol or atm");

    public static GasProblem UndeclaredElement(string element, string species, string remedy) =>
        new(Undeclared, $"the element {Quote(element)} of {Quote(species)} is not declared", remedy);

    public static GasProblem NoThermo(IReadOnlyList<string> names, string remedy) =>
        new(
            "CRN304",
            $"there are no thermodynamic data for {string.Join(", ", names.Take(MostNames).Select(Quote))}"
                + (names.Count > MostNames ? Invariant($" and {names.Count - MostNames} more") : ""),
            remedy
        );

    public static GasProblem BadThermo(string species, string cause, string remedy) =>
        new("CRN305", $"the thermodynamic entry of {Quote(species)} {cause}", remedy);

    public static GasProblem Unbalanced(IEnumerable<(string Element, double Left, double Right)> counts) =>
        new(
            "CRN306",
            "the reaction does not balance: "
                + string.Join(
                    "; ",
                    counts.Select(count =>
                        count.Element == "E"
                            ? Invariant(
                                $"the charge is {0 - count.Left:G8} on the left and {0 - count.Right:G8} on the right"
                            )
                            : Invariant(
                                $"{count.Element} is {count.Left:G8} on the left and {count.Right:G8} on the right"
                            )
                    )
                ),
            "correct the equation, or the atoms of its species in their thermodynamic entries"
        );

    public static GasProblem UnmarkedDuplicate(string other, string mark) =>
        new(
            "CRN307",
            $"this reaction repeats that of {other}, and the two are not both marked as duplicates",
            $"remove one, or give each {mark} if their rates are to be added"
        );

    public static GasProblem Incomplete(string message, string remedy) => new("CRN308", message, remedy);

    public static GasProblem Conflict(string message, string remedy) => new("CRN309", message, remedy);

    public static GasProblem BadValue(string message, string remedy) => new("CRN310", message, remedy);

    /// <param name="what">A noun phrase: "a surface mechanism".</param>
    /// <param name="remedy">What would be read.</param>
    public static GasProblem Unsupported(string what, string remedy) =>
        new("CRN311", $"{what}, which crn does not read", remedy);

    public static GasProblem BadReference(string message, string remedy) => new("CRN312", message, remedy);

    public static GasProblem TooMany(string what, int most) =>
        new(Limit, Invariant($"{what} is more than the limit of {most:N0}"), "make the mechanism smaller or simpler");

    public static GasProblem Ignored(string message, string remedy) => new("CRN320", message, remedy, false);

    public static GasProblem Repeated(string message) =>
        new("CRN321", message, "remove the one that is not meant", false);

    public static GasProblem DoubtfulDuplicate(string message, string remedy) => new("CRN322", message, remedy, false);

    public static GasProblem Doubtful(string message, string remedy) => new("CRN323", message, remedy, false);

    public static GasProblem PhaseLeftOut(string name, string kind) =>
        new(
            "CRN324",
            $"the phase {Quote(name)} is {kind}, and is left out with its reactions",
            "take the results as those of the ideal gas alone",
            false
        );
}
