using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Networks;

/// <summary>One arrow. Each side names a species at most once, and may name fixed ones.</summary>
/// <param name="Label">The user's, or R1, R2, … by its place.</param>
/// <param name="Reactants">The left side.</param>
/// <param name="Products">The right side.</param>
/// <param name="Forward">The law from left to right, or the net rate.</param>
/// <param name="Backward">The law from right to left, if it has one of its own.</param>
internal sealed record Reaction(
    string Label,
    ImmutableArray<Participant> Reactants,
    ImmutableArray<Participant> Products,
    Kinetics Forward,
    Kinetics? Backward = null
)
{
    /// <summary>A two-way arrow with one law, which may be negative.</summary>
    public bool HasNetRate { get; init; }

    /// <summary>The reaction of a gas that it was made from, by which its equation shows the third body.</summary>
    public GasReaction? Gas { get; init; }

    public bool IsReversible => HasNetRate || Backward is not null;

    public ImmutableArray<Step> Steps =>
        Backward is null
            ? [new(Label, this, Reactants, Products, Forward)]
            :
            [
                new(Label + "+", this, Reactants, Products, Forward),
                new(Label + "-", this, Products, Reactants, Backward),
            ];

    /// <summary>Forwards less backwards, without powers of eps.</summary>
    public Expr NetRate =>
        Backward is null ? Forward.RateOf(Reactants) : Forward.RateOf(Reactants) - Backward.RateOf(Products);

    /// <summary>The <see cref="Step.Change"/> from left to right.</summary>
    public ImmutableArray<Participant> Change => Participant.Net(Reactants, Products);

    /// <summary>The same arrow with another law for each direction.</summary>
    public Reaction WithLaws(Func<Step, Kinetics> law)
    {
        var steps = Steps;
        return this with { Forward = law(steps[0]), Backward = Backward is null ? null : law(steps[1]) };
    }
}

/// <summary>So much of a species. With a symbolic <see cref="Yield"/>, the coefficient is 0.</summary>
internal sealed record Participant(string Name, Rational Coefficient)
{
    /// <summary>A constant that is no number. Only the products of a one-way reaction have one.</summary>
    public Expr? Yield { get; init; }

    public Expr Amount => Yield ?? Coefficient;

    /// <summary>A yield counts as positive.</summary>
    public int Sign => Yield is null ? Coefficient.Sign : 1;

    public static Participant Of(string name, Expr amount) =>
        amount.IsNumber ? new(name, amount.Value) : new(name, Rational.Zero) { Yield = amount };

    /// <summary>What is made less what is used, in the order of first appearance and without zeros.</summary>
    public static ImmutableArray<Participant> Net(ImmutableArray<Participant> used, ImmutableArray<Participant> made)
    {
        var net = new OrderedDictionary<string, Rational>(used.Length + made.Length);
        foreach (var one in used)
        {
            net[one.Name] = net.GetValueOrDefault(one.Name) - one.Coefficient;
        }

        foreach (var one in made)
        {
            net[one.Name] = net.GetValueOrDefault(one.Name) + one.Coefficient;
        }

        var change = ImmutableArray.CreateBuilder<Participant>(net.Count);
        foreach (var (name, coefficient) in net)
        {
            if (!coefficient.IsZero)
            {
                change.Add(new(name, coefficient));
            }
        }

        return change.DrainToImmutable();
    }
}

/// <summary>A mass action constant or a whole rate law, to be multiplied by eps^Order.</summary>
internal sealed record Kinetics(Expr Expression, bool IsMassAction, int Order)
{
    /// <summary>The rate with these reactants, without its power of eps.</summary>
    public Expr RateOf(ImmutableArray<Participant> reactants) =>
        IsMassAction
            ? Expr.Product([Expression, .. reactants.Select(one => Expr.Power(Expr.Symbol(one.Name), one.Coefficient))])
            : Expression;

    /// <summary>An order as a file marks it.</summary>
    public static string Speed(int order) =>
        order switch
        {
            0 => "fast",
            1 => "slow",
            _ => string.Create(CultureInfo.InvariantCulture, $"order {order}"),
        };
}

/// <summary>One direction of a reaction.</summary>
internal sealed record Step(
    string Label,
    Reaction Reaction,
    ImmutableArray<Participant> From,
    ImmutableArray<Participant> To,
    Kinetics Kinetics
)
{
    public int Order => Kinetics.Order;

    /// <summary>The rate, without its power of eps.</summary>
    public Expr Rate => Kinetics.RateOf(From);

    public bool HasYields => To.Any(product => product.Yield is not null);

    /// <summary><see cref="Change"/> with the symbolic yields.</summary>
    public ImmutableArray<Participant> Amounts =>
        !HasYields
            ? Change
            :
            [
                .. From.Select(reactant => reactant with { Coefficient = -reactant.Coefficient })
                    .Concat(To)
                    .GroupBy(one => one.Name, one => one.Amount, (name, all) => Participant.Of(name, Expr.Sum(all)))
                    .Where(participant => !participant.Amount.IsZero),
            ];

    /// <summary>
    /// The net stoichiometry, without zeros and without symbolic yields, for which see <see cref="Amounts"/> and
    /// <see cref="GradedSystem.PartsOf"/>. It may name fixed species, which do not change.
    /// </summary>
    public ImmutableArray<Participant> Change => Participant.Net(From, To);
}
