using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// Turns an SBML reaction into ours, with one more reaction for each stoichiometry that is a formula.
/// </summary>
internal sealed class ReactionTranslator(
    SbmlModel model,
    NetworkAnnotation? annotation,
    Dictionary<string, string> carriers,
    HashSet<string> varying,
    DiagnosticLog log
)
{
    private const int LargestDenominator = 1000;
    private const long LargestPlainDecimal = 1_000_000;
    private const double Rounding = 4e-15;

    public bool IsSingularLimit { get; init; }

    public IEnumerable<Reaction> Translate(SbmlReaction reaction)
    {
        var order = IsSingularLimit && !reaction.IsFast ? 1 : 0;
        var references = reaction
            .References.Where(reference => carriers.ContainsKey(reference.Species.Id))
            .Select(reference =>
                reaction.IsFast && !IsYield(reference, reaction)
                    ? reference with
                    {
                        Stoichiometry = Fixed(reference.Stoichiometry, reaction),
                    }
                    : reference
            )
            .ToList();
        var plain = references.FindAll(reference => reference.Stoichiometry.IsNumber);
        var (reactants, products) = (Side(plain, isProduct: false, reaction), Side(plain, isProduct: true, reaction));
        var yields = references.FindAll(reference => IsYield(reference, reaction));
        if (
            annotation?.Speeds.GetValueOrDefault(reaction.Id) is { } speed
            && plain.Count + yields.Count == references.Count
        )
        {
            var made = references.Where(one => one.IsProduct).Select(one => carriers[one.Species.Id]).ToList();
            products =
            [
                .. products
                    .Concat(yields.Select(one => Participant.Of(carriers[one.Species.Id], one.Stoichiometry)))
                    .OrderBy(product => made.IndexOf(product.Name)),
            ];
            yield return speed.Restore(reaction, reactants, products, annotation.Eps);
            yield break;
        }

        if (reactants.Length + products.Length > 0)
        {
            yield return WithLaw(reaction, reactants, products, order);
        }

        foreach (
            var reference in references.Where(reference =>
                !reference.Stoichiometry.IsNumber && !reference.Species.IsHeld
            )
        )
        {
            ImmutableArray<Participant> side = [new(carriers[reference.Species.Id], Rational.One)];
            var law = new Kinetics(
                Expr.Product(model.Guard.Admit([reference.Stoichiometry, reaction.Law], reaction.At)),
                IsMassAction: false,
                order
            );
            var label = model.Names.Take($"{reaction.Id}_{reference.Species.Id}");
            yield return new(label, reference.IsProduct ? [] : side, reference.IsProduct ? side : [], law)
            {
                HasNetRate = reaction.IsReversible,
            };
        }
    }

    private bool IsYield(SpeciesReference reference, SbmlReaction reaction) =>
        reference is { IsProduct: true, Stoichiometry: { Kind: ExprKind.Symbol, Name: var id } }
        && annotation?.Yields.Contains(id) == true
        && !reaction.IsReversible
        && !varying.Contains(id)
        && reaction.References.Count(other => other.IsProduct && other.Species == reference.Species) == 1;

    private Reaction WithLaw(
        SbmlReaction reaction,
        ImmutableArray<Participant> reactants,
        ImmutableArray<Participant> products,
        int order
    )
    {
        if (reaction.IsReversible && LawShapes.Directions(reaction.Law) is var (forward, backward))
        {
            return new(
                reaction.Id,
                reactants,
                products,
                KineticsOf(forward, reactants, order),
                KineticsOf(backward, products, order)
            );
        }

        // Level 2 calls a reaction reversible unless told otherwise, but mass action cannot run backwards.
        var kinetics = KineticsOf(reaction.Law, reactants, order);
        return new(reaction.Id, reactants, products, kinetics)
        {
            HasNetRate = reaction.IsReversible && !kinetics.IsMassAction,
        };
    }

    private Kinetics KineticsOf(Expr law, ImmutableArray<Participant> reactants, int order) =>
        LawShapes.WithoutReactants(law, reactants) is { } constant
        && !constant.Nodes().Any(node => node.Kind == ExprKind.Time || varying.Contains(node.Name))
        && !Holds(constant, reactants)
            ? new(constant, IsMassAction: true, order)
            : new(law, IsMassAction: false, order);

    // A law that saturates in a boundary species is no mass action, though its factor k/(K + ATP) is constant.
    private bool Holds(Expr constant, ImmutableArray<Participant> reactants) =>
        DependencyOrder
            .Reached([constant], id => model.Quantities.GetValueOrDefault(id)?.AssignmentRule)
            .Any(id => reactants.Any(reactant => reactant.Name == id));

    /// <summary>One side of the arrow. A negative stoichiometry belongs on the other side.</summary>
    private ImmutableArray<Participant> Side(List<SpeciesReference> references, bool isProduct, SbmlReaction reaction)
    {
        var sums = new OrderedDictionary<string, Rational>();
        foreach (var (species, onRight, stoichiometry) in references)
        {
            if (stoichiometry.Value.Sign == (onRight == isProduct ? 1 : -1))
            {
                var name = carriers[species.Id];
                sums[name] = Expr.Sum(
                    model.Guard.Admit([sums.GetValueOrDefault(name), Unrounded(stoichiometry.Value.Abs())], reaction.At)
                ).Value;
            }
        }

        return sums.Values.Any(sum => sum > SbmlLimits.Stoichiometry)
            ? throw log.Fatal(reaction.At, SbmlProblems.StoichiometryTooLarge())
            : [.. sums.Select(pair => new Participant(pair.Key, pair.Value))];
    }

    /// <summary>An attribute cannot hold a third, and 0.3333333333333333 would lose a conservation law.</summary>
    private static Rational Unrounded(Rational coefficient)
    {
        var value = coefficient.ToDouble();
        var isLong = coefficient.Denominator > LargestPlainDecimal && value <= SbmlLimits.Stoichiometry;
        for (var below = 3; isLong && below <= LargestDenominator; below++)
        {
            var above = Math.Round(value * below);
            if (Math.Abs((above / below) - value) < Rounding * value)
            {
                return new((long)above, below);
            }
        }

        return coefficient;
    }

    /// <summary>
    /// A fast reaction must stay one direction in species space, so its stoichiometry is worked out to a number.
    /// </summary>
    private Expr Fixed(Expr stoichiometry, SbmlReaction reaction)
    {
        for (var round = 0; round < SbmlLimits.Nesting && !stoichiometry.IsNumber; round++)
        {
            stoichiometry = model.Guard.Substitute(stoichiometry, ConstantValue, reaction.At);
        }

        if (!stoichiometry.IsNumber)
        {
            log.Add(reaction.At, SbmlProblems.FastStoichiometry(reaction.Id));
        }

        return stoichiometry;
    }

    private Expr? ConstantValue(string id) =>
        varying.Contains(id) || model.Quantities.GetValueOrDefault(id) is not { } quantity
            ? null
            : quantity.AssignmentRule
                ?? quantity.InitialAssignment
                ?? (quantity.Kind == QuantityKind.Species ? null : quantity.Value);
}
