using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>What some cuts leave of a network.</summary>
/// <param name="Cuts">In the order in which they were made.</param>
/// <param name="Network">With only the file's marks.</param>
/// <param name="Errors">Null without cuts, where there are provably none.</param>
internal sealed record Skeleton(ImmutableList<Cut> Cuts, Network Network, RangeError? Errors)
{
    /// <summary>The differential equations that the conservation laws leave, with a gas's energy and its steady states.</summary>
    public int Equations => EquationsOf(Network);

    public double Error => Errors?.Error ?? 0;

    public static int EquationsOf(Network network) =>
        network.Species.Length
        - network.ConservationLaws().Length
        - (network.Pruning?.Steady.Length ?? 0)
        - (network.HeatsItself ? 1 : 0);
}

/// <summary>
/// Makes cuts in a given order, and keeps each that a judge passes. They are tried in batches, which double after a
/// success and are halved after a failure, so a long stretch of harmless cuts costs few runs.
/// </summary>
/// <param name="skeletons">Of the network.</param>
/// <param name="judge">Of each that is tried.</param>
/// <param name="allowance">For one pass through a list of cuts. A pass that uses it up keeps what it has found.</param>
/// <param name="budget">For progress and cancellation.</param>
internal sealed class Pruner(Skeletons skeletons, ISkeletonJudge judge, Allowance allowance, Budget budget)
{
    private const int MostRepairs = 6;

    // Errors may cancel, so a cut is tried again even if it has missed the bound by this factor.
    private const double NearMiss = 1.5;

    private readonly Dictionary<Cut, double> misses = [];

    public Skeleton Whole { get; } = new([], skeletons.Plain([]), null);

    /// <summary>
    /// A skeleton with as many further cuts as keep it within the bound, at all the points of that scrutiny.
    /// </summary>
    public Skeleton Grow(Skeleton start, IReadOnlyList<Cut> cuts, double bound, Scrutiny scrutiny)
    {
        var found = Pass(start, cuts, bound);
        for (var repair = 0; repair < MostRepairs && !found.Cuts.IsEmpty; repair++)
        {
            if (judge.Errors(found.Network, bound, scrutiny) is var errors && errors.Error <= bound)
            {
                return found with { Errors = errors };
            }

            // The judge now knows the point at which it failed.
            found = Pass(Whole, found.Cuts, bound);
        }

        return Whole;
    }

    /// <summary>What some cuts leave, without its errors. It is null if it has more equations than these, or none.</summary>
    public Skeleton? Within(ImmutableList<Cut> cuts, int mostEquations) =>
        new Skeleton(cuts, skeletons.Plain(cuts), null) is { Equations: > 0 } trial && trial.Equations <= mostEquations
            ? trial
            : null;

    /// <summary>Lets cuts be tried again that have failed, for a network that has changed since.</summary>
    public void Forget() => misses.Clear();

    private static HashSet<string> Parts(Network network) =>
        [
            .. network.Species.Select(one => one.Name),
            .. network.Steps.SelectMany(step => new[] { ":" + step.Label, ":" + step.Reaction.Label }),
        ];

    /// <summary>As <see cref="Grow"/>, at the few points alone.</summary>
    public Skeleton Pass(Skeleton current, IReadOnlyList<Cut> cuts, double bound)
    {
        var meter = judge.Account.Start(allowance);
        var waiting = cuts.Where(cut => !(misses.GetValueOrDefault(cut) > NearMiss * bound)).ToList();
        void Sift()
        {
            // A species that is held may still be dropped.
            var parts = Parts(current.Network);
            var held = current.Network.Parameters.Select(one => one.Name).ToHashSet();
            waiting.RemoveAll(cut =>
                !parts.Contains(cut.Kind == CutKind.Step ? ":" + cut.Name : cut.Name)
                && !(cut.Kind == CutKind.Species && held.Contains(cut.Name))
            );
        }

        Sift();
        for (var size = 1 + (waiting.Count / 8); waiting.Count > 0 && !meter.IsSpent;)
        {
            budget.Report(
                $"dropping what the targets do not need: {Figures.Count(current.Network.Species.Length)} species and {Figures.Count(current.Network.Reactions.Length)} reactions are left"
            );
            var batch = waiting[..Math.Min(size, waiting.Count)];
            var trial = Try(current.Cuts.AddRange(batch), current.Equations, bound);
            if (trial?.Error <= bound)
            {
                (current, size) = (trial, 2 * batch.Count);
                waiting.RemoveRange(0, batch.Count);
                Sift();
            }
            else if ((size = Math.Max(1, batch.Count / 2)) == batch.Count)
            {
                misses[batch[0]] = trial?.Error ?? 0;
                waiting.RemoveAt(0);
            }
        }

        // A species that is held at no gain, as one form of a conserved total is, only breaks a law.
        var made = current.Cuts.ToHashSet();
        current = current with
        {
            Cuts = current.Cuts.RemoveAll(cut =>
                cut.Kind == CutKind.Hold && made.Contains(cut with { Kind = CutKind.Species })
            ),
        };
        foreach (var hold in current.Cuts.FindAll(cut => cut.Kind == CutKind.Hold))
        {
            current =
                Try(current.Cuts.Remove(hold), current.Equations, bound) is { } freed && freed.Error <= bound
                    ? freed
                    : current;
        }

        return current;
    }

    /// <summary>Null if it has more equations than these, or none.</summary>
    private Skeleton? Try(ImmutableList<Cut> cuts, int mostEquations, double bound)
    {
        budget.Check();
        if (Within(cuts, mostEquations) is not { } trial)
        {
            return null;
        }

        return cuts.IsEmpty ? Whole : trial with { Errors = judge.Errors(trial.Network, bound, Scrutiny.Few) };
    }
}
