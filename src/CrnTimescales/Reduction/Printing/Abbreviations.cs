using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Printing;

/// <summary>Puts the user's <c>let</c> names for constants into a function, where they shorten it.</summary>
/// <param name="graded">The network's names and definitions.</param>
/// <param name="layout">What measures a formula.</param>
/// <param name="names">The variables that stand for them; null for those of the rational definitions.</param>
internal sealed class Abbreviations(GradedField graded, FactorLayout layout, IEnumerable<int>? names = null)
{
    private readonly VariableTable variables = graded.Variables;
    private List<(int Constant, RationalFunction Value)[]>? abbreviations;

    /// <summary>A name may pay throughout a formula, or only in some of its factors.</summary>
    public RationalFunction In(RationalFunction f)
    {
        abbreviations ??= [.. (names ?? graded.NamedConstants()).Select(Abbreviation)];
        foreach (var ways in abbreviations.Where(ways => ways.Length > 0).Reverse())
        {
            IEnumerable<RationalFunction> Forms(RationalFunction g) =>
                ways.Where(way => g.Contains(way.Constant))
                    .Select(way => variables.Substitute(g, way.Constant, way.Value))
                    .Where(form => form.Numerator.TermCount <= g.Numerator.TermCount)
                    .Prepend(g);
            var byFactors = f.Factors()
                .Aggregate(
                    variables.Ring.Constant(f.Coefficient),
                    (product, factor) =>
                        product * Forms(factor.Base).MinBy(form => form.Numerator.TermCount)!.Pow(factor.Exponent)
                );
            f = Forms(f).Append(byFactors).MinBy(form => layout.Factored(form).Size)!;
        }

        return f;
    }

    /// <summary>Each way to write one of a definition's constants through its name.</summary>
    private (int Constant, RationalFunction Value)[] Abbreviation(int name)
    {
        var value = variables[name].RootOf!.Value.Radicand;
        return
        [
            .. value
                .Variables.Select(v =>
                    (Constant: v, Value: variables.SolveLinear(value, v, variables.Ring.Variable(name)))
                )
                .Where(way => way.Value is not null)
                .Select(way => (way.Constant, way.Value!)),
        ];
    }
}
