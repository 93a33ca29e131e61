using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Numerics.Terms;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>One real eigenvalue of the Jacobian, or one complex pair.</summary>
/// <param name="Value">Its imaginary part is not negative. It is 0 if it cannot be told from that.</param>
/// <param name="Species">The diagonal of its spectral projector, largest in size first, without small entries.</param>
/// <param name="Causes">d log|λ| / d log(rate), likewise.</param>
internal sealed record Mode(
    Complex Value,
    ImmutableArray<(string Name, double Share)> Species,
    ImmutableArray<(Cause Cause, double Share)> Causes
)
{
    public const double LeastShare = 0.005;

    private const int MostShares = 40;

    /// <summary>For |λ|.</summary>
    public LocalFormula? Formula { get; init; }

    public bool Grows { get; init; }

    /// <summary>Whether it shares its eigenvalue with others that have one eigenvector between them.</summary>
    public bool IsDefective { get; init; }

    /// <summary>From 1 for the fastest. A gap of <see cref="Modes.WideGap"/> starts the next.</summary>
    public int Band { get; init; }

    public double Time => 1 / Value.Magnitude;

    public int Dimension => Value.Imaginary == 0 ? 1 : 2;

    public bool IsNeutral => Value == 0;

    public bool Oscillates => Turns(Value);

    /// <summary>The species with a share worth naming, or else the first.</summary>
    public IEnumerable<string> Moved =>
        Species.Where((one, k) => k == 0 || Math.Abs(one.Share) >= 0.1).Select(one => one.Name);

    /// <summary>Whether half a turn leaves more than e^-π, or 4%, of the amplitude.</summary>
    public static bool Turns(Complex value) => Math.Abs(value.Imaginary) > Math.Abs(value.Real);

    /// <summary>The shares that are worth keeping, largest in size first.</summary>
    public static ImmutableArray<(T, double)> Largest<T>(IEnumerable<(T Item, double Share)> shares) =>
        [
            .. shares
                .OrderByDescending(one => Math.Round(Math.Abs(one.Share), 6))
                .Take(MostShares)
                .Where((one, k) => k == 0 || Math.Abs(one.Share) >= LeastShare),
        ];
}

/// <summary>The modes at one time of a run, fastest first.</summary>
/// <param name="Time">When.</param>
/// <param name="Modes">Without those of conservation laws.</param>
/// <param name="Values">Of each name, eps or time in the formulas.</param>
internal sealed record Snapshot(
    double Time,
    ImmutableArray<Mode> Modes,
    ImmutableArray<(Expr Leaf, double Value)> Values
)
{
    /// <summary>The stretch of the run that it stands for, unless its time was asked for.</summary>
    public Phase? Phase { get; init; }

    /// <summary>Whether the allowance of work ended the search for some formula.</summary>
    public bool IsOutOfWork { get; init; }

    /// <summary>Of a gas, in K.</summary>
    public double? Temperature { get; init; }

    /// <summary>Of a gas in which a mode grows.</summary>
    public ExplosiveMode? Explosive { get; init; }

    public IEnumerable<Mode> Timed => Modes.Where(mode => !mode.IsNeutral);

    public Modes Spectrum => new(SparseMatrix.Full(0), Time, Eigenvalues);

    /// <summary>With both of each pair.</summary>
    public Complex[] Eigenvalues =>
        [.. Modes.SelectMany(mode => new[] { mode.Value, Complex.Conjugate(mode.Value) }.Take(mode.Dimension))];
}
