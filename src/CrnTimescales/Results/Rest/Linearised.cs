using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Results.Rest;

internal enum RestKind
{
    Stable,
    Unstable,

    /// <summary>The linearisation does not decide, or there is none.</summary>
    Degenerate,
}

/// <summary>What a Jacobian says of stability.</summary>
/// <param name="Kind">The verdict.</param>
/// <param name="Eigenvalues">By falling real part. None where the Jacobian has no value.</param>
/// <param name="IsProved">False if the verdict was read from the eigenvalues in floating point.</param>
internal sealed record Linearised(RestKind Kind, ImmutableArray<Complex> Eigenvalues, bool IsProved = false)
{
    // Beside the largest entry, a real part below this may be rounding.
    private const double Margin = 1e-9;

    /// <param name="size">The number of rows.</param>
    /// <param name="entry">By row and column.</param>
    /// <param name="conserved">How many eigenvalues are zero because a total is conserved.</param>
    public static Linearised InNumbers(int size, Func<int, int, double> entry, int conserved)
    {
        var entries = Enumerable.Range(0, size * size).Select(k => entry(k / size, k % size)).ToList();
        if (!entries.TrueForAll(double.IsFinite))
        {
            return new(RestKind.Degenerate, []);
        }

        ImmutableArray<Complex> values =
        [
            .. Foundation
                .Eigenvalues.Of(size, (i, j) => entries[(i * size) + j])
                .OrderBy(value => value.Magnitude)
                .Skip(conserved)
                .OrderByDescending(value => (value.Real, value.Imaginary)),
        ];
        var least = Margin * entries.Select(Math.Abs).DefaultIfEmpty().Max();
        return new(
            values.Any(value => value.Real > least) ? RestKind.Unstable
                : values.All(value => value.Real < -least) ? RestKind.Stable
                : RestKind.Degenerate,
            values
        );
    }

    /// <summary>
    /// The verdict by the exact signs of the characteristic polynomial's coefficients and Hurwitz's determinants. Where
    /// no eigenvalue has a positive real part, none of them is negative.
    /// </summary>
    public Linearised Proved(IReadOnlyList<Rational> conditions) =>
        conditions.All(one => one.Sign > 0) ? new(RestKind.Stable, Eigenvalues, true)
        : conditions.Any(one => one.Sign < 0) ? new(RestKind.Unstable, Eigenvalues, true)
        : Kind == RestKind.Unstable && Eigenvalues.Length > 3 ? this
        : new(RestKind.Degenerate, Eigenvalues, true);

    /// <summary>Those coefficients and determinants.</summary>
    public static List<RationalFunction> Conditions(
        Matrix jacobian,
        int conserved,
        Func<RationalFunction, RationalFunction> reduced
    )
    {
        var coefficients = jacobian.CharacteristicPolynomial().Skip(conserved).Select(reduced).ToList();
        var size = coefficients.Count - 1;
        RationalFunction Entry(int i, int j) =>
            size - ((2 * j) - i + 1) is >= 0 and var power && power <= size ? coefficients[power] : jacobian.Ring.Zero;

        // The characteristic polynomial gives a determinant without dividing.
        RationalFunction Determinant(int rows) =>
            reduced((-new Matrix(jacobian.Ring, rows, rows, Entry)).CharacteristicPolynomial()[0]);
        return [.. coefficients, .. Enumerable.Range(2, Math.Max(0, size - 2)).Select(Determinant)];
    }
}

/// <summary>A steady state of the last flow, to leading order.</summary>
/// <param name="State">Each species' actual value.</param>
/// <param name="Along">Within the last manifold.</param>
/// <param name="Across">Across each manifold, from the first.</param>
internal sealed record FlowRest(ImmutableArray<double> State, Linearised Along, ImmutableArray<Linearised> Across)
{
    /// <summary>In the whole space, for small eps.</summary>
    public RestKind Kind =>
        Across.Any(one => one.Kind == RestKind.Unstable) ? RestKind.Unstable
        : Across.Any(one => one.Kind == RestKind.Degenerate) ? RestKind.Degenerate
        : Along.Kind;

    /// <summary>The first manifold, from 1, that does not attract there.</summary>
    public int? FailingLevel =>
        Across.Index().Where(one => one.Item.Kind == Kind && Kind != RestKind.Stable).ToList() is [var first, ..]
            ? first.Index + 1
            : null;

    public bool IsProved => Along.IsProved && Across.All(one => one.IsProved);
}
