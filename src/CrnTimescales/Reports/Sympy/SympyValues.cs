using System.Globalization;
using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reports.Phrases;
using static CrnTimescales.Reports.Sympy.PythonText;

namespace CrnTimescales.Reports.Sympy;

/// <summary>
/// Writes the values of a JSON report in Python: series as sums, fibres as matrices, maps by symbols.
/// </summary>
/// <param name="symbols">The module's symbols.</param>
/// <param name="formulas">What respells each expression.</param>
/// <param name="analysis">The analysis that the values belong to, if any.</param>
internal sealed class SympyValues(SympySymbols symbols, SympyFormulas formulas, Findings? analysis)
{
    private readonly ScaledNames? scaled = analysis is null ? null : new(analysis);

    /// <summary>A field of the report itself, or of a change of scale.</summary>
    public string Field(JsonProperty field) => Of(field.Value, new Place(field.Name, field.Name, IsScaled: false));

    public string Actual(string formula) => formulas.Write(formula, symbols.Variable);

    /// <summary>eps to a power, as the JSON would write it.</summary>
    public static string EpsTo(Rational power) =>
        power.IsOne ? "eps"
        : power.IsInteger && power.Sign > 0 ? $"eps^{power}"
        : $"eps^({power})";

    private static string Dictionary(IEnumerable<(string Key, string Value)> entries) =>
        Listed("{", [.. entries.Select(entry => $"{entry.Key}: {entry.Value}")], "}");

    private static string Record(IEnumerable<(string Field, string Value)> fields) =>
        Listed("_Record(", [.. fields.Select(one => $"{Attribute(one.Field)}={one.Value}")], ")");

    private static string List(IEnumerable<string> items) => Listed("[", [.. items], "]");

    private static string Text(JsonElement value, string field) => value.GetProperty(field).GetString()!;

    private string Of(JsonElement value, Place place) =>
        (place.Path, value.ValueKind) switch
        {
            ("species" or "parameters", JsonValueKind.Array) => List(
                value.EnumerateArray().Select(one => symbols.Variable(Text(one, "symbol")))
            ),
            ("conservationLaws", _) => Dictionary(
                value.EnumerateArray().Select(law => (Actual(Text(law, "symbol")), Actual(Text(law, "expression"))))
            ),
            ("definitions", _) => Dictionary(value.EnumerateObject().Select(one => Definition(one, place))),
            ("scaleChanges", _) when analysis is not null => List(
                value.EnumerateArray().Zip(analysis.AllScaleChanges, (one, change) => Change(one, change.Findings))
            ),
            ("levels.embedding" or "levels.flow", _) => Dictionary(
                value.EnumerateObject().Select(one => (Formula(one.Name, place), Series(one.Value, place)))
            ),
            ("levels.fibres", _) => Fibres(value, place),
            (_, JsonValueKind.Object) => Object(value, place),
            (_, JsonValueKind.Array) => List(value.EnumerateArray().Select(one => Of(one, place.Item))),
            (_, JsonValueKind.String) => String(value.GetString()!, place),
            (_, JsonValueKind.Number) => value.GetRawText(),
            (_, JsonValueKind.Null) => "None",
            (_, var truth) => truth.ToString(),
        };

    private string String(string text, Place place) =>
        !JsonMeanings.Words.Contains(place.Field)
        && !place.Path.StartsWith("units", StringComparison.Ordinal)
        && SympyFormulas.IsFormula(text, symbols.IsSymbol)
            ? Formula(text, place)
            : Quoted(text);

    private string Formula(string text, Place place) =>
        place.IsScaled && scaled is not null
            ? formulas.Write(text, symbol => symbols.Variable(symbol, scaled))
            : Actual(text);

    private string Object(JsonElement value, Place place)
    {
        var fields = value.EnumerateObject().ToList();
        var isRecord = place.IsItem || JsonMeanings.Records.Contains(place.Field);
        var isByLabel = JsonMeanings.ByLabel.Contains(place.Field) || place.Path == "advice.orders";
        if (!isRecord && !isByLabel && fields.TrueForAll(one => symbols.IsSymbol(one.Name)))
        {
            var inner = place with { IsItem = place.Field == "orderRanges" };
            return Dictionary(fields.Select(one => (Formula(one.Name, place), Of(one.Value, inner))));
        }

        if (!isRecord && (isByLabel || !fields.TrueForAll(one => IsFieldName(one.Name))))
        {
            return Dictionary(fields.Select(one => (Quoted(one.Name), Of(one.Value, place))));
        }

        return Record([
            .. fields.Select(one => (one.Name, Of(one.Value, place.Within(one.Name)))),
            .. place.Path == "levels" ? SeriesOrder(value.GetProperty("embedding")) : [],
        ]);
    }

    private static bool IsFieldName(string name) => Identifiers.IsIdentifier(name) && char.IsAsciiLetterLower(name[0]);

    private (string, string) Definition(JsonProperty one, Place place) =>
        (
            symbols.Variable(one.Name),
            Formula(one.Value.GetString()!, place with { IsScaled = symbols.IsNamedRoot(one.Name, analysis) })
        );

    private string Change(JsonElement change, Findings findings)
    {
        var inner = new SympyValues(symbols, formulas, findings);
        return Record(change.EnumerateObject().Select(field => (field.Name, inner.Field(field))));
    }

    private string Fibres(JsonElement fibres, Place place)
    {
        string Matrix(IEnumerable<JsonElement> rows) =>
            $"_sp.Matrix({List(rows.Select(row => List(row.EnumerateArray().Select(entry => Series(entry, place)))))})";
        var basis = fibres.GetProperty("basis").EnumerateObject().ToList();
        var terms = basis.SelectMany(row => row.Value.EnumerateArray()).Take(1);
        return Record([
            ("timeOrder", fibres.GetProperty("timeOrder").GetRawText()),
            ("rows", List(basis.Select(row => Formula(row.Name, place)))),
            ("basis", Matrix(basis.Select(row => row.Value))),
            ("matrix", Matrix(fibres.GetProperty("matrix").EnumerateArray())),
            .. terms.Select(OrderOf),
        ]);
    }

    private static IEnumerable<(string, string)> SeriesOrder(JsonElement embedding) =>
        embedding.EnumerateObject().Take(1).Select(one => OrderOf(one.Value));

    private static (string, string) OrderOf(JsonElement series) =>
        ("seriesOrder", (series.GetArrayLength() - 1).ToString(CultureInfo.InvariantCulture));

    private string Series(JsonElement series, Place place)
    {
        var terms = series
            .EnumerateArray()
            .Select((term, i) => (Text: term.GetString()!, Power: new Rational(i, analysis?.Options.EpsRoot ?? 1)))
            .Where(term => term.Text != "0")
            .Select(term => term.Power.IsZero ? term.Text : $"{EpsTo(term.Power)}*({term.Text})")
            .DefaultIfEmpty("0");
        return Formula(string.Join(" + ", terms), place);
    }

    /// <summary>Where a value stands: the fields that lead to it, and the last of them.</summary>
    private readonly record struct Place(string Path, string Field, bool IsScaled, bool IsItem = false)
    {
        public Place Item => this with { IsItem = true };

        public Place Within(string field) =>
            new($"{Path}.{field}", field, IsScaled || JsonMeanings.Scaled.Contains($"{Path}.{field}"));
    }
}
