using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;
using MathNet.Numerics.LinearAlgebra.Double;
using Matrix = CrnTimescales.Algebra.Matrix;

namespace CrnTimescales.Reduction.Hyperbolicity;

/// <summary>
/// Decides normal hyperbolicity and stability from an invertible n0. Signs are proved; points only witness that they
/// change.
/// </summary>
internal sealed class StabilityAnalysis(GradedField graded, FastDynamics fast, Domain domain)
{
    private const double ClearOfTheAxis = 1e-7;

    private readonly VariableTable variables = graded.Variables;

    /// <summary>Null if eigenvalues lie on the imaginary axis all along the branch.</summary>
    /// <param name="species">The species on the branch, if it is one of the network's own field.</param>
    public Stability? Classify(ImmutableArray<RationalFunction>? species)
    {
        if (WithinTheDomain(species) is not { } stability)
        {
            return null;
        }

        // An implicit chart may have no positive solution, unless a theorem gives one.
        var provided = domain.Conditions;
        var exists = domain.Space.Constraints.IsEmpty || stability.Proof == Proof.ComplexBalanced;
        return stability with { Provided = provided, IsUnconditional = provided.IsEmpty && exists };
    }

    private Stability? WithinTheDomain(ImmutableArray<RationalFunction>? species)
    {
        var blocks = NetworkTheorems.Blocks(fast.Rates).ToList();
        var theorem =
            blocks.TrueForAll(block => block.RowCount == 1) ? Proof.None
            : NetworkTheorems.IsFirstOrder(fast.Jacobian, domain) ? Proof.FirstOrder
            : species is { } values && NetworkTheorems.IsComplexBalanced(graded, values, fast.Rates.RowCount)
                ? Proof.ComplexBalanced
            : Proof.None;
        if (theorem != Proof.None)
        {
            var boundary = variables
                .Budget.Try(Allowance.Detail, () => OnBoundary(blocks.Select(block => block.Determinant())))
                .Or([]);
            return new Stability(StabilityKind.Attracting, theorem)
            {
                AttractsSomewhere = true,
                LostOnBoundary = boundary,
            };
        }

        var unproved = new Stability(StabilityKind.Undetermined, Proof.None);
        var (stability, hasPairs) = variables
            .Budget.Try<(Stability, bool?)>(Allowance.Stability, () => ByCriterion(blocks))
            .Or((unproved, null));
        if (stability.Kind != StabilityKind.Undetermined)
        {
            return stability;
        }

        var rounds = (domain.HasPoints ? domain.Rounds : [.. Sampler.InRounds(domain.Space, 1).Take(4)]).ConvertAll(
            round => round.ConvertAll(Unstable)
        );
        var counts = rounds.SelectMany(round => round).ToList();
        if (counts.Count > 0 && counts.TrueForAll(count => count is null) && hasPairs != false)
        {
            return hasPairs == true
                ? null
                : throw new UndecidedException(
                    "the fast eigenvalues seem to lie on the imaginary axis, "
                        + "and the formulas are too large to decide it",
                    "try --numeric"
                );
        }

        var isMixed = rounds.Exists(round =>
            round.OfType<int>().Distinct().Count() > 1
            || (hasPairs == true && round.Contains(null) && round.Distinct().Count() > 1)
        );
        return stability with
        {
            Kind = isMixed ? StabilityKind.Mixed : StabilityKind.Undetermined,
            Proof = isMixed ? Proof.Witnesses : Proof.None,
            AttractsSomewhere = AttractsWithFileValues() ?? counts.Contains(0),
        };
    }

