using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results;

namespace CrnTimescales.Reports.Regimes;

/// <summary>What <c>crn regimes</c> writes for a person.</summary>
internal static class RegimesReport
{
    private const int MostSetsListed = 12;

    private static readonly (RegimeGroup Group, string Heading, string One, string Many)[] Groups =
    [
        (RegimeGroup.Attracting, "Attracting", "attracts", "attract"),
        (RegimeGroup.InPart, "Attracting under a condition", "may attract", "may attract"),
        (RegimeGroup.NotAttracting, "Not attracting", "does not attract", "do not attract"),
        (RegimeGroup.Still, "Without a flow", "has no flow", "have no flow"),
    ];

    public static Document Of(RegimeFindings findings, string name, bool isFull)
    {
        var (found, network) = (findings.Found, findings.Found.Scope.Network);
        var table = new RegimeTable(found, isFull);
        List<Block> tables =
        [
            .. Groups.SelectMany(one => Block.Under(new Heading(1, one.Heading), table.Of(one.Group))),
        ];
        var blocks = Block.Present([
            Summary(found, table),
            Shortfall(found),
            findings.Fits is { } fits ? new FitSection(found, table).Of(fits) : null,
            .. tables,
            .. Block.Under(new Paragraph("Here"), Meanings(found)),
            .. Block.Under(new Heading(1, "Not decided"), Undecided(found, isFull)),
            .. Block.Under(new Heading(1, "Notes"), Bullets.Of(Notes(findings, table))),
        ]);
        return new Document($"Regimes: {network.Title ?? name}", blocks)
        {
            Concentrations = [.. network.Species.Select(species => species.Name)],
        };
    }

    private static Paragraph Summary(RegimeList found, RegimeTable table)
    {
        var scope = found.Scope;
        if (found is { Tried: 0, Stop: null })
        {
            return Paragraph.Of($"*No regime*: the rates have no parameter or conserved total that can be small.");
        }

        var size = scope.MostSmall < scope.Among.Length ? $"at most {English.Number(scope.MostSmall)} of " : "";
        var sets = scope.Among.IsEmpty
            ? "with the model's own marks"
            : Prose.Of($"in {English.InDigits(found.Tried, "set")} of {size}{Prose.Symbols(scope.Among)}");
        var counts =
            from one in Groups
            let count = table.In(one.Group).Count
            where count > 0
            select (Prose)$"{Figures.Count(count)} {English.Agree(count, one.One, one.Many)}";
        var total = found.Rows.Length;
        return total == 0
            ? Paragraph.Of($"*No regime* was found {sets}: none gave a normally hyperbolic critical manifold.")
            : Paragraph.Of(
                $"{new Strong(English.InDigits(total, "regime"))} {English.Agree(total, "was", "were")} found {sets}: "
                    + $"{Prose.List(counts)}."
            );
    }

    private static Warning? Shortfall(RegimeList found)
    {
        var extent = $"after {Figures.Count(found.Tried)} of {English.InDigits(found.Scope.Sets.Count(), "set")}";
        return found.Stop?.Kind switch
        {
            null when found.Undecided.IsEmpty => null,
            null => new($"{English.InDigits(found.Undecided.Length, "set")} could not be decided, and may have more."),
            StopKind.Cancelled => new($"The search was stopped {extent}, the smallest first. There may be more."),
            _ => new(
                Prose.Of(
                    $"The search used up its budget {extent}, the smallest first. There may be more: "
                        + $"name fewer after `--among`, or raise `--max-terms`."
                )
            ),
        };
    }

    /// <summary>The totals and the user's names that the tables may hold.</summary>
    private static Equations Meanings(RegimeList found)
    {
        var regimes = found.Rows.Select(found.First).ToList();
        var formulas = regimes.SelectMany(regime =>
            regime
                .Manifold.Concat(regime.AttractsWhere)
                .Concat(regime.PositiveWhere)
                .SelectMany(sides => new[] { sides.Left, sides.Right })
                .Concat(regime.Slow.Select(s => regime.Rates[s]))
        );
        var meanings = new OrderedDictionary<string, Expr>(
            found
                .Scope.Laws.Select(law => KeyValuePair.Create(law.Name, law.Expression))
                .Concat(found.Scope.Network.Graded.Definitions.Select(one => KeyValuePair.Create(one.Name, one.Value)))
        );
        var used = DependencyOrder
            .Reached(formulas, meanings.GetValueOrDefault)
            .Union(found.Regimes.SelectMany(regime => regime.Small))
            .ToHashSet();
        return new([
            .. meanings
                .Where(one => used.Contains(one.Key))
                .Select(one => new Equation(Expr.Symbol(one.Key), one.Value)),
        ]);
    }

