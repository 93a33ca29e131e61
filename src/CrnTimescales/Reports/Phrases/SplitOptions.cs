using System.Globalization;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reduction.Search;

namespace CrnTimescales.Reports.Phrases;

/// <summary>The options that give a network a split, as they are typed in a shell.</summary>
internal static class SplitOptions
{
    public static string Of(Candidate candidate) => Option("--fast", candidate.Fast.Items);

    public static string Of(Network network, Marks grading)
    {
        var sizes = network
            .Species.Zip(grading.Scales)
            .Where(pair => pair.Second != network.Graded.ScaleOf(pair.First))
            .Select(pair => pair.First.Name + (pair.Second == 0 ? ":0" : ""))
            .Concat(grading.Parameters is { } small ? small.Concat(Unmarked(network, small)) : [])
            .ToList();
        string?[] options =
        [
            grading.IsByOption ? Option("--fast", grading.Fast(network)) : null,
            sizes.Count > 0 ? Option("--small", sizes) : null,
            grading.Branch is { } branch ? Option("--branch", [branch.ToString(CultureInfo.InvariantCulture)]) : null,
        ];
        return string.Join(' ', options.OfType<string>());
    }

    public static string Of(FoundRegime regime)
    {
        string?[] options =
        [
            regime.Sizes.IsEmpty ? null : Option("--small", regime.Sizes),
            regime.Branch is { } branch ? Option("--branch", [branch.ToString(CultureInfo.InvariantCulture)]) : null,
        ];
        return string.Join(' ', options.OfType<string>());
    }

    public static string Option(string name, IEnumerable<string> items) =>
        string.Join(',', items) is var list && list.All(c => char.IsLetterOrDigit(c) || "_,+-:./".Contains(c))
            ? $"{name} {list}"
            : $"{name} '{list.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static IEnumerable<string> Unmarked(Network network, ImmutableArray<string> small) =>
        from parameter in network.Graded.Parameters
        where parameter.DeclaredScale != 0 && !small.Contains(parameter.Name)
        select parameter.Name + ":0";
}
