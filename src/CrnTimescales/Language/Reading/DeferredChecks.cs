using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

internal enum DeferredKind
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

/// <summary>A spelling that can be judged only once it is known which species the file has.</summary>
internal sealed record DeferredCheck(string Name, DeferredKind DeferredKind, Place Place);

/// <summary>Makes those checks, at the end of the file.</summary>
internal sealed class DeferredChecks(FileContents contents)
{
    private readonly HashSet<string> doubted = [];

    public void Run()
    {
        var hasIons = contents.DeferredChecks.Count > 0 && contents.Species.Keys.Any(name => name[^1] is '+' or '-');
        foreach (var (name, kind, place) in contents.DeferredChecks)
        {
            var isSpecies = contents.Species.ContainsKey(name);
            switch (kind)
            {
                case DeferredKind.Concentration when !isSpecies && !contents.IsDeclared(name) && doubted.Add(name):
                    UnknownConcentration(name, place);
                    break;
                case DeferredKind.Call when !isSpecies && !contents.IsDeclared(name):
                case DeferredKind.FunctionOfTime when !isSpecies && !contents.Definitions.ContainsKey(name):
                    contents.Log.Add(BuiltInFunctions.Unknown(place));
                    break;
                case DeferredKind.Exponent when isSpecies:
                    var (product, number) = (place.Text.Insert(place.Text.Length - name.Length, "*"), place.Text.Replace(name, name.Insert(1, "+")));
                    Doubt(place, Problem.DoubtfulReading, $"{place.Quoted} is a number here, though '{name}' is a species", product, number);
                    break;
                case DeferredKind.LongArrow when hasIons:
                    Doubt(
                        place,
                        Problem.Ambiguous,
                        $"this dash may be the charge of {name}-, or part of the arrow",
                        place.Text + " ",
                        place.Text[..^1] + " "
                    );
                    break;
                case DeferredKind.TouchingLabel when isSpecies:
                    var cause = $"{place.Quoted} may be a complex, or a label before a species";
                    Doubt(place, Problem.Ambiguous, cause, $"\"{place.Text}\"", place.Text.Insert(name.Length + 1, " "));
                    break;
                case DeferredKind.TouchingPlus when hasIons:
                    Doubt(place, Problem.DoubtfulReading, "this '+' joins two species, and is no charge", place.Text + " +", place.Text[..^1] + " +");
                    break;
            }
        }
    }

    private void Doubt(Place place, Problem problem, string cause, string one, string other) =>
        contents.Report(place, problem, cause, $"{place.Write(one)}  or: {place.With(other)}");

    private void UnknownConcentration(string name, Place place)
    {
        var followsNumber = place.Line.Text.AsSpan(0, place.Start) is [.., >= '0' and <= '9', ' '];
        if ((followsNumber && ExpressionAdvice.IsUnit(name) ? ExpressionAdvice.Units(place) : SpeedAdvice.Misspelt(place)) is { } error)
        {
            contents.Log.Add(error);
        }
        else if (
            name.Contains('-')
            || (
                name.Length > 2
                && contents.Log.WantsWarnings
                && Spelling.Nearest(name, contents.Species.Keys) is not null
            )
        )
        {
            contents.ReportUnknownSpecies(name, place);
        }
        else if (contents.Uses.ContainsKey(name) && !contents.MayBeUnread(name))
        {
            contents.Report(
                place,
                Problem.OrdinaryName,
                $"no reaction changes '{name}', so it is a constant",
                $"if that is meant, add: const {name}"
            );
        }
    }
}
