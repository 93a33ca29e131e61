using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Code;

/// <summary>
/// Writes formulas as statements, with their safeguards. Parameters and constants are fields of <c>p</c>.
/// </summary>
/// <param name="dialect">The language.</param>
/// <param name="names">The identifiers of the user's names.</param>
/// <param name="network">For the display names.</param>
/// <param name="inputs">The entries of <c>state</c> and <c>unknowns</c>.</param>
/// <param name="parameters">Each after those that it needs.</param>
internal sealed class RoutineWriter(
    Dialect dialect,
    CodeNames names,
    Network network,
    ImmutableArray<Expr> inputs,
    ImmutableArray<Definition> parameters
)
{
    // A name that starts with this is code, to be written as it stands. No user's name can hold it.
    private const char Verbatim = '\uffff';

    private readonly Safeguards ofParameters = new([], parameters, []);
    private readonly Dictionary<Helper, string> helpers = [];
    private readonly Dictionary<Expr, string> unnamedConstants = [];
    private readonly Dictionary<string, string> ownNames = [];

    /// <summary>The length of the array that long routines keep their locals in.</summary>
    public int WorkSize { get; private set; }

    /// <summary>Those that the routines so far call, with their identifiers.</summary>
    public IEnumerable<KeyValuePair<Helper, string>> Helpers => helpers.OrderBy(helper => helper.Key);

    public static Expr Code(string text) => Expr.Symbol(Verbatim + text);

    /// <summary>A helper's identifier. Asking for it makes it a part of the program.</summary>
    public string Use(Helper helper) =>
        helpers[helper] = Own(
            helper switch
            {
                Helper.Radicand => "radicand",
                Helper.Divisor => "divisor",
                Helper.Whole => "nearly_whole",
                Helper.Overflows => "out_of_range",
                _ => "as_floats",
            }
        );

    /// <summary>The identifier of a user's name, or of a constant.</summary>
    public string Identifier(Expr leaf) =>
        !SharedFormulas.IsUnnamed(leaf) ? names[leaf]
        : unnamedConstants.TryGetValue(leaf, out var name) ? name
        : unnamedConstants[leaf] = Own($"c{unnamedConstants.Count + 1}");

    /// <summary>A comment with the user's name, where the identifier differs from it, and the display name.</summary>
    public string NameComment(Expr leaf, string identifier)
    {
        string?[] both =
            leaf.Kind == ExprKind.Symbol && !SharedFormulas.IsUnnamed(leaf)
                ? [identifier == leaf.Name ? null : leaf.Name, network.Descriptions.OfSymbol(leaf.Name)]
                : [];
        return string.Join(": ", both.OfType<string>()) is { Length: > 0 } text
            ? "  " + dialect.Remark(Printable.Line(text))
            : "";
    }

    /// <summary>A formula in the parameters, each of which is written from its identifier.</summary>
    public string Formula(Expr formula, Func<string, string> parameter) =>
        Formula(formula, ofParameters, leaf => parameter(names[leaf]));

    /// <param name="constants">Those that the formulas need, which have been worked out.</param>
    /// <param name="steps">The names to work out first.</param>
    /// <param name="outputs">The places to fill then.</param>
    /// <param name="kind">What may go wrong, and where the steps' values go.</param>
    /// <param name="known">Where some of the steps' values can be read. Only an overflow has them worked out.</param>
    public Routine Write(
        List<(Expr Leaf, Expr Value)> constants,
        List<(Expr Leaf, Expr Value)> steps,
        List<Assignment> outputs,
        RoutineKind kind = RoutineKind.Values,
        Dictionary<Expr, string>? known = null
    )
    {
        static Definition Defined((Expr Leaf, Expr Value) step) => new(step.Leaf.Name, step.Value);
        var guards = new Safeguards(
            inputs.Select(input => input.Name),
            parameters.Concat(constants.Select(Defined)),
            [.. steps.Select(Defined)]
        );
        var isLong = steps.Count + outputs.Count > dialect.LongestRoutine;
        var (locals, read, count) = (new Dictionary<Expr, string>(), new HashSet<string>(), 0);
        string Temporary(string stem) => isLong ? Slot() : Own($"{stem}{++count}");
        string Slot()
        {
            WorkSize = Math.Max(WorkSize, ++count);
            return dialect.Entry(dialect.Field("work"), count - 1);
        }

        string Place(Expr leaf) => locals.GetValueOrDefault(leaf) ?? dialect.Field(Identifier(leaf));
        string Read(Expr leaf)
        {
            read.Add(Place(leaf));
            return Place(leaf);
        }

        string Text(Expr value, bool mayNotExist = false) =>
            Formula(value, guards, Read) is var text && mayNotExist ? dialect.Attempt(text) : text;

        var areFields = kind == RoutineKind.Constants && dialect.CanSetFields;
        foreach (var (leaf, _) in areFields ? [] : steps)
        {
            var isOwn = kind != RoutineKind.Constants && (isLong || SharedFormulas.IsUnnamed(leaf));
            locals[leaf] = isOwn ? Temporary("u") : Identifier(leaf);
        }

        List<Assignment> all =
        [
            .. steps.Select(step => new Assignment(Place(step.Leaf), step.Leaf, step.Value)),
            .. outputs,
        ];
        string? Source(Assignment one) => one.Leaf is null ? null : known?.GetValueOrDefault(one.Leaf);
        CodeLine Line(Assignment one, string? source) =>
            new(one.Place, source ?? Text(one.Value, kind == RoutineKind.Switches))
            {
                Comment = one.Leaf is null ? "" : NameComment(one.Leaf, areFields ? Identifier(one.Leaf) : one.Place),
                Declares = one.Leaf is not null && !areFields && !isLong,
            };

        var steep =
            network.MayOverflow && kind is RoutineKind.Values or RoutineKind.Constants
                ? new SteepTerms(constants, all)
                : null;
        var spare = known is { Count: > 0 } ? Spare(all, known, steep?.Denominators ?? []) : [];
        var routine = new Routine([.. all.Except(spare).Select(one => Line(one, Source(one)))]);
        if (steep is { Affected.Count: > 0 })
        {
            var parts = new Dictionary<Expr, Expr>();
            List<CodeLine> scaled =
            [
                .. from one in all
                where spare.Contains(one) || Source(one) is not null
                select spare.Contains(one) ? Line(one, null) : Line(one, null) with { Declares = false },
            ];
            var scaling = steep.Guard.NewScaling(formula =>
            {
                if (!formula.Arguments.IsEmpty && !parts.ContainsKey(formula))
                {
                    scaled.Add(new(Temporary("part"), Text(formula, steep.HasPieces)) { Declares = !isLong });
                    parts[formula] = Expr.Symbol(Verbatim + scaled[^1].Place);
                    read.Add(scaled[^1].Place);
                    guards.Note(parts[formula], formula);
                }

                return parts.GetValueOrDefault(formula, formula);
            });
            foreach (var (place, leaf, value) in steep.Affected)
            {
                var text = Text(scaling.Rewrite(leaf is not null && steep.Guard.Holds(leaf) ? leaf : value));
                scaled.Add(new(place, text));
            }

            var results = steep.Affected.Where(one => one.Leaf is null || kind == RoutineKind.Constants);
            routine = routine with
            {
                Overflow =
                    $"{Use(Helper.Overflows)}({dialect.Vector([.. results.Select(one => one.Place)])}, "
                    + $"{dialect.Vector([.. steep.Denominators.Select(formula => Text(formula))])})",
                Scaled = [.. scaled],
            };
        }

        var declared = routine.Statements.Where(one => one.Declares).Select(one => one.Place);
        return routine with { Unread = [.. declared.Where(place => !read.Contains(place))] };
    }

    /// <summary>The steps that only those need whose values are known.</summary>
    private static HashSet<Assignment> Spare(
        List<Assignment> all,
        Dictionary<Expr, string> known,
        IEnumerable<Expr> tested
    )
    {
        var (needed, spare) = (tested.Nodes().ToHashSet(), new HashSet<Assignment>());
        foreach (var one in Enumerable.Reverse(all))
        {
            if (one.Leaf is not null && !needed.Contains(one.Leaf))
            {
                spare.Add(one);
            }
            else if (one.Leaf is null || !known.ContainsKey(one.Leaf))
            {
                needed.UnionWith(one.Value.Nodes());
            }
        }

        return spare;
    }

    private string Own(string wanted) => ownNames.GetValueOrDefault(wanted) ?? (ownNames[wanted] = names.Take(wanted));

    private string Formula(Expr formula, Safeguards guards, Func<Expr, string> name)
    {
        string Written(Expr part) =>
            dialect.Write(
                part,
                leaf =>
                    leaf.Kind == ExprKind.Time ? "time"
                    : leaf.Name.StartsWith(Verbatim) ? leaf.Name[1..]
                    : name(leaf)
            );
        Expr Call(Helper helper, Expr[] arguments) =>
            Code(
                $"{Use(helper)}({string.Join(", ", arguments.Select(Written))}{(helper == Helper.Radicand ? ", state" : "")})"
            );
        return Written(guards.Apply(formula, Call));
    }
}

internal enum RoutineKind
{
    /// <summary>Results that are worked out again, scaled, if a steep term has overflowed.</summary>
    Values,

    /// <summary>The same, where the steps are the results.</summary>
    Constants,

    /// <summary>Results whose reader deals with an overflow, as differences do in a Jacobian.</summary>
    Unguarded,

    /// <summary>Formulas from pieces, which may not exist.</summary>
    Switches,
}
