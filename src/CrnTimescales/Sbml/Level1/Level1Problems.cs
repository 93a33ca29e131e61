using CrnTimescales.Sbml.Reading;
using static CrnTimescales.Sbml.Reading.SbmlProblems;

namespace CrnTimescales.Sbml.Level1;

/// <summary>What can be wrong, or doubtful, in a formula of Level 1.</summary>
internal static class Level1Problems
{
    public static SbmlProblem BadFormula(string formula, int at, string expected) =>
        new(
            "CRN244",
            $"the formula needs {expected} " + (at < formula.Length ? $"at '{Short(formula[at..])}'" : "at its end"),
            "write it with numbers, names, brackets and + - * / ^, as in k1*A/(Km + A)"
        );

    public static SbmlProblem UnclearLaw(string name, string why) =>
        new("CRN245", $"the rate law '{name}' is not read: {why}", "write the law out as a formula");

    public static SbmlProblem SignedPower() =>
        new(
            "CRN246",
            "in Level 1, -a^b means (-a)^b, and a^b^c means (a^b)^c",
            "add brackets to say which is meant",
            IsError: false
        );

    public static SbmlProblem TakenAsTime(string name) =>
        new(
            "CRN246",
            $"'{name}' is not declared, and is taken as time",
            "declare it, if it is something else",
            IsError: false
        );
}
