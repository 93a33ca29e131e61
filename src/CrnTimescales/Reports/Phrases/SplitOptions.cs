using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reduction.Search;

namespace CrnTimescales.Reports.Phrases;

/// <summary>The options that give a network a split, as they are typed in a shell.</summary>
internal static class SplitOptions
{
    public static string Of(Candidate candidate) =>
        (candidate.Network.Pruning is { } pruning ? Of(pruning) + " " : "") + Option("--fast", candidate.Fast.Items);

    public static string Of(SizedModel model, double tolerance) =>
        (
            model.Split is { Candidate: var split }
                ? $"{Of(split)} --order {Figures.Count(split.Order)}"
                : Of(model.Stage.Pruning)
        ) + (model.Error > tolerance ? $" --tolerance {Figures.Short(Stages.Loose * tolerance)}" : "");

    public static string Of(Pruning pruning)
    {
        var species = pruning.Original.Species.Select(one => one.Name).ToHashSet();
        List<string> held = [.. pruning.Names(PartKind.Species, Fate.Held)];
        List<string> dropped =
        [
            .. pruning.Names(PartKind.Species, Fate.Dropped),
            .. pruning
                .Names(PartKind.Step, Fate.Dropped)
                .Select(label => species.Contains(label) ? label + ":" : label),
        ];
        return Option("--targets", pruning.NamedTargets)
            + (
                dropped.Count > 0 || held.Count == 0
                    ? " " + Option("--drop", dropped.DefaultIfEmpty(Pruning.Nothing))
                    : ""
            )
            + (held.Count > 0 ? " " + Option("--hold", held) : "")
            + (pruning.Steady.IsEmpty ? "" : " " + Option("--fast", pruning.Fast.Select(one => one.ToString())));
    }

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
