namespace CrnTimescales.Solvers.Integration;

/// <summary>The error allowed in each step: Absolute + Relative·|y|, for every variable.</summary>
/// <param name="Relative">Between <see cref="Tightest"/> and <see cref="Loosest"/>.</param>
/// <param name="Absolute">Null lets each variable's follow its own scale, as <see cref="Depth"/> says.</param>
internal sealed record Tolerances(double Relative = Tolerances.DefaultRelative, double? Absolute = null)
{
    public const double DefaultRelative = 1e-7;
    public const double Tightest = 1e-14;
    public const double Loosest = 0.1;

    /// <summary>A variable keeps its relative accuracy down to this share of its own peak so far.</summary>
    public double Depth { get; init; } = 1e-9;

    /// <summary>
    /// The size of the model's smallest quantities, for variables that have not risen yet. With 0 it is the largest
    /// value so far.
    /// </summary>
    public double Scale { get; init; }

    /// <summary>Variables that keep their relative accuracy however low they fall.</summary>
    public ImmutableArray<int> RelativeOnly { get; init; } = [];

    /// <summary>False keeps to the LU however it fills in, as a baseline for the Krylov method.</summary>
    public bool MayIterate { get; init; } = true;

    /// <summary>The most attempts at a step in one run.</summary>
    public long MaxSteps { get; init; } = 5_000_000;
}
