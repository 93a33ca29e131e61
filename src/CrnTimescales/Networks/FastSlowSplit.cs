using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// What was chosen as fast, small or absent, beyond the marks of the file. No choice changes the reactions, nor any
/// number at <see cref="Eps"/>. <see cref="GradedSystem"/> gives the field under it.
/// </summary>
internal sealed record FastSlowSplit
{
    /// <summary>The file's own marks, and nothing else.</summary>
    public static FastSlowSplit Declared { get; } = new();

    /// <summary>The reactions and directions that were named as fast. The steps' orders say the same.</summary>
    public ImmutableArray<string> FastSteps { get; init; } = [];

    /// <summary>The species whose whole equations are fast. They take the place of every mark of speed.</summary>
    public ImmutableArray<FastSpecies> FastSpecies { get; init; } = [];

    /// <summary>The species that were given a size. Their scales say which.</summary>
    public ImmutableArray<string> Resized { get; init; } = [];

    /// <summary>Species and constants that are 0 throughout the run, and are left out of the rates.</summary>
    public ImmutableArray<string> Absent { get; init; } = [];

    /// <summary>The value of eps at which the graded field of the fast species is the model's own.</summary>
    public Rational Eps { get; init; } = Rational.One;

    /// <summary>Whether options, and not only the file, set the speeds and sizes.</summary>
    public bool OverridesMarks => !FastSteps.IsEmpty || !FastSpecies.IsEmpty || !Resized.IsEmpty;

    public bool IsFast(string species) => FastSpecies.Any(fast => fast.Name == species);
}
