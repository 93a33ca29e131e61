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

    /// <summary>The terms of the last order.</summary>
    public long LastSize => Species[^1].Concat(Flow[^1]).Sum(f => (long)f.Size);

    /// <summary>Without the last orders, as far as they have more terms than this.</summary>
    public LevelSeries Within(int terms) =>
        Species.Length > 1 && LastSize > terms
            ? (this with { Species = Species[..^1], Flow = Flow[..^1] }).Within(terms)
        : Fibres.Length > 1 && Fibres[^1].Basis.SelectMany(row => row).Sum(f => (long)f.Size) > terms
            ? (this with { Fibres = Fibres[..^1] }).Within(terms)
        : this;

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
