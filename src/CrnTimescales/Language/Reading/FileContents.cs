using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>
/// What the lines of a file have said, and where. Lines come in any order, so names are resolved only at the end.
/// </summary>
internal sealed class FileContents
{
    private const int MostSearched = 10_000;

    public DiagnosticLog Log { get; } = new(Limits.Diagnostics, "mend those above, and check that this is a .crn file");

    public NameReader Names { get; } = new();

    public DisplayNames DisplayNames { get; } = new();

    public NumberReader Numbers { get; } = new();

    public UnitReader Units { get; init; } = new(UnitSystem.Molar);

    /// <summary>The title, the value of eps, and other things that a file says once.</summary>
    public Dictionary<string, Place> Settings { get; } = [];

    public string? Title { get; set; }

    public Rational Eps { get; set; } = Rational.One;

    public bool IsSingularLimit { get; set; }

    public List<WrittenArrow> Arrows { get; } = [];

    /// <summary>Whatever a reaction, an equation or a <c>species</c> line names, fixed species too.</summary>
    public OrderedDictionary<string, Place> Species { get; } = [];

    public Dictionary<string, Place> Reacting { get; } = [];

    /// <summary>The first use of each name in an expression, charts apart.</summary>
    public OrderedDictionary<string, Place> Uses { get; } = [];

    /// <summary>Spellings whose meaning rests on which species the file has.</summary>
    public List<DeferredCheck> DeferredChecks { get; } = [];

    public OrderedDictionary<string, WrittenValue> Equations { get; } = [];

    public OrderedDictionary<string, WrittenValue> Definitions { get; } = [];

    /// <summary>The names of <c>param</c> lines, of <c>const</c> lines, and of assignments without a keyword.</summary>
    public OrderedDictionary<string, Place> Declared { get; } = [];

    public OrderedDictionary<string, Place> Fixed { get; } = [];

    /// <summary>Assignments without a keyword, which may only give a value to a parameter in use.</summary>
    public OrderedDictionary<string, Place> WithoutKeyword { get; } = [];

    public OrderedDictionary<string, WrittenValue> Values { get; } = [];

    public OrderedDictionary<string, WrittenValue> Initials { get; } = [];

    public OrderedDictionary<string, WrittenValue> Scales { get; } = [];

    public OrderedDictionary<string, WrittenValue> Volumes { get; } = [];

    public OrderedDictionary<string, Place> Intermediates { get; } = [];

    public OrderedDictionary<string, Place> Positive { get; } = [];

    public List<WrittenRule> Rules { get; } = [];

    /// <summary>What the rules determine, once they are matched.</summary>
    public HashSet<string> Unknowns { get; } = [];

    public List<WrittenYield> Yields { get; } = [];

    public List<WrittenChart> Charts { get; } = [];

    public List<WrittenEvent> Events { get; } = [];

    /// <summary>The value of each number with a unit in an event, by its text.</summary>
    public Dictionary<string, Expr> Measures { get; } = [];

    /// <summary>Lines that could not be read. A name that occurs in one is not reported as unknown.</summary>
    public List<SourceLine> UnreadLines { get; } = [];

    public static void Give(OrderedDictionary<string, WrittenValue> table, string name, WrittenValue given, string what)
    {
        if (!table.TryAdd(name, given))
        {
            var cause = $"'{name}' already has {what}, on {table[name].Place.Where}";
            throw given.Place.Refuse(Problem.GivenTwice, cause, "remove one of the two");
        }
    }

    /// <summary>Logs an error or a warning, and goes on.</summary>
    public void Report(Place place, Problem problem, string message, Remedy remedy)
    {
        // Finding the place as it was typed costs the length of its line.
        if (problem < Problem.ConstantHoldsReactant || Log.WantsWarnings)
        {
            Log.Add(place.Report(problem, message, remedy));
        }
    }

    public void SetOnce(string what, Place place)
    {
        if (!Settings.TryAdd(what, place))
        {
            var cause = $"{what} is already given, on {Settings[what].Where}";
            throw place.Refuse(Problem.GivenTwice, cause, "remove one of the two");
        }
    }

    public bool IsVariable(string name) =>
        Species.ContainsKey(name) && !Fixed.ContainsKey(name) && !Definitions.ContainsKey(name);

    public bool IsDeclared(string name) => Declared.ContainsKey(name) || Definitions.ContainsKey(name);

    /// <summary>Whether a line that failed may have introduced the name. Where much has failed, any name may.</summary>
    public bool MayBeUnread(string name) =>
        UnreadLines.Sum(line => line.Text.Length) > MostSearched
        || UnreadLines.Exists(line => Mentions(line.Text, name));

    public void ReportUnknownSpecies(string name, Place place)
    {
        if (!MayBeUnread(name))
        {
            var meant =
                Spelling.Nearest(name, Species.Keys)
                ?? (name.TrimEnd('0', '_') is var stem && Species.ContainsKey(stem) ? stem : null);
            Report(
                place,
                Problem.UnknownSpecies,
                $"no reaction or equation has a species '{name}'" + (meant is null ? "" : $"; did you mean '{meant}'?"),
                meant is null
                    ? $"remove it, or declare it with: species {place.Text}"
                    : place.Fix(place.Text[0] == '[' ? $"[{meant}]" : meant)
            );
        }
    }

    private static bool Mentions(string text, string name) =>
        text.Split(name) is var parts
        && Enumerable
            .Range(1, parts.Length - 1)
            .Any(i => !char.IsLetter(parts[i - 1].LastOrDefault()) && !char.IsLetterOrDigit(parts[i].FirstOrDefault()));
}

/// <summary>A value, and the place of the name that it was given to.</summary>
internal sealed record WrittenValue(Expr Value, Place Place);

/// <summary>One arrow, before labels, constants and orders that were left out are filled in.</summary>
internal sealed record WrittenArrow(
    Place Place,
    ImmutableArray<Participant> Reactants,
    ImmutableArray<Participant> Products,
    WrittenLaw Forward,
    WrittenLaw? Backward
)
{
    public string? Label { get; init; }

    /// <summary>The number that the user gave the step, which then numbers its constants.</summary>
    public string? Number { get; init; }

    public bool HasNetRate { get; init; }
}

internal sealed record WrittenLaw(Place Place, Expr? Expression = null, bool IsMassAction = true, int? Order = null);

internal sealed record WrittenChart(int Level, Place Place, OrderedDictionary<string, WrittenValue> Assignments);
