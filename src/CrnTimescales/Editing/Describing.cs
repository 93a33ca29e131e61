using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Writing;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Editing;

/// <summary>What a name or a step means in the network, with the formulas that <c>crn check</c> shows.</summary>
internal sealed class Describing(ParsedSource source, Network network, Budget budget)
{
    private const int LargestFormula = 1_000;
    private const int MostLines = 12;

    // Of a file without units, the dimensions are still known.
    private static readonly UnitSystem Unnamed = new(new("concentration", 1), new("time", 1));

    private readonly NameSpeller speller = new(network);

    public static Hover? At(ParsedSource source, int offset, Budget budget)
    {
        if (source.At(offset) is not { } lexeme || Heading(source, lexeme) is not { } heading)
        {
            return null;
        }

        var sound = source.WithoutErrors(budget);
        List<string> lines = sound.Network is { } network
            ? [.. new Describing(sound, network, budget).Of(lexeme).Take(MostLines + 1)]
            : [];
        lines = lines.Count > MostLines ? [.. lines[..MostLines], "…"] : lines;
        var dropped = source.Lines.Select(line => line.Number).Where(line => sound.Line(line) is null).ToList();
        if (lines.Count > 0 && dropped.Count > 0)
        {
            var numbers = string.Join(", ", dropped.Take(MostLines)) + (dropped.Count > MostLines ? ", …" : "");
            lines.Add($"(as if {(dropped.Count == 1 ? "line" : "lines")} {numbers}, with errors, were not there)");
        }

        return lines.Count == 0 && lexeme.Name is null
            ? null
            : new(lexeme.Range, Printable.Line(heading), [.. lines.Select(Printable.Line)]);
    }

    private static string? Heading(ParsedSource source, Lexeme lexeme) =>
        lexeme switch
        {
            { Name: { } name } => $"{name}: {source.Names.KindInWords(name)}",
            _ when NameReader.IsEps(lexeme.Place.Text) => "eps: the small parameter",
            { Kind: SyntaxKind.Arrow or SyntaxKind.Label or SyntaxKind.Speed }
            or { Type: CrnLexer.AT or CrnLexer.RATE } => "reaction",
            _ => null,
        };

    private IEnumerable<string> Of(Lexeme lexeme) =>
        lexeme.Name is { } name ? OfName(name)
        : NameReader.IsEps(lexeme.Place.Text) ? [$"eps = {Write(network.Eps)}"]
        : OfSteps(lexeme);

    private IEnumerable<string> OfSteps(Lexeme lexeme)
    {
        var labels = source
            .Contents.Arrows.Zip(network.Reactions)
            .Where(pair => pair.First.Place.Line.Number == lexeme.Line)
            .Where(pair => lexeme.Kind != SyntaxKind.Arrow || pair.First.Place.Start == lexeme.Place.Start)
            .Select(pair => pair.Second.Label)
            .ToHashSet();
        var hasSpeeds = network.Graded.Speeds.Any(order => order != 0);
        foreach (var (step, mark) in network.Graded.Steps.Zip(network.Graded.Speeds))
        {
            if (labels.Contains(step.Reaction.Label))
            {
                var speed = hasSpeeds ? $" ({Kinetics.Speed(mark)})" : "";
                yield return $"{step.Label}: {PlainFormulas.Write(NetworkPhrases.SchemeOf(step))}{speed}";
                yield return $"  rate = {Write(Expr.Power(Expr.Eps, step.Order) * step.Rate)}";
            }
        }
    }

