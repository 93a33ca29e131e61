using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Scaling;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction;

/// <summary>
/// Carries a chain on past its end. <see cref="DominantBalances"/> proposes sizes, the whole analysis is run again on
/// the exact equations under them, and they are kept only if its flows are not an artefact of the sizes.
/// </summary>
internal sealed class ScaleChangeFinder
{
    private const int MostChangesInARow = 4;
    private const int MostPlaces = 4;
    private const int MostTrials = 6;
    private const int HighestRoot = 12;

    private readonly Findings findings;
    private readonly GradedField graded;
    private readonly Budget budget;
    private readonly Level last;
    private readonly Network core;
    private readonly Rational slowest;
    private readonly Dictionary<Network, List<ImmutableArray<Rational?>>> balances = [];

    private ScaleChangeFinder(Findings findings, Rational slowest, Budget budget)
    {
        (this.findings, this.slowest, this.budget) = (findings, slowest, budget);
        (graded, last) = (findings.Graded!, findings.Levels[^1].Level);
        core = ScaledNetworks.Core(graded);
    }

    /// <summary>The findings with their changes of scale. A limit costs only those.</summary>
    public static Findings Continue(Findings findings, Budget budget)
    {
        var found = Outcome.Of(() => Continue(findings, null, MostChangesInARow, budget), also: StopKind.Cancelled);
        return found.Value ?? (found.Stop!.Kind == StopKind.Cancelled ? findings with { Stop = found.Stop } : findings);
    }

    private static Findings Continue(Findings findings, Rational? known, int left, Budget budget)
    {
        if (
            left == 0
            || findings.Shortfall is not null
            || findings.Levels is not [.., { Timescale.Order: var order }]
            || findings.Graded!.Opaque.Count > 0
            || findings.Levels.Length >= findings.Options.Levels
            || findings.End.Kind
                is not (EndKind.NoEquilibria or EndKind.IsolatedEquilibria or EndKind.LossOfHyperbolicity)
            || findings.SlowerMotion is SlowerMotion.SteadyOutput or SlowerMotion.LeadingOrderDominates
            || (findings.SlowerMotion == SlowerMotion.Hyperbolic && (known is not null || MayRest(findings)))
        )
        {
            return findings;
        }

        var slowest = new[] { known, findings.InUsersTime(order) }.Max()!.Value;
        var changes = new ScaleChangeFinder(findings, slowest, budget).Find();
        return findings with
        {
            ScaleChanges =
            [
                .. changes.Select(one => one with { Findings = Continue(one.Findings, slowest, left - 1, budget) }),
            ],
        };
    }

    /// <summary>Whether some equilibrium is not proved unstable.</summary>
    private static bool MayRest(Findings findings) =>
        findings.Equilibria.Any(point => point.Stability?.AttractsNowhere != true);

    private List<ScaleChange> Find()
    {
        var degenerate = findings
            .End.Branches.Where(branch =>
                branch.Defect is not (Defect.None or Defect.Imaginary)
                || findings.Equilibria.Any(point =>
                    point.Stability is null && branch.Defect == Defect.None && point.Branches.Contains(branch)
                )
            )
            .Take(MostPlaces);
        var changes = degenerate.Select(branch => Near(branch, core, []) ?? Centred(branch)).ToList();
        if (!findings.Equilibria.Any(point => point.Stability is { AttractsNowhere: false }))
        {
            changes.Add(First(ScaleCause.Growth, core, [], sizes => Changes(core, sizes).Any(one => one.By < 0)));
        }

        if (findings.End.Kind == EndKind.NoEquilibria && changes is [null])
        {
            changes.Add(First(ScaleCause.Depletion, core, [], sizes => Changes(core, sizes).All(one => !(one.By < 0))));
        }

        return [.. changes.OfType<ScaleChange>().DistinctBy(change => string.Join(' ', change.Sizes))];
    }

    /// <summary>
    /// A balance at which what vanishes on the branch is smaller, and what is fixed there keeps its size.
    /// </summary>
    private ScaleChange? Near(Branch branch, Network network, Dictionary<string, (string Name, Expr Centre)> offsets)
    {
        bool Vanishes(int s) =>
            offsets.ContainsKey(core.Species[s].Name) || branch.Species[PlaceOf(core.Species[s])].IsZero;
        bool IsFree(int s) =>
            branch.Dimension > graded.Totals.Length
            && graded
                .Variables.Plain(branch.Species[PlaceOf(core.Species[s])].Variables)
                .Any(v => graded.Variables[v].Role is Role.Species or Role.Coordinate);
        bool Fits(ImmutableArray<Rational?> sizes) =>
            Changes(network, sizes).All(one => Vanishes(one.Place) ? !(one.By <= 0) : one.By == 0 || IsFree(one.Place));
        return Enumerable.Range(0, core.Species.Length).Any(Vanishes)
            ? First(ScaleCause.Degenerate, network, offsets, Fits)
            : null;
    }

