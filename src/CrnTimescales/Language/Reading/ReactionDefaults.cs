using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>
/// Fills in what the reactions left out: labels by place, constants by number, and the order of unmarked steps.
/// </summary>
internal sealed class ReactionDefaults(FileContents file)
{
    private readonly Dictionary<string, Place> labels = [];
    private HashSet<string>? constants;

    public ImmutableArray<Reaction> Complete()
    {
        foreach (var arrow in file.Arrows)
        {
            if (arrow.Label is { } label && !labels.TryAdd(label, arrow.Place))
            {
                var cause = $"the label '{label}' is already used, on {labels[label].Where}";
                file.Report(arrow.Place, Problem.GivenTwice, cause, "give each reaction its own");
            }
        }

        var unmarked = file.Arrows.Exists(arrow => arrow.Forward.Order == 0 || arrow.Backward?.Order == 0) ? 1 : 0;
        var reactions = new List<Reaction>();
        foreach (var arrow in file.Arrows)
        {
            var place = (reactions.Count + 1).ToString(CultureInfo.InvariantCulture);
            var number = arrow.Number ?? place;
            Kinetics Law(WrittenLaw law, string index) =>
                new(
                    law.Expression ?? Constant("k" + index, "R" + place, arrow.Place),
                    law.IsMassAction,
                    law.Order ?? unmarked
                );

            var label = arrow.Label ?? FreeName("R" + place, labels.ContainsKey);
            var forward = Law(arrow.Forward, number);
            var backward = arrow.Backward is null
                ? null
                : Law(arrow.Backward, number[0] == '-' ? number[1..] : "-" + number);
            reactions.Add(
                new(label, arrow.Reactants, arrow.Products, forward, backward) { HasNetRate = arrow.HasNetRate }
            );
        }

        return [.. reactions];
    }

    private static string FreeName(string wanted, Func<string, bool> isTaken) =>
        isTaken(wanted)
            ? Enumerable.Range(2, int.MaxValue - 2).Select(n => $"{wanted}_{n}").First(name => !isTaken(name))
            : wanted;

    // 'param' and 'let' lines may speak of a numbered constant, but another step's law cannot have meant it.
    private Expr Constant(string wanted, string label, Place place)
    {
        var laws = file.Arrows.SelectMany(arrow => new[] { arrow.Forward.Expression, arrow.Backward?.Expression });
        constants ??= [.. laws.SelectMany(law => law?.Symbols() ?? []), .. file.Species.Keys];
        var name = wanted;
        if (!constants.Add(name))
        {
            name = FreeName(
                $"{Identifiers.Spell(wanted)}_{label}",
                free => constants.Contains(free) || file.Uses.ContainsKey(free)
            );
            constants.Add(name);
            var cause = $"'{wanted}' is in use, so this step's constant is '{name}'";
            file.Report(place, Problem.RenamedConstant, cause, "name the constant yourself, after '@'");
        }

        file.Uses.TryAdd(name, place);
        return Expr.Symbol(name);
    }
}
