using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Phrases;

/// <summary>
/// The one place where a report says what an id stands for: in brackets at its first mention, and at each in a table.
/// Formulas and options keep the ids, and a key at the end has the names that no bracket gave. A step of a gas is known
/// by its equation alone, which takes its label's place.
/// </summary>
internal sealed partial class NamedDocument
{
    private const int LongestInPlace = 36;
    private const int MostParticipants = 6;

    private readonly Descriptions descriptions;
    private readonly Dictionary<string, (Reaction Reaction, Scheme Scheme)> steps = [];
    private readonly HashSet<string> words = [];
    private readonly HashSet<(bool IsStep, string Id)> mentioned = [];

    // The names in formulas, and those of them that a table has shown beside their steps.
    private readonly HashSet<string> symbols = [];
    private readonly HashSet<string> listed = [];

    // The steps of a gas that have the same equation as another, and so keep their labels too.
    private readonly HashSet<string> duplicates;

    private NamedDocument(Network network)
    {
        descriptions = network.Descriptions;
        duplicates =
        [
            .. network
                .Equations()
                .GroupBy(one => one.Value, one => one.Key)
                .Where(same => same.Skip(1).Any())
                .SelectMany(same => same),
        ];
        foreach (var reaction in network.Reactions)
        {
            steps[reaction.Label] = (reaction, Scheme.Of(reaction));
            foreach (var step in reaction.Steps)
            {
                steps.TryAdd(step.Label, (reaction, NetworkPhrases.SchemeOf(step)));
            }
        }
    }

    public static Document Of(Document document, Network network)
    {
        if (network.Descriptions is { Symbols.IsEmpty: true, Labels.IsEmpty: true, ShowsEquations: false, Time: null })
        {
            return document;
        }

        var names = new NamedDocument(network);
        var blocks = document.Blocks.Select(names.In).ToList();
        var (key, time) = (names.Key(network, document.HatSuffix), names.TimeRemark(blocks));
        var heading =
            time is null ? "Names"
            : key.Rows.IsEmpty ? "Units"
            : "Names and units";
        return document with
        {
            Blocks = [.. blocks, .. Block.Under(new Heading(1, heading), time, key, names.Coefficients(network))],
        };
    }

    /// <summary>A display name where there is little room.</summary>
    public static string Shortened(string name, int length) =>
        name.Length <= length
            ? name
            : name[..(length - (char.IsLowSurrogate(name[length - 3]) ? 4 : 3))].TrimEnd() + "...";

    [GeneratedRegex(@"[\s,;:=/]+")]
    private static partial Regex Separators();

    private Block In(Block block)
    {
        var isListing = block is Table { Rows: [var first, ..] } && first.SelectMany(Schemes).Any();
        string Noted(string name)
        {
            words.Add(name);
            symbols.Add(name);
            listed.UnionWith(isListing ? [name] : []);
            return name;
        }

        new Renaming(Noted).Of(block);
        ImmutableArray<Prose> Row(ImmutableArray<Prose> cells) =>
            [.. cells.Select(cell => In(cell, isEach: true, [.. cells.SelectMany(Schemes)]))];
        Prose Sentences(Prose text) => In(text, isEach: false, [.. Schemes(text)]);
        Note((block as CodeBlock)?.Text ?? "");
        return block switch
        {
            Paragraph paragraph => paragraph with { Text = Sentences(paragraph.Text) },
            Warning warning => warning with { Text = Sentences(warning.Text) },
            Bullets bullets => bullets with { Items = [.. bullets.Items.Select(Sentences)] },
            Table table => table with
            {
                Header = [.. table.Header.Select(Sentences)],
                Rows = [.. table.Rows.Select(Row)],
            },
            _ => block,
        };
    }

    private static IEnumerable<Scheme> Schemes(Prose text) => text.Parts.OfType<Scheme>();

