using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

internal static class NetworkBuilder
{
    /// <summary>Resolves the names of a file that has been read to its end.</summary>
    /// <exception cref="InputException">The file has errors.</exception>
    public static Network Build(FileContents contents, Place start)
    {
        var reactions = new ReactionDefaults(contents).Complete();
        new NameChecks(contents).Run();
        new DeferredChecks(contents).Run();
        var definitions = new ExpansionChecks(contents).Check();
        if (
            !contents.Log.HasErrors
            && contents.Species.Count + contents.Declared.Count + contents.Definitions.Count == 0
        )
        {
            contents.Report(
                start,
                Problem.EmptyNetwork,
                "the file has no reaction and no equation",
                "write one on each line, such as: A + B -> C @ k"
            );
        }

        contents.Log.ThrowIfErrors();
        var parameters = contents
            .Declared.Keys.Union(contents.Uses.Keys)
            .Where(name => !contents.IsVariable(name) && !contents.Definitions.ContainsKey(name));
        return new()
        {
            Title = contents.Title,
            Species = [.. contents.Species.Keys.Where(contents.IsVariable).Select(name => Species(contents, name))],
            Parameters = [.. parameters.Select(name => Parameter(contents, name))],
            Definitions = [.. definitions.Select(name => Definition(contents, name))],
            Reactions = reactions,
            Charts =
            [
                .. contents.Charts.Select(chart => new ChartDeclaration(
                    chart.Level,
                    [.. chart.Assignments.Select(entry => new Definition(entry.Key, entry.Value.Value))],
                    chart.Place.Span
                )),
            ],
            Eps = contents.Eps,
            IsSingularLimit = contents.IsSingularLimit,
        };
    }

    private static Parameter Parameter(FileContents contents, string name) =>
        new(name, contents.Values.GetValueOrDefault(name)?.Value) { IsFixedSpecies = contents.Fixed.ContainsKey(name) };

    private static Definition Definition(FileContents contents, string name) =>
        new(name, contents.Definitions[name].Value)
        {
            IsSpecies = contents.Species.ContainsKey(name),
            Volume = contents.Volumes.GetValueOrDefault(name)?.Value,
        };

    private static Species Species(FileContents contents, string name) =>
        new(name)
        {
            Initial = contents.Initials.GetValueOrDefault(name)?.Value,
            DeclaredScale = contents.Scales.TryGetValue(name, out var scale) ? (int)scale.Value.Value.Numerator : 0,
            Equation = contents.Equations.GetValueOrDefault(name)?.Value,
            Volume = contents.Volumes.GetValueOrDefault(name)?.Value,
        };
}
