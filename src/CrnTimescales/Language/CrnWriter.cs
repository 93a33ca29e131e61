using System.Globalization;
using System.Text;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Text;
using CrnTimescales.Language.Writing;
using CrnTimescales.Networks;

namespace CrnTimescales.Language;

/// <summary>Writes a network as .crn text, from which <see cref="CrnReader"/> gets the same network back.</summary>
internal sealed class CrnWriter
{
    private const int Width = 110;

    private readonly StringBuilder text = new();
    private readonly Network network;
    private readonly NameSpeller names;
    private readonly ImmutableDictionary<string, TypedValue> quantities;
    private readonly HashSet<string> taken;

    private CrnWriter(Network network)
    {
        (this.network, names) = (network, new(network));
        (quantities, taken) = (network.QuantitiesToWrite(), [.. network.Names()]);
    }

    public static string Write(Network network)
    {
        var writer = new CrnWriter(network.WithPlainAssignments().WithLastVariablesAsParameters());
        foreach (
            var section in (Action[])
                [
                    writer.Heading,
                    writer.Species,
                    writer.Dynamics,
                    writer.Events,
                    writer.Definitions,
                    writer.Values,
                    writer.Names,
                ]
        )
        {
            var length = writer.text.Length;
            section();
            writer.text.Append(writer.text.Length > length ? "\n" : "");
        }

        return writer.text.ToString().TrimEnd('\n') + "\n";
    }

    private static string Number(Rational value) => Decimals.Exact(value) ?? value.ToString();

    private static string Order(int order) => string.Create(CultureInfo.InvariantCulture, $"order {order}");

