using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>Which of a level's coefficients are zero, by its exact formulas.</summary>
internal sealed class LevelOrders(Level level) : ISlowSeries
{
    // A species that never moves would be followed until the formulas are too large. Beyond this it counts as still.
    private long workLeft = level.Graded.Variables.Budget.Units(Allowance.LookingAhead);

    public int FirstOrder => level.Order ?? 1;

    public bool HasPart(int species, int order) => Holds(order, () => level.Species(order)[species]);

    public bool Moves(int species, int order) =>
        level.Order is { } first
        && Holds(
            order,
            () =>
                RationalFunction.Sum(
                    level.Space.Ring,
                    Enumerable
                        .Range(0, order - first + 1)
                        .Select(i => level.Space.LieDerivative(level.Species(i)[species], level.FreeFlow(order - i)))
                        .Append(level.Driven(i => level.Species(i)[species], order))
                )
        );

    private bool Holds(int order, Func<RationalFunction> coefficient)
    {
        bool IsThere() => !level.Space.IsZero(coefficient());
        if (order <= FirstOrder)
        {
            return IsThere();
        }

        var budget = level.Graded.Variables.Budget;
        var before = budget.Work;
        var isThere = workLeft > 0 && budget.Try(new(workLeft), IsThere).Or(false);
        workLeft -= budget.Work - before;
        return isThere;
    }
}
