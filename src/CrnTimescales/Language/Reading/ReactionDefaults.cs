using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>Fills in what the reactions left out: labels by place, constants by number, and the order of unmarked steps.</summary>
internal sealed class ReactionDefaults(FileContents contents)
{
    private readonly Dictionary<string, Place> labels = [];
    private HashSet<string>? constants;

    public ImmutableArray<Reaction> Complete()
    {
        foreach (var arrow in contents.Arrows)
        {
            if (arrow.Label is { } label && !labels.TryAdd(label, arrow.Place))
            {
                contents.Report(
                    arrow.Place,
                    Problem.GivenTwice,
                    $"the label '{label}' is already used, on {labels[label].Where}",
                    "give each reaction its own"
                );
            }
        }

        var unmarked = contents.Arrows.Exists(arrow => arrow.Forward.Order == 0 || arrow.Backward?.Order == 0) ? 1 : 0;
        var reactions = new List<Reaction>();
        foreach (var arrow in contents.Arrows)
        {
            var place = (reactions.Count + 1).ToString(CultureInfo.InvariantCulture);
            var number = arrow.Number ?? place;
            Kinetics Law(WrittenLaw law, string index) =>
                new(law.Expression ?? Constant("k" + index, "R" + place, arrow.Place), law.IsMassAction, law.Order ?? unmarked);

            var label = arrow.Label ?? FreeName("R" + place, labels.ContainsKey);
            var forward = Law(arrow.Forward, number);
            var backward = arrow.Backward is null ? null : Law(arrow.Backward, number[0] == '-' ? number[1..] : "-" + number);
            reactions.Add(new(label, arrow.Reactants, arrow.Products, forward, backward) { HasNetRate = arrow.HasNetRate });
        }

        return [.. reactions];
    }

    private static string FreeName(string wanted, Func<string, bool> isTaken)
    {
        var name = wanted;
        for (var n = 2; isTaken(name); n++)
        {
            name = string.Create(CultureInfo.InvariantCulture, $"{wanted}_{n}");
        }

        return name;
    }

    // 'param' and 'let' lines may speak of a numbered constant, but another step's law cannot have meant it.
    private Expr Constant(string wanted, string label, Place place)
    {
        constants ??=
        [
            .. contents
                .Arrows.SelectMany(arrow => new[] { arrow.Forward.Expression, arrow.Backward?.Expression })
                .OfType<Expr>()
                .Nodes()
                .Where(node => node.Kind == ExprKind.Symbol)
                .Select(node => node.Name),
            .. contents.Species.Keys,
        ];
        var name = wanted;
        if (!constants.Add(name))
        {
            name = FreeName($"{Identifiers.Spell(wanted)}_{label}", free =>
                constants.Contains(free) || contents.Uses.ContainsKey(free)
            );
            constants.Add(name);
            contents.Report(
                place,
                Problem.RenamedConstant,
                $"'{wanted}' is in use, so this step's constant is '{name}'",
                "name the constant yourself, after '@'"
            );
        }

        contents.Uses.TryAdd(name, place);
        return Expr.Symbol(name);
    }
}
