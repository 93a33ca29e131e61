using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Export.Code;

/// <summary>
/// The parts of a program that are the same in every language, each as lines without their first indent. In them, the
/// model's parameters are fields of <c>p</c>, its variables are in <c>state</c>, and its unknowns in <c>unknowns</c>.
/// Users' text stands only in line comments and strings.
/// </summary>
internal sealed class ProgramParts
{
    /// <summary>The most pieces into which a program cuts a run.</summary>
    public const int MostPieces = 200_000;

    private const int Width = 100;

    // A name that starts with this is code, to be written as it stands. No user's name can hold it.
    private const char Verbatim = '\uffff';

    private readonly ExportedModel export;
    private readonly Dialect dialect;
    private readonly Network network;
    private readonly CodeNames names;
    private readonly HashSet<Expr> constants;
    private readonly HashSet<Expr> nodes;
    private readonly Safeguards safeguards;
    private readonly HashSet<string> saturating;
    private readonly Dictionary<Helper, string> helpers = [];
    private readonly Dictionary<int, string> temporaries = [];

    public ProgramParts(ExportedModel export, Dialect dialect)
    {
        (this.export, this.dialect, network) = (export, dialect, export.Network);
        var reserved = $"{dialect.Reserved} p time state unknowns result slopes".Split(' ');
        names = new(network.Names().Concat(export.Model.Unknowns.Select(unknown => unknown.Name)), reserved);
        Species =
        [
            .. export.Full.Species.Select(species => species.Name),
            .. export.Full.Graded.Definitions.Where(one => one.IsSpecies).Select(one => one.Name),
        ];
        (Rates, Events) = (network.RightHandSides(), ProgramEvent.Of(network));
        Expr[] roots =
        [
            .. Rates,
            .. Species.Select(Expr.Symbol),
            .. Initial,
            .. network.Events.SelectMany(one => one.Formulas),
            .. Implicit?.Residuals ?? [],
            .. Implicit?.Jacobian ?? [],
        ];
        roots = [.. roots, .. Needed(roots).Select(definition => definition.Value)];
        var used = DependencyOrder.Sorted(
            network.Parameters,
            parameter => parameter.Name,
            parameter => parameter.Value,
            roots
        );
        nodes = [.. roots.Concat(used.Select(parameter => parameter.Value).OfType<Expr>()).Nodes()];
        (Expr, Expr?)[] eps = nodes.Contains(Expr.Eps) ? [(Expr.Eps, network.Eps)] : [];
        Parameters = [.. eps, .. used.Select(parameter => (Expr.Symbol(parameter.Name), parameter.Value))];
        constants = [.. Parameters.Select(parameter => parameter.Leaf)];
        var definitions = Needed(roots);
        var inputs = Variables.Concat(export.Model.Unknowns.Select(unknown => unknown.Name)).ToHashSet();
        safeguards = new(inputs, used.Select(one => new Definition(one.Name, one.Value ?? Expr.One)), definitions);
        Expr[] flow = [.. Rates, .. Implicit?.Residuals ?? []];
        saturating = SaturatingVariables.Of(export, [.. flow, .. Needed(flow).Select(one => one.Value)]);
        Expr[] timed = [.. flow, .. network.Events.Select(one => one.Trigger)];
        Switches = IsForced
            ? SwitchFormulas.Of(WrittenOut(timed, definitions), node => inputs.Contains(node.Name))
            : [];
    }

    /// <inheritdoc cref="SwitchFormulas"/>
    public ImmutableArray<Expr> Switches { get; }

    public ImmutableArray<ProgramEvent> Events { get; }

    public ImmutableArray<string> Species { get; }

    public IEnumerable<string> Variables => network.Species.Select(species => species.Name);

    public ImmutableArray<Expr> Rates { get; }

    public IEnumerable<Expr> Initial => network.Species.Select(species => species.Initial ?? Expr.Zero);

    /// <summary>Those that are in use, each after those that its value needs.</summary>
    public ImmutableArray<(Expr Leaf, Expr? Value)> Parameters { get; }

    public ImplicitPart? Implicit => export.Model.Implicit;

    /// <summary>Whether time stands in the formulas, so that a solver must not take long steps.</summary>
    public bool IsForced => nodes.Contains(Expr.Time);

    public string End => dialect.Literal(export.Horizon ?? 1);

    public string AbsoluteTolerance => Figures.Write(Math.Max(1e-10 * (export.SmallestSize ?? 1e-2), 1e-100), 1);

