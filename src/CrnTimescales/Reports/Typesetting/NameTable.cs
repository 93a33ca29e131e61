using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>
/// How each name of a document is typeset. Names that would look alike, as k1 and k_1 would, stay as they were typed.
/// </summary>
internal sealed class NameTable
{
    private static readonly Glyphs Close = new("]", Face.Mark);

    private readonly ImmutableHashSet<string> concentrations;
    private readonly string? hatSuffix;
    private readonly HashSet<string> verbatim;
    private readonly Dictionary<string, MathNode> known = [];

    public NameTable(Document document)
    {
        (concentrations, hatSuffix) = (document.Concentrations, document.HatSuffix);
        var names = document
            .Blocks.SelectMany(FormulasOf)
            .SelectMany(FormulaParts.Expressions)
            .Nodes()
            .Where(node => node.Kind == ExprKind.Symbol)
            .Select(node => UnderHat(node.Name) ?? node.Name)
            .Union(concentrations);
        verbatim = [.. names.GroupBy(Appearance).Where(alike => alike.Count() > 1).SelectMany(alike => alike)];
    }

    public MathNode Symbol(string name) =>
        known.TryGetValue(name, out var node)
            ? node
            : known[name] = new Unbroken(
                UnderHat(name) is { } plain ? WithHat(((Unbroken)Symbol(plain)).Inner)
                : Qualified(name) is var (species, index)
                    ? Concentration(species, new Scripted(Close, new Glyphs(index, Face.Upright), null))
                : concentrations.Contains(name) ? Concentration(name, Close)
                : Constant(name)
            );

    public MathNode Chemical(string name) =>
        new Unbroken(
            verbatim.Contains(name) && concentrations.Contains(name)
                ? new Glyphs(Printable.Line(name), Face.Upright)
                : MathRow.Of(NameStyle.Species(name).Select(part => Set(part, Face.Upright)))
        );

    /// <summary>Whether the name is set as a word, which needs space to tell it from the next factor.</summary>
    public bool IsWord(string name) =>
        UnderHat(name) is { } plain
            ? IsWord(plain)
            : !concentrations.Contains(name)
                && Qualified(name) is null
                && (verbatim.Contains(name) || NameStyle.Constant(name).Text.Length > 1);

    public static MathNode Set(NamePart part, Face face)
    {
        static Glyphs? Script(string text) =>
            text.Length == 0 ? null : new(text, text.Any(char.IsLetter) ? Face.Upright : Face.Number);
        var letters = new Glyphs(part.Text, face);
        return part is { Lower: "", Upper: "" }
            ? letters
            : new Scripted(letters, Script(part.Lower), Script(part.Upper));
    }

    /// <summary>The hat goes on the first letters, within the brackets of a concentration.</summary>
    private static MathNode WithHat(MathNode name) =>
        name switch
        {
            Glyphs letters => new Hatted(letters),
            Unbroken unit => new Unbroken(WithHat(unit.Inner)),
            Scripted scripted => new Scripted(WithHat(scripted.Base), scripted.Lower, scripted.Upper),
            MathRow { Items: [Glyphs { Face: Face.Mark } open, var first, .. var rest] } => new MathRow([
                open,
                WithHat(first),
                .. rest,
            ]),
            MathRow { Items: [var first, .. var rest] } => new MathRow([WithHat(first), .. rest]),
            _ => name,
        };

    private string? UnderHat(string name) =>
        hatSuffix is not null && name.EndsWith(hatSuffix, StringComparison.Ordinal) ? name[..^hatSuffix.Length] : null;

    private MathNode Concentration(string name, MathNode close) =>
        MathRow.Of(new Glyphs("[", Face.Mark), Chemical(name), close);

    private MathNode Constant(string name) =>
        Set(verbatim.Contains(name) ? new(Printable.Line(name)) : NameStyle.Constant(name), Face.Italic);

    /// <summary>E_total, E_0, E_lead and E_pool are a species' total, initial value, leading term and pool.</summary>
    private (string Species, string Index)? Qualified(string name) =>
        name.LastIndexOf('_') is > 0 and var at
        && name[(at + 1)..] is "total" or "0" or "lead" or "pool"
        && concentrations.Contains(name[..at])
        && !concentrations.Contains(name)
            ? (name[..at], name[(at + 1)..])
            : null;

    private string Appearance(string name) =>
        concentrations.Contains(name)
            ? string.Concat(NameStyle.Species(name).Select(Appearance).Prepend("["))
            : Appearance(NameStyle.Constant(name));

    private static string Appearance(NamePart part) => $"{part.Text}\n{part.Lower}\n{part.Upper}\n";

    private static IEnumerable<Formula> FormulasOf(Block block) =>
        block switch
        {
            Equations equations => equations.Rows.SelectMany(row => new[] { row.Left, row.Right }),
            Heading heading => FormulasOf(heading.Text),
            Paragraph paragraph => FormulasOf(paragraph.Text),
            Warning warning => FormulasOf(warning.Text),
            Figure figure => FormulasOf(figure.Caption),
            Bullets bullets => bullets.Items.SelectMany(FormulasOf),
            Table table => table.Cells().SelectMany(row => row).SelectMany(FormulasOf),
            _ => [],
        };

    private static IEnumerable<Formula> FormulasOf(Prose prose) =>
        prose.Parts.OfType<InlineFormula>().Select(inline => inline.Formula);
}
