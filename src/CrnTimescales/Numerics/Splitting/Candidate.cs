using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>How a split counts its fast species towards slow ones, from the plainest way on.</summary>
internal enum LumpKind
{
    /// <summary>Not at all, as a textbook assumes.</summary>
    None,
    Whole,

    /// <summary>With weights that were fitted to the run.</summary>
    Fitted,
}

/// <summary>A choice of what is fast: reactions or species, never both.</summary>
internal sealed record FastChoice(ImmutableArray<string> Steps, ImmutableArray<FastSpecies> Species)
{
    /// <summary>The entries of <c>--fast</c> that make this choice.</summary>
    public IEnumerable<string> Items => Steps.Concat(Species.Select(species => species.ToString()));

    public LumpKind Lumps =>
        Species
            .SelectMany(species => species.Lumps)
            .Select(lump => lump.Coefficient.IsInteger ? LumpKind.Whole : LumpKind.Fitted)
            .DefaultIfEmpty()
            .Max();

    public Network Apply(Network network) =>
        Steps.IsEmpty ? network.WithFastSpecies(Species) : network.WithFastSteps(Steps);

    public override string ToString() => string.Join(',', Items);
}

/// <summary>A split whose reduced model was run against the full one.</summary>
/// <param name="Fast">What is fast.</param>
/// <param name="Network">The network under this split.</param>
/// <param name="Order">The order of the run.</param>
/// <param name="Eliminated">The species that have no equation of their own any more.</param>
/// <param name="Error">As <see cref="ErrorMeasure"/> measures it.</param>
/// <param name="WorstSpecies">The species with that error.</param>
internal sealed record Candidate(
    FastChoice Fast,
    Network Network,
    int Order,
    ImmutableArray<string> Eliminated,
    double Error,
    string WorstSpecies
)
{
    /// <summary>The model whose error that is, if the split was judged by its formulas.</summary>
    public WrittenModel? Written { get; init; }

    /// <summary>Null if the split holds throughout the run.</summary>
    public HandOvers? HandOvers { get; init; }

    /// <summary>When the full model is left, if that is later than a twentieth of the run.</summary>
    public double? LateChangeOver { get; init; }
}