    private (Stability Stability, bool? HasPairs) ByCriterion(List<Matrix> blocks)
    {
        var criteria = blocks.ConvertAll(block => new Hurwitz(block, domain));
        var counts = criteria.ConvertAll(criterion => criterion.Unstable());
        var boundary = OnBoundary(criteria.Select(criterion => criterion.ConstantTerm));
        ImmutableArray<Polynomial> lost =
        [
            .. Zeros(
                    criteria
                        .SelectMany(criterion =>
                            criterion.Size == 2 && domain.Sign(criterion.ConstantTerm) < 0
                                ? []
                                : new[] { criterion.ConstantTerm, criterion.PairSums }
                        )
                        .Where(f => domain.Sign(f) == 0)
                )
                .Where(p => domain.Sign(p) == 0),
        ];
        if (!counts.Contains(null))
        {
            var kind =
                counts.Sum() == 0 ? StabilityKind.Attracting
                : counts.Sum() == fast.Rates.RowCount ? StabilityKind.Repelling
                : StabilityKind.Saddle;
            var proof = criteria.TrueForAll(criterion => criterion.Size == 1) ? Proof.Signs : Proof.RouthHurwitz;
            return (
                new Stability(kind, proof)
                {
                    AttractsSomewhere = counts.Sum() == 0,
                    LostWhere = lost,
                    LostOnBoundary = boundary,
                },
                false
            );
        }

        var hasPairs = criteria
            .Where((_, i) => counts[i] is null)
            .Any(criterion => domain.Space.IsZero(criterion.PairSums));
        return (
            new Stability(StabilityKind.Undetermined, Proof.None)
            {
                Conditions =
                [
                    .. criteria
                        .SelectMany(criterion => criterion.Conditions)
                        .Where(f => domain.WeakSign(f) <= 0)
                        .Select(domain.OpenPart)
                        .Distinct(),
                ],
                LostWhere = lost,
                LostOnBoundary = boundary,
            },
            hasPairs
        );
    }

    private static IEnumerable<Polynomial> Zeros(IEnumerable<RationalFunction> functions) =>
        functions
            .SelectMany(f => f.Factors())
            .Where(factor => factor.Exponent > 0)
            .Select(factor => factor.Base)
            .Distinct();

    private ImmutableArray<Polynomial> OnBoundary(IEnumerable<RationalFunction> determinants)
    {
        var factors = Zeros(determinants)
            .Where(p => !variables.IsConstant(p) && variables.ManifestSign(p) != 0 && !variables.NeverVanishes(p))
            .ToList();
        var alone = factors.Where(p => p.TermCount == 1).SelectMany(p => p.Variables).ToList();

        // A sum vanishes only with each of its terms, so one term in variables that are already listed makes it
        // redundant.
        return
        [
            .. factors.Where(p =>
                p.TermCount == 1
                || !p.Terms.Any(term =>
                    term.Powers.All(power => variables.IsConstant(power.Variable) || alone.Contains(power.Variable))
                )
            ),
        ];
    }

    private bool? AttractsWithFileValues()
    {
        var values = graded
            .Network.Parameters.Select(p => variables.Find(p.Name)!.Value)
            .Select(v => (Variable: v, Value: graded.ValueOf(v)))
            .Where(pair => pair.Value is not null)
            .ToDictionary(pair => pair.Variable, pair => pair.Value!.Value);
        var points = values.Count == 0 ? [] : domain.Sample(values).Take(10).SelectMany(round => round).ToList();
        return points.Count == 0 ? null : points.Exists(point => Unstable(point) == 0);
    }

    /// <summary>
    /// The number of eigenvalues to the right of the imaginary axis, or null if one is too near it to tell.
    /// </summary>
    private int? Unstable(Point point)
    {
        var matrix = DenseMatrix.Create(fast.Rates.RowCount, fast.Rates.RowCount, (i, j) => point.Of(fast.Rates[i, j]));
        if (!matrix.ForAll(double.IsFinite))
        {
            return null;
        }

        var (eigenvalues, size) = (Eigenvalues.Of(matrix.ToArray()), matrix.InfinityNorm());
        return eigenvalues.Any(value => !(Math.Abs(value.Real) > ClearOfTheAxis * size))
            ? null
            : eigenvalues.Count(value => value.Real > 0);
    }
}
