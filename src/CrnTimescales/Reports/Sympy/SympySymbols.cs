using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Sympy;

/// <summary>The symbols of a module: their Python names, their signs, and those that stand for scaled values.</summary>
internal sealed class SympySymbols
{
    private readonly SympySource source;
    private readonly SymbolTable table;
    private readonly Dictionary<string, string> names;
    private readonly Dictionary<string, string> assumptions = [];
    private readonly HashSet<string> taken;
    private readonly OrderedDictionary<(string Symbol, Rational Scale), string> variables = [];

    /// <param name="source">The result.</param>
    /// <param name="table">The table with which its JSON has been written.</param>
    /// <param name="reserved">The module's other names.</param>
    public SympySymbols(SympySource source, SymbolTable table, IEnumerable<string> reserved)
    {
        (this.source, this.table) = (source, table);
        names = table.Assigned().ToDictionary(pair => pair.Value, pair => pair.Key);
        taken = [.. PythonText.Keywords, .. reserved, "eps", "sympy"];
        variables[("eps", 0)] = "eps";

        // A name that can stay as it is comes first, so that no other takes it.
        foreach (var symbol in names.Keys.Where(symbol => symbol[0] != '_' && taken.Add(symbol)))
        {
            variables[(symbol, 0)] = symbol;
        }

        Assume();
    }

    /// <summary>Each symbol that has been used, or is the model's own.</summary>
    public IEnumerable<string> Declarations =>
        variables.Select(one =>
            $"{one.Value} = _sp.Symbol({PythonText.Quoted(NameOf(one.Key, one.Value))}, {Assumption(one.Key.Symbol)}=True)"
        );

    /// <summary>Each scaled symbol, with the actual one and the power of eps that it is divided by.</summary>
    public List<(string Variable, string Symbol, Rational Scale)> Scaled =>
        [.. variables.Where(one => !one.Key.Scale.IsZero).Select(one => (one.Value, one.Key.Symbol, one.Key.Scale))];

    /// <summary>The symbols whose names in the file are others.</summary>
    public IEnumerable<(string Symbol, string Name)> Respelt =>
        names.Where(pair => Variable(pair.Key) != pair.Value).Select(pair => (pair.Key, pair.Value));

    public bool IsSymbol(string symbol) => symbol is "eps" or "time" || names.ContainsKey(symbol);

    public bool IsNamedRoot(string symbol, Findings? analysis) =>
        analysis?.NamedRoots.Any(root => table.Symbol(root.Name) == symbol) == true;

    /// <summary>The Python name for a symbol of the JSON, where that is in actual values.</summary>
    public string Variable(string symbol) => Variable(symbol, 0, "");

    /// <summary>The same where it is in the scaled variables of an analysis.</summary>
    public string Variable(string symbol, ScaledNames scaled) =>
        names.TryGetValue(symbol, out var name) && scaled.ScaleOf(name) is { IsZero: false } scale
            ? Variable(symbol, scale, scaled.Suffix)
            : Variable(symbol);

    private string Variable(string symbol, Rational scale, string suffix)
    {
        if (!variables.TryGetValue((symbol, scale), out var variable))
        {
            // The module's helpers start with an underscore, and `import *` leaves out what does.
            for (variable = (symbol[0] == '_' ? "x" : "") + symbol + suffix; !taken.Add(variable);)
            {
                variable += "_";
            }

            variables[(symbol, scale)] = variable;
        }

        return variable;
    }

    // SymPy takes two symbols of one name for the same.
    private static string NameOf((string Symbol, Rational Scale) key, string variable) =>
        key.Scale.IsZero && key.Symbol[0] != '_' ? key.Symbol : variable;

    private string Assumption(string symbol) =>
        symbol == "eps" ? "positive" : assumptions.GetValueOrDefault(names.GetValueOrDefault(symbol, ""), "real");

    /// <summary>A concentration may be 0, and a constant is positive unless the file gives it another value.</summary>
    private void Assume()
    {
        var (network, values) = (source.Network, new FileValues(source.Network));
        foreach (var species in network.Species.Where(one => one.IsNonNegative))
        {
            assumptions[species.Name] = "nonnegative";
        }

        foreach (var parameter in network.Parameters)
        {
            assumptions[parameter.Name] = values.Of(parameter.Name) switch
            {
                null or { IsNumber: true, Value.Sign: > 0 } => parameter.IsFixedSpecies ? "nonnegative" : "positive",
                var value => value.IsNeverNegative(_ => false) ? "nonnegative" : "real",
            };
        }

        var totals = network.ConservationLaws().Select(law => new Definition(law.Name, law.Expression));
        foreach (var one in totals.Concat(source.Analysis?.Definitions ?? network.Graded.Definitions))
        {
            var isNeverNegative = one.Value.IsNeverNegative(name =>
                assumptions.GetValueOrDefault(name, "real") != "real"
            );
            assumptions.TryAdd(one.Name, isNeverNegative ? "nonnegative" : "real");
        }

        if (source.Analysis?.Graded?.Variables is { } known)
        {
            foreach (var name in names.Values.Where(name => known.Find(name) is { } v && known[v].IsPositive))
            {
                assumptions.TryAdd(name, "nonnegative");
            }
        }
    }
}
