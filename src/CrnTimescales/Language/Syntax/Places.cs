using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Syntax;

/// <summary>Where tokens and phrases stand in their line.</summary>
internal static class Places
{
    public static Place At(this SourceLine line, IToken token) =>
        token.Type == TokenConstants.EOF ? new(line, line.Text.Length, line.Text.Length) : new(line, token.StartIndex, token.StopIndex + 1);

    public static Place At(this SourceLine line, ITerminalNode node) => line.At(node.Symbol);

    public static Place At(this SourceLine line, ParserRuleContext phrase) => line.At(phrase.Start).Through(line.At(phrase.Stop));
}
