using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

internal static class NetworkBuilder
{
    /// <summary>Resolves the names of a file that has been read to its end.</summary>
    /// <exception cref="InputException">The file has errors.</exception>
    public static Network Build(FileContents file, Place start)
    {
        var reactions = new ReactionDefaults(file).Complete();
        var rules = RuleReader.Resolve(file);
        EventChecks.CheckTargets(file);
        new NameChecks(file).Run();
        new DeferredChecks(file).Run();
        var definitions = new ExpansionChecks(file).Check();
        YieldReader.Check(file, definitions);
        if (!file.Log.HasErrors && file.Species.Count + file.Declared.Count + file.Definitions.Count == 0)
        {
            var cause = "the file has no reaction and no equation";
            file.Report(start, Problem.EmptyNetwork, cause, "write one on each line, such as: A + B -> C @ k");
        }

        file.Log.ThrowIfErrors();
        var parameters = file
            .Declared.Keys.Union(file.Uses.Keys)
            .Where(name => !file.IsVariable(name) && !file.Definitions.ContainsKey(name));
        return new()
        {
            Title = file.Title,
            Species = [.. file.Species.Keys.Where(file.IsVariable).Select(name => Species(file, name))],
            Parameters = [.. parameters.Select(name => Parameter(file, name))],
            Definitions = [.. definitions.Select(name => Definition(file, name))],
            Reactions = [.. reactions.Select(reaction => WithoutDefined(file, reaction))],
            Rules = rules,
            Events = EventChecks.Labelled(file),
            Intermediates = [.. file.Intermediates.Keys],
            Charts =
            [
                .. file.Charts.Select(chart => new ChartDeclaration(
                    chart.Level,
                    [.. chart.Assignments.Select(entry => new Definition(entry.Key, entry.Value.Value))],
                    chart.Place.Span
                )),
            ],
            Eps = file.Eps,
            IsSingularLimit = file.IsSingularLimit,
        };
    }

    /// <summary>A species that a definition gives counts in a law of mass action, and in nothing else.</summary>
    private static Reaction WithoutDefined(FileContents file, Reaction reaction)
    {
        bool IsDefined(Participant one) => file.Definitions.ContainsKey(one.Name);
        return !reaction.Reactants.Concat(reaction.Products).Any(IsDefined)
            ? reaction
            : reaction.WithLaws(step =>
                step.From.Any(IsDefined) ? new(step.Rate, IsMassAction: false, step.Order) : step.Kinetics
            ) with
            {
                Reactants = reaction.Reactants.RemoveAll(IsDefined),
                Products = reaction.Products.RemoveAll(IsDefined),
            };
    }

    private static Parameter Parameter(FileContents file, string name) =>
        new(name, file.Values.GetValueOrDefault(name)?.Value) { IsFixedSpecies = file.Fixed.ContainsKey(name) };

    private static Definition Definition(FileContents file, string name) =>
        new(name, file.Definitions[name].Value)
        {
            IsSpecies = file.Species.ContainsKey(name),
            Volume = file.Volumes.GetValueOrDefault(name)?.Value,
        };

    private static Species Species(FileContents file, string name) =>
        new(name)
        {
            Initial = file.Initials.GetValueOrDefault(name)?.Value,
            DeclaredScale = file.Scales.TryGetValue(name, out var scale) ? (int)scale.Value.Value.Numerator : 0,
            IsDeclaredPositive = file.Positive.ContainsKey(name) && file.Equations.ContainsKey(name),
            Equation = file.Equations.GetValueOrDefault(name)?.Value,
            Volume = file.Volumes.GetValueOrDefault(name)?.Value,
        };
}
