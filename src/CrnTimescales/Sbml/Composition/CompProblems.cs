using CrnTimescales.Sbml.Reading;
using static CrnTimescales.Sbml.Reading.SbmlProblems;

namespace CrnTimescales.Sbml.Composition;

/// <summary>What can be wrong with a model that is made of submodels.</summary>
internal static class CompProblems
{
    public static SbmlProblem NotFound(string name, string what) =>
        new("CRN240", $"'{Short(name)}' is not {Short(what)}", "correct the reference, or declare what it names");

    public static SbmlProblem Cycle(IEnumerable<string> models) =>
        new(
            "CRN241",
            $"the submodels form a cycle: {Short(string.Join(" -> ", models))}",
            "remove one of them: no model can contain itself"
        );

    public static SbmlProblem External(string cause, string? remedy) =>
        new("CRN242", $"an external model cannot be read: {Short(cause)}", remedy ?? "check the file");

    public static SbmlProblem ReplacedTwice() =>
        new("CRN243", "what this replaces is already replaced by another element", "keep one of the two replacements");

    public static SbmlProblem TimeInFunction() =>
        new(
            "CRN247",
            "a function definition uses time, delay or rateOf, in a submodel whose time is converted",
            "pass that value to the function as an argument"
        );

    public static SbmlProblem TooManyLevels() =>
        Limit($"submodels, or their conversion factors, are nested more than {SbmlLimits.Submodels} deep");

    public static SbmlProblem TooLarge() =>
        Limit(
            $"written out, the submodels have more than {SbmlLimits.FlatElements:N0} elements or {SbmlLimits.FlatCharacters:N0} characters"
        );
}