    private static Bullets Undecided(RegimeList found, bool isFull) =>
        Bullets.Of(
            from open in found.Undecided
            group open.Small by open.Stop into same
            let remedy = same.Key.Kind == StopKind.Allowance ? "raise `--max-terms`" : same.Key.Remedy
            select Prose.Of(
                $"With {Sets([.. same], isFull)}: {same.Key.Message}{(remedy is null ? "" : "; " + remedy)}."
            )
        );

    private static Prose Sets(List<ImmutableArray<string>> sets, bool isFull)
    {
        var shown = sets.Take(isFull ? sets.Count : MostSetsListed).ToList();
        Prose[] rest = shown.Count < sets.Count ? [$"{Figures.Count(sets.Count - shown.Count)} more sets"] : [];
        Prose Options(ImmutableArray<string> set) =>
            set.IsEmpty ? "nothing else small" : new CodeSpan(SplitOptions.Option("--small", set));
        return Prose.List(shown.Select(Options).Concat(rest), "or");
    }

    private static IEnumerable<Prose?> Notes(RegimeFindings findings, RegimeTable table)
    {
        var (found, scope) = (findings.Found, findings.Found.Scope);
        var isGiven = scope.Network.Split.OverridesMarks;
        yield return found.Rows.IsEmpty
            ? null
            : Prose.Of(
                $"Sets with the same manifold, flow and stability are one regime. Give its options to `crn analyse`"
                    + $"{(isGiven ? ", beside those given here," : "")} for its corrections and its slower timescales."
            );
        foreach (var group in scope.LeftOut.Where(one => one.Why != Obstacle.AlreadySmall).GroupBy(one => one.Why))
        {
            var them = English.Agree(group.Count(), "it", "them");
            var why = group.Key switch
            {
                Obstacle.Unused => $"no rate depends on {them}",
                Obstacle.Divisor => $"a rate divides by {them}",
                _ => $"a rate is no power series in {them}",
            };
            yield return Prose.Of($"Left out, since {why}: {Prose.Symbols(group.Select(one => one.Name))}.");
        }

        var least = found.Singular.Where(set =>
            !found.Singular.Any(other => other.Length < set.Length && other.All(set.Contains))
        );
        yield return found.Singular.IsEmpty
            ? null
            : Prose.Of(
                $"Left out, since a rate has no value where they are all 0: every "
                    + $"set that holds {Sets([.. least], false)}."
            );
        yield return scope.HoldsEps
            ? Prose.Of(
                $"The laws hold $eps$, as marks of speed make them do, and it is small in every regime. "
                    + $"Without the marks there may be others."
            )
            : null;
        yield return scope.Kept.IsEmpty ? null : Prose.Of($"Small in every regime: {Prose.Symbols(scope.Kept)}.");
        yield return scope.SetAside.IsEmpty
            ? null
            : Prose.Of(
                $"The file's `small` was set aside for {Prose.Symbols(scope.SetAside)}, as `:0` does in an option."
            );
        yield return scope.HasCharts
            ? Prose.Of($"The file's `chart` describes one manifold. Remove it before you analyse another.")
            : null;
        var signed = scope.Plain.Species.Where(v => !scope.Plain.Variables[v].IsPositive).ToList();
        yield return signed.Count > 0 && table.In(RegimeGroup.InPart).Count > 0
            ? Prose.Of(
                $"Variables of equations may be negative. If these are not, say so: "
                    + $"{new CodeSpan(SplitOptions.Option("--positive", signed.Select(scope.Plain.Variables.Name)))}."
            )
            : null;
        yield return findings.Fits is null && found.Stop is null && !found.Rows.IsEmpty
            ? "With a value for every parameter, and a start, the report says which regime the model is in."
            : null;
        yield return table.HasCut ? Prose.Of($"`--full` lists every set and every formula.") : null;
    }
}
