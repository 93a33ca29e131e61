using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Code;

/// <summary>
/// The fewest steps that a program's solver must take in a run, lest it step over something. It is read from the full
/// model, so a reduced one has the same.
/// </summary>
internal static class StepLimit
{
    /// <summary>Where <see cref="SwitchFormulas"/> foresee every jump and pulse. Our own solver takes as many.</summary>
    public const int Foreseen = 50;

    /// <summary>Where the time of one depends on the state, so that only looking often can find it.</summary>
    public const int Unforeseen = 1000;

    /// <summary>Null for a model without time and events, which the solver's error control is enough for.</summary>
    public static int? Of(Network full)
    {
        var definitions = full.ExpandedDefinitions();
        Expr[] triggers = [.. full.Events.Select(one => one.Trigger.Substitute(definitions))];
        var flow = full.RightHandSides().Concat(full.Rules.Select(rule => rule.Residual));
        var ofState = full
            .Species.Select(one => one.Name)
            .Concat(full.Rules.Select(rule => rule.Unknown))
            .Select(Expr.Symbol)
            .ToHashSet();
        var (ofTime, hasJumps, hasPulses) = (new HashSet<Expr> { Expr.Time }, false, false);
        var nodes = flow.Select(formula => formula.Substitute(definitions)).Concat(triggers).Nodes().ToList();
        foreach (var node in nodes)
        {
            ofState.UnionWith(node.Arguments.Any(ofState.Contains) ? [node] : []);
            ofTime.UnionWith(node.Arguments.Any(ofTime.Contains) ? [node] : []);
            if (ofState.Contains(node) && node.Function != Function.Piecewise)
            {
                hasJumps |= SharedFormulas.IsStep(node);
                hasPulses |= node.Kind is ExprKind.Call or ExprKind.Power && ofTime.Contains(node);
            }
        }

        var isForced = nodes.Contains(Expr.Time);
        return hasPulses || (isForced && hasJumps) || triggers.Any(ofState.Contains) ? Unforeseen
            : isForced || triggers.Length > 0 ? Foreseen
            : null;
    }
}
