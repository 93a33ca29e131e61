using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using static CrnTimescales.Reports.Sympy.PythonText;

namespace CrnTimescales.Reports.Sympy;

/// <summary>
/// A result as a Python module of SymPy objects. It is translated from the JSON, and so has all of its fields.
/// </summary>
internal sealed class SympyModule
{
    // It uses none of Python's built-in names, since a species may take any of them.
    private const string Opening = """"
        """A result of CrnTimescales, as SymPy objects.

        It has the fields of the JSON report, in snake_case. A series is a sum, whose terms `.coeff(eps, n)` gives.
        A name means an actual value, and one with _hat the scaled value that `scaled` gives.
        """

        from types import SimpleNamespace as _Record

        import sympy as _sp
        from sympy import Rational as _Q


        def written_out(formula, *parts):
            """The formula with what each name stands for: from `definitions`, and from these dicts, such as a level's `parts`."""
            known = {}
            for table in (definitions, *parts):
                for name, value in table.items():
                    known[name] = value.xreplace(known)
            return formula.xreplace(known)

        """";

    private static readonly string[] OwnNames =
    [
        "definitions",
        "initial_values",
        "names",
        "parameter_values",
        "scaled",
        "title",
        "written_out",
    ];

    private readonly Network network;
    private readonly SymbolTable table;
    private readonly SympySymbols symbols;
    private readonly SympyFormulas formulas = new();
    private readonly SympyValues values;

    private SympyModule(SympySource source, SymbolTable table, IEnumerable<string> fields)
    {
        (network, this.table) = (source.Network, table);
        symbols = new(source, table, [.. OwnNames, .. fields.Select(Attribute)]);
        values = new(symbols, formulas, source.Analysis);
    }

    public static string Write(SympySource source)
    {
        var table = new SymbolTable(source.Network);
        using var bytes = new MemoryStream();
        source.WriteJson(bytes, table);
        using var json = JsonDocument.Parse(bytes.GetBuffer().AsMemory(0, (int)bytes.Length));
        var fields = json.RootElement.EnumerateObject().ToList();
        return new SympyModule(source, table, fields.Select(field => field.Name)).Write(source.Name, fields);
    }

    private string Write(string name, List<JsonProperty> fields)
    {
        List<string> body =
        [
            .. fields.Select(field =>
                Assignment(Attribute(field.Name), values.Field(field), JsonMeanings.Comment(field.Name))
            ),
            .. FileNumbers(),
        ];
        var scaled = symbols.Scaled.ConvertAll(one =>
            $"{one.Variable}: {values.Actual($"{one.Symbol}/{SympyValues.EpsTo(one.Scale)}")}"
        );
        var names = symbols.Respelt.Select(one => $"{symbols.Variable(one.Symbol)}: {Quoted(one.Name)}").ToList();
        string[] parts =
        [
            Opening,
            Assignment("title", Quoted(network.Title ?? name), null),
            string.Join('\n', symbols.Declarations),
            Assignment("names", Listed("{", names, "}"), "The names that are spelt otherwise in the file."),
            Assignment("scaled", Listed("{", scaled, "}"), "`formula.subs(scaled)` is in actual values."),
            .. body,
        ];
        return string.Join("\n\n", parts) + "\n";
    }

    private string[] FileNumbers()
    {
        var given = new FileValues(network);
        string Entry(string symbol, Expr value) => $"{symbols.Variable(symbol)}: {values.Actual(table.Write(value))}";
        IEnumerable<string> Entries(IEnumerable<string> names) =>
            names.Where(name => given.Of(name) is not null).Select(name => Entry(table.Symbol(name), given.Of(name)!));
        var hasStart = network.Species.Any(one => one.Initial is not null);
        return
        [
            Assignment(
                "parameter_values",
                Listed("{", [Entry("eps", network.Eps), .. Entries(network.Parameters.Select(one => one.Name))], "}"),
                "The numbers that the file gives."
            ),
            Assignment(
                "initial_values",
                Listed("{", [.. Entries(network.Species.Where(_ => hasStart).Select(one => one.Name))], "}"),
                null
            ),
        ];
    }

    private string Assignment(string name, string value, string? comment) =>
        string.Join(
            '\n',
            [.. comment is null ? [] : new[] { "# " + comment }, .. formulas.TakeStatements(), $"{name} = {value}"]
        );
}
