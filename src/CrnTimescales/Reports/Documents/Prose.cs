using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Reports.Documents;

internal abstract record Inline;

internal record Plain(string Text) : Inline;

/// <summary>The label of a reaction or of one of its directions. A report may add its name or its equation.</summary>
internal sealed record StepName(string Text) : Plain(Text);

internal sealed record Strong(string Text) : Inline;

/// <summary>An option or a line of a file, to be typed exactly.</summary>
internal sealed record CodeSpan(string Text) : Inline;

internal sealed record InlineFormula(Formula Formula) : Inline;

/// <summary>A species' name as a chemical formula, without the brackets of a concentration.</summary>
internal sealed record Chemical(string Name) : Inline;

/// <summary>A reaction or one of its directions, as a chemist writes it.</summary>
internal sealed record Scheme(ImmutableArray<Participant> Left, ImmutableArray<Participant> Right, bool IsReversible)
    : Inline
{
    /// <summary>For a reaction of a gas, which is written with its third body.</summary>
    public GasReaction? Gas { get; init; }

    public static Scheme Of(Reaction reaction) =>
        new(reaction.Reactants, reaction.Products, reaction.IsReversible) { Gas = reaction.Gas };

    public static Scheme Of(Step step, bool isReversible) =>
        new(step.From, step.To, isReversible) { Gas = step.Reaction.Gas };
}

/// <summary>A run of text and mathematics. A string converts to plain text.</summary>
internal sealed record Prose(ImmutableArray<Inline> Parts)
{
    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Prose?(string? text) => text is null ? null : new([new Plain(text)]);

    public static implicit operator Prose(Inline inline) => new([inline]);

    public static implicit operator Prose(Formula formula) => new InlineFormula(formula);

    public static implicit operator Prose(Expr expression) => new InlineFormula(expression);

    /// <summary>
    /// Reads <c>$"At $eps = 0$ the flow is {expression}: see `--order`."</c>. In the literal text, dollars enclose what
    /// <see cref="Formula.Of"/> reads, backticks code, and stars strong text. A value in braces is never read so.
    /// </summary>
    public static Prose Of(ProseBuilder text) => new([.. text.Parts]);

    /// <summary>Sentences with a space between them. Null and empty ones are left out.</summary>
    public static Prose Join(params IEnumerable<Prose?> sentences) =>
        new([
            .. sentences
                .OfType<Prose>()
                .Where(sentence => sentence.Parts is not [Plain { Text: "" }])
                .SelectMany((sentence, i) => i == 0 ? sentence.Parts : sentence.Parts.Prepend(new Plain(" "))),
        ]);

    /// <summary>"a, b and c".</summary>
    public static Prose List(IEnumerable<Prose> items, string conjunction = "and")
    {
        var all = items.ToList();
        Plain Before(int i) => new(i < all.Count - 1 ? ", " : $" {conjunction} ");
        return new([.. all.SelectMany((item, i) => i == 0 ? item.Parts : [Before(i), .. item.Parts])]);
    }

    public static Prose List<T>(IEnumerable<T> items, Func<T, Prose> write) => List(items.Select(write));

    public static Prose Symbols(IEnumerable<string> names) => List(names, name => Expr.Symbol(name));

    public static Prose Chemicals(IEnumerable<string> names) => List(names, name => new Chemical(name));
}

[InterpolatedStringHandler]
internal sealed class ProseBuilder(int literalLength, int formattedCount)
{
    private FormulaBuilder? formula;

    // The code or strong text that is open.
    private string? span;

    public List<Inline> Parts { get; } = new(Math.Min(literalLength, formattedCount + 1) + formattedCount);

    public void AppendLiteral(string text)
    {
        while (text.AsSpan().IndexOfAny('$', '`', '*') is >= 0 and var at)
        {
            Append(text[..at]);
            Parts.AddRange(
                formula is not null ? [new InlineFormula(Formula.Of(formula))]
                : span is not null ? [text[at] == '`' ? new CodeSpan(span) : new Strong(span)]
                : []
            );
            (formula, span) =
                formula is not null || span is not null ? (null, null)
                : text[at] == '$' ? (new FormulaBuilder(0, 0), null)
                : ((FormulaBuilder?)null, "");
            text = text[(at + 1)..];
        }

        Append(text);
    }

    public void AppendFormatted(string text)
    {
        Parts.AddRange(span is null ? [new Plain(text)] : []);
        span = span is null ? null : span + text;
    }

    public void AppendFormatted(int number) => Append(number.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(Expr expression) => AppendFormatted(new Scalar(expression));

    public void AppendFormatted(Formula part)
    {
        formula?.AppendFormatted(part);
        Parts.AddRange(formula is null ? [new InlineFormula(part)] : []);
    }

    public void AppendFormatted(Inline inline) => Parts.Add(inline);

    public void AppendFormatted(Prose? prose) => Parts.AddRange(prose?.Parts ?? []);

    private void Append(string text)
    {
        if (formula is not null)
        {
            formula.AppendLiteral(text);
        }
        else if (text.Length > 0)
        {
            AppendFormatted(text);
        }
    }
}