    private IEnumerable<string> OfName(string name)
    {
        var (spelt, unit) = (speller.InExpression(name), network.Units.SuffixOf(name));
        if (network.Descriptions.OfSymbol(name) is { } displayName)
        {
            yield return displayName;
        }

        if (network.Species.Index().FirstOrDefault(one => one.Item.Name == name) is (var index, { } species))
        {
            var isStepwise = network.SetOnlyByEvents().Contains(species);
            if (!isStepwise)
            {
                yield return $"d{spelt}/dt = {Write(network.RightHandSides()[index])}";
            }

            yield return $"at the start, {Given(name, species.Initial ?? Expr.Zero)}";
            foreach (var one in network.Events.Where(one => one.Assignments.Any(set => set.Target == name)))
            {
                yield return new EventLines(Write).Write(one, network.Events.IndexOf(one));
            }

            foreach (
                var law in network.ConservationLaws(budget).Where(law => !isStepwise && !law.Weights[index].IsZero)
            )
            {
                var when = network.EventsChanging(law).Any() ? " between events" : "";
                yield return $"conserved{when}: {law.Name} = {Write(law.Expression)}";
            }
        }
        else if (network.Rules.FirstOrDefault(rule => rule.Unknown == name) is { } rule)
        {
            yield return $"0 = {Write(rule.Residual)}";
            if (network.Unknowns.First(one => one.Name == name).Value is { } guess)
            {
                yield return $"from the guess {Given(name, guess)}";
            }
        }
        else if (source.Names.IsTotal(name))
        {
            foreach (var law in network.ConservationLaws(budget).Where(law => law.Name == name))
            {
                yield return $"{spelt} = {Write(law.Expression)}";
            }
        }
        else if (network.Names().Contains(name))
        {
            var value = network.GivenValues().FirstOrDefault(one => one.Name == name).Value;
            yield return value is null ? "no value is given" : Given(name, value);

            // Equations are often without dimensions, and their plain numbers would then give false ones.
            var isChemical =
                network.Rules.IsEmpty && network.Species.All(one => one.Equation is null or { IsZero: true });
            if (network.Units is null && isChemical && Dimension(name) is { } dimension)
            {
                yield return "dimension: " + dimension;
            }
            else if (unit != "" && (value is null || !Number(value).IsNumber))
            {
                yield return "unit:" + unit;
            }
        }
    }

    private string? Dimension(string name) =>
        new DimensionCheck(network with { Units = Unnamed }, budget: budget).Result.DimensionOf(name) switch
        {
            null => null,
            { } known when known == Networks.Dimension.None => "a plain number",
            { } known => Unnamed.SpellInPowers(known),
        };

    // As it was typed, and then as a number in the network's units.
    private string Given(string name, Expr value)
    {
        var (number, unit) = (Number(value), network.Units.SuffixOf(name));
        var typed = network.Units?.Typed.GetValueOrDefault(name);
        var given = typed is null ? Write(value) + (value.IsNumber ? unit : "") : $"{Write(typed.Number)} {typed.Unit}";
        var isSaid = typed is null ? value.IsNumber : typed.Number.Equals(number) || !typed.Dimension.IsUsual;
        return $"{speller.InExpression(name)} = {given}"
            + (
                isSaid || !number.IsNumber ? ""
                : Decimals.Exact(number.Value) is { Length: <= 12 } exact ? $" = {exact}{unit}"
                : $" ≈ {Figures.Precise(number.Value.ToDouble())}{unit}"
            );
    }

    // With the values of constants put in. What varies, and eps, stay names.
    private Expr Number(Expr value)
    {
        var varying = network
            .Species.Select(one => one.Name)
            .Concat(network.Rules.Select(one => one.Unknown))
            .ToHashSet();
        var values = network.GivenValues().Where(one => !varying.Contains(one.Name)).ToDictionary();
        var numbers = new Dictionary<string, Expr>();
        foreach (var name in DependencyOrder.Of(value.Symbols(), values.GetValueOrDefault).Where(values.ContainsKey))
        {
            budget.Check();
            if (values[name].Substitute(numbers) is { IsNumber: true } number)
            {
                numbers[name] = number;
            }
        }

        return value.Substitute(numbers);
    }

    private string Write(Expr formula) =>
        formula.Size > LargestFormula ? "… (too long to show here)"
        : formula.IsNumber ? Decimals.Exact(formula.Value) ?? formula.Value.ToString()
        : Infix.Write(formula, speller.InExpression);
}
