using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>Warnings about laws and values that can be read, but perhaps not as their author meant.</summary>
internal sealed class ValueWarnings(FileContents file, Network network)
{
    public void Run()
    {
        foreach (var (arrow, reaction) in file.Arrows.Zip(network.Reactions))
        {
            CheckConstant(arrow.Forward, arrow.Reactants);
            CheckConstant(arrow.Backward, arrow.Products);
            CheckIsotopes(arrow);
            if (arrow.Reactants.Length == arrow.Products.Length && reaction.Steps[0].Amounts.IsEmpty)
            {
                file.Report(arrow.Place, Problem.NoChange, "this reaction changes nothing", "check its two sides");
            }
        }

        CheckUnused();
        foreach (var name in NegativeValues.Of(network))
        {
            var given = file.Values.GetValueOrDefault(name) ?? file.Initials[name];
            file.Report(
                given.Place,
                Problem.Negative,
                NegativeValues.Warning(name),
                NegativeValues.Remedy(network, name)
            );
        }

        foreach (var (name, cause, remedy) in Positivity.Doubts(network).TakeWhile(_ => file.Log.WantsWarnings))
        {
            file.Report(file.Positive[name], Problem.Negative, cause, remedy);
        }

        foreach (var (name, cause, remedy) in SizeChecks.Doubts(network))
        {
            file.Report(file.Scales[name].Place, Problem.Unused, cause, remedy);
        }
    }

    // Where a parameter lacks a value, one that nothing uses may have been meant for it.
    private void CheckUnused()
    {
        var unvalued = network
            .Constants.Select(one => one.Name)
            .Where(file.Uses.ContainsKey)
            .Except(file.Values.Keys)
            .ToList();
        var charted = network.Charts.SelectMany(chart => chart.Assignments).SelectMany(one => one.Value.Symbols());
        var unused = file.Values.Keys.Except(file.Uses.Keys.Concat(file.Species.Keys).Concat(charted));
        foreach (var name in unvalued.Count > 0 ? unused.TakeWhile(_ => file.Log.WantsWarnings) : [])
        {
            var remedy = Spelling.Suggest(name, unvalued, "remove it, or use it");
            file.Report(file.Values[name].Place, Problem.Unused, $"nothing uses '{name}'", remedy);
        }
    }

    private void CheckConstant(WrittenLaw? law, ImmutableArray<Participant> reactants)
    {
        if (law is not { IsMassAction: true, Expression: { } constant })
        {
            return;
        }

        var used = constant
            .Symbols()
            .SelectMany(name =>
                file.Definitions.TryGetValue(name, out var given) && file.Log.WantsWarnings
                    ? given.Value.Symbols()
                    : [name]
            )
            .ToHashSet();
        if (reactants.FirstOrDefault(reactant => used.Contains(reactant.Name)) is { } held)
        {
            var cause = $"this constant holds '{held.Name}', and mass action multiplies it by {held.Name} again";
            var remedy = $"if it is the whole rate, {law.Place.Write("rate " + law.Place.Text)}";
            file.Report(law.Place, Problem.ConstantHoldsReactant, cause, remedy);
        }
        else if (constant.Coefficient.Sign < 0 && constant.Factors.All(factor => factor.IsNumber || IsPositive(factor)))
        {
            file.Report(law.Place, Problem.Negative, "this rate constant is negative", "turn the arrow round instead");
        }
    }

    private bool IsPositive(Expr factor) =>
        factor.Kind == ExprKind.Symbol
        && !file.Definitions.ContainsKey(factor.Name)
        && !file.Equations.ContainsKey(factor.Name)
        && !file.Unknowns.Contains(factor.Name)
        && file.Values.GetValueOrDefault(factor.Name)?.Value is null or { IsNumber: true, Value.Sign: > 0 };

    // A collision of ten molecules is hardly ever meant, and radioactive decay is a common exercise.
    private void CheckIsotopes(WrittenArrow arrow)
    {
        foreach (
            var (name, count) in arrow.Reactants.Where(reactant =>
                arrow.Forward.IsMassAction && reactant.Coefficient >= 10
            )
        )
        {
            var isotope = $"{count}{name}";
            var asTyped = Regex.Match(arrow.Place.Line.Text, $@"(?<![\w.]){Regex.Escape(isotope)}(?!\w)");
            if (asTyped.Success)
            {
                var place = arrow.Place with { Start = asTyped.Index, End = asTyped.Index + isotope.Length };
                var remedy =
                    $"for an isotope, {place.Write($"\"{isotope}\"")}  or else: {place.With($"{count} {name}")}";
                file.Report(place, Problem.DoubtfulReading, $"{place.Quoted} is {count} molecules of {name}", remedy);
            }
        }
    }
}
