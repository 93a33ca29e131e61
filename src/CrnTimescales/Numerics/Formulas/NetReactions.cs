using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// Writes a flow in species as net reactions. Each is a step of the full model, together with the
/// <see cref="FormingSteps"/> that restore the fast species which it uses: C -> E + P becomes S -> P. The flow stays
/// the same.
/// </summary>
internal sealed class NetReactions
{
    private const double Rounding = 1e-11;

    private readonly ReducedModel model;
    private readonly Network full;
    private readonly List<Species> variables;
    private readonly List<Expr> flows;
    private readonly List<(Reaction Step, ImmutableArray<Participant> Change)> routes;

    private NetReactions(ReducedModel model, FormingSteps forming, List<Species> variables)
    {
        (this.model, full, this.variables) = (model, model.Source, variables);
        var rates = model.Network.RightHandSides();
        flows = variables.ConvertAll(one => rates[model.Network.Species.IndexOf(one)]);
        ImmutableArray<Participant> Net(Reaction reaction)
        {
            var change = reaction.Steps[0].Change.ToDictionary(one => one.Name, one => one.Coefficient);
            Rational Of(int species) => change.GetValueOrDefault(full.Species[species].Name);
            return
            [
                .. forming
                    .Sums.OrderBy(sum => sum.Key)
                    .Select(sum => new Participant(
                        full.Species[sum.Key].Name,
                        sum.Value.Aggregate(Of(sum.Key), (net, member) => net + (member.Value * Of(member.Key)))
                    ))
                    .Where(one => !one.Coefficient.IsZero),
            ];
        }

        routes =
        [
            .. full
                .Graded.Reactions.Select(one => (one, Net(one)))
                .Where(route => variables.Exists(one => !Share(route.Item2, one).IsZero)),
        ];
    }

    /// <summary>The model with such reactions if its flow has that form, and otherwise as it is.</summary>
    public static ReducedModel Of(ReducedModel model, Budget budget)
    {
        var (full, moving) = (model.Source, model.Network.Species.Take(model.Equations).ToList());
        var own = full.Species.ToDictionary(one => one.Name);
        var reacting = moving.FindAll(one => own.GetValueOrDefault(one.Name) is { Equation: null });
        if (
            reacting.Count == 0
            || !model.AreVariablesSpecies
            || !model.Held.IsEmpty
            || full.Steps.Any(step => step.HasYields)
            || FormingSteps.Of(model, budget) is not { Steps.IsEmpty: false } forming
            || new NetReactions(model, forming, reacting).Reactions(forming.Landing is not null) is not { } reactions
        )
        {
            return model;
        }

        var network = model.Network with
        {
            Reactions = reactions,
            Species =
            [
                .. model.Network.Species.Select(one => reacting.Contains(one) ? one with { Equation = null } : one),
            ],
        };
        return (model with { Network = network }).WithoutUnusedParts();
    }

    private static Rational Share(ImmutableArray<Participant> change, Species variable) =>
        change.FirstOrDefault(one => one.Name == variable.Name)?.Coefficient ?? Rational.Zero;

    private static Reaction WithChange(Reaction step, ImmutableArray<Participant> change)
    {
        ImmutableArray<Participant> Side(int sign) =>
            [.. change.Where(one => one.Sign == sign).Select(one => one with { Coefficient = one.Coefficient.Abs() })];
        return ReducedModelBuilder.WithSides(step, Side(-1), Side(1));
    }

    private ImmutableArray<Reaction>? Reactions(bool areSpent) =>
        KeepTheirLaws()
            ? [.. routes.Select(route => IsUntouched(route.Step) ? route.Step : WithChange(route.Step, route.Change))]
        : areSpent || full.Graded.Scales.Any(scale => scale != 0) ? WithRatesFromTheFlow()
        : null;

    private bool IsUntouched(Reaction step) =>
        step
            .Reactants.Concat(step.Products)
            .All(one =>
                variables.Exists(variable => variable.Name == one.Name)
                || full.Parameters.Any(held => held.Name == one.Name)
            );

