using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Search;

namespace CrnTimescales.Reduction.Regimes;

/// <summary>What a search for regimes tries: the names that may be small, and what is assumed throughout.</summary>
internal sealed class RegimeScope
{
    /// <summary>As many as twelve names have.</summary>
    public const int MostSets = 4095;

    private readonly SmallSymbols symbols;
    private readonly bool hasIntermediates;

    /// <param name="given">The network, with any marks.</param>
    /// <param name="among">The names to try. None means all that can be small.</param>
    /// <param name="mostSmall">The most that a set may hold, or null.</param>
    /// <param name="budget">What reading the laws may spend.</param>
    /// <exception cref="InputException">A name cannot be small, or there are too many sets.</exception>
    public RegimeScope(Network given, IReadOnlyList<string> among, int? mostSmall, Budget budget)
    {
        Network = given.WithoutIntermediates() with { Charts = [] };
        (hasIntermediates, HasCharts) = (!given.Split.Intermediates.IsEmpty, !given.Graded.Charts.IsEmpty);
        Laws = Network.ConservationLaws(budget);
        among.ToList().ForEach(CheckName);
        var graded = Network.Graded;
        HoldsEps = graded
            .RightHandSides()
            .Concat(graded.Definitions.Select(one => one.Value))
            .Nodes()
            .Contains(Expr.Eps);
        ImmutableArray<string> sized = [.. SizesOf(Network).Where(one => one.Value != 0).Select(one => one.Key)];

        // A size changes no number, and so can be set aside. An eps in a law is a part of the model.
        (Kept, SetAside) =
            HoldsEps || !Network.Split.Scales.IsEmpty ? (sized, []) : (ImmutableArray<string>.Empty, sized);
        Plain = budget.Try(Allowance.Branches, () => new GradedField(With([]), budget)).OrThrow();
        symbols = new(Plain, Laws);
        var names = among.Count > 0 ? [.. among.Distinct()] : symbols.All.ToList();
        LeftOut =
        [
            .. from name in names let why = symbols.ObstacleTo(name) where why is not null select (name, why.Value),
        ];
        Among =
            among.Count > 0 && LeftOut is [var (unfit, obstacle), ..]
                ? throw Refusal(unfit, obstacle)
                : [.. names.Except(LeftOut.Select(one => one.Name))];
        MostSmall = Math.Min(mostSmall ?? int.MaxValue, Among.Length);
        CheckCount();
    }

    /// <summary>The network without its intermediates and its charts, which belong to one regime.</summary>
    public Network Network { get; }

    /// <summary>The totals, under the names that <c>--small</c> takes.</summary>
    public ImmutableArray<ConservationLaw> Laws { get; }

    /// <summary>The field with nothing small but what is assumed throughout.</summary>
    public GradedField Plain { get; }

    public ImmutableArray<string> Among { get; }

    public int MostSmall { get; }

    public ImmutableArray<(string Name, Obstacle Why)> LeftOut { get; }

    /// <summary>Whether the laws hold eps themselves, as <c>slow</c> makes them.</summary>
    public bool HoldsEps { get; }

    /// <summary>The species and parameters that are small in every regime.</summary>
    public ImmutableArray<string> Kept { get; }

    /// <summary>Those that the file calls small, and that are so only where a regime says it.</summary>
    public ImmutableArray<string> SetAside { get; }

    public bool HasCharts { get; }

    /// <summary>The smallest first. The empty set counts where something is small throughout.</summary>
    public IEnumerable<ImmutableArray<string>> Sets =>
        from size in Enumerable.Range(0, MostSmall + 1)
        where size > 0 || Plain.HasSmallParameter
        from chosen in Trial.Subsets(Among.Length, size)
        select chosen.Select(k => Among[k]).ToImmutableArray();

    public bool HavePole(ImmutableArray<string> small) => symbols.HavePole(small);

    public Network With(ImmutableArray<string> small) =>
        Network.WithSmall(SetAside.Select(name => (name, 0)).Concat(small.Select(name => (name, 1))));

    /// <summary>The entries of <c>--small</c> that make the given network into that one.</summary>
    public ImmutableArray<string> Entries(ImmutableArray<string> small, Network graded)
    {
        var (before, after) = (SizesOf(Network), SizesOf(graded));
        var unmarked = SetAside.Except(small).Where(name => before[name] != after[name]).Select(name => name + ":0");

        // Any entry sets the file's intermediates aside.
        var first = Network.Species[0].Name;
        return small.IsEmpty && hasIntermediates ? [$"{first}:{Figures.Count(after[first])}"] : [.. small, .. unmarked];
    }

    private static OrderedDictionary<string, int> SizesOf(Network network) =>
        new(
            network
                .Species.Zip(network.Graded.Scales, (one, scale) => KeyValuePair.Create(one.Name, scale))
                .Concat(network.Graded.Parameters.Select(one => KeyValuePair.Create(one.Name, one.DeclaredScale)))
        );

    private static InputException Refusal(string name, Obstacle obstacle) =>
        obstacle switch
        {
            Obstacle.Unused => new(
                $"no rate depends on '{name}', so its size changes nothing",
                "leave it out of --among"
            ),
            Obstacle.AlreadySmall => new($"'{name}' is small already, in every regime", "leave it out of --among"),
            Obstacle.Divisor => new(
                $"a rate divides by '{name}', so it has no value at {name} = 0",
                "leave it out of --among; if it only sets the speed of one equation, give it to `crn analyse --small`"
            ),
            _ => new(
                $"a rate is no power series in '{name}', which stands in a root, a logarithm or a function's divisor",
                "leave it out of --among, or make that part a parameter of its own"
            ),
        };

    private void CheckName(string name)
    {
        var known = Network.Parameters.Select(one => one.Name).Concat(Laws.Select(law => law.Name)).ToList();
        if (Network.Species.Index().FirstOrDefault(one => one.Item.Name == name) is { Item: not null } species)
        {
            var total = Laws.Where(law => law.Weights.IsNonNegative && !law.Weights[species.Index].IsZero);
            throw new InputException(
                $"'{name}' is a species, and --among takes parameters and conserved totals",
                total.MaxBy(law => law.Namesake == species.Index) is { } law
                    ? $"name its total, {law.Name}"
                    : $"to have it small in every regime, give --small {name}"
            );
        }

        if (!known.Contains(name) && Network.Definitions.All(one => one.Name != name))
        {
            throw new InputException(
                $"no parameter or conserved total is named '{name}'",
                Spelling.Suggest(name, known, "'crn check' lists the names")
            );
        }

        // This refuses a formula's name, and a total that is a difference.
        Network.WithSmall([name]);
    }

    private void CheckCount()
    {
        var (count, ofSize, fitting) = (0.0, 1.0, 0);
        for (var size = 1; size <= MostSmall; size++)
        {
            count += ofSize = ofSize * (Among.Length - size + 1) / size;
            fitting = count <= MostSets ? size : fitting;
        }

        if (count > MostSets)
        {
            var sets = count < 1e15 ? Figures.Count((long)count) : "more than 1e15";
            throw new InputException(
                $"{Figures.Count(Among.Length)} names make {sets} sets, and at most {Figures.Count(MostSets)} are tried",
                "name at most 12 after --among"
                    + (fitting > 0 ? $", or try only small sets, with --at-most {Figures.Count(fitting)}" : "")
            );
        }
    }
}
