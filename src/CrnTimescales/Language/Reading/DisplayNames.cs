using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads the lines such as <c>name s1 "glucose"</c>, and finds what each names once the file is read.</summary>
internal sealed partial class DisplayNames
{
    private readonly List<(Place Place, string Id, bool IsLabel, string Text)> lines = [];

    /// <summary>A text as the line holds it. Typographic quotes end it as plain ones do, so all are doubled.</summary>
    public static string Quoted(string text) => $"\"{Quote().Replace(text, "$0$0")}\"";

    public void Read(CrnParser.DeclarationContext declaration, SourceLine line, NameReader names)
    {
        // The text keeps its typography, so it is taken from the line as typed.
        var quoted = line.At(declaration.TEXT());
        var typed = line.Code[(quoted.Span.Column - 1)..].TrimEnd().TrimEnd(';').TrimEnd();
        var text =
            Descriptions.DisplayName(TwoQuotes().Replace(typed[1..^1], "$1"))
            ?? throw quoted.Refuse(Problem.BadValue, "the name is empty", "write one between the quotes");
        var label = declaration.LABEL() is { } token ? line.At(token) : null;
        var place = label ?? line.At(declaration.name(0));
        lines.Add((place, label?.Text.TrimEnd(':', ' ').Trim('"') ?? names.Read(place), label is not null, text));
    }

    /// <exception cref="InputException">A line names nothing, or what another has named.</exception>
    public Network Describe(Network network, FileContents file)
    {
        if (lines.Count == 0)
        {
            return network;
        }

        var (names, labels) = (network.Names().ToHashSet(), network.Labels().ToHashSet());
        var given = new Dictionary<(bool IsLabel, string Id), (Place Place, string Text)>();
        foreach (var (place, id, hasColon, text) in lines)
        {
            var isLabel = hasColon || !names.Contains(id);
            if (isLabel && !labels.Contains(id))
            {
                var meant = Spelling.Nearest(id, hasColon ? labels : names.Concat(labels));
                file.Report(
                    place,
                    Problem.UnknownSpecies,
                    $"the file has no {(hasColon ? "" : "species, parameter or ")}reaction '{id}'",
                    meant is null ? "remove the line" : $"did you mean '{meant}'?"
                );
            }
            else if (!given.TryAdd((isLabel, id), (place, text)))
            {
                var cause = $"'{id}' already has a name, on {given[(isLabel, id)].Place.Where}";
                file.Report(place, Problem.GivenTwice, cause, "remove one of the two");
            }
        }

        file.Log.ThrowIfErrors();
        ImmutableDictionary<string, string> Of(bool areLabels) =>
            given
                .Where(one => one.Key.IsLabel == areLabels)
                .ToImmutableDictionary(one => one.Key.Id, one => one.Value.Text);
        return network with
        {
            Descriptions = new() { Symbols = Of(areLabels: false), Labels = Of(areLabels: true) },
        };
    }

    [GeneratedRegex("[\"“”]")]
    private static partial Regex Quote();

    [GeneratedRegex("([\"“”])[\"“”]")]
    private static partial Regex TwoQuotes();
}
