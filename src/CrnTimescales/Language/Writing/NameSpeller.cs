using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Writing;

/// <summary>
/// Spells each name so that it is read back as itself: bare where it can be, then in square brackets, then in quotes.
/// </summary>
internal sealed class NameSpeller(Network network)
{
    private readonly HashSet<string> concentrations =
    [
        .. network.Species.Select(species => species.Name),
        .. network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(parameter => parameter.Name),
    ];

    private readonly Dictionary<string, string> inLists = [];
    private readonly Dictionary<string, string> inExpressions = [];

    public static string Quoted(string name) => $"\"{name}\"";

    public static string Label(string label) =>
        Identifiers.IsIdentifier(label)
        && !IsReserved(label)
        && !label.StartsWith("step", StringComparison.OrdinalIgnoreCase)
            ? label
            : Quoted(label);

    /// <summary>The variable of an equation, before its prime.</summary>
    public string Variable(string name) => name.AsSpan().ContainsAny('-', '\'') ? Bracketed(name) : InExpression(name);

    /// <summary>In a reaction's side, or in the list of a declaration.</summary>
    public string InList(string name) =>
        inLists.GetValueOrDefault(name)
        ?? (inLists[name] = IsBare(name, "") && !name.EndsWith("(0)", StringComparison.Ordinal) ? name : Quoted(name));

    public string InExpression(string name) =>
        inExpressions.GetValueOrDefault(name) ?? (inExpressions[name] = IsBare(name, "=") ? name : Bracketed(name));

    private static bool IsReserved(string name) =>
        NameReader.IsEps(name) || NameReader.IsTime(name) || Keywords.IsReserved(name);

    private string Bracketed(string name) =>
        concentrations.Contains(name) && !IsReserved(name) && IsToken($"[{name}]", "=", CrnLexer.CONCENTRATION)
            ? $"[{name}]"
            : Quoted(name);

    // A sign that ends a name is a charge only before some things, and in an expression anything may follow.
    private static bool IsBare(string name, string before) =>
        !IsReserved(name)
        && (
            Identifiers.IsIdentifier(name)
            || (
                !(before == "=" && name[^1] is '+' or '-')
                && !name.Contains('^')
                && IsToken(name, before, CrnLexer.NAME)
            )
        );

    private static bool IsToken(string spelling, string before, int type) =>
        CrnLexerBase.Of(before + spelling + "\n", CrnLexer.NAMES).GetAllTokens().Skip(before.Length).ToList()
            is [var only, _]
        && only.Type == type
        && only.Text == spelling
        && NameReader.Canonical(Typography.Simplify(spelling)) == (type == CrnLexer.NAME ? spelling : spelling[1..^1]);
}
