using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>Warnings about a file that can be read, but perhaps not as its author meant.</summary>
internal sealed class WarningChecks(FileContents contents, Network network)
{
    // Each letter of the first is drawn like the one below it.
    private const string Twins = "0•АВЕКМНОРСТХаеорсухкΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
    private const string Latin = "O·ABEKMHOPCTXaeopcyxkABEZHIKMNOPTYXo";

    public void Run()
    {
        CheckLaws();
        CheckLookAlikes();
        var unvalued = network
            .Parameters.Where(parameter => parameter.Value is null)
            .Select(parameter => parameter.Name)
            .Where(contents.Uses.ContainsKey)
            .ToList();
        foreach (
            var name in unvalued.Where(name =>
                !contents.Declared.ContainsKey(name) && contents.Uses[name].Text[0] != '"'
            )
        )
        {
            CheckParameter(name, contents.Uses[name]);
        }

        foreach (
            var (name, place) in contents.Species.Where(species =>
                contents.IsVariable(species.Key) && !contents.Initials.ContainsKey(species.Key)
            )
        )
        {
            CheckSpecies(name, place);
        }

        var charted = network.Charts.SelectMany(chart => chart.Assignments).SelectMany(one => one.Value.Symbols()).ToHashSet();
        foreach (var (name, given) in unvalued.Count > 0 ? contents.Values : [])
        {
            if (
                !contents.Uses.ContainsKey(name)
                && !contents.Species.ContainsKey(name)
                && !charted.Contains(name)
                && contents.Log.WantsWarnings
            )
            {
                contents.Report(
                    given.Place,
                    Problem.Unused,
                    $"nothing uses '{name}'",
                    Spelling.Suggest(name, unvalued, "remove it, or use it")
                );
            }
        }

        foreach (var name in NegativeValues.Of(network))
        {
            var given = contents.Values.GetValueOrDefault(name) ?? contents.Initials[name];
            contents.Report(given.Place, Problem.Negative, NegativeValues.Warning(name), NegativeValues.Remedy);
        }
    }

    private static string Skeleton(string name) =>
        string.Concat(
            name.Where(letter => letter is not ('_' or '^')).Select(letter => Twins.IndexOf(letter) is >= 0 and var at ? Latin[at] : letter)
        );

    private void CheckLaws()
    {
        foreach (var (arrow, reaction) in contents.Arrows.Zip(network.Reactions))
        {
            CheckConstant(arrow.Forward, arrow.Reactants);
            CheckConstant(arrow.Backward, arrow.Products);
            CheckIsotopes(arrow);
            if (arrow.Reactants.Length == arrow.Products.Length && reaction.Steps[0].Change.IsEmpty)
            {
                contents.Report(arrow.Place, Problem.NoChange, "this reaction changes nothing", "check its two sides");
            }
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
                contents.Definitions.TryGetValue(name, out var given) && contents.Log.WantsWarnings
                    ? given.Value.Symbols()
                    : [name]
            )
            .ToHashSet();
        if (reactants.FirstOrDefault(reactant => used.Contains(reactant.Name)) is { } held)
        {
            contents.Report(
                law.Place,
                Problem.ConstantHoldsReactant,
                $"this constant holds '{held.Name}', and mass action multiplies it by {held.Name} again",
                $"if it is the whole rate, {law.Place.Write("rate " + law.Place.Text)}"
            );
        }
        else if (constant.Coefficient.Sign < 0 && constant.Factors.All(factor => factor.IsNumber || IsPositive(factor)))
        {
            contents.Report(
                law.Place,
                Problem.Negative,
                "this rate constant is negative",
                "turn the arrow round instead"
            );
        }
    }

    private bool IsPositive(Expr factor) =>
        factor.Kind == ExprKind.Symbol
        && !contents.Definitions.ContainsKey(factor.Name)
        && !contents.Equations.ContainsKey(factor.Name)
        && contents.Values.GetValueOrDefault(factor.Name)?.Value is null or { IsNumber: true, Value.Sign: > 0 };

