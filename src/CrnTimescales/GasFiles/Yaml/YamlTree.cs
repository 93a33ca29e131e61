using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>
/// Builds the values of a file's first document from YamlDotNet's events. No other type touches that library.
/// </summary>
internal sealed class YamlTree
{
    private readonly GasSource source;
    private readonly GasLog log;
    private readonly Parser parser;
    private readonly Dictionary<string, (YamlValue Value, long Size)> anchors = [];
    private long size;
    private int reached;

    // Text that was pasted from a page has no-break spaces, which YAML would take for parts of words.
    private YamlTree(GasSource source, GasLog log) =>
        (this.source, this.log, parser) = (
            source,
            log,
            new Parser(new StringReader(source.Text.Replace('\u00A0', ' ')))
        );

    public static YamlValue Read(GasSource source, GasLog log)
    {
        var tree = new YamlTree(source, log);
        var first = tree.Next();
        while (first is StreamStart or DocumentStart)
        {
            first = tree.Next();
        }

        var root = tree.Value(first, 0);
        if (
            tree.Next() is DocumentEnd
            && tree.Next() is DocumentStart
            && tree.Next() is not Scalar { Value: "" } and var second
        )
        {
            log.Add(
                tree.PlaceOf(second),
                GasProblems.Ignored("a second document starts here, and is not read", "remove the --- before it")
            );
        }

        return root;
    }

    private Stretch PlaceOf(ParsingEvent found) => PlaceOf(found.Start.Index, found.End.Index);

    private Stretch PlaceOf(long start, long end)
    {
        start = Math.Clamp(start, 0, source.Text.Length);
        return new(source, (int)start, (int)(Math.Clamp(end, start, source.Text.Length) - start));
    }

    private ParsingEvent Next()
    {
        const string Remedy =
            "check the indentation and brackets here and just above, and quote a name that has a comma or a colon";
        try
        {
            var found = parser.MoveNext() ? parser.Current! : new StreamEnd();
            reached = (int)found.End.Index;
            return found;
        }
        catch (YamlException failure)
        {
            // The scanner blames a tab on the token before it.
            var at = PlaceOf(Math.Max(failure.Start.Index, failure.Start.Line == 1 ? reached : 0), failure.End.Index);
            var tabbed = source
                .Lines()
                .SkipWhile(line => line.End < at.Start)
                .Take(2)
                .FirstOrDefault(line => line.Chars.TrimStart(' ') is ['\t', ..]);
            throw tabbed.Length > 0
                ? tabbed
                    .Slice(tabbed.Chars.IndexOf('\t'), 1)
                    .Refuse(
                        GasProblems.Malformed(
                            "this is not well-formed YAML: a tab indents the line",
                            "indent with spaces"
                        )
                    )
                : at.Refuse(
                    GasProblems.Malformed(
                        $"this is not well-formed YAML: {failure.Message.TrimEnd('.')}",
                        at.Span.LineText.StartsWith("```", StringComparison.Ordinal)
                            ? "remove the Markdown fences around it"
                            : Remedy
                    )
                );
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner fails so at a bracket that is never closed, and at some escapes.
            throw PlaceOf(reached, reached).Refuse(GasProblems.Malformed("this is not well-formed YAML", Remedy));
        }
    }

    private YamlValue Value(ParsingEvent start, int depth)
    {
        var (at, before) = (PlaceOf(start), size);
        if (depth > GasLimits.YamlDepth)
        {
            throw at.Refuse(GasProblems.TooMany("the depth of these lists and mappings", GasLimits.YamlDepth));
        }

        // An anchor is known only once its value is whole, so no value can hold itself.
        if (start is AnchorAlias alias)
        {
            var (named, count) = anchors.TryGetValue(alias.Value.Value, out var found)
                ? found
                : throw at.Refuse(
                    GasProblems.BadReference(
                        $"the alias {GasProblems.Quote(alias.Value.Value)} names no value that ends before it",
                        "put the value with its &anchor first"
                    )
                );
            Grow(count, at);
            return named;
        }

        Grow(1, at);
        var value = start switch
        {
            Scalar scalar => new YamlValue(at, scalar.Value),
            SequenceStart => new(at, Items(depth), isMapping: false),
            MappingStart => YamlValue.Mapping(at, Items(depth), log),
            _ => new(at, ""),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor.Value] = (value, size - before);
        }

        return value;
    }

    private List<YamlValue> Items(int depth)
    {
        log.CheckTime();
        var items = new List<YamlValue>();
        for (var next = Next(); next is not (SequenceEnd or MappingEnd or StreamEnd); next = Next())
        {
            items.Add(Value(next, depth + 1));
        }

        return items;
    }

    private void Grow(long count, Stretch at)
    {
        if ((size += count) > GasLimits.YamlValues)
        {
            throw at.Refuse(
                GasProblems.TooMany("the number of values, with every alias written out,", GasLimits.YamlValues)
            );
        }
    }
}
