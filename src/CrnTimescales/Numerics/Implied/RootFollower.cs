using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Implied;

/// <summary>
/// Solves algebraic rules for the last entries of a point, and tells the root beside a guess from any other. So a root
/// that ends is not exchanged for a distant one.
/// </summary>
internal sealed class RootFollower
{
    // Steps that shrink this fast show that the root is the only one near the guess (Kantorovich).
    private const double Contraction = 0.25;

    // Under a Jacobian that is this constant, only rounding keeps steps that are this short from shrinking.
    private const double Unchanged = 1e-2;
    private const double Short = 1e-6;

    // Over these bisections towards a denominator's zero, a pole grows by far more than this.
    private const int CoarseBisections = 10;
    private const int FineBisections = 45;
    private const double PoleGrowth = 100;

    private static readonly double[] FurtherGuesses = [1, 0, -1, 10, 0.1, -10, 1e3, 1e-3, 1e6, 1e-6, 1e-9];

    private readonly int first;
    private readonly int count;
    private readonly ConstraintSolver solver;

    // For each division by something that holds an unknown, the denominator and then the quotient.
    private Tape divisions = null!;
    private bool? isReversed;

    /// <param name="names">The point's entries.</param>
    /// <param name="count">How many of them are unknowns.</param>
    /// <param name="write">Writes the residuals.</param>
    public RootFollower(IReadOnlyList<string> names, int count, Func<TapeBuilder, TapeValue[]> write)
    {
        (first, this.count) = (names.Count - count, count);
        Formulas = new(names, null, (builder, _) => NoteDivisions(builder, write(builder)));
        solver = new(Formulas, new double[count], isFastFlow: false);
    }

    public TapeSystem Formulas { get; }

    /// <summary>Takes the switches from a point, and lets the next root set the sign of the determinant.</summary>
    public void Hold(double time, double[] point)
    {
        Formulas.HoldSwitches(time, point);
        isReversed = null;
    }

    /// <summary>Moves the unknowns to the root right beside them, and says whether there is one.</summary>
    public bool Follow(double time, double[] point)
    {
        double[] guess = [.. point];
        var before = (Length: double.MaxValue, Determinant: double.NaN);
        for (var iteration = 0; iteration < ConstraintSolver.MostIterations; iteration++)
        {
            var (step, determinant) = solver.NewtonStep(time, point);
            var length = 0.0;
            for (var k = 0; k < count; k++)
            {
                var isSmall = Math.Abs(step[k] / (point[first + k] += step[k])) <= ConstraintSolver.Accuracy;
                length = Math.Max(length, isSmall ? 0 : Math.Abs(step[k]));
            }

            if (length == 0 || !(length <= Contraction * before.Length))
            {
                var isRounding =
                    Math.Abs(determinant - before.Determinant) <= Unchanged * Math.Abs(determinant)
                    && length <= Short * Math.Max(1, Vectors.Largest(guess));

                // The determinant changes its sign only where the rules are singular.
                return (length == 0 || isRounding)
                    && !HasPoleBetween(time, guess, point)
                    && (isReversed ??= double.IsNegative(determinant)) == double.IsNegative(determinant);
            }

            before = (length, determinant);
        }

        return false;
    }

    /// <summary>The same for any root, under live switches: the one beside them, or else the first found.</summary>
    public bool Search(double time, double[] point)
    {
        var given = point[first..];
        if (IsBeside(time, point))
        {
            return true;
        }

        // Unequal guesses, since a symmetric system may be singular at equal ones.
        var further = FurtherGuesses.Select(value => given.Select((_, k) => value * (1 + (0.1 * k))).ToArray());
        foreach (var guess in further.Prepend(given))
        {
            guess.CopyTo(point, first);
            if (solver.Converges(time, point) && IsBeside(time, point))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsBeside(double time, double[] point)
    {
        Hold(time, point);
        double[] held = [.. Formulas.Switches?.Held ?? []];
        var isFound = Follow(time, point);
        Hold(time, point);
        return isFound && held.SequenceEqual(Formulas.Switches?.Held ?? []);
    }

    private TapeValue[] NoteDivisions(TapeBuilder builder, TapeValue[] residuals)
    {
        var (needed, varies) = (
            builder.Needed(residuals),
            builder.Reading(Enumerable.Range(Tape.FirstInput + first, count))
        );
        divisions = builder.Build([
            .. Enumerable
                .Range(builder.FirstResult, needed.Length - builder.FirstResult)
                .Where(at => needed[at] && builder[at].Operation == Operation.Divide && varies[builder[at].B])
                .SelectMany(at => new TapeValue[] { new(1, builder[at].B), new(1, at) }),
        ]);
        return residuals;
    }

    /// <summary>
    /// Far from its pole a term such as Kw/H is too small to slow Newton's method, which would pass to the other side.
    /// </summary>
    private bool HasPoleBetween(double time, double[] from, double[] to)
    {
        var (start, end) = (divisions.Evaluate(time, from), divisions.Evaluate(time, to));
        for (var k = 0; k < start.Length; k += 2)
        {
            if (double.IsNegative(start[k]) == double.IsNegative(end[k]) || start[k] == 0)
            {
                continue;
            }

            var (near, far, coarse) = (from, to, from);
            for (var bisection = 0; bisection < FineBisections; bisection++)
            {
                double[] middle = [.. near.Zip(far, (a, b) => (a + b) / 2)];
                (near, far) = divisions.Evaluate(time, middle)[k] / start[k] > 0 ? (middle, far) : (near, middle);
                coarse = bisection < CoarseBisections ? near : coarse;
            }

            // A quotient stays finite where its numerator vanishes too, and a residual where the piece is not in use.
            var (inner, outer) = (SizesAt(time, near, k + 1), SizesAt(time, coarse, k + 1));
            if (inner.Quotient > PoleGrowth * outer.Quotient && inner.Residual > PoleGrowth * outer.Residual)
            {
                return true;
            }
        }

        return false;
    }

    private (double Quotient, double Residual) SizesAt(double time, double[] point, int quotient)
    {
        var residuals = new double[count];
        Formulas.Evaluate(time, point, residuals);
        return (Math.Abs(divisions.Evaluate(time, point)[quotient]), Vectors.Largest(residuals));
    }
}
