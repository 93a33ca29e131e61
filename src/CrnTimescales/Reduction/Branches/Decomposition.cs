using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

/// <summary>
/// Splits the common zeros of polynomials into disjoint pieces, each a graph or a triangular set: factor, solve for a
/// variable that occurs linearly, split on whether its coefficient vanishes, and take pseudo-remainders where none is
/// linear.
/// </summary>
/// <param name="variables">The variables' signs and atoms.</param>
/// <param name="unknowns">The variables to solve for.</param>
/// <param name="cost">Among variables that could be solved for, the one with the least is.</param>
internal sealed class Decomposition(VariableTable variables, ImmutableArray<int> unknowns, Func<int, int> cost)
{
    private const int WorkOfAStep = 2000;

    private readonly EquationRewriter rewriter = new(variables);
    private readonly Stack<Case> open = new();

    /// <summary>
    /// An equation that holds one of these unknowns is solved for one of them, even if it is not linear.
    /// </summary>
    public HashSet<int> Dependent { get; init; } = [];

    public ImmutableArray<Chart> Solve(IEnumerable<Polynomial> equations, IEnumerable<Polynomial> nonZero)
    {
        var pieces = ImmutableArray.CreateBuilder<Chart>();
        open.Push(
            new Case(
                EquationRewriter.SparseBasis(equations),
                [.. nonZero.SelectMany(rewriter.VanishingFactors)],
                ImmutableDictionary<int, RationalFunction>.Empty
            )
        );
        while (open.TryPop(out var current))
        {
            variables.Budget.Spend(WorkOfAStep);
            current = current with
            {
                Zero =
                [
                    .. current.Zero.Select(p => variables.ReduceRoots(p).Numerator).Where(p => !p.IsZero).Distinct(),
                ],
            };
            if (
                !Factorise(current)
                && !SolveLinear(current)
                && !InvertAtom(current)
                && Triangularise(current) is { } piece
            )
            {
                pieces.Add(piece);
            }
        }

        return pieces.ToImmutable();
    }

    /// <summary>
    /// Each step returns whether it has dealt with the case, by dropping it or by pushing simpler ones.
    /// </summary>
    private bool Factorise(Case current)
    {
        var split = current
            .Zero.Select(equation => (Equation: equation, Factors: Undecided(current, equation)))
            .Where(pair => pair.Factors is not [var only] || !only.Equals(pair.Equation))
            .OrderBy(pair => pair.Factors.Count)
            .FirstOrDefault();
        if (split.Equation is not null)
        {
            for (var i = split.Factors.Count - 1; i >= 0; i--)
            {
                open.Push(
                    current.Replace(split.Equation, split.Factors[i]) with
                    {
                        NonZero = current.NonZero.Union(split.Factors.Take(i)),
                    }
                );
            }

            return true;
        }

        foreach (var equation in current.Zero)
        {
            if (rewriter.Simplify(equation) is { } simpler)
            {
                open.Push(current.Replace(equation, simpler));
                return true;
            }
        }

        return false;
    }

    private bool SolveLinear(Case current)
    {
        var choices =
            from p in current.Zero
            from v in p.Variables
            where unknowns.Contains(v) && p.Degree(v) == 1 && !variables.IsInsideAtom(p.Variables, v)
            where Dependent.Contains(v) || !Dependent.Any(other => variables.DependsOn(p, other))
            let slope = p.Coefficients(v)[1]
            orderby cost(v), !variables.IsConstant(slope), Undecided(current, slope).Count, p.TermCount, -v
            select (Equation: p, Variable: v);
        var (equation, variable) = choices.FirstOrDefault();
        if (equation is null || SplitOnInitial(current, equation, variable))
        {
            return equation is not null;
        }

        var value = variables.SolveLinear(equation, variable, variables.Ring.Zero)!;
        if (
            variables[variable].IsPositive
            && value.Coefficient.Sign < 0
            && variables.ManifestSign(value) < 0
            && variables.NeverVanishes(value.Numerator)
        )
        {
            return true;
        }

        // Where a rate law has no value, there is no equilibrium.
        var solution = new Dictionary<int, RationalFunction> { [variable] = value };
        RationalFunction? Put(RationalFunction f) => variables.TrySubstitute(f, solution);
        if (
            current.NonZero.AllOrNone(p => Put(p) is { IsZero: false } image ? image : null) is { } nonZero
            && current.Zero.Remove(equation).AllOrNone(p => Put(p)) is { } zero
            && current.Solved.Values.AllOrNone(Put) is { } solved
        )
        {
            open.Push(
                new Case(
                    [.. zero.Select(f => f.Numerator)],
                    [.. nonZero.SelectMany(f => rewriter.VanishingFactors(f.Numerator))],
                    current.Solved.Keys.Zip(solved, KeyValuePair.Create).ToImmutableDictionary().Add(variable, value)
                )
            );
        }

        return true;
    }

