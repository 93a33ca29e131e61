using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Export;

/// <summary>What an exported file says about its initial values.</summary>
internal static class StartNote
{
    public static IEnumerable<string> Lines(ExportedModel export)
    {
        var model = export.Model;
        if (model.Start is not { } kind)
        {
            yield return $"Initial values: on the slow manifold, {Fitting(export, export.Start!)}.";
            yield return $"{InitialNames.FixedMark}, as are the totals. For another start, reduce the full model again.";
            if (!model.Fixed.IsEmpty)
            {
                yield return $"No parameters here, since they acted only on the start: {ExportNote.List(model.Fixed)}.";
            }

            if (model.ConstantsOfStart().ToList() is [_, ..] partly)
            {
                yield return $"The start does not follow {ExportNote.List(partly)}, as the full model's does.";
            }

            yield break;
        }

        var names = export.Full.Species.Select(one => one.Name).Where(model.InitialNames.ContainsKey).ToList();
        var usual = names.ToLookup(name => model.InitialNames[name] == name + InitialNames.Suffix);
        var shown = usual[true].Take(2).Select(name => model.InitialNames[name]).ToList();
        yield return $"{InitialNames.LiveMark}{string.Join(", ", names.Count > shown.Count ? [.. shown, "..."] : shown)})"
            + $"{(export.IsUnsplit ? "" : Formula(kind))}."
            + string.Concat(usual[false].Select(name => $" {InitialNames.Exception(name, model.InitialNames[name])}."));
        var atZero = export.Full.Species.Select(one => one.Name).Except(names).Except(model.Held).ToList();
        if (atZero.Count > 0)
        {
            yield return $"Taken to start at 0, since no formula was found for another value: {ExportNote.List(atZero)}.";
        }

        if (Forgotten(model, names.Select(name => model.InitialNames[name])) is [_, ..] forgotten)
        {
            yield return $"Without effect on this start: {ExportNote.List(forgotten)}.";
        }
    }

    /// <summary>What an order that was asked for would give but for the start, where that is clearly more.</summary>
    public static IEnumerable<string> Cost(ExportedModel export) =>
        export is { Split: null, Start: { ErrorFromChangeOver: { } later } start, Options.Until: { } until }
        && later < start.Error / 10
            ?
            [
                $"Run from the full model's state at time {Figures.Precise(until / 20)}, it is off by {Figures.Percent(later)}. "
                    + "A --tolerance near that allows a start that is negative or fitted.",
            ]
            : [];

    public static IEnumerable<string> Warnings(ExportedModel export) =>
        export.Start is { Negative: [_, ..] negative }
            ?
            [
                $"{ExportNote.List(negative)} start{(negative.Length == 1 ? "s" : "")} below 0, "
                    + "since no other start was found that meets the tolerance",
            ]
            : [];

    /// <summary>The initial values that nothing rests on: those of fast species that count towards no slow sum.</summary>
    public static List<string> Forgotten(ReducedModel model, IEnumerable<string> parameters)
    {
        var formulas = model.Network.Parameters.ToDictionary(one => one.Name, one => one.Value);
        var fixedOnes = model.Network.Parameters.Where(one => one.IsFixedSpecies).Select(one => Expr.Symbol(one.Name));
        var roots = (model.WithRules with { Parameters = [] }).AllExpressions().Concat(fixedOnes);
        return [.. parameters.Except(DependencyOrder.Reached(roots, formulas.GetValueOrDefault))];
    }

    private static string Formula(StartKind kind) =>
        kind switch
        {
            StartKind.Projected => " after the fast processes, at leading order",
            StartKind.Matched => " less what the fast species take up",
            StartKind.Corrected => " after the fast processes, with the first correction",
            StartKind.Solved => " after the fast processes, by Newton's steps",
            StartKind.Followed => " after fixed steps through the initial layer, and back on the manifold to time 0",
            _ => ", which the initial layer may change",
        };

    private static string Fitting(ExportedModel export, Start start)
    {
        var when = Figures.Short(start.Time) + export.Full.TimeSuffix();
        return start.Kind switch
        {
            StartKind.RunBack => $"fitted by a run back from the full model's state at time {when}",
            StartKind.Copied => $"fitted to the full model's state at time {when}",
            _ => "fitted to the full model's later run",
        };
    }
}
