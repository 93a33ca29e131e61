using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>Warnings about ordinary names that may have been meant as something else.</summary>
internal sealed class NameWarnings(FileContents file, Network network)
{
    // Each letter of the first is drawn like the one below it.
    private const string Twins = "0•АВЕКМНОРСТХаеорсухкΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
    private const string Latin = "O·ABEKMHOPCTXaeopcyxkABEZHIKMNOPTYXo";

    public void Run()
    {
        CheckLookAlikes();
        foreach (
            var name in network.Parameters.Select(parameter => parameter.Name).Where(name => !file.IsDeclared(name))
        )
        {
            if (
                file.Uses[name] is { Text: not ['"', ..] } place
                && DoubtOfParameter(name, place) is var (cause, remedy)
            )
            {
                file.Report(place, Problem.OrdinaryName, cause, $"{remedy}  or else add the line: param {name}");
            }
        }

        foreach (var name in network.Species.Where(species => species.Initial is null).Select(species => species.Name))
        {
            if (DoubtOfSpecies(name, file.Species[name]) is var (cause, remedy))
            {
                file.Report(file.Species[name], Problem.OrdinaryName, cause, remedy);
            }
        }
    }

    private static string Skeleton(string name) =>
        string.Concat(
            name.Where(letter => letter is not ('_' or '^'))
                .Select(letter => Twins.IndexOf(letter) is >= 0 and var at ? Latin[at] : letter)
        );

    private void CheckLookAlikes()
    {
        var seen = new Dictionary<string, string>();
        bool IsGiven(string name) =>
            file.Values.ContainsKey(name) || file.Initials.ContainsKey(name) || file.Definitions.ContainsKey(name);
        foreach (var (name, place) in file.Species.Concat(file.Uses).DistinctBy(entry => entry.Key))
        {
            var skeleton = Skeleton(name);
            if (!seen.TryAdd(skeleton, name) && !(IsGiven(name) && IsGiven(seen[skeleton])) && place.Text[0] != '"')
            {
                var cause = $"'{name}' and '{seen[skeleton]}' look alike, and are two names";
                file.Report(place, Problem.LookAlike, cause, "if they are one, " + place.Write(seen[skeleton]));
            }
        }
    }

    private (string Cause, string Remedy)? DoubtOfParameter(string name, Place place)
    {
        var (ordinary, single) = ($"'{name}' is a parameter like any other", $"'{name}' is one name");
        return name switch
        {
            "t" or "Time" => (ordinary, "for the time, " + place.Write("time")),
            _ when name.ToLowerInvariant() is "epsilon" or "eps" => (
                ordinary,
                "for the small parameter, " + place.Write("eps")
            ),
            _ when IsUnitOfNumber(name, place) => (
                $"'{name}' is a parameter here, and no unit",
                ExpressionAdvice.PlaceOfUnits
            ),
            "e" when place.Line.Text.AsSpan(place.End) is ['^', not (>= '0' and <= '9'), ..] => (
                ordinary,
                "for the exponential, write exp(…)"
            ),
            _ when AsDifference(name) is { } difference => (single, "for a difference, " + place.Write(difference)),
            _ when AsProduct(name) is { } product => (single, "for a product, " + place.Write(product)),
            _ when Slips(name).FirstOrDefault(file.IsVariable) is { } meant => (
                $"'{name}' is a parameter; did you mean the species '{meant}'?",
                place.Write(meant)
            ),
            _ => null,
        };
    }

    private bool IsUnitOfNumber(string name, Place place) =>
        ExpressionAdvice.IsUnit(name)
        && place.Line.Text.AsSpan(0, place.Start).TrimEnd(' ') is [.. var before, '/']
        && (
            file.Units.AreGiven
            || (
                ExpressionAdvice.EndsInNumber(before)
                && !file.Equations.Values.Any(equation => equation.Place.Line == place.Line)
            )
        );

    // k-1, in a file that has k and no k1.
    private string? AsDifference(string name) =>
        name is ['k' or 'K', '-', .. var number]
        && file.Uses.ContainsKey(name[..1])
        && !file.Uses.ContainsKey(name[0] + number)
            ? $"{name[0]} - {number}"
            : null;

    private string? AsProduct(string name)
    {
        bool IsFactor(string part) => NameReader.IsEps(part) || file.IsVariable(part);
        var cuts = Enumerable.Range(1, Math.Min(name.Length, 20) - 1);
        return cuts.Where(at => IsFactor(name[..at]) && IsFactor(name[at..]))
            .Select(at => name.Insert(at, "*"))
            .FirstOrDefault();
    }

    // Swapped neighbours and wrong case. A letter more or less is no sign of a slip: kES and ES0 are fine beside ES.
    private static IEnumerable<string> Slips(string name)
    {
        var swaps = Enumerable.Range(1, name.Length - 1).Select(i => name.Remove(i, 1).Insert(i - 1, name[i..(i + 1)]));
        var (upper, lower) = (name.ToUpperInvariant(), name.ToLowerInvariant());
        return name.Length < 30 && name.Count(char.IsLetter) > 2 ? [.. swaps, upper, lower, upper[0] + lower[1..]] : [];
    }

    private (string Cause, string Remedy)? DoubtOfSpecies(string name, Place place)
    {
        if (place.Text.ToLowerInvariant() is "null" or "nil" or "none" or "nothing" or "empty" or "emptyset" or "φ")
        {
            return ($"'{name}' is a species like any other", "for the empty side, " + place.Write("0"));
        }

        bool IsIt(Participant participant) => participant.Name == name;
        if (place.Text is "hv" or "hν" or "light" or "photon" && network.Steps.Any(step => step.From.Any(IsIt)))
        {
            var isUsedUp = network.Steps.SelectMany(step => step.Change).Any(one => IsIt(one) && one.Coefficient < 0);
            var cause = $"'{name}' is a species that starts at 0{(isUsedUp ? " and is used up" : "")}";
            return (cause, $"for steady light, add the line: const {name} = 1");
        }

        return name is ['ε', .. var rest] && file.Equations.ContainsKey(name) && file.Uses.ContainsKey(rest)
            ? ($"'{name}' is one name", "for a product, " + place.Write("ε*" + rest))
            : null;
    }
}
