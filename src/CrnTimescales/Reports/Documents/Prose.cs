using System.Globalization;
using System.Runtime.CompilerServices;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Reports.Documents;

internal abstract record Inline;

internal sealed record Plain(string Text) : Inline;

internal sealed record Strong(string Text) : Inline;

/// <summary>An option or a line of a file, to be typed exactly.</summary>
internal sealed record Code(string Text) : Inline;

internal sealed record InlineFormula(Formula Formula) : Inline;

/// <summary>A species' name as a chemical formula, without the brackets of a concentration.</summary>
internal sealed record Chemical(string Name) : Inline;

/// <summary>A reaction or one of its directions, as a chemist writes it.</summary>
internal sealed record Scheme(ImmutableArray<Participant> Left, ImmutableArray<Participant> Right, bool IsReversible) : Inline;

/// <summary>A run of text and mathematics, written as <c>Prose.Of($"The flow is {expression}.")</c>.</summary>
internal sealed record Prose(ImmutableArray<Inline> Parts)
{
    public static implicit operator Prose(string text) => new([new Plain(text)]);

    public static Prose Of(Builder text) => new([.. text.Parts]);

    /// <summary>"a, b and c".</summary>
    public static Prose List(IEnumerable<Prose> items, string conjunction = "and")
    {
        var all = items.ToList();
        return new([.. all.SelectMany((item, i) => i == 0 ? item.Parts : [new Plain(i < all.Count - 1 ? ", " : $" {conjunction} "), .. item.Parts])]);
    }

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        public List<Inline> Parts { get; } = new(Math.Min(literalLength, formattedCount + 1) + formattedCount);

        public void AppendLiteral(string text) => Parts.Add(new Plain(text));

        public void AppendFormatted(string text) => Parts.Add(new Plain(text));

        public void AppendFormatted(int number) => Parts.Add(new Plain(number.ToString(CultureInfo.InvariantCulture)));

        public void AppendFormatted(Expr expression) => Parts.Add(new InlineFormula(expression));

        public void AppendFormatted(Formula formula) => Parts.Add(new InlineFormula(formula));

        public void AppendFormatted(Inline inline) => Parts.Add(inline);

        public void AppendFormatted(Prose prose) => Parts.AddRange(prose.Parts);
    }
}
