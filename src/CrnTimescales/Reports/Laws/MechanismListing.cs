using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Laws;

/// <summary>The numbered steps of a mechanism, and how a sentence names them.</summary>
internal static class MechanismListing
{
    /// <param name="mechanism">Its reactions and differential equations are listed.</param>
    /// <param name="hasRoles">Whether the steps of a chain are called initiation and so on.</param>
    public static ImmutableArray<Block> Of(Mechanism mechanism, bool hasRoles)
    {
        var network = mechanism.Network;
        var steps = network.Reactions.SelectMany(one => one.Steps).ToList();
        var isMarked = steps.DistinctBy(step => step.Order).Count() > 1;
        var isChain = hasRoles && mechanism.IsChain();
        string Both(IEnumerable<string> words) => string.Join(", ", words.Distinct());
        IEnumerable<string> Roles(Reaction reaction) =>
            from process in mechanism.Processes
            where process.Step?.Reaction.Label == reaction.Label && mechanism.RoleOf(process) != ChainRole.None
            select mechanism.RoleOf(process).ToString().ToLowerInvariant();
        IEnumerable<Prose> Row(Reaction reaction) =>
            [
                new StepName(reaction.Label),
                Scheme.Of(reaction),
                reaction.Steps is [var forward, var back]
                    ? Prose.Of($"{Law(forward)}, {Law(back)}")
                    : Law(reaction.Steps[0]),
                .. isMarked ? [Both(reaction.Steps.Select(step => Kinetics.Speed(step.Order)))] : (Prose[])[],
                .. isChain ? [Both(Roles(reaction))] : (Prose[])[],
            ];
        var rows = network.Reactions.Select(reaction => Row(reaction).ToList()).ToList();
        return Block.Present(
            Table.Of([], rows),
            new Equations([
                .. from species in network.Species
                where species.Equation is not null
                select new Equation(new TimeDerivative(species.Name), Actual(species.Equation!)),
            ])
        );
    }

    /// <summary>"R1 and the reverse of R2". A reaction whose two directions are both there is named once.</summary>
    public static Prose Named(IEnumerable<Step> steps) =>
        Prose.List(
            steps.GroupBy(step => step.Reaction.Label),
            same =>
                same.ToList() switch
                {
                    [{ Reaction.Backward: not null } only] when only.Label == only.Reaction.Steps[0].Label => Prose.Of(
                        $"{new StepName(same.Key)} forward"
                    ),
                    [{ Reaction.Backward: not null }] => Prose.Of($"{new StepName(same.Key)} backward"),
                    _ => (Prose)new StepName(same.Key),
                }
        );

    public static int Count(IEnumerable<Step> steps) => steps.DistinctBy(step => step.Reaction.Label).Count();

    private static Prose Law(Step step) =>
        step.Kinetics.IsMassAction ? Actual(step.Kinetics.Expression) : Prose.Of($"rate {Actual(step.Rate)}");

    private static Expr Actual(Expr law) => law.Replace(leaf => leaf.Kind == ExprKind.Eps ? Expr.One : null);
}
