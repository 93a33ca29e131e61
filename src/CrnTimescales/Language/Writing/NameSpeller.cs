using Antlr4.Runtime;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Writing;

/// <summary>Spells each name so that it is read back as itself: bare where it can be, then in square brackets, then in quotes.</summary>
internal sealed class NameSpeller(Network network)
{
    private readonly HashSet<string> concentrations =
    [
        .. network.Species.Select(species => species.Name),
        .. network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(parameter => parameter.Name),
    ];

    private readonly Dictionary<string, string> inLists = [];
    private readonly Dictionary<string, string> inExpressions = [];
    private CrnLexer? lexer;

    public static string Quoted(string name) => $"\"{name}\"";

    public static string Label(string label) =>
        Identifiers.IsIdentifier(label) && !IsReserved(label) && !label.StartsWith("step", StringComparison.OrdinalIgnoreCase)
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
        Names.IsEps(name)
        || Names.IsTime(name)
        || name is "Ø" or "ø"
        || name.ToLowerInvariant() is "fast" or "slow" or "order" or "rate" or "in"
        || LineKinds.IsKeyword(name.ToLowerInvariant());

    private string Bracketed(string name) =>
        concentrations.Contains(name) && !IsReserved(name) && IsToken($"[{name}]", "=", CrnLexer.CONCENTRATION) ? $"[{name}]" : Quoted(name);

    // A sign that ends a name is a charge only before some things, and in an expression anything may follow.
    private bool IsBare(string name, string before) =>
        !IsReserved(name)
        && (
            Identifiers.IsIdentifier(name)
            || (!(before == "=" && name[^1] is '+' or '-') && !name.Contains('^') && IsToken(name, before, CrnLexer.NAME))
        );

    private bool IsToken(string spelling, string before, int type)
    {
        lexer ??= new(new AntlrInputStream(""), TextWriter.Null, TextWriter.Null);
        lexer.Start(before + spelling, LineKind.Values);
        return lexer.GetAllTokens().Skip(before.Length).ToList() is [var only]
            && only.Type == type
            && only.Text == spelling
            && Names.Canonical(Typography.Simplify(spelling)) == (type == CrnLexer.NAME ? spelling : spelling[1..^1]);
    }
}
