using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Plots;

/// <summary>The species that a phase portrait shows: one or two slow ones, and last a fast one.</summary>
/// <param name="Species">Their places in the state.</param>
/// <param name="ShowsManifold">
/// Whether the slow ones settle the fast one, so that the manifold is a curve or a surface in these axes.
/// </param>
internal sealed record PortraitAxes(int[] Species, bool ShowsManifold)
{
    public static PortraitAxes Choose(LevelFindings findings, Level? next)
    {
        var (level, graded, variables) = (findings.Level, findings.Level.Graded, findings.Level.Graded.Variables);
        var moving = level.Space.Free.Where(v => variables[v].Role != Role.Total).ToList();
        var dimension = level.Space.Dimension - graded.Totals.Length;
        if (dimension == 0)
        {
            throw new NoReductionException("the manifold is a single point once the conserved totals are fixed");
        }

        // A coordinate that is a root, or the user's own, is shown by the simplest species that holds it.
        var phi0 = level.Species(0);
        var slow = new Dictionary<int, int>();
        foreach (var v in moving)
        {
            slow[v] = graded.Species.IndexOf(v) is >= 0 and var own
                ? own
                : Enumerable
                    .Range(0, phi0.Length)
                    .Except(slow.Values)
                    .MinBy(i =>
                        (!variables.DependsOn(phi0[i], v), moving.Count(other => variables.DependsOn(phi0[i], other)))
                    );
        }

        // A fast species may be a coordinate, as a radical is whose square is the initiator. It is then the height,
        // over what it settles.
        bool IsFast(int species) => !graded.Field[0][species].IsZero;
        if (
            !Enumerable.Range(0, phi0.Length).Except(slow.Values).Any(IsFast)
            && moving.FirstOrDefault(v => IsFast(slow[v]), -1) is >= 0 and var swapped
        )
        {
            slow[swapped] = Enumerable
                .Range(0, phi0.Length)
                .Except(slow.Values)
                .MaxBy(i => variables.DependsOn(phi0[i], swapped));
        }

        var isTied = moving.Count > dimension || !level.Space.Constraints.IsEmpty;
        List<int> Needs(int species) =>
            isTied
                ? [.. moving.Take(dimension)]
                : moving.FindAll(v =>
                    findings
                        .Series.Species.Select(order => order[species])
                        .Where(entry => !entry.IsZero)
                        .Take(1)
                        .Any(entry => variables.DependsOn(entry, v))
                );

        // A species that a conservation law ties to the slow axes would put the fibres along the manifold.
        var basis = level.Manifold.Projections.FastPart.Basis;
        bool LeavesManifold(int species) =>
            IsFast(species)
            && (
                isTied
                || moving.Any(v => graded.Species[slow[v]] != v)
                || Enumerable
                    .Range(0, basis.ColumnCount)
                    .Any(j =>
                        !basis[species, j]
                            .Equals(
                                RationalFunction.SumOfProducts(
                                    graded.Ring,
                                    moving.Select(v => (level.Space.Derivative(phi0[species], v), basis[slow[v], j]))
                                )
                            )
                    )
            );

        // Of those that are left, one that starts at zero and is named late is usually the intermediate.
        var fast = Enumerable
            .Range(0, phi0.Length)
            .Except(moving.Take(isTied ? dimension : moving.Count).Select(v => slow[v]))
            .MaxBy(i =>
                (
                    LeavesManifold(i),
                    Needs(i).Count is 1 or 2,
                    Needs(i).Count <= 2,
                    graded.Network.Species[i].Initial is null,
                    -phi0[i].Size,
                    i
                )
            );
        var needed = Needs(fast);
        var steering =
            isTied || level.Order is not { } leading
                ? []
                : moving.FindAll(v => level.FreeFlow(leading).Any(rate => variables.DependsOn(rate, v)));

        // A lower level needs a second slow axis to run along.
        var lasting = next is null || isTied ? [] : moving.FindAll(next.Space.Free.Contains).AsEnumerable().Reverse();
        var shown =
            needed.Count > 2
                ? needed[..1]
                : needed.Union(steering).Union(lasting).Take(2).DefaultIfEmpty(moving[0]).Order().ToList();
        return new([.. shown.Select(v => slow[v]), fast], needed.Count <= 2);
    }
}
