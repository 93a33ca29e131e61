using CrnTimescales.Export.Trial;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;

namespace CrnTimescales.Export.Code;

/// <summary>
/// The parts of a program that are the same in every language, each as lines without their first indent. In them, the model's parameters
/// are fields of <c>p</c>, its variables are in <c>state</c>, and its unknowns in <c>unknowns</c>. Users' text stands only in line comments and strings.
/// </summary>
internal sealed class Listing
{
    private const int Width = 100;

    private readonly ExportedModel export;
    private readonly Dialect dialect;
    private readonly Network network;
    private readonly CodeNames names;
    private readonly HashSet<Expr> constants;
    private readonly HashSet<Expr> nodes;

    public Listing(ExportedModel export, Dialect dialect)
    {
        (this.export, this.dialect, network) = (export, dialect, export.Network);
        var reserved = $"{dialect.Reserved} p time state unknowns result slopes".Split(' ');
        names = new(network.Names().Concat(export.Model.Unknowns.Select(unknown => unknown.Name)), reserved);
        Species =
        [
            .. export.Full.Species.Select(species => species.Name),
            .. export.Full.Definitions.Where(one => one.IsSpecies).Select(one => one.Name),
        ];
        Rates = network.RightHandSides();
        Expr[] roots = [.. Rates, .. Species.Select(Expr.Symbol), .. Initial, .. Implicit?.Residuals ?? [], .. Implicit?.Jacobian ?? []];
        roots = [.. roots, .. Needed(roots).Select(definition => definition.Value)];
        var used = Dependence.InOrder(network.Parameters, parameter => parameter.Name, parameter => parameter.Value, roots);
        nodes = [.. roots.Concat(used.Select(parameter => parameter.Value).OfType<Expr>()).Nodes()];
        (Expr, Expr?)[] eps = nodes.Contains(Expr.Eps) ? [(Expr.Eps, network.Eps)] : [];
        Parameters = [.. eps, .. used.Select(parameter => (Expr.Symbol(parameter.Name), parameter.Value))];
        constants = [.. Parameters.Select(parameter => parameter.Leaf)];
    }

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

    public string Guesses => string.Join(", ", export.Model.Unknowns.Select(unknown => dialect.Literal(unknown.Guess)));

    public static (string Iterations, string Accuracy, string Floor) Newton =>
        (Figures.Count(NewtonSystem.MostIterations), Figures.Short(NewtonSystem.Accuracy), Figures.Short(NewtonSystem.Floor));

    /// <summary>The title and the note, as comments.</summary>
    public string Note =>
        string.Join('\n', $"{network.Title}\n{network.Notes}".Trim().Split('\n').Select(line => $"{dialect.Comment} {line}".TrimEnd()));

    /// <summary>The first line of the CSV that the program prints, as a literal.</summary>
    public string Header => dialect.Quote(ExportNote.Printable(string.Join(',', Species.Select(CsvText.Cell).Prepend("time"))));

    public bool Calls(Function function) => nodes.Any(node => node.Kind == ExprKind.Call && node.Function == function);

    public string Identifier(Expr leaf) => names[leaf];

    /// <summary>A comment with the user's name, where the identifier differs from it.</summary>
    public string Aside(Expr leaf) =>
        leaf.Kind == ExprKind.Symbol && names[leaf] != leaf.Name ? $"  {dialect.Comment} {ExportNote.Printable(leaf.Name)}" : "";

    public string Quoted(IEnumerable<string> texts) => string.Join(", ", texts.Select(text => dialect.Quote(ExportNote.Printable(text))));

    public string Formula(Expr formula, string fields = "p.") => dialect.Write(formula, leaf => leaf.Kind == ExprKind.Time ? "time"
            : constants.Contains(leaf) ? fields + names[leaf]
            : names[leaf]);

    /// <summary>Statements that fill <c>result</c>, and with a matrix also <c>slopes</c>, from the state and the unknowns.</summary>
    public string Body(IEnumerable<Expr> results, string indent, IReadOnlyList<Expr>? matrix = null)
    {
        Expr[] values = [.. results];
        Expr[] roots = [.. values, .. matrix ?? []];
        var definitions = Needed(roots);
        var used = roots.Concat(definitions.Select(definition => definition.Value)).Nodes().ToHashSet();
        var inputs = Variables
            .Select((name, i) => (Leaf: Expr.Symbol(name), Place: dialect.Entry("state", i)))
            .Concat(export.Model.Unknowns.Select((unknown, i) => (Leaf: Expr.Symbol(unknown.Name), Place: dialect.Entry("unknowns", i))));
        var newLine = "\n" + indent;
        string Assign(string left, string right) => dialect.Statement(left, Broken(right, Width - left.Length), newLine + "    ");
        return string.Join(
            newLine,
            [
                .. inputs.Where(input => used.Contains(input.Leaf)).Select(input => Assign(names[input.Leaf], input.Place) + Aside(input.Leaf)),
                .. definitions.Select(one => Assign(names[Expr.Symbol(one.Name)], Formula(one.Value)) + Aside(Expr.Symbol(one.Name))),
                .. values.Select((value, i) => Assign(dialect.Entry("result", i), Formula(value))),
                .. (matrix ?? [])
                    .Index()
                    .Where(entry => !entry.Item.IsZero)
                    .Select(entry => Assign(dialect.Entry("slopes", entry.Index / values.Length, entry.Index % values.Length), Formula(entry.Item))),
            ]
        );
    }

    /// <summary>Lines that each end after an operator or a comma.</summary>
    private static List<string> Broken(string formula, int first)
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

    private ImmutableArray<Definition> Needed(IEnumerable<Expr> roots) =>
        Dependence.InOrder(network.Definitions, one => one.Name, one => one.Value, roots);
}
