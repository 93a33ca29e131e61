using CrnTimescales.Foundation;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>
/// A scalar, a list or a mapping, with its place. A scalar stays text until it is asked for as more, so NO is a name.
/// </summary>
internal sealed class YamlValue
{
    private const int FewKeys = 12;

    private readonly string? text;

    // A mapping's keys and values, in turn.
    private readonly List<YamlValue>? items;

    public YamlValue(Stretch at, string text) => (At, this.text) = (at, text);

    public YamlValue(Stretch at, List<YamlValue> items, bool isMapping) =>
        (At, this.items, IsMapping) = (at, items, isMapping);

    public Stretch At { get; }

    public bool IsMapping { get; }

    public bool IsScalar => text is not null;

    public bool IsList => !IsScalar && !IsMapping;

    public string Text => text ?? throw Expected("a single value");

    public double Number =>
        GasNumbers.TryParse(Text, out var value) ? value : throw At.Refuse(GasProblems.NotANumber(Text));

    /// <summary>A key with nothing after it has an empty list.</summary>
    public List<YamlValue> List =>
        IsList ? items!
        : text == "" ? []
        : throw Expected("a list, as in [a, b]");

    public IEnumerable<(YamlValue Key, YamlValue Value)> Entries
    {
        get
        {
            var pairs = Pairs;
            for (var i = 0; i + 1 < pairs.Count; i += 2)
            {
                yield return (pairs[i], pairs[i + 1]);
            }
        }
    }

    private List<YamlValue> Pairs =>
        IsMapping ? items!
        : text == "" ? []
        : throw Expected("a mapping, as in {key: value}");

    /// <summary>The value of a mapping's key, or null.</summary>
    public YamlValue? this[string key]
    {
        get
        {
            var pairs = Pairs;
            for (var i = 0; i + 1 < pairs.Count; i += 2)
            {
                if (pairs[i].text == key)
                {
                    return pairs[i + 1];
                }
            }

            return null;
        }
    }

    /// <summary>A mapping, in which a key that comes again takes the later value.</summary>
    public static YamlValue Mapping(Stretch at, List<YamlValue> pairs, GasLog log)
    {
        var places = pairs.Count > 2 * FewKeys ? new Dictionary<string, int>() : null;
        var kept = 0;
        for (var i = 0; i + 1 < pairs.Count; i += 2)
        {
            var (key, value, place) = (pairs[i], pairs[i + 1], 0);
            if (key.Text == "<<")
            {
                throw key.At.Refuse(
                    GasProblems.Unsupported(
                        "<< is a merge of mappings",
                        "write out its keys, or use the alias as a whole value"
                    )
                );
            }

            if (places is not null)
            {
                place = places.TryAdd(key.Text, kept) ? kept : places[key.Text];
            }

            while (place < kept && pairs[place].text != key.text)
            {
                place += 2;
            }

            if (place < kept)
            {
                log.Add(
                    key.At,
                    GasProblems.Repeated($"{GasProblems.Quote(key.Text)} is given twice, and the last is used")
                );
            }

            (pairs[place], pairs[place + 1], kept) = (key, value, Math.Max(kept, place + 2));
        }

        pairs.RemoveRange(kept, pairs.Count - kept);
        return new(kept > 0 ? pairs[0].At : at, pairs, isMapping: true);
    }

    public YamlValue Require(string key) =>
        this[key]
        ?? throw (
            Entries.FirstOrDefault(entry => key.Length > 2 && Spelling.Nearest(entry.Key.Text, [key]) is not null).Key
                is { } near
                ? near.At.Refuse(GasProblems.Incomplete($"this entry has no '{key}'", $"did you mean '{key}'?"))
                : At.Refuse(GasProblems.Incomplete($"this entry has no '{key}'", "add it"))
        );

    public bool Flag(string key) =>
        this[key] is { } value
        && value.Text.ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => true,
            "FALSE" or "NO" or "OFF" => false,
            _ => throw value.Expected("true or false"),
        };

    /// <summary>A list of this many values.</summary>
    public List<YamlValue> ListOf(int count, string what) =>
        List.Count == count ? List : throw Expected(FormattableString.Invariant($"a list of {count} {what}"));

    private string Described =>
        text is not null ? GasProblems.Quote(text)
        : IsMapping ? "this mapping"
        : "this list";

    private InputException Expected(string what) =>
        At.Refuse(
            GasProblems.Malformed(
                $"{Described} stands where Cantera's format has {what}",
                "correct it, and check its indentation"
            )
        );
}
