using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// What was chosen as fast, small or absent, beyond the marks of the file. No choice changes the reactions, nor any
/// number at <see cref="Eps"/>. <see cref="GradedSystem"/> gives the orders and the field under it.
/// </summary>
internal sealed record Split
{
    /// <summary>The file's own marks, and nothing else.</summary>
    public static Split Declared { get; } = new();

    /// <summary>
    /// The reactions and directions (R1, R2+) that are fast. All else is then slow: steps of order 0 and equations get
    /// order 1, and slower steps keep theirs.
    /// </summary>
    public ImmutableHashSet<string> FastSteps { get; init; } = [];

    /// <summary>
    /// The species whose whole equations are fast. They take the place of every mark of speed or size.
    /// </summary>
    public ImmutableArray<FastSpecies> FastSpecies { get; init; } = [];

    /// <summary>An order for every term. With <see cref="Scales"/>, they take the place of every mark.</summary>
    public TermOrders? Orders { get; init; }

    /// <summary>The species that are in steady state. They take the place of those that the file names.</summary>
    public ImmutableArray<string> Intermediates { get; init; } = [];

    /// <summary>The pools of the intermediates, which come first among the conservation laws.</summary>
    public ImmutableArray<Pool> Pools { get; init; } = [];

    /// <summary>The species and parameters that were given a size: the j for which they are of size eps^j.</summary>
    public ImmutableDictionary<string, int> Scales { get; init; } = [];

    /// <summary>Species and constants that are 0 throughout the run, and are left out of the rates.</summary>
    public ImmutableArray<string> Absent { get; init; } = [];

    /// <summary>The value of eps at which the field under these speeds is the model's own.</summary>
    public Rational Eps { get; init; } = Rational.One;

    public bool SetsSpeeds => !FastSteps.IsEmpty || !FastSpecies.IsEmpty || Orders is not null;

    /// <summary>Whether more than the file's marks sets the speeds and sizes.</summary>
    public bool OverridesMarks => SetsSpeeds || !Scales.IsEmpty || !Intermediates.IsEmpty;

    public bool IsFast(string species) => FastSpecies.Any(fast => fast.Name == species);
}
