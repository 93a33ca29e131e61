using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>What the lines under a reaction say, with the numbers as they were written.</summary>
internal sealed class ChemkinOptions(SpeciesNames names, RateUnits units, GasLog log)
{
    private static readonly string[] Keywords =
    [
        "LOW",
        "HIGH",
        "TROE",
        "SRI",
        "REV",
        "FORD",
        "RORD",
        "PLOG",
        "CHEB",
        "TCHEB",
        "PCHEB",
        "UNITS",
        "DUPLICATE",
    ];

    private readonly Dictionary<string, (Stretch At, double[] Numbers)> given = [];

    public RateUnits Units { get; private set; } = units;

    public bool IsDuplicate { get; private set; }

    public OrderedDictionary<string, double> Efficiencies { get; } = [];

    public Stretch FirstEfficiency { get; private set; }

    public OrderedDictionary<string, double> Orders { get; } = [];

    public OrderedDictionary<string, double> ReverseOrders { get; } = [];

    public List<double[]> Pressures { get; } = [];

    public List<double> Chebyshev { get; } = [];

    public Broadening? Broadening =>
        (this["TROE"], this["SRI"]) switch
        {
            (not null, not null) => throw PlaceOf("SRI")
                .Refuse(GasProblems.Conflict("the reaction has both TROE and SRI", "keep one")),
            ({ } troe, _) => new Troe(troe[0], troe[1], troe[2], troe.Length > 3 ? troe[3] : 0),
            (_, [var a, var b, var c]) => new Sri(a, b, c),
            (_, [var a, var b, var c, var d, var e]) => new Sri(a, b, c, d, e),
            _ => null,
        };

    /// <summary>The numbers of a keyword that a reaction has once, or null.</summary>
    public double[]? this[string keyword] => given.TryGetValue(keyword, out var found) ? found.Numbers : null;

    public Stretch PlaceOf(string keyword) => given[keyword].At;

    public void Read(Stretch line)
    {
        var isFirst = true;
        foreach (var item in ChemkinItem.Of(line))
        {
            if (!Take(item))
            {
                var rest = line.After(item.Word.Slice(0, 0)).Trimmed;
                if (isFirst || rest.Chars.Contains('/'))
                {
                    throw item.Word.Refuse(Unknown(item));
                }

                log.Add(
                    rest,
                    GasProblems.Ignored($"{GasProblems.Quote(rest.Text)} is passed over", "put a ! before a comment")
                );
                return;
            }

            isFirst = false;
            if (Pressures.Count + Chebyshev.Count + Efficiencies.Count > GasLimits.NumbersOfReaction)
            {
                throw line.Refuse(
                    GasProblems.TooMany("the count of this reaction's numbers", GasLimits.NumbersOfReaction)
                );
            }
        }
    }

    private static string? Unsupported(string keyword) =>
        keyword switch
        {
            "LT" or "RLT" => "a rate of Landau and Teller's form",
            "JAN" or "FIT1" => "a fit for collisions with electrons",
            "TDEP" or "EXCI" or "MOME" or "XSMI" => "a reaction of a plasma",
            "STICK" or "COV" or "MWON" or "MWOFF" or "BOHM" or "LANG" or "YIELD" => "a reaction at a surface",
            "HV" => "a reaction with light",
            "USRPROG" => "a rate from a routine of the user's",
            "LOWMX" or "TROEMX" or "LOWSP" or "TROESP" => "a fall-off with a mixing rule",
            _ => null,
        };

    private GasProblem Unknown(ChemkinItem item)
    {
        var word = item.Word.Text;
        return Unsupported(word.ToUpperInvariant()) is { } what
                ? GasProblems.Unsupported(
                    $"{word} marks {what}",
                    "give the rate in Arrhenius's form, or as a fall-off, PLOG or CHEB"
                )
            : item.Values is { } values && ChemkinItem.Fields(values).Count == 1 ? names.Undeclared(word)
            : names.Find(word) is not null
                ? GasProblems.Malformed(
                    $"{GasProblems.Quote(word)} starts neither a reaction nor an efficiency",
                    $"write an equation with =, or {word}/2.0/"
                )
            : GasProblems.UnknownWord("keyword of a reaction", word, Keywords);
    }

    private bool Take(ChemkinItem item)
    {
        var keyword = item.Word.Text.ToUpperInvariant();
        if (
            item.Values is { } values
            && names.Find(item.Word.Chars) is { } species
            && (!Keywords.Contains(keyword) || GasNumbers.TryParse(values.Chars, out _))
        )
        {
            FirstEfficiency = Efficiencies.Count == 0 ? item.Word : FirstEfficiency;
            Set(Efficiencies, species, item.Numbers($"{species}/2.5/", 1)[0], item.Word, "efficiency");
            return true;
        }

        switch (keyword)
        {
            case "LOW" or "HIGH" or "REV":
                Once(keyword, item, item.Numbers($"{keyword} /6.4E+20 -1.7 520/", 3));
                break;
            case "TROE":
                Once(keyword, item, item.Numbers("TROE /0.73 94 1756 5182/", 3, 4));
                break;
            case "SRI":
                Once(keyword, item, item.Numbers("SRI /0.45 797 979/", 3, 5));
                break;
            case "TCHEB" or "PCHEB":
                Once(keyword, item, item.Numbers("TCHEB /300 2500/ PCHEB /0.01 100/", 2));
                break;
            case "PLOG":
                Pressures.Add(item.Numbers("PLOG /1.0 6.4E+20 -1.7 520/", 4));
                break;
            case "CHEB":
                Chebyshev.AddRange(item.Numbers(""));
                given.TryAdd(keyword, (item.Word, []));
                break;
            case "FORD" or "RORD":
                ReadOrder(keyword == "FORD" ? Orders : ReverseOrders, item);
                given.TryAdd(keyword, (item.Word, []));
                break;
            case "UNITS" when item.Values is { } words:
                Units = ChemkinUnits.Apply(Units, words);
                break;
            case ['D', 'U', 'P', ..] when "DUPLICATES".StartsWith(keyword, StringComparison.Ordinal):
                IsDuplicate = true;
                break;
            default:
                return false;
        }

        return true;
    }

    private void ReadOrder(OrderedDictionary<string, double> orders, ChemkinItem item)
    {
        if (
            item.Values is not { } values
            || ChemkinItem.Fields(values, isCommaAGap: false) is not [var name, var order]
        )
        {
            throw item.Word.Refuse(
                GasProblems.Malformed(
                    $"{item.Word.Text} takes a species and its order between slashes",
                    $"write it as in: {item.Word.Text} /CH4 0.7/"
                )
            );
        }

        Set(
            orders,
            names.Require(name.Text, name),
            GasNumbers.Count(GasNumbers.Parse(order), order).ToDouble(),
            name,
            "order"
        );
    }

    private void Set(OrderedDictionary<string, double> values, string species, double value, Stretch at, string what)
    {
        if (values.TryGetValue(species, out var earlier) && earlier != value)
        {
            log.Add(
                at,
                GasProblems.Repeated($"the {what} of {GasProblems.Quote(species)} is given twice, and the last is used")
            );
        }

        values[species] = value;
    }

    // A second LOW is often all that is left of a reaction whose first line was made a comment.
    private void Once(string keyword, ChemkinItem item, double[] numbers)
    {
        if (this[keyword] is { } earlier && !earlier.SequenceEqual(numbers))
        {
            log.Add(item.Word, GasProblems.Repeated($"the reaction has {keyword} twice, and the last is used"));
        }

        given[keyword] = (item.Word, numbers);
    }
}
