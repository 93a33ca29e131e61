using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Regimes;

/// <summary>The parts of the table, in their order.</summary>
internal enum RegimeGroup
{
    Attracting,
    InPart,
    NotAttracting,
    Still,
}

/// <summary>The merged regimes, numbered in the order in which a reader wants them.</summary>
internal sealed class RegimeTable
{
    private const int MostOptions = 3;

    // In nodes of an expression: about five lines of a column.
    private const int LongestFormula = 130;

    private readonly RegimeList found;
    private readonly bool isFull;
    private readonly List<RegimeRow> rows;

    public RegimeTable(RegimeList found, bool isFull)
    {
        (this.found, this.isFull) = (found, isFull);
        rows = [.. found.Rows.OrderBy(row => (GroupOf(row), NameOf(row) is null))];
    }

    /// <summary>Whether a table has left out a formula or an option.</summary>
    public bool HasCut { get; private set; }

    public List<RegimeRow> In(RegimeGroup group) => rows.FindAll(row => GroupOf(row) == group);

    public RegimeRow RowOf(int place) => rows.Find(row => row.Members.Contains(place))!;

    public int NumberOf(RegimeRow row) => rows.IndexOf(row) + 1;

    public string? NameOf(RegimeRow row) =>
        row.Members.Select(place => found.Regimes[place].Name).FirstOrDefault(name => name is not null) switch
        {
            KnownRegime.StandardSteadyState => "standard steady state",
            KnownRegime.ReverseSteadyState => "reverse steady state",
            KnownRegime.RapidEquilibrium => "rapid equilibrium",
            KnownRegime.RapidEquilibriumWithLittleEnzyme => "rapid equilibrium, little enzyme",
            _ => null,
        };

    public static Prose Options(FoundRegime regime) =>
        SplitOptions.Of(regime) is { Length: > 0 } options ? new CodeSpan(options) : "no option";

    public Table Of(RegimeGroup group) =>
        Table.Of(["No.", "Options", "Manifold", "Leading flow"], In(group).SelectMany(Lines));

    private RegimeGroup GroupOf(RegimeRow row) =>
        found.First(row) switch
        {
            { Order: null } => RegimeGroup.Still,
            { Stability: StabilityKind.Attracting } => RegimeGroup.Attracting,
            { MayAttract: true } => RegimeGroup.InPart,
            _ => RegimeGroup.NotAttracting,
        };

    /// <summary>A regime takes as many lines as its longest column.</summary>
    private IEnumerable<IEnumerable<Prose>> Lines(RegimeRow row)
    {
        var regime = found.First(row);
        List<List<Prose>> columns =
        [
            [Figures.Count(NumberOf(row))],
            [.. Selections(row)],
            [.. regime.Manifold.Select(sides => Relation(sides, "=")), .. Remarks(row).OfType<Prose>()],
            [.. Flow(regime)],
        ];
        return Enumerable
            .Range(0, columns.Max(column => column.Count))
            .Select(line => columns.Select(column => column.ElementAtOrDefault(line) ?? ""));
    }

    private IEnumerable<Prose> Selections(RegimeRow row)
    {
        var shown = isFull || row.Members.Length <= MostOptions ? row.Members.Length : MostOptions - 1;
        HasCut |= shown < row.Members.Length;
        return
        [
            .. NameOf(row) is { } name ? [new Strong(English.Capital(name))] : Array.Empty<Prose>(),
            .. row
                .Members.Take(shown)
                .Select((place, i) => Prose.Join(i > 0 ? "or" : null, Options(found.Regimes[place]))),
            .. shown < row.Members.Length
                ? [$"or {Figures.Count(row.Members.Length - shown)} more sets"]
                : Array.Empty<Prose>(),
        ];
    }

    private IEnumerable<Prose?> Remarks(RegimeRow row)
    {
        var regime = found.First(row);
        Prose All(ImmutableArray<Sides> conditions) => Prose.List(conditions, sides => Relation(sides, ">"));
        var isShared = row.Members.All(place => found.Regimes[place].AttractsWhere.SequenceEqual(regime.AttractsWhere));
        yield return regime switch
        {
            { Stability: StabilityKind.Attracting } => regime.Order is null ? "attracting" : null,
            { Stability: StabilityKind.Repelling } => "repelling",
            { Stability: StabilityKind.Saddle } => "of saddle type",
            { MayAttract: false } => "attracts nowhere",
            { AttractsWhere.IsEmpty: true } => "where it attracts was not found",
            _ => Prose.Of($"{(isShared ? "" : "with the first options, ")}attracts where {All(regime.AttractsWhere)}"),
        };
        yield return !regime.HasPoints ? "no point of it is known without a negative or complex value"
        : regime.PositiveWhere.IsEmpty ? null
        : Prose.Of($"positive where {All(regime.PositiveWhere)}");
    }

    private IEnumerable<Prose> Flow(FoundRegime regime) =>
        regime.Order is null
            ? [regime.IsAtRest ? "none: all are equilibria" : Prose.Of($"none through $eps^{Trial.Depth}$")]
            : regime.Slow.Select(s =>
                (Prose)
                    new Sequence([
                        new TimeDerivative(regime.Network.Species[s].Name),
                        new Sign("="),
                        Shown(regime.Rates[s]),
                    ])
            );

    private Prose Relation(Sides sides, string sign) =>
        new Sequence([Shown(sides.Left), new Sign(sign), Shown(sides.Right)]);

    private Formula Shown(Expr formula)
    {
        var fits = isFull || formula.Size <= LongestFormula;
        HasCut |= !fits;
        return fits ? formula : new Words("a long formula");
    }
}
