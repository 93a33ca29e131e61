using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reports.Pictures.Dynamics;

/// <summary>The species that a phase portrait shows: one or two slow ones, and last a fast one.</summary>
/// <param name="Species">Their places in the state.</param>
/// <param name="ShowsManifold">Whether the slow ones settle the fast one, so that the manifold is a curve or a surface in these axes.</param>
internal sealed record PortraitAxes(int[] Species, bool ShowsManifold)
{
    public static PortraitAxes Choose(LevelFindings findings)
    {
        var (level, graded, alphabet) = (findings.Level, findings.Level.Graded, findings.Level.Graded.Alphabet);
        var moving = level.Space.Free.Where(v => alphabet[v].Role != Role.Total).ToList();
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
            slow[v] = graded.Species.IndexOf(v) is >= 0 and var own ? own : Enumerable.Range(0, phi0.Length).Except(slow.Values)
                .MinBy(i => (!alphabet.DependsOn(phi0[i], v), moving.Count(other => alphabet.DependsOn(phi0[i], other))));
        }

        var isTied = moving.Count > dimension || !level.Space.Constraints.IsEmpty;
        List<int> Needs(int species) => isTied ? [.. moving.Take(dimension)]
            : moving.FindAll(v => findings.Series.Species.Select(order => order[species]).Where(entry => !entry.IsZero).Take(1).Any(entry => alphabet.DependsOn(entry, v)));
        var others = Enumerable.Range(0, phi0.Length).Except(moving.Take(isTied ? dimension : moving.Count).Select(v => slow[v]));

        // Of two species tied by a total, the one that comes later is usually the intermediate.
        var fast = others.MaxBy(i => (graded.Field[0][i].IsZero ? 0 : 1, Needs(i).Count is 1 or 2, Needs(i).Count <= 2, -phi0[i].Size, i));
        var needed = Needs(fast);
        var steering = isTied || level.Order is not { } leading ? [] : moving.FindAll(v => level.FreeFlow(leading).Any(rate => alphabet.DependsOn(rate, v)));
        var shown = needed.Count > 2 ? needed[..1] : needed.Union(steering).Take(2).DefaultIfEmpty(moving[0]).Order().ToList();
        return new([.. shown.Select(v => slow[v]), fast], needed.Count <= 2);
    }
}
