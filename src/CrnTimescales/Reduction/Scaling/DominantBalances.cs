using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Scaling;

/// <summary>
/// The sizes at which terms of different orders balance. They are those of the full model's equilibria, the negative
/// and complex ones too, and so are read off Newton polygons. Numbers stand in for the constants, so a size is only a
/// proposal, for the exact chain to confirm.
/// </summary>
internal sealed class DominantBalances
{
    private const int MostCombinations = 4096;

    private readonly VariableTable variables;
    private readonly ImmutableArray<int> species;
    private readonly int eps;
    private readonly int root;

    // Nothing here has a sign, or the decomposition would drop the equilibria that are not physical.
    private DominantBalances(GradedField graded)
    {
        variables = new(graded.Variables.Budget, []);
        var names = graded.Network.FreshNames();
        eps = variables.Declare(names.Take("order"), new(Role.Parameter, false));
        root = variables.Declare(names.Take("root"), new(Role.Species, false));
        species = [.. graded.Network.Species.Select(one => variables.Declare(one.Name, new(Role.Species, false)))];
    }

    /// <summary>
    /// For each balance, the power of eps of each species' actual value, or null where that is exactly 0. There are
    /// none if a law is not rational in the species.
    /// </summary>
    public static List<ImmutableArray<Rational?>> Of(GradedField graded) => new DominantBalances(graded).Find(graded);

    private List<ImmutableArray<Rational?>> Find(GradedField graded)
    {
        var (random, numbers) = (new Random(1), new Dictionary<string, Expr>());
        Expr Generic(string name) => numbers.GetValueOrDefault(name) ?? (numbers[name] = random.Next(2, 1000));
        Expr InNumbers(Expr formula) =>
            graded
                .Expand(formula)
                .Replace(leaf =>
                    leaf.Kind == ExprKind.Eps ? Expr.Symbol(variables.Name(eps))
                    : graded.Variables[graded.Variables.Find(leaf.Name)!.Value].Role == Role.Species ? null
                    : Generic(leaf.Name)
                        * Expr.Power(
                            Expr.Symbol(variables.Name(eps)),
                            graded.System.SmallParameters.GetValueOrDefault(leaf.Name)
                        )
                );
        var translator = new ExprTranslator(variables, name => variables.Ring.Variable(variables.Find(name)!.Value));
        var totals = graded.Laws.Select(law => law.Expression - (Expr.Power(Expr.Eps, law.Scale) * Generic(law.Name)));
        if (
            graded.System.RightHandSides().Concat(totals).AllOrNone(one => translator.TryOf(InNumbers(one)))
                is not { } rates
            || rates.Any(rate => species.Append(eps).Any(v => variables.IsInsideAtom(rate.Variables, v)))
        )
        {
            return [];
        }

        var equations = rates.Where(rate => !rate.IsZero).Select(rate => rate.Numerator).ToList();
        var poles = rates.SelectMany(rate => rate.DenominatorFactors).Select(factor => factor.Base);
        return
        [
            .. new Decomposition(variables, species, _ => 0)
                .Solve(equations, poles)
                .SelectMany(Combinations)
                .Where(sizes => equations.TrueForAll(equation => Balances(equation, sizes)))
                .DistinctBy(sizes => string.Join(',', sizes)),
        ];
    }

    private IEnumerable<ImmutableArray<Rational?>> Combinations(Chart piece)
    {
        IEnumerable<ImmutableArray<Rational?>> all =
        [
            [],
        ];
        foreach (var sizes in species.Select(v => Sizes(piece, piece.Map[v])))
        {
            all = all.SelectMany(_ => sizes, (earlier, size) => earlier.Add(size));
        }

        return all.Take(MostCombinations);
    }

    /// <summary>The sizes of a function at the points of a piece: the slopes of its eliminant's lower hull.</summary>
    private List<Rational?> Sizes(Chart piece, RationalFunction value)
    {
        var eliminant = (variables.Ring.Variable(root) - value).Numerator;
        foreach (var (variable, equation) in piece.Space.Constraints.Reverse())
        {
            eliminant = eliminant.Contains(variable) ? eliminant.Resultant(equation, variable) : eliminant;
        }

        var points = (eliminant.IsZero ? [] : eliminant.Coefficients(root))
            .Index()
            .Where(term => !term.Item.IsZero)
            .Select(term => (Degree: term.Index, Order: term.Item.LowestDegree(eps)))
            .ToList();
        List<Rational?> sizes = points is [{ Degree: > 0 }, ..] ? [null] : [];
        while (points is [var corner, _, ..])
        {
            var (size, next) = points
                .Index()
                .Skip(1)
                .Max(one => (new Rational(corner.Order - one.Item.Order, one.Item.Degree - corner.Degree), one.Index));
            sizes.Add(size);
            points.RemoveRange(0, next);
        }

        return sizes;
    }

    /// <summary>Whether the largest term of an equation has another to cancel it.</summary>
    private bool Balances(Polynomial equation, ImmutableArray<Rational?> sizes)
    {
        variables.Budget.Spend(equation.TermCount * species.Length);
        Rational? SizeOf(int variable) =>
            variable == eps ? Rational.One
            : species.IndexOf(variable) is >= 0 and var s ? sizes[s]
            : Rational.Zero;
        var orders = equation
            .Terms.Select(term =>
                term.Powers.Aggregate(
                    (Rational?)Rational.Zero,
                    (sum, p) => sum + (SizeOf(p.Variable) * (Rational)p.Exponent)
                )
            )
            .OfType<Rational>()
            .Order()
            .ToList();
        return orders.Count == 0 || (orders.Count > 1 && orders[0] == orders[1]);
    }
}