    /// <summary>
    /// Whether the steps' own laws give the flow, as they do at order 1 for small species. Two points in general position
    /// decide that for smooth formulas.
    /// </summary>
    private bool KeepTheirLaws()
    {
        Expr Rate(Step step) => Expr.Power(Expr.Eps, step.Order) * step.Rate;
        IEnumerable<Expr> Terms(Species variable) =>
            routes.SelectMany(route =>
                route.Step.Steps.Select(
                    (step, k) =>
                        (k == 0 ? 1 : -1) * (Share(route.Change, variable) * Rate(step)) / (variable.Volume ?? Expr.One)
                )
            );
        List<Expr[]> sums = [.. variables.Zip(flows, (variable, flow) => Terms(variable).Append(-flow).ToArray())];
        var definitions = model.DefinitionsFor(sums.SelectMany(terms => terms));
        var calls = sums.SelectMany(terms => terms)
            .Concat(definitions.Select(one => one.Value))
            .Nodes()
            .Where(node => node.Kind == ExprKind.Call);
        bool HoldsAt(int seed)
        {
            var (random, values) = (new Random(seed), new Dictionary<string, double>());
            double Leaf(Expr leaf) =>
                leaf.Kind == ExprKind.Eps ? (full.Eps.IsOne ? 1 : 0.3)
                : values.TryGetValue(leaf.Name, out var value) ? value
                : values[leaf.Name] = (1 + random.NextDouble()) * (model.Totals.ContainsKey(leaf.Name) ? 3 : 0.4);
            foreach (var (name, value) in definitions)
            {
                values[name] = ExprCompiler.Evaluate(value, Leaf);
            }

            return sums.Select(terms => Array.ConvertAll(terms, term => ExprCompiler.Evaluate(term, Leaf)))
                .All(terms => Math.Abs(terms.Sum()) <= Rounding * terms.Sum(Math.Abs));
        }

        return model.Implicit is null
            && calls.All(call => call.Function is Function.Exp or Function.Log or Function.Sin or Function.Cos)
            && HoldsAt(1)
            && HoldsAt(2);
    }

    /// <summary>Null unless the flow fixes the net rates: there must be one reaction for each variable.</summary>
    private ImmutableArray<Reaction>? WithRatesFromTheFlow()
    {
        var alike = routes
            .GroupBy(route =>
                string.Join(' ', route.Change.Select(one => (one.Name, one.Coefficient / route.Change[0].Coefficient)))
            )
            .Select(group => group.ToList())
            .ToList();

        // Steps that have kept their laws say more than their sum does.
        if (alike.Count < routes.Count && !model.Network.Reactions.IsEmpty)
        {
            return null;
        }

        var (count, labels) = (variables.Count, new FreshNames([.. full.Labels(), .. model.Network.Names()]));
        var rows = variables.Select(
            (variable, k) =>
                alike
                    .Select((group, j) => KeyValuePair.Create(j, Share(group[0].Change, variable)))
                    .Where(entry => !entry.Value.IsZero)
                    .Append(new(count + k, -1))
        );
        if (
            alike.Count != count
            || RationalMatrix.Solved(rows, [.. Enumerable.Range(0, 2 * count)]) is var solved
                && solved.Keys.Any(column => column < count)
        )
        {
            return null;
        }

        Expr Rate(int j) =>
            ReducedModelBuilder.WithLikeTermsCollected(
                Expr.Sum(
                    variables.SelectMany(
                        (variable, k) =>
                            (variable.Volume is { } volume ? flows[k] * volume : flows[k]).Terms.Select(term =>
                                solved[count + k].GetValueOrDefault(j) * term
                            )
                    )
                )
            );
        return
        [
            .. alike.Select(
                (group, j) =>
                    WithChange(group[0].Step, group[0].Change) with
                    {
                        Label = group.Count == 1 ? group[0].Step.Label : labels.Take("net"),
                        Forward = new(Rate(j), IsMassAction: false, 0),
                        Backward = null,
                        HasNetRate = group.Exists(route =>
                            route.Step.IsReversible || route.Change[0].Sign != group[0].Change[0].Sign
                        ),
                    }
            ),
        ];
    }
}
