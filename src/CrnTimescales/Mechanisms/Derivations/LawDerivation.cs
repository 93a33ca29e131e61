using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>The way from the steps to the target's rate law, as a lecturer writes it. Every line is checked.</summary>
/// <param name="Lines">In the order in which they are printed. The last is the law.</param>
/// <param name="Constraints">The ids of the lines that give the unknowns which the law still holds.</param>
/// <param name="Precision">That of the least exact of the checks.</param>
internal sealed record LawDerivation(
    ImmutableArray<DerivedLine> Lines,
    ImmutableArray<int> Constraints,
    CheckPrecision Precision
)
{
    /// <param name="law">The steady state and the target.</param>
    /// <param name="printer">Writes the lines.</param>
    /// <param name="answer">The law as the report has it.</param>
    /// <exception cref="InvalidOperationException">A line is wrong, which is a fault of ours.</exception>
    public static Outcome<LawDerivation> Of(RateLaw law, LawPrinter printer, Expr answer) =>
        law.Mechanism.Budget.Try(Allowance.Derivation, () => Write(law, printer, answer));

    /// <summary>The number under which a line is printed.</summary>
    public int NumberOf(int id) => 1 + Lines.TakeWhile(line => line.Id != id).Count();

    private static LawDerivation Write(RateLaw law, LawPrinter printer, Expr answer)
    {
        var (sheet, network) = (new Worksheet(law.State, printer), law.Mechanism.Network);
        var (stated, path) = FastEquilibria.Prefer(sheet);
        var relations = new RelationLines(sheet, law);
        var rate = relations.Rate(stated);
        var (value, solving) = (sheet.Actual(sheet.Total(rate.Terms)), new SolvingLines(sheet, relations, path));
        var taken = network
            .Species.Select(one => one.Name)
            .Concat(network.Parameters.Select(one => one.Name))
            .Concat(network.Graded.Definitions.Concat(printer.Names).Select(one => one.Name));
        var values =
            sheet.UnknownsIn(value).Any() && WeightLines.Suit(sheet)
                ? WeightLines.ValuesFor(value, sheet, relations, new FreshNames(taken))
                : solving.ValuesFor(value);
        var constraints = sheet.UnknownsIn(law.State.Solution.Put(value)).Any() ? solving.Constraints() : [];
        if (law.Rate.IsZero && !constraints.IsEmpty)
        {
            throw new UndecidedException("the rate vanishes only by an equation that has no closed form");
        }

        if (!values.IsEmpty || !answer.Equals(sheet[rate.Id].Right) || sheet.Lines[^1].Id != rate.Id)
        {
            sheet.Add(
                DerivationStage.Result,
                Expr.Zero,
                answer,
                new ValuesPutIn(rate.Id, values),
                sheet[rate.Id].RateOf
            );
        }

        return new(sheet.Lines, constraints, new LineCheck(law, printer).Verify(sheet.Lines));
    }
}
