namespace CrnTimescales.Networks.Gas;

/// <summary>One reaction of a gas. Each side names a species at most once, and neither holds the third body.</summary>
/// <param name="Number">Its place in the file that it was read from, from 1. Pruning keeps it.</param>
/// <param name="Reactants">The left side.</param>
/// <param name="Products">The right side.</param>
/// <param name="Rate">The coefficient from left to right.</param>
internal sealed record GasReaction(
    int Number,
    ImmutableArray<Participant> Reactants,
    ImmutableArray<Participant> Products,
    RateCoefficient Rate
)
{
    /// <summary>Whether it runs backwards too: at <see cref="Reverse"/>, or else at the rate that equilibrium asks for.</summary>
    public bool IsReversible { get; init; }

    /// <summary>Chemkin's REV.</summary>
    public Arrhenius? Reverse { get; init; }

    /// <summary>The M on which a <see cref="Falloff"/> depends. With any other coefficient, it is a factor of both rates.</summary>
    public ThirdBody? ThirdBody { get; init; }

    /// <summary>The forward orders that are not the coefficients. They may name a species that is no reactant.</summary>
    public ImmutableArray<(string Name, double Order)> Orders { get; init; } = [];

    /// <summary>The same backwards: Chemkin's RORD.</summary>
    public ImmutableArray<(string Name, double Order)> ReverseOrders { get; init; } = [];
}

/// <summary>A weighted sum of all concentrations. A named partner, as in (+AR), has 1 and a default of 0.</summary>
internal sealed record ThirdBody(ImmutableArray<(string Name, double Efficiency)> Efficiencies, double Default = 1);
