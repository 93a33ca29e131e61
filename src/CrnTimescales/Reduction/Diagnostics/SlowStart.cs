using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>
/// Where the fast flow lands on the first manifold. With constant fibres it keeps L·x for every L with L·N0 = 0, so the
/// coordinates solve L·phi0 = L·x(0). All is in actual concentrations.
/// </summary>
/// <param name="Initial">The variable for each species' value at time 0.</param>
/// <param name="Solved">
/// The coordinates that have a closed form. The conserved totals keep their values and are left out.
/// </param>
/// <param name="Remaining">Equations for the others.</param>
internal sealed record SlowStart(
    ImmutableArray<int> Initial,
    ImmutableArray<(int Variable, RationalFunction Value)> Solved,
    ImmutableArray<Polynomial> Remaining
)
{
    /// <summary>Null unless the fibres are constant.</summary>
    public static SlowStart? Of(Level level)
    {
        var (graded, space, variables) = (level.Graded, level.Space, level.Graded.Variables);
        var unknowns = space.Coordinates.Where(v => variables[v].Role != Role.Total).ToList();
        if (
            unknowns.Count == 0
            || Lumps.Of(level) is not { } lumps
            || Spans.Of(graded.Field[0], v => !variables.IsConstant(v)).Count != graded.Species.Length - space.Dimension
        )
        {
            return null;
        }

        var rows = lumps
            .Weights.Zip(lumps.Members)
            .OrderBy(lump => !space.Coordinates.Contains(graded.Species[lump.Second]))
            .Select(lump => lump.First);
        var totals = graded
            .Totals.Where(total => space.Free.Contains(total.Variable))
            .Select(total => total.At(0))
            .ToList();
        ImmutableArray<int> initial =
        [
            .. graded.Species.Select(v => variables.Alias(v, "_0", variables[v] with { Role = Role.Total })),
        ];
        var equations = Spans
            .Independent([.. totals, .. rows])
            .Skip(totals.Count)
            .Select(row =>
                graded
                    .Ring.Dot(
                        level.Chart.Restrict(row),
                        level.Species(0).Minus([.. initial.Select(graded.Ring.Variable)])
                    )
                    .Numerator
            )
            .Concat(space.Constraints.Select(constraint => constraint.Equation))
            .ToList();
        return Solve(graded, initial, unknowns, equations);
    }

    private static SlowStart Solve(
        GradedField graded,
        ImmutableArray<int> initial,
        List<int> unknowns,
        List<Polynomial> equations
    )
    {
        var (variables, solved) = (graded.Variables, new List<(int Variable, RationalFunction Value)>());
        IEnumerable<(Polynomial Equation, int Variable, RationalFunction? Value)> Ready() =>
            from equation in equations
            let open = unknowns.FindAll(v => variables.DependsOn(equation, v))
            where open.Count == 1
            select (
                equation,
                open[0],
                variables.SolveLinear(equation, open[0], graded.Ring.Zero) ?? variables.PositiveRoot(equation, open[0])
            );
        while (Ready().FirstOrDefault(next => next.Value is not null) is ({ } equation, var variable, { } value))
        {
            equations.Remove(equation);
            unknowns.Remove(variable);
            solved.Add((variable, RateLaws.Unscale(graded, value) * graded.EpsTo(variables[variable].Scale)));
        }

        return new SlowStart(
            initial,
            [.. solved],
            [.. equations.Select(equation => RateLaws.Unscale(graded, equation).Numerator)]
        );
    }
}
