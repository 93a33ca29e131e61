using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reduction.Branches;

/// <summary>One component of F0 = 0, with the verdict on it.</summary>
/// <param name="Piece">Its equations, solved as far as they are linear.</param>
/// <param name="Chart">Its simplest chart, without conserved totals.</param>
/// <param name="Species">Each species on that chart.</param>
/// <param name="Defect">Why it cannot be reduced, if so.</param>
internal sealed record Branch(Chart Piece, Chart Chart, ImmutableArray<RationalFunction> Species, Defect Defect)
{
    /// <summary>Null if it has a defect.</summary>
    public Stability? Stability { get; init; }

    /// <summary>Whether a real point with no negative species is known on it.</summary>
    public bool MeetsOrthant { get; init; }

    /// <summary>
    /// Factoring shows a polynomial's multiple roots, but not those of 1 - cos(x). Only a change of sign shows that
    /// such an equation has a simple root, and every point that is known lies at one.
    /// </summary>
    public bool MayBeDegenerate =>
        !MeetsOrthant
        && Chart.Space.Constraints.Any(c => Chart.Variables.IsInsideAtom(c.Equation.Variables, c.Variable));

    public int Dimension => Chart.Dimension;

    /// <summary>The variables that are solved for, with their values.</summary>
    public IEnumerable<(int Variable, RationalFunction Value)> Solved =>
        Piece
            .Map.Where(pair => !Piece.Space.Coordinates.Contains(pair.Key) && !Piece.Variables.IsConstant(pair.Key))
            .OrderBy(pair => pair.Key)
            .Select(pair => (pair.Key, pair.Value));

    /// <summary>Those, and the ones that a constraint ties.</summary>
    public IEnumerable<int> Eliminated =>
        Solved.Select(pair => pair.Variable).Concat(Piece.Space.Constraints.Select(constraint => constraint.Variable));

    /// <summary>Polynomials that vanish on it.</summary>
    public IEnumerable<Polynomial> Equations =>
        Solved
            .Select(pair => (Piece.Space.Ring.Variable(pair.Variable) - pair.Value).Numerator)
            .Concat(Piece.Space.Constraints.Select(c => c.Equation));

    /// <summary>
    /// Larger is better: one that meets the orthant, then an attracting one, then the larger dimension.
    /// </summary>
    public (bool, bool, int, int) Preference =>
        (
            Defect == Defect.None,
            MeetsOrthant,
            Stability?.Kind == StabilityKind.Attracting ? 2
            : Stability?.AttractsSomewhere == true ? 1
            : 0,
            Dimension
        );
}