    // A collision of ten molecules is hardly ever meant, and radioactive decay is a common exercise.
    private void CheckIsotopes(WrittenArrow arrow)
    {
        foreach (var (name, count) in arrow.Reactants.Where(reactant => arrow.Forward.IsMassAction && reactant.Coefficient >= 10))
        {
            var isotope = $"{count}{name}";
            var asTyped = Regex.Match(arrow.Place.Line.Text, $@"(?<![\w.]){Regex.Escape(isotope)}(?!\w)");
            if (asTyped.Success)
            {
                var place = arrow.Place with { Start = asTyped.Index, End = asTyped.Index + isotope.Length };
                var remedy =
                    $"for an isotope, {place.Write($"\"{isotope}\"")}  or else: {place.With($"{count} {name}")}";
                contents.Report(
                    place,
                    Problem.DoubtfulReading,
                    $"{place.Quoted} is {count} molecules of {name}",
                    remedy
                );
            }
        }
    }

    private void CheckLookAlikes()
    {
        var seen = new Dictionary<string, string>();
        bool IsGiven(string name) =>
            contents.Values.ContainsKey(name)
            || contents.Initials.ContainsKey(name)
            || contents.Definitions.ContainsKey(name);
        foreach (var (name, place) in contents.Species.Concat(contents.Uses).DistinctBy(entry => entry.Key))
        {
            var skeleton = Skeleton(name);
            if (!seen.TryAdd(skeleton, name) && !(IsGiven(name) && IsGiven(seen[skeleton])) && place.Text[0] != '"')
            {
                contents.Report(
                    place,
                    Problem.LookAlike,
                    $"'{name}' and '{seen[skeleton]}' look alike, and are two names",
                    "if they are one, " + place.Write(seen[skeleton])
                );
            }
        }
    }

    private void CheckParameter(string name, Place place)
    {
        void Warn(string message, string remedy) =>
            contents.Report(place, Problem.OrdinaryName, message, $"{remedy}  or else add the line: param {name}");
        bool IsFactor(string part) => NameReader.IsEps(part) || contents.IsVariable(part);

        if (name is "t" or "Time")
        {
            Warn($"'{name}' is a parameter like any other", "for the time, " + place.Write("time"));
        }
        else if (name.ToLowerInvariant() is "epsilon" or "eps")
        {
            Warn($"'{name}' is a parameter like any other", "for the small parameter, " + place.Write("eps"));
        }
        else if (
            ExpressionAdvice.IsUnit(name)
            && DividesNumber(place)
            && !contents.Equations.Values.Any(one => one.Place.Line == place.Line)
        )
        {
            Warn($"'{name}' is a parameter, for numbers carry no units", "remove the unit");
        }
        else if (name == "e" && place.Line.Text.AsSpan(place.End) is ['^', not (>= '0' and <= '9'), ..])
        {
            Warn("'e' is a parameter like any other", "for the exponential, write exp(…)");
        }
        else if (
            name is ['k' or 'K', '-', .. var number]
            && contents.Uses.ContainsKey(name[..1])
            && !contents.Uses.ContainsKey(name[0] + number)
        )
        {
            Warn($"'{name}' is one name", "for a difference, " + place.Write($"{name[0]} - {number}"));
        }
        else if (
            Enumerable.Range(1, Math.Min(name.Length, 20) - 1).FirstOrDefault(cut => IsFactor(name[..cut]) && IsFactor(name[cut..]))
            is > 0
                and var cut
        )
        {
            Warn($"'{name}' is one name", "for a product, " + place.Write($"{name[..cut]}*{name[cut..]}"));
        }
        else if (
            name.Length < 30
            && name.Count(char.IsLetter) > 2
            && Slips(name).FirstOrDefault(contents.IsVariable) is { } meant
        )
        {
            Warn($"'{name}' is a parameter; did you mean the species '{meant}'?", place.Write(meant));
        }
    }

    private static bool DividesNumber(Place name) =>
        name.Line.Text.AsSpan(0, name.Start).TrimEnd(' ') is [.. var before, '/']
        && before.TrimEnd(' ') is [.., >= '0' and <= '9'] and var number
        && number.TrimEnd("0123456789") is [.., ' ' or '.' or '=' or '@' or 'e' or '-'];

    // Swapped neighbours and wrong case. A letter more or less is no sign of a slip: kES and ES0 are fine beside ES.
    private static IEnumerable<string> Slips(string name) =>
        Enumerable
            .Range(1, name.Length - 1)
            .Select(i => $"{name[..(i - 1)]}{name[i]}{name[i - 1]}{name[(i + 1)..]}")
            .Concat([name.ToUpperInvariant(), name.ToLowerInvariant(), char.ToUpperInvariant(name[0]) + name[1..].ToLowerInvariant()]);

    private void CheckSpecies(string name, Place place)
    {
        if (place.Text.ToLowerInvariant() is "null" or "nil" or "none" or "nothing" or "empty" or "emptyset" or "φ")
        {
            contents.Report(
                place,
                Problem.OrdinaryName,
                $"'{name}' is a species like any other",
                "for the empty side, " + place.Write("0")
            );
        }
        else if (place.Text is "hv" or "hν" or "light" or "photon" && network.Steps.Any(step => step.From.Any(one => one.Name == name)))
        {
            var remedy = $"for steady light, add the line: const {name} = 1";
            var isUsedUp = network.Steps.Any(step =>
                step.Change.Any(one => one.Name == name && one.Coefficient.Sign < 0)
            );
            contents.Report(
                place,
                Problem.OrdinaryName,
                $"'{name}' is a species that starts at 0{(isUsedUp ? " and is used up" : "")}",
                remedy
            );
        }
        else if (name is ['ε', .. var rest] && contents.Equations.ContainsKey(name) && contents.Uses.ContainsKey(rest))
        {
            contents.Report(
                place,
                Problem.OrdinaryName,
                $"'{name}' is one name",
                "for a product, " + place.Write("ε*" + rest)
            );
        }
    }
}
