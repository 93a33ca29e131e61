using System.Numerics;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics;

/// <summary>Modes whose eigenvalues have a positive real part.</summary>
/// <param name="Modes">How many there are.</param>
/// <param name="At">The time of the run at which they were seen.</param>
/// <param name="Rate">The largest real part.</param>
internal sealed record Growth(int Modes, double At, double Rate);

/// <summary>The eigenvalues of the Jacobian at one time of a run, and their vectors on demand.</summary>
internal sealed class Modes
{
    /// <summary>The least gap that sets timescales clearly apart.</summary>
    public const double WideGap = 10;

    private readonly SparseMatrix jacobian;

    /// <summary>From eigenvalues that are known, in the order of <see cref="Values"/>.</summary>
    public Modes(SparseMatrix jacobian, double time, Complex[] values) =>
        (this.jacobian, Time, Values) = (jacobian, time, [.. values]);

    public double Time { get; }

    /// <summary>Largest in modulus first. Conservation laws have none, and a complex pair has two.</summary>
    public ImmutableArray<Complex> Values { get; }

    /// <summary>The widest <see cref="Separation"/>, and how many modes are faster than it.</summary>
    public (int Modes, double Gap)? Widest =>
        Enumerable
            .Range(1, Math.Max(0, Values.Length - 1))
            .Where(count => Rate(count) > 0)
            .Select(count => ((int Modes, double Gap)?)(count, Separation(count)))
            .MaxBy(found => found!.Value.Gap);

    /// <summary>Null if the matrix has too large an irreducible block.</summary>
    /// <param name="jacobian">Is kept, and must not change.</param>
    /// <param name="dimension">The number of directions that move.</param>
    /// <param name="time">When it was taken.</param>
    public static Modes? Of(SparseMatrix jacobian, int dimension, double time) =>
        Spectrum.Of(jacobian) is { } all ? new(jacobian, time, all[..dimension]) : null;

    /// <summary>How fast the slowest of some modes decays, or 0 if one does not.</summary>
    public static double SlowestDecay(IEnumerable<Complex> values) =>
        values.Min(value => -value.Real) is > 0 and var rate ? rate : 0;

    /// <summary>The modulus of an eigenvalue, or 0 if it is lost in the rounding errors of the largest.</summary>
    public double Rate(int index) =>
        index < Values.Length && Values[index].Magnitude > 1e-14 * Values[0].Magnitude ? Values[index].Magnitude : 0;

    /// <summary>How fast the slowest of so many fast modes decays, or 0 if one does not.</summary>
    public double Decay(int count) => count > 0 && count <= Values.Length ? SlowestDecay(Values[..count]) : 0;

    /// <summary>How many times slower the next mode is than the last of so many, whether or not they decay.</summary>
    public double Separation(int count) => Rate(count - 1) == 0 ? 1 : Rate(count - 1) / Rate(count);

    /// <summary>
    /// The spectral gap: the <see cref="Decay"/> of so many modes over the next one's rate, or over the least rate that
    /// counts. It is their <see cref="Separation"/> where they decay without turning.
    /// </summary>
    public double Gap(int count, double leastRate) => Decay(count) / Math.Max(Rate(count), leastRate);

    /// <summary>
    /// A real part counts if it is clear of the rounding errors of the largest eigenvalue, and of a rough run's.
    /// </summary>
    public static bool Grows(Complex value, double largest) =>
        value.Real > (1e-12 * largest) + (1e-4 * value.Magnitude);

    public Growth? GrowthAmong(Range modes) =>
        Values[modes].Where(value => Grows(value, Rate(0))).ToList() is [_, ..] growing
            ? new(growing.Count, Time, growing.Max(value => value.Real))
            : null;

    /// <inheritdoc cref="Eigenvectors.Of"/>
    public Eigenvectors? Vectors(int index) => Eigenvectors.Of(jacobian, Values[index]);
}
