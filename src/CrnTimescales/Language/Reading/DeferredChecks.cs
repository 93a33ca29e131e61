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
internal sealed record DeferredCheck(string Name, DeferredKind Kind, Place Place);

/// <summary>Makes those checks, at the end of the file.</summary>
internal sealed class DeferredChecks(FileContents file)
{
    private readonly HashSet<string> doubted = [];

    public void Run()
    {
        var hasIons = file.DeferredChecks.Count > 0 && file.Species.Keys.Any(name => name[^1] is '+' or '-');
        foreach (var (name, kind, place) in file.DeferredChecks)
        {
            var (isSpecies, text) = (file.Species.ContainsKey(name), place.Text);
            void Doubt(Problem problem, string cause, string one, string other) =>
                file.Report(place, problem, cause, $"{place.Write(one)}  or: {place.With(other)}");

            switch (kind)
            {
                case DeferredKind.Concentration when !isSpecies && !file.IsDeclared(name) && doubted.Add(name):
                    UnknownConcentration(name, place);
                    break;
                case DeferredKind.Call when !isSpecies && !file.IsDeclared(name):
                case DeferredKind.FunctionOfTime when !isSpecies && !file.Definitions.ContainsKey(name):
                    file.Log.Add(BuiltInFunctions.Unknown(place));
                    break;
                case DeferredKind.Exponent when isSpecies:
                    var cause = $"{place.Quoted} is a number here, though '{name}' is a species";
                    var at = text.Length - name.Length;
                    Doubt(Problem.DoubtfulReading, cause, text.Insert(at, "*"), text.Insert(at + 1, "+"));
                    break;
                case DeferredKind.LongArrow when hasIons:
                    cause = $"this dash may be the charge of {name}-, or part of the arrow";
                    Doubt(Problem.Ambiguous, cause, text + " ", text[..^1] + " ");
                    break;
                case DeferredKind.TouchingLabel when isSpecies:
                    cause = $"{place.Quoted} may be a complex, or a label before a species";
                    Doubt(Problem.Ambiguous, cause, $"\"{text}\"", text.Insert(name.Length + 1, " "));
                    break;
                case DeferredKind.TouchingPlus when hasIons:
                    cause = "this '+' joins two species, and is no charge";
                    Doubt(Problem.DoubtfulReading, cause, text + " +", text[..^1] + " +");
                    break;
            }
        }
    }

    private void UnknownConcentration(string name, Place place)
    {
        var followsNumber = place.Line.Text.AsSpan(0, place.Start) is [.., >= '0' and <= '9', ' '];
        var isUnit = followsNumber && ExpressionAdvice.IsUnit(name);
        if ((isUnit ? ExpressionAdvice.Units(place) : SpeedAdvice.Misspelt(place)) is { } error)
        {
            file.Log.Add(error);
        }
        else if (
            name.Contains('-')
            || (name.Length > 2 && file.Log.WantsWarnings && Spelling.Nearest(name, file.Species.Keys) is not null)
        )
        {
            file.ReportUnknownSpecies(name, place);
        }
        else if (file.Uses.ContainsKey(name) && !file.MayBeUnread(name))
        {
            var cause = $"no reaction changes '{name}', so it is a constant";
            file.Report(place, Problem.OrdinaryName, cause, $"if that is meant, add: const {name}");
        }
    }
}
