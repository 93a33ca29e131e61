using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

internal enum Usage
{
    /// <summary>[S].</summary>
    Concentration,

    /// <summary>x(t).</summary>
    FunctionOfTime,

    /// <summary>NO(g), or a call of a function that does not exist.</summary>
    Call,

    /// <summary>2E1, which is a number, and had better not be twice a species.</summary>
    Exponent,

    /// <summary>OH--&gt;X, where the arrow may have taken a charge.</summary>
    LongArrow,

    /// <summary>H+ OH-, where the plus may have been a charge.</summary>
    TouchingPlus,

    /// <summary>E:S, which is a label and a species, and had better not be a complex.</summary>
    TouchingLabel,
}

/// <summary>A reading that was taken on trust, because it depends on which species the file has.</summary>
internal sealed record Presumption(string Name, Usage Usage, Place Place);

/// <summary>Checks each presumption, once the file's species are known.</summary>
internal sealed class Presumptions(Draft draft)
{
    private readonly HashSet<string> doubted = [];

    public void Check()
    {
        var hasIons = draft.Presumptions.Count > 0 && draft.Species.Keys.Any(name => name[^1] is '+' or '-');
        foreach (var (name, usage, place) in draft.Presumptions)
        {
            var isSpecies = draft.Species.ContainsKey(name);
            switch (usage)
            {
                case Usage.Concentration when !isSpecies && !draft.IsDeclared(name) && doubted.Add(name):
                    UnknownConcentration(name, place);
                    break;
                case Usage.Call when !isSpecies && !draft.IsDeclared(name):
                case Usage.FunctionOfTime when !isSpecies && !draft.Definitions.ContainsKey(name):
                    draft.Log.Add(Functions.Unknown(place));
                    break;
                case Usage.Exponent when isSpecies && IsInFormula(place):
                    var (product, number) = (place.Text.Insert(place.Text.Length - name.Length, "*"), place.Text.Replace(name, name.Insert(1, "+")));
                    Doubt(place, Problem.DoubtfulReading, $"{place.Quoted} is a number here, though '{name}' is a species", product, number);
                    break;
                case Usage.LongArrow when hasIons:
                    Doubt(
                        place,
                        Problem.Ambiguous,
                        $"this dash may be the charge of {name}-, or part of the arrow",
                        place.Text + " ",
                        place.Text[..^1] + " "
                    );
                    break;
                case Usage.TouchingLabel when isSpecies:
                    var cause = $"{place.Quoted} may be a complex, or a label before a species";
                    Doubt(place, Problem.Ambiguous, cause, $"\"{place.Text}\"", place.Text.Insert(name.Length + 1, " "));
                    break;
                case Usage.TouchingPlus when hasIons:
                    Doubt(place, Problem.DoubtfulReading, "this '+' joins two species, and is no charge", place.Text + " +", place.Text[..^1] + " +");
                    break;
            }
        }
    }

    // Nobody means twice E1 by "param k = 2E1".
    private static bool IsInFormula(Place number) =>
        LineKinds.Of(number.Line.Text) is LineKind.Reaction or LineKind.Equation || LineKinds.FirstWord(number.Line.Text) == "let";

    private void Doubt(Place place, Problem problem, string cause, string one, string other) =>
        draft.Log.Add(place, problem, cause, $"{place.Write(one)}  or: {place.With(other)}");

    private void UnknownConcentration(string name, Place place)
    {
        var followsNumber = place.Line.Text.AsSpan(0, place.Start) is [.., >= '0' and <= '9', ' '];
        if ((followsNumber && ExpressionAdvice.IsUnit(name) ? ExpressionAdvice.Units(place) : SpeedAdvice.Misspelt(place)) is { } error)
        {
            draft.Log.Add(error);
        }
        else if (name.Contains('-') || (name.Length > 2 && draft.Log.WantsWarnings && Spelling.Nearest(name, draft.Species.Keys) is not null))
        {
            draft.ReportUnknownSpecies(name, place);
        }
        else if (draft.Uses.ContainsKey(name) && !draft.MayBeUnread(name))
        {
            draft.Log.Add(place, Problem.OrdinaryName, $"no reaction changes '{name}', so it is a constant", $"if that is meant, add: const {name}");
        }
    }
}
