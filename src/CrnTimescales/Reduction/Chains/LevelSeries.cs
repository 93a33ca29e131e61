using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Chains;

/// <summary>
/// One order of a level's fibres: N_i with a row for each coordinate above, and n_i, in the time of the level above.
/// </summary>
internal sealed record FibreOrder(ImmutableArray<ImmutableArray<RationalFunction>> Basis, Matrix Rates);

/// <summary>The orders of a level that were worked out. The outer index is the power of eps.</summary>
internal sealed record LevelSeries(
    Level Level,
    ImmutableArray<ImmutableArray<RationalFunction>> Species,
    ImmutableArray<ImmutableArray<RationalFunction>> Flow,
    ImmutableArray<FibreOrder> Fibres
)
{
    public static LevelSeries Start(Level level) => new LevelSeries(level, [], [], []).WithNextOrder().WithNextFibres();

    public LevelSeries WithNextOrder() =>
        this with
        {
            Species = Species.Add(Level.Species(Species.Length)),
            Flow = Flow.Add(Level.Flow(Flow.Length)),
        };

    public LevelSeries WithNextFibres() =>
        this with
        {
            Fibres = Fibres.Add(new FibreOrder(Level.FibreBasis(Fibres.Length), Level.Fibres[Fibres.Length].Rates)),
        };
}
