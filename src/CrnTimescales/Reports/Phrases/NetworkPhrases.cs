using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Phrases;

/// <summary>How every report names the parts of a network.</summary>
internal static class NetworkPhrases
{
    /// <summary>For <see cref="Document.Concentrations"/>.</summary>
    public static ImmutableHashSet<string> Concentrations(Network network) =>
        [
            .. network.Species.Where(species => species.Equation is null).Select(species => species.Name),
            .. network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(parameter => parameter.Name),
        ];

    /// <inheritdoc cref="NamedDocument"/>
    public static Document Named(this Document document, Network network) => NamedDocument.Of(document, network);

    public static Scheme SchemeOf(Step step) => Scheme.Of(step, step.Reaction.HasNetRate);

    public static Prose Labels(IEnumerable<Step> steps) => Prose.List(steps, step => new StepName(step.Label));

    /// <summary>Each scheme with its label. The two directions of a reaction stand as one.</summary>
    public static Prose Schemes(IEnumerable<Step> steps) =>
        Prose.List(
            steps.GroupBy(step => step.Reaction.Label),
            group =>
            {
                var (first, isWhole) = (group.First(), group.Count() == group.First().Reaction.Steps.Length);
                var scheme = Scheme.Of(first, isWhole && first.Reaction.IsReversible);
                return Prose.Of($"{scheme} ({new StepName(isWhole ? group.Key : first.Label)})");
            }
        );

    public static Equations Totals(IEnumerable<ConservationLaw> laws) =>
        new([.. laws.Select(law => new Equation(Expr.Symbol(law.Name), law.Expression))]);

    public static Equation Defined(Definition definition) => new(Expr.Symbol(definition.Name), definition.Value);
}
