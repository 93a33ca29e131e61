using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

internal static class NetworkBuilder
{
    /// <summary>Resolves the names of a file that has been read to its end.</summary>
    /// <exception cref="InputException">The file has errors.</exception>
    public static Network Build(Draft draft, Place start)
    {
        var reactions = new Numbering(draft).Complete();
        new NameChecks(draft).Run();
        new Presumptions(draft).Check();
        var definitions = new Dependencies(draft).Check();
        if (!draft.Log.HasErrors && draft.Species.Count + draft.Declared.Count + draft.Definitions.Count == 0)
        {
            draft.Log.Add(start, Problem.EmptyNetwork, "the file has no reaction and no equation", "write one on each line, such as: A + B -> C @ k");
        }

        draft.Log.ThrowIfErrors();
        var parameters = draft.Declared.Keys.Union(draft.Uses.Keys).Where(name => !draft.IsVariable(name) && !draft.Definitions.ContainsKey(name));
        return new()
        {
            Title = draft.Title,
            Species = [.. draft.Species.Keys.Where(draft.IsVariable).Select(name => Species(draft, name))],
            Parameters = [.. parameters.Select(name => Parameter(draft, name))],
            Definitions = [.. definitions.Select(name => Definition(draft, name))],
            Reactions = reactions,
            Charts =
            [
                .. draft.Charts.Select(chart => new ChartDeclaration(
                    chart.Level,
                    [.. chart.Assignments.Select(entry => new Definition(entry.Key, entry.Value.Value))],
                    chart.Place.Span
                )),
            ],
            Eps = draft.Eps,
            IsSingularLimit = draft.IsSingularLimit,
        };
    }

    private static Parameter Parameter(Draft draft, string name) =>
        new(name, draft.Values.GetValueOrDefault(name)?.Value) { IsFixedSpecies = draft.Fixed.ContainsKey(name) };

    private static Definition Definition(Draft draft, string name) =>
        new(name, draft.Definitions[name].Value)
        {
            IsSpecies = draft.Species.ContainsKey(name),
            Volume = draft.Volumes.GetValueOrDefault(name)?.Value,
        };

    private static Species Species(Draft draft, string name) =>
        new(name)
        {
            Initial = draft.Initials.GetValueOrDefault(name)?.Value,
            Scale = draft.Scales.TryGetValue(name, out var scale) ? (int)scale.Value.Value.Numerator : 0,
            Equation = draft.Equations.GetValueOrDefault(name)?.Value,
            Volume = draft.Volumes.GetValueOrDefault(name)?.Value,
        };
}
