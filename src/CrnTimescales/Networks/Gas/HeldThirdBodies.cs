using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Gas;

/// <summary>Says that a gas's network has constants in place of all that depends on the whole mixture.</summary>
/// <param name="Sums">The third bodies that are factors of rates, with what they stand for.</param>
/// <param name="Coefficients">The rate coefficients that depend on a third body or on the pressure.</param>
/// <param name="IsExact">Whether no reaction changes any of the sums that lie behind them.</param>
internal sealed record HeldThirdBodies(
    ImmutableArray<Definition> Sums,
    ImmutableArray<string> Coefficients,
    bool IsExact
)
{
    /// <summary>In K. It is null unless the network has all the values for a run.</summary>
    public double? Temperature { get; init; }

    /// <summary>
    /// The largest share by which one of them changes in a run of the gas itself, and the end of that run.
    /// </summary>
    public (double Share, double Until)? Drift { get; init; }

    /// <summary>
    /// Whether every sum on which this reaction's rates depend is the same after any of these changes.
    /// </summary>
    public static bool AreKept(GasReaction reaction, IEnumerable<ImmutableArray<Participant>> changes)
    {
        if ((reaction.Rate is PressureTable or ChebyshevFit ? new([]) : reaction.ThirdBody) is not { } body)
        {
            return true;
        }

        var weights = body.Efficiencies.ToDictionary();
        Rational Weight(string name) => NamedFormulas.Number(weights.GetValueOrDefault(name, body.Default));
        return changes.All(change =>
            change.Aggregate(Rational.Zero, (sum, one) => sum + (one.Coefficient * Weight(one.Name))).IsZero
        );
    }
}
