using CrnTimescales.Foundation;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;
using static CrnTimescales.Language.Syntax.CrnParser;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads one side of an arrow. A species written twice is counted twice.</summary>
internal sealed class SideReader(FileContents file, Statement statement)
{
    private readonly SourceLine line = statement.Line;

    /// <param name="side">Its terms.</param>
    /// <param name="reacts">Whether some step has them as its reactants.</param>
    public ImmutableArray<Participant> Read(SideContext side, bool reacts)
    {
        var (terms, places, participants) = (side.term(), new Dictionary<string, int>(), new List<Participant>());
        foreach (var term in terms)
        {
            if (term.name() is null)
            {
                RequireEmptySide(line.At(term), terms.Length);
                continue;
            }

            var place = line.At(term.name());
            var name = file.Names.Declare(place);
            var coefficient = term.COEFFICIENT() is { } number ? Coefficient(line.At(number), place) : Rational.One;
            var read = term.share() is { } share
                ? Participant.Of(name, new YieldReader(file, statement).Read(share, place, reacts))
                : new(name, coefficient);
            file.Species.TryAdd(name, place);
            file.Reacting.TryAdd(name, place);
            NoteDoubtfulSigns(name, place);
            if (places.TryAdd(name, participants.Count))
            {
                participants.Add(read);
                continue;
            }

            var earlier = participants[places[name]];
            participants[places[name]] = (earlier.Yield ?? read.Yield) is null
                ? new(name, file.Numbers.Admit(coefficient + earlier.Coefficient, place))
                : Participant.Of(name, earlier.Amount + read.Amount);
        }

        return [.. participants];
    }

    private static void RequireEmptySide(Place term, int terms)
    {
        if (term.Text is not ("0" or "∅" or "Ø" or "ø"))
        {
            throw term.Refuse(
                Problem.BadCoefficient,
                $"no species follows {term.Quoted}",
                term.Text is ['0', >= '1' and <= '9']
                    ? "for oxygen, " + term.Write("O" + term.Text[1..])
                    : "the empty side is 0, and a charge stands before its sign, as in Fe3+"
            );
        }

        if (terms > 1)
        {
            var cause = $"{term.Quoted} is the empty side, and stands alone";
            throw term.Refuse(Problem.BadCoefficient, cause, "remove it, or write the letter O if oxygen is meant");
        }
    }

    private Rational Coefficient(Place number, Place name)
    {
        var (both, touches) = (number.Through(name), number.End == name.Start);
        if (touches && name.Text is ['e' or 'E', '-', >= '0' and <= '9', ..])
        {
            var cause = $"{both.Quoted} looks like a number, but a coefficient has no exponent";
            throw both.Refuse(Problem.Ambiguous, cause, "write it as a decimal, as in 0.001 A");
        }

        if (touches && name.Text[0] == '·')
        {
            throw both.Refuse(
                Problem.Ambiguous,
                "the dot may multiply, or mark a radical",
                $"{both.Write($"{number.Text} {name.Text[1..]}")}  or: {both.With($"{number.Text} {name.Text}")}"
            );
        }

        var value = file.Numbers.Fraction(number.Text, number);
        return value.IsZero || number.Text is ['0', >= '0' and <= '9', ..]
            ? throw both.Refuse(
                Problem.BadCoefficient,
                $"{both.Quoted} starts with a zero",
                "remove the species, or write the letter O if oxygen is meant"
            )
            : value;
    }

    private void NoteDoubtfulSigns(string name, Place place)
    {
        var rest = line.Text.AsSpan(place.End);
        if (rest is ['-', '-', ..] or ['+', ' ', not '+', ..] && line.Text[place.Start] != '"')
        {
            file.DeferredChecks.Add(
                new(
                    name,
                    rest[0] == '-' ? DeferredKind.LongArrow : DeferredKind.TouchingPlus,
                    place with
                    {
                        End = place.End + 1,
                    }
                )
            );
        }
    }
}
