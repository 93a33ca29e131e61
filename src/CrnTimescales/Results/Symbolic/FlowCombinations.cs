using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Identifiability;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Symbolic;

/// <summary>The combinations of the constants in one level's leading flow, as the report writes that flow.</summary>
/// <param name="Level">Its place in the chain, from 1.</param>
/// <param name="Found">The combinations.</param>
internal sealed record FlowCombinations(int Level, Combinations Found)
{
    public static ImmutableArray<FlowCombinations> AllOf(Findings findings) =>
        [
            .. from one in findings.Levels
            where one.Timescale is not null
            let found = findings.Graded!.Variables.Budget.Try(Allowance.Flow, () => Of(findings, one)).Value
            where found is not null
            select new FlowCombinations(one.Level.Number, found),
        ];

    private static Combinations? Of(Findings findings, LevelFindings found)
    {
        var (graded, laws) = (found.Level.Graded, new LeadingSystem(findings, found).Laws);
        List<RationalFunction> constraints =
        [
            .. found.Level.Space.Constraints.Select(one => RateLaws.Unscale(graded, one.Equation)),
        ];

        // A coordinate or an input whose meaning may hold the constants would hide them.
        var variables = graded.Variables;
        bool IsPlain(int v) =>
            variables[v].Role != Role.Coordinate
            || (variables[v].Formula is { } series && !variables.Plain(series[0].Variables).Any(variables.IsConstant));
        var isMeasurable =
            variables.Plain(laws.SelectMany(law => law.Value.Variables.Append(law.Variable))).All(IsPlain)
            && !graded.Opaque.Any(input => input.Value.Symbols().Any());
        return isMeasurable
            ? new CombinationFinder(graded, laws.ConvertAll(law => law.Value), constraints).Find(
                [],
                findings.Printer!.Factored
            )
            : null;
    }
}