    /// <summary>How far below zero a solver may leave a variable, beside a millionth of the largest.</summary>
    public string Undershoot => Figures.Write(Math.Max(1e-6 * (export.SmallestSize ?? 1e-2), 1e-96), 1);

    public string Guesses => string.Join(", ", export.Model.Unknowns.Select(unknown => dialect.Literal(unknown.Guess)));

    public static (string Iterations, string Accuracy, string Floor) Newton =>
        (
            Figures.Count(ConstraintSolver.MostIterations),
            Figures.Short(ConstraintSolver.Accuracy),
            Figures.Short(ConstraintSolver.Floor)
        );

    /// <summary>The title and the note, as comments.</summary>
    public string Note =>
        string.Join(
            '\n',
            $"{network.Title}\n{network.Notes}".Trim().Split('\n').Select(line => $"{dialect.Comment} {line}".TrimEnd())
        );

    /// <summary>The first line of the CSV that the program prints, as a literal.</summary>
    public string Header =>
        dialect.Quote(Printable.Line(string.Join(',', Species.Select(CsvText.Cell).Prepend("time"))));

    public bool Calls(Function function) => nodes.Any(node => node.Kind == ExprKind.Call && node.Function == function);

    public string Identifier(Expr leaf) => names[leaf];

    /// <summary>A comment with the user's name, where the identifier differs from it, and the display name.</summary>
    public string NameComment(Expr leaf)
    {
        string?[] both =
            leaf.Kind == ExprKind.Symbol
                ? [names[leaf] == leaf.Name ? null : leaf.Name, network.Descriptions.OfSymbol(leaf.Name)]
                : [];
        return string.Join(": ", both.OfType<string>()) is { Length: > 0 } text
            ? $"  {dialect.Comment} {Printable.Line(text)}"
            : "";
    }

    public string Quoted(IEnumerable<string> texts) =>
        string.Join(", ", texts.Select(text => dialect.Quote(Printable.Line(text))));

    /// <summary>A helper's identifier. Asking for it makes it a part of the program.</summary>
    public string Use(Helper helper) =>
        helpers.GetValueOrDefault(helper)
        ?? (
            helpers[helper] = names.Take(
                helper switch
                {
                    Helper.Radicand => "radicand",
                    Helper.Whole => "nearly_whole",
                    Helper.Overflows => "out_of_range",
                    _ => "as_floats",
                }
            )
        );

    /// <summary>The helpers that the formulas written so far need, each from its identifier.</summary>
    public string Helpers(Func<Helper, string, string> write) =>
        string.Concat(helpers.OrderBy(helper => helper.Key).Select(helper => write(helper.Key, helper.Value)));

    /// <param name="formula">What to write.</param>
    /// <param name="parameter">Writes a parameter from its identifier, if not as a field of <c>p</c>.</param>
    public string Formula(Expr formula, Func<string, string>? parameter = null)
    {
        string Write(Expr part) =>
            dialect.Write(
                part,
                leaf =>
                    leaf.Kind == ExprKind.Time ? "time"
                    : leaf.Name.StartsWith(Verbatim) ? leaf.Name[1..]
                    : constants.Contains(leaf) ? parameter?.Invoke(names[leaf]) ?? "p." + names[leaf]
                    : names[leaf]
            );
        Expr Call(Helper helper, Expr[] arguments) =>
            Code(
                $"{Use(helper)}({string.Join(", ", arguments.Select(Write))}{(helper == Helper.Radicand ? ", state" : "")})"
            );
        return Write(safeguards.Apply(formula, Call));
    }

