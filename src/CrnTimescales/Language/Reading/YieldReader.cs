using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnParser;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads the f/2 of <c>f/2 X</c>, and tells it from a species that has lost its plus.</summary>
internal sealed partial class YieldReader(FileContents file, Statement statement)
{
    public Expr Read(ShareContext share, Place species, bool reacts)
    {
        var place = new Place(statement.Line, share.Start.Column, share.Stop.Column);
        var written = new WrittenYield(new ExpressionReader(file, statement).Yield(share), place, species);
        if (reacts)
        {
            throw IsDoubtful(written)
                ? new InputException([MissingPlus(written)])
                : place.Refuse(
                    Problem.BadCoefficient,
                    $"{species.Quoted} is a reactant, so its coefficient {place.Quoted} must be a number",
                    "a yield may be a symbol only among the products of a one-way arrow, " + "as in: I -> 2 f R @ k"
                );
        }

        file.Yields.Add(written);
        return written.Value is { IsNumber: true, Value.Sign: <= 0 }
            ? throw place.Refuse(Problem.BadCoefficient, $"the yield {place.Quoted} is not positive", "remove the term")
            : written.Value;
    }

    /// <summary>The checks that need the whole file. Each definition uses only those before it.</summary>
    public static void Check(FileContents file, List<string> definitions)
    {
        var varying = file.Species.Keys.Where(file.IsVariable).Concat(file.Unknowns).ToHashSet();
        bool Varies(Expr value) =>
            value.HasDelay
            || value.Nodes().Any(node => node.Kind is ExprKind.Time or ExprKind.Eps || varying.Contains(node.Name));
        varying.UnionWith(definitions.Where(name => file.Yields.Count > 0 && Varies(file.Definitions[name].Value)));
        foreach (var written in file.Yields)
        {
            var symbols = written.Value.Symbols().ToList();
            if (
                IsJuxtaposed(written)
                && (symbols.Exists(file.Species.ContainsKey) || (IsDoubtful(written) && !symbols.All(file.IsDeclared)))
            )
            {
                file.Log.Add(MissingPlus(written));
            }
            else if (Varies(written.Value))
            {
                file.Report(
                    written.Place,
                    Problem.BadCoefficient,
                    "a yield is a constant, without species, time or eps",
                    $"make it a step of its own, as in: 0 -> {written.Species.Text} @ rate …"
                );
            }
        }
    }

    private static bool IsJuxtaposed(WrittenYield written) =>
        written.Place.Text.AsSpan().IndexOfAny("/(^") < 0 && written.Value.Symbols().Any();

    // "lactate ATP" and "b c" are more likely two species than "f X" is.
    private static bool IsDoubtful(WrittenYield written) =>
        IsJuxtaposed(written)
        && (char.IsLower(written.Species.Text[0]) || !written.Value.Symbols().All(ShortSymbol().IsMatch));

    private static Diagnostic MissingPlus(WrittenYield written)
    {
        var gap = written.Place with { Start = written.Place.End, End = written.Species.Start };
        var (whole, symbol) = (written.Place.Through(written.Species), written.Value.Symbols().First());
        return gap.Text == " "
            ? written.Species.Report(
                Problem.MissingPlus,
                $"nothing joins {written.Place.Quoted} and {written.Species.Quoted}",
                $"{gap.Write(" + ")}  or, if it is a product's yield, add the line: param {symbol}"
            )
            : whole.Report(
                Problem.BadName,
                $"{whole.Quoted} cannot be read as a species",
                $"a name with other signs in it needs quotes: {whole.With($"\"{whole.Text}\"")}"
                    + $"  or, if it has a yield, add the line: param {symbol}"
            );
    }

    [GeneratedRegex(@"^(\w|alpha|beta|gamma|delta|eta|nu|phi)(\d*|_.+)$")]
    private static partial Regex ShortSymbol();
}

/// <summary>A symbolic yield, its place, and that of its species.</summary>
internal sealed record WrittenYield(Expr Value, Place Place, Place Species);