    /// <summary>
    /// The same about a point that is not at zero. A total would not survive the shift of its members.
    /// </summary>
    private ScaleChange? Centred(Branch branch)
    {
        var (names, variables) = (graded.Network.FreshNames(), graded.Variables);
        var bound = core.ConservationLaws(budget).SelectMany(law => law.Weights.Support).ToHashSet();
        var offsets = (
            from species in core.Species.Where((_, s) => !bound.Contains(s))
            let value = branch.Species[PlaceOf(species)]
            where !value.IsZero && variables.Plain(value.Variables).All(IsUsers)
            let centre = findings.Printer!.InOwnEps(
                RateLaws.Unscale(graded, value) * graded.EpsTo(species.DeclaredScale)
            )
            select KeyValuePair.Create(species.Name, (names.Take(species.Name + "_offset"), centre))
        ).ToDictionary();
        return offsets.Count == 0 ? null : Near(branch, core.Centred(offsets), offsets);

        bool IsUsers(int variable) => variables[variable] is { Role: Role.Parameter, RootOf: null };
    }

    private int PlaceOf(Species species) => graded.Species.IndexOf(graded.Variables.Find(species.Name)!.Value);

    /// <summary>By how many orders each species becomes smaller; null if it is exactly 0.</summary>
    private static IEnumerable<(int Place, Rational? By)> Changes(Network network, ImmutableArray<Rational?> sizes) =>
        sizes.Select((size, s) => (s, size - (Rational)network.Species[s].DeclaredScale));

    /// <summary>The nearest balance that the chain confirms. Those beyond it are found from there.</summary>
    private ScaleChange? First(
        ScaleCause cause,
        Network network,
        Dictionary<string, (string Name, Expr Centre)> offsets,
        Func<ImmutableArray<Rational?>, bool> fits
    )
    {
        if (!balances.TryGetValue(network, out var all))
        {
            balances[network] = all = budget
                .Try(
                    Allowance.DominantBalances,
                    () => DominantBalances.Of(new(network, budget, findings.Options.IsNumeric)),
                    also: StopKind.BadInput
                )
                .Or([]);
        }

        // A species that is zero all over the last manifold is small already, whatever its mark.
        bool IsNew(ImmutableArray<Rational?> sizes) =>
            Changes(network, sizes)
                .Any(one => one.By < 0 || (one.By > 0 && !last.Species(0)[PlaceOf(core.Species[one.Place])].IsZero));
        return all.Where(sizes => IsNew(sizes) && fits(sizes))
            .OrderBy(sizes => Changes(network, sizes).Aggregate(Rational.Zero, (sum, one) => sum + (one.By ?? 0).Abs()))
            .SelectMany(sizes => WithZerosSized(network, sizes))
            .Take(MostTrials)
            .Select(sizes =>
                budget
                    .Try(Allowance.ScaleChange, () => Trial(cause, network, offsets, sizes), also: StopKind.BadInput)
                    .Value
            )
            .FirstOrDefault(change => change is not null);
    }

    /// <summary>A species that is exactly 0 keeps its size if it can, and is otherwise smaller than all.</summary>
    private static IEnumerable<ImmutableArray<Rational>> WithZerosSized(
        Network network,
        ImmutableArray<Rational?> sizes
    )
    {
        ImmutableArray<Rational> kept = [.. sizes.Select((size, s) => size ?? network.Species[s].DeclaredScale)];
        var least = kept.Max() + 1;
        return sizes.Contains(null) ? [kept, [.. sizes.Select(size => size ?? least)]] : [kept];
    }