    // Neighbours that are alike, so that the order of the names is kept.
    private static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, object?> key)
    {
        var runs = new List<List<T>>();
        foreach (var item in items)
        {
            if (runs.Count == 0 || !Equals(key(runs[^1][0]), key(item)))
            {
                runs.Add([]);
            }

            runs[^1].Add(item);
        }

        return runs;
    }

    private void Line(string line) => text.Append(line).Append('\n');

    private void List(string keyword, IEnumerable<string> items, string ending = "")
    {
        var line = "";
        foreach (var item in items)
        {
            if (line.Length > 0 && line.Length + item.Length > Width)
            {
                Line(line + ending);
                line = "";
            }

            line += line.Length == 0 ? $"{keyword} {item}" : $", {item}";
        }

        text.Append(line.Length > 0 ? line + ending + "\n" : "");
    }

    // The reader takes a literal division by zero for a mistake.
    private string Formula(Expr expression) =>
        expression.IsNumber
            ? Number(expression.Value)
            : Infix.Write(
                expression.Fold<Expr>(
                    (node, operands) =>
                        node is { Kind: ExprKind.Power, Arguments: [{ IsZero: true }, { IsNumber: true }] }
                            ? Expr.Call(Function.Infinity)
                        : node.Arguments.SequenceEqual(operands) ? node
                        : node.With(operands)
                ),
                names.InExpression
            );

    private string Assignment(string name, Expr? value) =>
        value is null ? names.InList(name) : $"{names.InList(name)} = {Formula(value)}";

    private string Value(string name, Expr? value) =>
        quantities.TryGetValue(name, out var typed)
            ? $"{Assignment(name, typed.Number)} {Suffix(typed.Unit)}"
            : Assignment(name, value);

    // A reduction may bring in a name that would turn /s into a quotient.
    private string Suffix(string unit) =>
        unit[0] == '/' && UnitText.Read(unit) is { } read && read.Factors.All(one => taken.Contains(one.Word))
            ? "1" + unit
            : unit;

    private void Heading()
    {
        if (network.Title?.ReplaceLineEndings(" ").Trim() is { Length: > 0 } title)
        {
            var isPlain =
                char.IsLetterOrDigit(title[0])
                && title.AsSpan().IndexOfAny("#\"") < 0
                && !title.Contains("//")
                && !title.Contains("/*");
            Line("title " + (isPlain ? title : NameSpeller.Quoted(title.Replace("\"", "\"\""))));
        }

        foreach (var note in network.Notes?.ReplaceLineEndings("\n").Split('\n') ?? [])
        {
            Line(("# " + note).TrimEnd());
        }
    }

    private void Species()
    {
        var changing = network.Species.Select(species => species.Name).ToList();
        var implied = network
            .Reactions.SelectMany(reaction => reaction.Reactants.Concat(reaction.Products))
            .Select(participant => participant.Name)
            .Intersect(changing)
            .Concat(network.Species.Where(species => species.Equation is not null).Select(species => species.Name));
        var isImplied = implied.SequenceEqual(changing) && network.Species.All(species => species.Volume is null);
        var declared = (isImplied ? [] : network.Species)
            .Select(species => (species.Name, species.Volume))
            .Concat(
                network
                    .Definitions.Where(definition => definition.IsSpecies)
                    .Select(definition => (definition.Name, definition.Volume))
            )
            .Concat(
                network.Rules.Where(rule => rule.IsSpecies).Select(rule => (Name: rule.Unknown, Volume: (Expr?)null))
            );
        foreach (var run in Runs(declared, species => species.Volume))
        {
            List(
                "species",
                run.Select(species => names.InList(species.Name)),
                run[0].Volume is { } volume ? " in " + Formula(volume) : ""
            );
        }

        foreach (
            var size in network
                .Species.Select(one => (one.Name, one.DeclaredScale))
                .Concat(network.Parameters.Select(one => (one.Name, one.DeclaredScale)))
                .Where(one => one.DeclaredScale != 0)
                .GroupBy(one => one.DeclaredScale, one => one.Name)
        )
        {
            List("small", size.Select(names.InList), size.Key == 1 ? "" : " " + Order(size.Key));
        }

        List("intermediate", network.Intermediates.Select(names.InList));
        List("positive", network.Species.Where(one => one.IsDeclaredPositive).Select(one => names.InList(one.Name)));
    }

    private void Dynamics()
    {
        var hasSpeeds = network.Steps.Any(step => step.Order != 0);
        network.Reactions.Select(new ReactionLines(names, Formula, hasSpeeds).Write).ToList().ForEach(Line);
        foreach (var species in network.Species.Where(species => species.Equation is not null))
        {
            Line($"{names.Variable(species.Name)}' = {Formula(species.Equation!)}");
        }

        foreach (var rule in network.Rules)
        {
            Line($"{NameSpeller.Label(rule.Unknown)}: 0 = {Formula(rule.Residual)}");
        }
    }

    private void Events() => network.Events.Select(new EventLines(Formula).Write).ToList().ForEach(Line);

    private void Definitions()
    {
        foreach (var definition in network.Definitions)
        {
            Line("let " + Value(definition.Name, definition.Value));
        }

        foreach (var chart in network.Charts)
        {
            var level = chart.Level == 1 ? "" : string.Create(CultureInfo.InvariantCulture, $" {chart.Level}");
            Line(
                $"chart{level}: "
                    + $"{string.Join(", ", chart.Assignments.Select(assignment => Assignment(assignment.Name, assignment.Value)))}"
            );
        }
    }

    private void Names()
    {
        var (symbols, reactions) = (network.Descriptions.Symbols, network.Descriptions.Labels);
        foreach (var name in network.Names().Where(symbols.ContainsKey))
        {
            Line($"name {names.InList(name)} {DisplayNames.Quoted(symbols[name])}");
        }

        foreach (var label in network.Labels().Where(reactions.ContainsKey))
        {
            Line($"name {NameSpeller.Label(label)}: {DisplayNames.Quoted(reactions[label])}");
        }
    }

    private void Values()
    {
        if (network.Descriptions.Time is { } time)
        {
            Line($"# In the original, {time.Clause}.");
        }

        if (network.Units is { } units)
        {
            Line($"units {units.Concentration.Name}, {units.Time.Name}");
        }

        // A fixed species that has no value and takes part in nothing would be taken for a misspelling, unless it is
        // quoted.
        var reacting = network
            .Reactions.SelectMany(reaction => reaction.Reactants.Concat(reaction.Products))
            .Select(one => one.Name)
            .ToHashSet();
        foreach (var run in Runs(network.Constants, parameter => parameter.IsFixedSpecies))
        {
            List(
                run[0].IsFixedSpecies ? "const" : "param",
                run.Select(parameter =>
                    parameter is { IsFixedSpecies: true, Value: null } && !reacting.Contains(parameter.Name)
                        ? NameSpeller.Quoted(parameter.Name)
                        : Value(parameter.Name, parameter.Value)
                )
            );
        }

        List(
            "init",
            network
                .Species.Where(species => species.Initial is not null)
                .Select(species => Value(species.Name, species.Initial))
                .Concat(network.Unknowns.Where(one => one.Value is not null).Select(one => Value(one.Name, one.Value)))
        );
        text.Append(network.Eps.IsOne ? "" : $"eps = {Number(network.Eps)}\n")
            .Append(network.IsSingularLimit ? "limit eps -> 0\n" : "");
    }
}