    /// <summary>
    /// Statements that fill <c>result</c>, and with a matrix also <c>slopes</c>, from the state and the unknowns.
    /// </summary>
    public string Body(
        IEnumerable<Expr> results,
        string indent,
        IReadOnlyList<Expr>? matrix = null,
        bool mayNotExist = false
    )
    {
        Expr[] values = [.. results];
        List<Assignment> outputs =
        [
            .. values.Select((value, i) => new Assignment(dialect.Entry("result", i), null, value)),
            .. (matrix ?? [])
                .Select(
                    (value, k) =>
                        new Assignment(dialect.Entry("slopes", k / values.Length, k % values.Length), null, value)
                )
                .Where(entry => !entry.Value.IsZero),
        ];
        var definitions = Needed(outputs.Select(output => output.Value));
        var used = outputs
            .Select(output => output.Value)
            .Concat(definitions.Select(one => one.Value))
            .Nodes()
            .ToHashSet();
        var inputs = Variables
            .Select(
                (name, i) => (Leaf: Expr.Symbol(name), Place: Bounded(name, dialect.Given(dialect.Entry("state", i))))
            )
            .Concat(
                export.Model.Unknowns.Select(
                    (unknown, i) => (Leaf: Expr.Symbol(unknown.Name), Place: dialect.Entry("unknowns", i))
                )
            );
        var newLine = "\n" + indent;
        var named = definitions.Select(one => new Assignment(
            names[Expr.Symbol(one.Name)],
            Expr.Symbol(one.Name),
            one.Value
        ));
        string Output(Expr value) => mayNotExist ? dialect.Attempt(Formula(value)) : Formula(value);
        return string.Join(
            newLine,
            [
                .. inputs
                    .Where(input => used.Contains(input.Leaf))
                    .Select(input => Assign(names[input.Leaf], input.Place, newLine) + NameComment(input.Leaf)),
                .. definitions.Select(one =>
                    Assign(names[Expr.Symbol(one.Name)], Bounded(one.Name, Formula(one.Value)), newLine)
                    + NameComment(Expr.Symbol(one.Name))
                ),
                .. outputs.Select(output => Assign(output.Place, Output(output.Value), newLine)),
                .. mayNotExist ? [] : Scaled([.. named, .. outputs], matrix is not null, newLine),
            ]
        );
    }

    private static Expr Code(string text) => Expr.Symbol(Verbatim + text);

    private string Bounded(string name, string value) => saturating.Contains(name) ? dialect.AtLeastZero(value) : value;

    private string Assign(string left, string right, string newLine) =>
        dialect.Statement(left, WrapLines(right, Width - left.Length), newLine + "    ");

    /// <summary>
    /// Where steep terms may cancel, statements that work their results out again if one has overflowed.
    /// </summary>
    private string[] Scaled(List<Assignment> assignments, bool hasSlopes, string newLine)
    {
        var steep = new SteepTerms(assignments);
        if (steep.Affected.Count == 0)
        {
            return [];
        }

        var (statements, shared, inner) = (new List<string>(), new Dictionary<Expr, Expr>(), newLine + "    ");
        var scaling = steep.Guard.NewScaling(formula =>
        {
            if (!formula.Arguments.IsEmpty && !shared.ContainsKey(formula))
            {
                var name = temporaries[shared.Count] =
                    temporaries.GetValueOrDefault(shared.Count) ?? names.Take($"part{shared.Count + 1}");
                statements.Add(
                    Assign(name, steep.HasPieces ? dialect.Attempt(Formula(formula)) : Formula(formula), inner)
                );
                shared[formula] = Code(name);
            }

            return shared.GetValueOrDefault(formula, formula);
        });
        foreach (var (place, leaf, value) in steep.Affected)
        {
            var scaled = Formula(scaling.Rewrite(leaf is not null && steep.Guard.Holds(leaf) ? leaf : value));
            statements.Add(Assign(place, scaled, inner));
        }

        var tested = dialect.Vector(steep.Denominators.Select(formula => Formula(formula)));
        return
        [
            $"{dialect.Comment} The same, with each steep term scaled by the largest beside it.",
            dialect.When(
                $"{Use(Helper.Overflows)}(result, {(hasSlopes ? "slopes" : "[]")}, {tested})",
                statements,
                newLine
            ),
        ];
    }

    private ImmutableArray<Expr> WrittenOut(Expr[] formulas, ImmutableArray<Definition> definitions)
    {
        var expanded = new Dictionary<string, Expr>();
        foreach (var (name, value) in definitions.Where(one => safeguards.Varies(one.Value)))
        {
            expanded[name] = value.Substitute(expanded);
        }

        return formulas.Replace(leaf => expanded.GetValueOrDefault(leaf.Name));
    }

    /// <summary>Lines that each end after an operator or a comma.</summary>
    private static List<string> WrapLines(string formula, int first)
    {
        var (lines, start, last) = (new List<string>(), 0, 0);
        for (var i = 1; i <= formula.Length; i++)
        {
            if (i == formula.Length || (formula[i] == ' ' && formula[i - 1] is '+' or '-' or ','))
            {
                if (i - start > (lines.Count == 0 ? first : Width) && last > start)
                {
                    lines.Add(formula[start..last]);
                    start = last + 1;
                }

                last = i;
            }
        }

        return [.. lines, formula[start..]];
    }

    private ImmutableArray<Definition> Needed(IEnumerable<Expr> roots) => export.Model.DefinitionsFor(roots);
}