    private ScaleChange? Trial(
        ScaleCause cause,
        Network network,
        Dictionary<string, (string Name, Expr Centre)> offsets,
        ImmutableArray<Rational> sizes
    )
    {
        var options = findings.Options;
        var multiple = sizes.Aggregate(BigInteger.One, (n, size) => n * (size * n).Denominator);
        if (multiple * options.EpsRoot > HighestRoot)
        {
            return null;
        }

        // A total that changed its size with its members would no longer be in general position.
        var root = (int)multiple;
        var scaled = network.Scaled(sizes, root);
        var totals = network.ConservationLaws(budget).Select(law => root * law.Scale).Order();
        if (!totals.SequenceEqual(scaled.ConservationLaws(budget).Select(law => law.Scale).Order()))
        {
            return null;
        }

        var found = Analyser.AtOneScale(
            scaled,
            new()
            {
                Order = 0,
                FibreOrder = 0,
                Depth = root * options.Depth,
                IsNumeric = options.IsNumeric,
                EpsRoot = root * options.EpsRoot,
            },
            budget
        );
        budget.Check();
        if (found.Shortfall is not null || found.Levels.Any(level => !Attracts(level.Level)))
        {
            return null;
        }

        var changed =
            from s in Enumerable.Range(0, sizes.Length)
            let name = core.Species[s].Name
            where sizes[s] != network.Species[s].DeclaredScale
            select new NewSize(network.Species[s].Name, sizes[s] / options.EpsRoot)
            {
                Origin = offsets.TryGetValue(name, out var offset)
                    ? (name, findings.Printer!.InUsersEps(offset.Centre))
                    : null,
            };
        var change = new ScaleChange(cause, [.. changed], found, slowest);
        return IsConfirmed(cause, found, change.Slower) ? change with { Findings = Checked(found) } : null;
    }

    /// <summary>
    /// With the series through the slowest leading flow, so that the check covers every flow that is shown.
    /// </summary>
    private static Findings Checked(Findings found)
    {
        var order = found.Levels.Max(level => level.Level.Order) ?? 0;
        LevelFindings Longer(LevelFindings level)
        {
            var series = Enumerable.Range(0, order).Aggregate(level.Series, (known, _) => known.WithNextOrder());
            return level with { Series = series, Check = new ConjugacyCheck(series).Run() };
        }

        return found with
        {
            Levels = [.. found.Levels.Select(Longer)],
            Options = found.Options with { Order = order },
        };
    }

    private static bool Attracts(Level level) => level.Choice.Branch.MeetsOrthant && level.Stability.AttractsSomewhere;

    /// <summary>
    /// Under any sizes a flow such as -x^2 has some order, which says nothing. An order is the network's own if it is
    /// that of an eigenvalue at an equilibrium, or if terms of different orders make up the flow.
    /// </summary>
    private bool IsConfirmed(ScaleCause cause, Findings found, ImmutableArray<LevelFindings> slower)
    {
        var points = found.Equilibria.Where(point => point.Stability is not null && point.Branches[0].MeetsOrthant);
        var rests = points.Any(point => !point.Stability!.AttractsNowhere);
        var areBalances = !slower.IsEmpty && slower.All(level => MixesOrders(level.Laws, found.Graded!.Variables.Eps));
        return cause switch
        {
            ScaleCause.Degenerate => areBalances || (!slower.IsEmpty && points.Any()),
            ScaleCause.Depletion => rests && !slower.IsEmpty,
            _ => (rests && points.Any(point => IsLarge(found, point))) || (areBalances && OnlyGrows()),
        };
    }

    private static bool MixesOrders(RateLaws laws, int eps) =>
        laws
            .RatesWithOrders.Where((_, s) => !laws.Velocity[s].IsZero)
            .SelectMany(rate => rate.DenominatorFactors.Select(factor => factor.Base).Append(rate.Numerator))
            .Any(sum => sum.Degree(eps) > sum.LowestDegree(eps));

    /// <summary>Whether some species that was made large is so at this point.</summary>
    private bool IsLarge(Findings found, Equilibrium point) =>
        point.Stability is { AttractsNowhere: false }
        && core.Species.Index()
            .Any(one =>
                (Rational)found.Graded!.System.Scales[one.Index] * findings.Options.EpsRoot
                    < (Rational)one.Item.DeclaredScale * found.Options.EpsRoot
                && !point.Branches[0].Species[one.Index].IsZero
            );

    /// <summary>Whether the last flow has one direction among the core's species, and none of them falls.</summary>
    private bool OnlyGrows()
    {
        var places = core.Species.Select(PlaceOf).ToList();
        var tangent = last.Space.Jacobian([.. places.Select(s => last.Species(0)[s])]);
        var velocity = places.Select(s => findings.Levels[^1].Laws.Velocity[s]).Where(rate => !rate.IsZero).ToList();
        return tangent.IndependentColumns(last.Space.IsZero).Length == core.ConservationLaws(budget).Length + 1
            && velocity.Count > 0
            && velocity.TrueForAll(rate => graded.Variables.ManifestSign(rate) > 0);
    }
}