    private bool InvertAtom(Case current)
    {
        foreach (var equation in variables.HasAtoms ? current.Zero : [])
        {
            if ((rewriter.InvertAtom(equation) ?? rewriter.WithoutRoot(equation)) is { } inverted)
            {
                open.Push(current.Replace(equation, inverted));
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The finished piece, if the equations are triangular. Otherwise it pushes the next step towards that.
    /// </summary>
    private Chart? Triangularise(Case current)
    {
        var (core, peeled) = (current.Zero.ToList(), new List<Constraint>());
        while (core.Count > 0)
        {
            var owners = unknowns
                .Select(v => (Variable: v, Owners: core.FindAll(p => variables.DependsOn(p, v))))
                .Where(v => v.Owners.Count > 0)
                .OrderBy(v => (!Dependent.Contains(v.Variable), v.Owners.Count > 1, cost(v.Variable), -v.Variable))
                .First();
            if (owners.Owners is not [var only])
            {
                Eliminate(current, owners.Variable, owners.Owners);
                return null;
            }

            peeled.Insert(0, new Constraint(owners.Variable, only));
            core.Remove(only);
        }

        if (
            peeled.Exists(c =>
                !variables.IsInsideAtom(c.Equation.Variables, c.Variable)
                && SplitOnInitial(current, c.Equation, c.Variable)
            )
        )
        {
            return null;
        }

        var free = unknowns.Where(v =>
            !current.Solved.ContainsKey(v) && !peeled.Exists(constraint => constraint.Variable == v)
        );
        var space = new Space(variables, [.. free], [.. peeled]);
        return peeled.Count > 0 && current.NonZero.Any(p => space.Remainder(p).IsZero)
            ? null
            : new Chart(space, Chart.Identity(space).Map.AddRange(current.Solved));
    }

    private void Eliminate(Case current, int variable, List<Polynomial> owners)
    {
        if (owners.Exists(p => variables.IsInsideAtom(p.Variables, variable)))
        {
            throw new UndecidedException(
                $"{variables.Name(variable)} cannot be eliminated from equations that are not polynomial in it",
                "give a `chart`"
            );
        }

        var divisor = owners.MinBy(p => (p.Degree(variable), p.TermCount))!;
        if (!SplitOnInitial(current, divisor, variable))
        {
            open.Push(
                current with
                {
                    Zero = current.Zero.ConvertAll(p =>
                        p.Equals(divisor) || !p.Contains(variable) ? p : p.PseudoRemainder(divisor, variable)
                    ),
                }
            );
        }
    }

    /// <summary>
    /// Splits into the cases in which the leading coefficient vanishes and does not, unless that is settled.
    /// </summary>
    private bool SplitOnInitial(Case current, Polynomial equation, int variable)
    {
        var initial = equation.Coefficients(variable)[^1];
        var factors = Undecided(current, initial);
        if (factors.Count > 0)
        {
            var tail = equation - initial * variables.Ring.Variable(variable).Numerator.Pow(equation.Degree(variable));
            open.Push(current.Replace(equation, initial, tail));
            open.Push(current with { NonZero = current.NonZero.Union(factors) });
        }

        return factors.Count > 0;
    }

    private List<Polynomial> Undecided(Case current, Polynomial polynomial) =>
        [.. rewriter.VanishingFactors(polynomial).Where(factor => !current.NonZero.Contains(factor))];

    private sealed record Case(
        ImmutableList<Polynomial> Zero,
        ImmutableHashSet<Polynomial> NonZero,
        ImmutableDictionary<int, RationalFunction> Solved
    )
    {
        public Case Replace(Polynomial equation, params IEnumerable<Polynomial> others) =>
            this with
            {
                Zero = Zero.Remove(equation).AddRange(others),
            };
    }
}
