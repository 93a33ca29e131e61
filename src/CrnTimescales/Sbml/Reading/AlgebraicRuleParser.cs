using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// Matches algebraic rules to the quantities that are not constant, and that no other rule, reaction or event sets.
/// </summary>
internal static class AlgebraicRuleParser
{
    public const string Tag = "algebraicRule";

    /// <summary>The ids that occur in the elements' formulas.</summary>
    public static IEnumerable<string> Ids(IEnumerable<XElement> owners) =>
        owners.Descendants().Where(element => element.Tag == "ci").Select(ci => ci.Text.Trim());

    /// <summary>Gives each rule that has a formula to its unknown. The other rules must have been read.</summary>
    public static void Match(
        XElement model,
        IReadOnlyDictionary<string, Quantity> quantities,
        Func<XElement, Expr?> read,
        DiagnosticLog log
    )
    {
        var all = model.List("listOfRules").ToLookup(rule => rule.Tag);
        var rules = all[Tag]
            .Select(rule => (At: rule, Formula: read(rule)))
            .Where(one => one.Formula is not null)
            .ToList();
        if (rules.Count > AlgebraicRule.Most)
        {
            throw log.Fatal(rules[^1].At, SbmlProblems.TooManyRules());
        }

        if (rules.Count == 0 || log.HasErrors)
        {
            return;
        }

        var reactions = model.List("listOfReactions").ToList();
        var reacting = reactions
            .SelectMany(reaction => reaction.List("listOfReactants").Concat(reaction.List("listOfProducts")))
            .Select(reference => reference.Given("species"))
            .ToHashSet();
        var assigned = model
            .List("listOfEvents")
            .SelectMany(one => one.List("listOfEventAssignments"))
            .Where(assignment => assignment.Child("math") is not null)
            .Select(assignment => assignment.Given("variable"))
            .ToHashSet();

        // Where the specification leaves a choice, a quantity that has no value at all is the one that was meant.
        int? Rank(string id) =>
            quantities.GetValueOrDefault(id) is not { HasRule: false } quantity
            || quantity.At.Flag("constant", log, otherwise: quantity.Kind != QuantityKind.Species)
            || (reacting.Contains(id) && !quantity.IsHeld)
            || assigned.Contains(id)
                ? null
            : (quantity.Value ?? quantity.InitialAmount ?? quantity.InitialAssignment) is null ? 0
            : 1;
        var matching = new RuleMatching(
            [.. rules.Select(rule => rule.Formula!)],
            id => quantities.GetValueOrDefault(id)?.AssignmentRule,
            Rank,
            Ids(all["rateRule"].Concat(reactions))
        );
        if (matching.Fault is { } fault)
        {
            log.Add(rules[fault.Rule].At, SbmlProblems.Unmatched(fault));
            return;
        }

        foreach (var (i, rule) in rules.Index())
        {
            quantities[matching[i]].AlgebraicRule = rule.Formula;
        }
    }
}