    private Prose In(Prose text, bool isEach, Scheme[] beside)
    {
        var parts = new List<Inline>();
        foreach (var (at, part) in text.Parts.Index())
        {
            if (
                part is StepName { Text: var label }
                && steps.GetValueOrDefault(label).Scheme is { Gas: { } gas } equation
                && !Array.Exists(beside, shown => shown.Gas?.Number == gas.Number)
            )
            {
                parts.AddRange(duplicates.Contains(label) ? [equation, new Plain($" ({label})")] : [equation]);
                continue;
            }

            parts.Add(part);
            var (isStep, id, gloss) = Gloss(part, beside.Length > 0);
            var (before, after) = (text.Parts.ElementAtOrDefault(at - 1), text.Parts.ElementAtOrDefault(at + 1));
            var endsWord = after is null or Plain { Text: "" or [' ' or ',' or '.' or ';' or ':' or ')', ..] };
            if (gloss is not null && endsWord && (mentioned.Add((isStep, id)) || isEach))
            {
                var isBracketed = before is Plain { Text: [.., '('] } && after is Plain { Text: [')', ..] };
                parts.AddRange(isBracketed ? [new Plain(", "), gloss] : [new Plain(" ("), gloss, new Plain(")")]);
            }
        }

        return new([.. parts]);
    }

    private (bool IsStep, string Id, Inline? Gloss) Gloss(Inline part, bool hasScheme)
    {
        static Plain? Short(string? name) => name is null ? null : new(Shortened(name, LongestInPlace));
        var text = (part as Plain)?.Text ?? (part as CodeSpan)?.Text ?? (part as Strong)?.Text ?? "";
        Note(text);
        words.UnionWith(part is Scheme arrow ? arrow.Left.Concat(arrow.Right).Select(one => one.Name) : []);
        if (part is StepName or CodeSpan && steps.TryGetValue(text, out var step))
        {
            var (label, scheme) = (step.Reaction.Label, step.Scheme);
            var shows =
                descriptions.ShowsEquations
                && !hasScheme
                && scheme.Left.Length + scheme.Right.Length <= MostParticipants;
            var gloss = Short(descriptions.OfLabel(label)) ?? (Inline?)(shows ? scheme : null);
            words.UnionWith(gloss is Scheme ? scheme.Left.Concat(scheme.Right).Select(one => one.Name) : []);
            return (true, label, gloss);
        }

        if (part is StepName)
        {
            return (true, text, Short(descriptions.OfLabel(text)));
        }

        var symbol = part switch
        {
            Chemical chemical => chemical.Name,
            InlineFormula { Formula: Scalar { Value: { Kind: ExprKind.Symbol } value } } => value.Name,
            _ => "",
        };
        words.Add(symbol);
        return (false, symbol, Short(descriptions.OfSymbol(symbol)));
    }

    // An id may stand in an option or a message, which are plain text.
    private void Note(string text) =>
        words.UnionWith(
            Separators().Split(text).SelectMany(word => new[] { word, word.Trim('(', ')', '.', '\'', '+', '-') })
        );

    private Table Key(Network network, string? hatSuffix)
    {
        bool IsUsed(string id) =>
            words.Contains(id) || words.Contains(id + ConservedTotals.Suffix) || words.Contains(id + hatSuffix);
        var names = network.Names().Select(id => (IsStep: false, Id: id, Name: descriptions.OfSymbol(id)));
        var labels = network.Labels().Select(id => (IsStep: true, Id: id, Name: descriptions.OfLabel(id)));
        return Table.Of(
            ["Id", "Name"],
            from one in names.Concat(labels)
            where one.Name is not null && IsUsed(one.Id)
            where one.Name.Length > LongestInPlace || !mentioned.Contains((one.IsStep, one.Id))
            select (Prose[])[one.IsStep ? new Plain(one.Id) : new InlineFormula(Expr.Symbol(one.Id)), one.Name]
        );
    }

    private Table? Coefficients(Network network) =>
        network.Gas is not { } gas
            ? null
            : Table.Of(
                ["Coefficient", "Step"],
                from one in gas.Coefficients(network)
                where symbols.Contains(one.Name) && !listed.Contains(one.Name)
                select (Prose[])[Expr.Symbol(one.Name), NetworkPhrases.SchemeOf(one.Step)]
            );

    // A unit that has no name follows no number, and a default may not be what the authors had in mind.
    private Paragraph? TimeRemark(List<Block> blocks) =>
        descriptions.Time is { } time
        && (time.Name is null ? words.Contains("time") : time.IsDefault && words.Contains(time.Name))
        && English.Sentence(time.Clause) is var remark
        && !blocks.Exists(block => block is Paragraph { Text.Parts: [Plain { Text: var text }] } && text == remark)
            ? new(remark)
            : null;
}
