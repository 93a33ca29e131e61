using CrnTimescales.Expressions;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;
using static CrnTimescales.Language.Syntax.CrnParser;

namespace CrnTimescales.Language.Reading;

/// <summary>A line <c>0 = …</c>, and the unknown that its label names, if it has one.</summary>
internal sealed record WrittenRule(Expr Residual, Place Place, (string Name, Place Place)? Label);

/// <summary>Reads algebraic rules, and at the end of the file finds what they determine.</summary>
internal static class RuleReader
{
    public static void Read(FileContents file, Statement statement, AlgebraicContext rule)
    {
        var line = statement.Line;
        if (file.Rules.Count == AlgebraicRule.Most)
        {
            var cause = $"the file has more than {AlgebraicRule.Most} algebraic rules";
            throw line.Whole.Refuse(Problem.TooLong, cause, "solve the simple ones, and write them with 'let'");
        }

        var label = rule.LABEL() is { } token ? Unknown(line.At(token)) : null;
        var residual = new ExpressionReader(file, statement).Sum(rule.sum());
        file.Rules.Add(new(residual, line.Whole, label is null ? null : (file.Names.Declare(label), label)));
    }

    /// <summary>A rule's label without its colon.</summary>
    public static Place Unknown(Place label) => label with { End = label.Start + label.Text[..^1].TrimEnd().Length };

    /// <summary>From here on each unknown stands among the parameters, with its initial value as its value.</summary>
    public static ImmutableArray<AlgebraicRule> Resolve(FileContents file)
    {
        if (file.Rules.Count == 0)
        {
            return [];
        }

        var labelled = Labelled(file);
        int? Rank(string name) =>
            Role(file, name) is not null ? null
            : labelled.Contains(name) ? 0
            : file.Initials.ContainsKey(name) || file.Species.ContainsKey(name) ? 1
            : 2;
        var inRates = file
            .Equations.Values.Select(one => one.Value)
            .Concat(file.Arrows.SelectMany(arrow => new[] { arrow.Forward.Expression, arrow.Backward?.Expression }))
            .SelectMany(rate => rate?.Symbols() ?? []);
        var matching = new RuleMatching(
            [.. file.Rules.Select(rule => rule.Residual)],
            name => file.Definitions.GetValueOrDefault(name)?.Value,
            Rank,
            inRates.Where(name => Rank(name) < 2)
        );
        if (matching.Fault is var (at, isOverdetermined, cause) && !file.Log.HasErrors)
        {
            file.Report(
                file.Rules[at].Place,
                isOverdetermined ? Problem.Overdetermined : Problem.Underdetermined,
                cause,
                isOverdetermined
                    ? "remove the rule, or the equation or 'param' of what it should determine"
                    : "put the unknown before the rule, as in: z: 0 = …"
            );
        }

        file.Log.ThrowIfErrors();
        return [.. file.Rules.Select((rule, i) => Adopt(file, matching[i], rule))];
    }

    private static string? Role(FileContents file, string name) =>
        file.Reacting.ContainsKey(name) ? "takes part in a reaction"
        : file.Equations.ContainsKey(name) ? "has an equation"
        : file.Events.Any(one => one.Targets.ContainsKey(name)) ? "an event sets"
        : file.IsDeclared(name) ? "is given by 'param', 'const' or 'let'"
        : null;

    private static HashSet<string> Labelled(FileContents file)
    {
        var names = new HashSet<string>();
        foreach (var (residual, _, label) in file.Rules)
        {
            if (label is not var (name, place))
            {
                continue;
            }

            var reached = DependencyOrder.Reached([residual], one => file.Definitions.GetValueOrDefault(one)?.Value);
            var obstacle =
                Role(file, name)
                ?? (!names.Add(name) ? "has another rule" : null)
                ?? (reached.Contains(name) || file.Log.HasErrors ? null : "does not occur in it");
            if (obstacle is not null)
            {
                var cause = $"this rule cannot determine '{name}', which {obstacle}";
                file.Report(place, Problem.Overdetermined, cause, "name its unknown; 'init' gives that a first guess");
            }
        }

        return names;
    }

    private static AlgebraicRule Adopt(FileContents file, string name, WrittenRule rule)
    {
        file.Declared.TryAdd(name, file.Uses[name]);
        file.Unknowns.Add(name);
        file.Volumes.Remove(name);
        if (file.Initials.Remove(name, out var guess))
        {
            file.Values[name] = guess;
        }

        return new(name, rule.Residual) { IsSpecies = file.Species.Remove(name) };
    }
}
