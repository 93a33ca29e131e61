using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Text;

/// <summary>The units that have names, each with its exact size in M, s, L, J/mol and K.</summary>
internal static class UnitWords
{
    private static readonly Dictionary<string, UnitFactor> Table = Build();

    public static IEnumerable<string> All => Table.Keys;

    public static UnitFactor? Find(string word) => Table.GetValueOrDefault(word);

    private static Dictionary<string, UnitFactor> Build()
    {
        var table = new Dictionary<string, UnitFactor>();
        void Add(string words, Dimension dimension, Rational size, string prefixes = "")
        {
            foreach (var word in words.Split(' '))
            {
                table[word] = new(word, dimension, size, 1);
                foreach (var prefix in prefixes)
                {
                    table[prefix + word] = new(prefix + word, dimension, size * SizeOf(prefix), 1);
                }
            }
        }

        const string Small = "mμunpf";
        var (time, volume) = (Dimension.OfTime, new Dimension(0, 0, Volume: 1));
        var (amount, length) = (Dimension.OfConcentration * volume, volume.Pow(new(1, 3)));
        var energy = amount * new Dimension(0, 0, MolarEnergy: 1);
        Add("M", Dimension.OfConcentration, 1, Small);
        Add("molar", Dimension.OfConcentration, 1);
        Add("s", time, 1, Small);
        Add("sec", time, 1, "mμu");
        Add("secs second seconds", time, 1);
        Add("min mins minute minutes", time, 60);
        Add("h hr hrs hour hours", time, 3_600);
        Add("d day days", time, 86_400);
        Add("week weeks", time, 604_800);
        Add("yr year years", time, 31_557_600);
        Add("mol mole moles", amount, 1, Small + "k");
        Add("molecule molecules molec", amount, 1 / Rational.Parse("6.02214076e23"));
        Add("L l", volume, 1, Small + "d");
        Add("litre litres liter liters", volume, 1);
        Add("m", length, 10, "dcmμun");
        Add("K", new(0, 0, Temperature: 1), 1);
        Add("J", energy, 1, "k");
        Add("cal", energy, Rational.Parse("4.184"), "k");
        Add("eV", energy, Rational.Parse("1.602176634e-19"));

        // A pascal is a joule in a cubic metre, and a kilogram a joule times (s/m)^2.
        Add("Pa", energy / volume, new(1, 1_000), "hkM");
        Add("bar", energy / volume, 100, "m");
        Add("atm", energy / volume, Rational.Parse("101.325"));
        Add("Torr torr", energy / volume, Rational.Parse("101.325") / 760);
        Add("g", energy * (time / length).Pow(2), new(1, 100_000), "kmμun");
        return table;
    }

    private static Rational SizeOf(char prefix) =>
        ((Rational)10).Pow(
            prefix switch
            {
                'M' => 6,
                'k' => 3,
                'h' => 2,
                'd' => -1,
                'c' => -2,
                'm' => -3,
                'μ' or 'u' => -6,
                'n' => -9,
                'p' => -12,
                _ => -15,
            }
        );
}
