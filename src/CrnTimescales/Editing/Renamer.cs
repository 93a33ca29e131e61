using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Text;
using CrnTimescales.Language.Writing;
using CrnTimescales.Networks;

namespace CrnTimescales.Editing;

/// <summary>
/// Gives a name another, spelt at each place as the grammar needs it there. The new text is read, and is given only if
/// it says what the old one did.
/// </summary>
internal sealed class Renamer
{
    // To find the spellings of a line costs its length for each place.
    private const int MostTried = 200_000;

    private readonly ParsedSource source;
    private readonly Budget budget;
    private readonly bool isSpecies;

    // By the old names: the new one, and how it was typed.
    private readonly Dictionary<string, (string Name, string Typed)> targets = [];

    private Renamer(ParsedSource source, string old, string name, string typed, Budget budget)
    {
        (this.source, this.budget) = (source, budget);
        (targets[old], isSpecies) = ((name, typed), source.Names.KindOf(old) == SyntaxKind.Species);
        if (
            source.Names.IsTotal(old + ConservedTotals.Suffix)
            && source.Names.Mentions(old + ConservedTotals.Suffix).Any()
        )
        {
            targets[old + ConservedTotals.Suffix] = (name + ConservedTotals.Suffix, typed + ConservedTotals.Suffix);
        }
    }

    public static RenameResult At(ParsedSource source, int offset, string newName, Budget budget)
    {
        if (source.At(offset)?.Name is not { } old)
        {
            return new([], "only a species, a constant or a definition can be renamed");
        }

        var typed = newName.Trim();
        if ((Unfit(typed) ?? Bound(source, old)) is { } refusal)
        {
            return new([], refusal);
        }

        var isWrapped = Typography.Simplify(typed)[0] is '[' or '"';
        return new Renamer(source, old, CrnReader.ReadName(typed), isWrapped ? typed[1..^1] : typed, budget).Run();
    }

    // A name that needs quotes must be given with them, so that a slip such as "k 1" is not taken for one.
    private static string? Unfit(string typed)
    {
        var line = typed.Length > Limits.NameLength ? null : LexedLine.Of($"0 -> {typed} @ k", _ => false);
        if (
            line is not { Statement.Mistake: null, Lexemes: [_, _, var only, _, _] }
            || only.Range != new TextRange(5, 5 + typed.Length)
        )
        {
            return $"'{Printable.Line(typed)}' is no name; one with blanks or other signs needs double quotes";
        }

        try
        {
            new NameReader().Declare(only.Place);
            return only.Name is null ? $"'{typed}' is no name, but a part of the language" : null;
        }
        catch (InputException refusal)
        {
            return refusal.Diagnostics[0].Message;
        }
    }

    private static string? Bound(ParsedSource source, string old) =>
        !source.IsReadToItsEnd ? "the file has too many errors to find every use of a name"
        : source.Names.IsTotal(old) ? $"'{old}' is named after its species: rename that"
        : null;

    private RenameResult Run()
    {
        var taken = source.Names.All.Except(targets.Keys).ToHashSet();
        if (targets.Values.Select(one => one.Name).FirstOrDefault(taken.Contains) is { } clash)
        {
            var where = source.Names.DefinitionOf(clash)?.Place ?? source.Contents.Uses[clash];
            return new([], $"'{clash}' is in use, on {where.Where}");
        }

        var sites = targets.Keys.SelectMany(source.Names.Mentions).OrderBy(site => site.Range.Start).ToList();
        List<TextChange> changes = [.. sites.Select(site => Spellings(site).First())];
        if (Difference(source.After(changes, budget)) is not null)
        {
            changes = [.. sites.GroupBy(site => site.Line).SelectMany(line => Respelt([.. line]))];
            if (Difference(source.After(changes, budget)) is { } difference)
            {
                return new([], "with that name, " + difference);
            }
        }

        return new(changes, null);
    }

    // Within the brackets or quotes that the place has, if any, and then in each of those.
    private IEnumerable<TextChange> Spellings(Lexeme site)
    {
        var (name, typed) = targets[site.Name!];
        yield return new(site.Core, site.Place.Text[0] == '"' ? name : typed);
        if (isSpecies && !source.Names.IsTotal(site.Name!))
        {
            yield return new(site.Range, $"[{typed}]");
        }

        yield return new(site.Range, NameSpeller.Quoted(name));
    }

    private List<TextChange> Respelt(List<Lexeme> sites)
    {
        var (start, code) = (source.Map[sites[0].Line].Start, sites[0].Place.Line.Code);
        bool IsKnown(string name) => source.IsDeclared(name) || targets.Values.Any(one => one.Name == name);
        if ((long)code.Length * sites.Count > MostTried || LexedLine.Of(code, IsKnown) is not { } old)
        {
            return [.. sites.Select(site => Spellings(site).Last())];
        }

        var changes = new List<TextChange>();
        foreach (var site in sites)
        {
            bool Fits(TextChange change)
            {
                budget.Check();
                var local = changes
                    .Append(change)
                    .Select(one => one with { Range = new(one.Range.Start - start, one.Range.End - start) });
                return old.IsReadAs(
                    LexedLine.Of(TextChange.Apply(code, local), IsKnown),
                    one => one.Place.Start <= site.Place.Start ? Renamed(one.Name!) : one.Name
                );
            }

            changes.Add(Spellings(site).FirstOrDefault(Fits) ?? Spellings(site).First());
        }

        return changes;
    }

    private string Renamed(string name) => targets.TryGetValue(name, out var target) ? target.Name : name;

    private string? Difference(ParsedSource after)
    {
        if (
            source.Lines.FirstOrDefault(line => !line.IsReadAs(after.Line(line.Number), one => Renamed(one.Name!))) is
            { } misread
        )
        {
            return $"{misread.Statement.Line.Whole.Where} would be read differently";
        }

        var broken = source.LinesWithErrors.ToHashSet();
        if (
            after.Problems.FirstOrDefault(one => one.IsError && !broken.Contains(after.Map.LineAt(one.Range.Start))) is
            { } error
        )
        {
            return $"line {after.Map.LineAt(error.Range.Start)} would have an error: {error.Message}";
        }

        // A step without a constant of its own gets a name by its number, if that is free.
        var (uses, lost) = (after.Contents.Uses, targets.Keys.Except(targets.Values.Select(one => one.Name)));
        return lost.FirstOrDefault(uses.ContainsKey) is { } kept
                ? $"the step on {uses[kept].Where} would get '{kept}' by its number: first write its constant after '@'"
            : !source.Contents.Uses.Keys.Select(Renamed).All(uses.ContainsKey)
            || source.Network?.Names().Select(Renamed).SequenceEqual(after.Network!.Names()) == false
                ? "another constant would change its name or its meaning"
            : null;
    }
}
