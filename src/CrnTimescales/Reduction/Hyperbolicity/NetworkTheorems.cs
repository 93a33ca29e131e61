using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Hyperbolicity;

/// <summary>Theorems that prove attraction from the form of the fast reactions, however many there are.</summary>
internal static class NetworkTheorems
{
    /// <summary>
    /// The diagonal blocks of a matrix's block triangular form, whose eigenvalues together are the matrix's.
    /// </summary>
    public static IEnumerable<Matrix> Blocks(Matrix matrix) =>
        StrongComponents(matrix.RowCount, (i, j) => !matrix[i, j].IsZero).Select(rows => matrix.Select(rows, rows));

    /// <summary>
    /// In the rate matrix of a first-order network nothing off the diagonal is negative and no column adds up to more
    /// than zero. By Gershgorin's and Perron's theorems, each block then has at most a simple zero eigenvalue, and all
    /// others decay.
    /// </summary>
    public static bool IsFirstOrder(Matrix jacobian, Domain domain) =>
        Blocks(jacobian)
            .All(block =>
                Enumerable
                    .Range(0, block.ColumnCount)
                    .All(j =>
                        block
                            .Column(j)
                            .Select((entry, i) => i == j || entry.IsZero || domain.Sign(entry) > 0)
                            .All(holds => holds)
                        && RationalFunction.Sum(block.Ring, block.Column(j)) is var loss
                        && (loss.IsZero || domain.Sign(loss) < 0)
                    )
            );

    /// <summary>
    /// Horn, Jackson and Feinberg: a weakly reversible mass action network of deficiency zero is complex balanced for
    /// all rate constants, and each positive equilibrium is linearly stable within its stoichiometric class.
    /// </summary>
    public static bool IsComplexBalanced(GradedField graded, ImmutableArray<RationalFunction> species, int codimension)
    {
        var place = graded.Network.Species.Select((s, i) => (s.Name, i)).ToDictionary();
        var steps = graded.System.Steps.Where(step => graded.Share(step, 0).Any(entry => !entry.IsZero)).ToList();
        var involved = steps
            .SelectMany(step => step.From.Concat(step.To))
            .Where(p => place.ContainsKey(p.Name))
            .Select(p => place[p.Name])
            .ToList();
        if (
            !graded.Network.Split.FastSpecies.IsEmpty
            || graded.Network.Species.Any(s => s.Equation is not null)
            || involved.Exists(i =>
                species[i].IsZero || graded.System.Scales[i] != 0 || graded.Network.Species[i].Volume is not null
            )
            || steps.Exists(step =>
                step.HasYields || !step.Kinetics.IsMassAction || !IsPositiveConstant(graded, step.Kinetics.Expression)
            )
        )
        {
            return false;
        }

        string Complex(ImmutableArray<Participant> side) =>
            string.Join(
                ' ',
                side.Where(p => place.ContainsKey(p.Name))
                    .Select(p => $"{p.Coefficient}*{place[p.Name]}")
                    .Order(StringComparer.Ordinal)
            );
        var arrows = steps.Select(step => (From: Complex(step.From), To: Complex(step.To))).ToHashSet();
        var complexes = arrows.SelectMany(arrow => new[] { arrow.From, arrow.To }).Distinct().ToList();
        var classes = StrongComponents(complexes.Count, (i, j) => arrows.Contains((complexes[i], complexes[j])));
        var isWeaklyReversible = arrows.All(arrow =>
            classes.Exists(c => c.Contains(complexes.IndexOf(arrow.From)) && c.Contains(complexes.IndexOf(arrow.To)))
        );
        var rank = Matrix.FromColumns(graded.Ring, species.Length, graded.Field.Columns).IndependentColumns().Length;
        return isWeaklyReversible && rank == codimension && complexes.Count - classes.Count == rank;
    }

    private static bool IsPositiveConstant(GradedField graded, Expr constant) =>
        graded.Scaled(constant) is var value
        && graded.Variables.IsConstant(value)
        && graded.Variables.ManifestSign(value) > 0;

    private static List<List<int>> StrongComponents(int count, Func<int, int, bool> hasEdge)
    {
        var all = Enumerable.Range(0, count).ToList();
        var reach = all.ConvertAll(i => all.Where(j => i == j || hasEdge(i, j)).ToHashSet());
        foreach (var via in all)
        {
            reach.FindAll(from => from.Contains(via)).ForEach(from => from.UnionWith(reach[via]));
        }

        return
        [
            .. all.Select(i => all.FindAll(j => reach[i].Contains(j) && reach[j].Contains(i)))
                .DistinctBy(component => component[0]),
        ];
    }
}
