using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Terms;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>
/// Derives formulas for the modes at one state. The Jacobian among a mode's species is eliminated in formulas, and each
/// stage offers some to a <see cref="FormulaChoice"/>.
/// </summary>
internal sealed class ModeFormulas
{
    private const int MostSpecies = 30;

    // The species that matter more than each of these are tried together, until a formula is as close as this.
    private const double Close = 0.2;
    private static readonly double[] Relevances = [0.6, 0.25, 0.08, 0.02];

    private readonly StepRates rates;
    private readonly Budget budget;
    private readonly LocalAlgebra algebra;
    private readonly LocalSlopes slopes;
    private readonly ShortForms forms;
    private readonly RootFormulas roots;
    private readonly Dictionary<(int Step, int Species), Monomial[]> known = [];
    private readonly Dictionary<ModeBlock, BlockStep[]> openSteps = [];
    private readonly long end;
    private int modesLeft;

    public ModeFormulas(StepRates rates, double time, double[] state, Allowance allowance, int modes)
    {
        var model = rates.Model;

        // A gas's coefficients stay closed: each holds the temperature, and many hold every species.
        var coefficients = rates.CoefficientsAt(state);
        double Value(Expr leaf) =>
            leaf.Kind == ExprKind.Time ? time
            : leaf.Kind == ExprKind.Symbol && coefficients.TryGetValue(leaf.Name, out var value) ? value
            : leaf.IsNumber || leaf.Kind == ExprKind.Eps || model.IndexOf(leaf.Name) < 0 ? model.ValueOf(leaf)
            : state[model.IndexOf(leaf.Name)];
        var definitions = model
            .Network.Graded.Definitions.Where(_ => model.Network.Gas is null)
            .ToDictionary(one => one.Name, one => one.Value);
        (this.rates, budget, modesLeft) = (rates, model.Budget, modes);
        algebra = new(Value, name => model.IndexOf(name) >= 0, definitions, budget);
        (slopes, forms, end) = (new(algebra), new(algebra), budget.Work + budget.Units(allowance));
        roots = new(algebra, forms);
    }

    /// <summary>Whether a mode has gone without a formula for lack of work.</summary>
    public bool IsOutOfWork { get; private set; }

    public double ValueOf(Expr leaf) => algebra.Of(leaf).Value;

    public LocalFormula? Of(ModeBlock block, Eigenspace space)
    {
        var (units, choice) = (
            Math.Min(budget.Units(Allowance.OneModeFormula), 2 * (end - budget.Work) / (modesLeft-- + 1)),
            (FormulaChoice?)null
        );
        var search = budget.Try(
            new(units),
            () => Search(block, space, choice = new(algebra, forms, space.Value.Magnitude, Sensitivities(block, space)))
        );
        IsOutOfWork |= choice?.Best is null && !search.IsFinished;
        return
            rates.InstantModes > 0
            && choice?.Best?.Expression.Nodes().Contains(Numerals.Of(StepRates.Instantly)) == true
            ? null
            : choice?.Best;
    }

    // A fast species has a small share of a slow mode, and may still be the way through which it acts.
    private static double Relevance(ModeBlock block, Eigenspace space, int i) =>
        space.Slope(i, i).Magnitude
        * space.Dimension
        * Math.Max(1, Math.Abs(block.Diagonal[i]) / space.Value.Magnitude);

    private bool Search(ModeBlock block, Eigenspace space, FormulaChoice choice)
    {
        var relevances = block.Species.Select((_, i) => Relevance(block, space, i)).ToArray();

        // What a step does to a gas's temperature is known only as a number, which has no place in a formula.
        var ranked = Enumerable
            .Range(0, relevances.Length)
            .Where(i => block.Species[i] != rates.Temperature)
            .OrderByDescending(i => relevances[i])
            .Take(MostSpecies)
            .ToArray();
        if (ranked.Length == 0)
        {
            return true;
        }

        var counts = Relevances.Select(least => Math.Max(1, ranked.Count(i => relevances[i] > least)));
        foreach (var count in counts.Prepend(1).Distinct().TakeWhile(_ => choice.Error > Close))
        {
            var pencil = PencilOf(block, space, [.. ranked[..count].Order()]);
            do
            {
                if (pencil.Characteristic(isUrgent: choice.Best is null) is { } polynomial)
                {
                    choice.Offer(roots.Balances(polynomial, space.Value));
                    choice.Offer(
                        choice.Error < 2 * Close || space.Value.Imaginary != 0
                            ? []
                            : roots.Quadratics(polynomial, space.Value.Real)
                    );
                }
            } while (pencil.Eliminate());
            choice.Shorten();
        }

        choice.Offer(choice.Error > Close && space.Value.Imaginary == 0 ? roots.Sums(Lumped(block, space)) : []);
        choice.Shorten();
        return true;
    }

    // The derivatives of the steps that matter, each with its weight in λ = l·J·r.
    private IEnumerable<(int Step, int Species, Complex Weight, Monomial Term)> Weighted(
        ModeBlock block,
        Eigenspace space
    )
    {
        foreach (var step in StepsOf(block))
        {
            foreach (var (j, slope) in step.Slopes)
            {
                var weight = Complex.Zero;
                foreach (var (i, amount) in step.Change)
                {
                    weight += space.Slope(i, j) * (amount / block.Volumes[i]);
                }

                foreach (
                    var term in Math.Abs((weight / space.Value).Real * slope) > 1e-4
                        ? Terms(step.Index, block.Species[j])
                        : []
                )
                {
                    budget.Spend(10L * term.Factors.Length);
                    yield return (step.Index, j, weight, term);
                }
            }
        }
    }

    // Where l counts the members of a pool, the weights are whole numbers: those of the steps by which the pool leaks.
    private Monomial[] Lumped(ModeBlock block, Eigenspace space) =>
        Monomial.Collect(
            from one in Weighted(block, space)
            let count = one.Weight.Real * block.Volumes[one.Species]
            where Math.Abs(count - Math.Round(count)) < Close && Math.Abs(count) < 3
            select Math.Round(count) * one.Term / algebra.Of(rates.Capacities[block.Species[one.Species]])
        );

    // d log|λ| / d log p with the state held, from dλ = l·(dJ - λ·dM)·r.
    private Dictionary<int, double> Sensitivities(ModeBlock block, Eigenspace space)
    {
        var sum = new Dictionary<int, double>();
        var bySteps = new Dictionary<int, double>();
        foreach (var (step, _, weight, term) in Weighted(block, space))
        {
            var share = (weight / space.Value).Real * term.Value;
            term.AddSensitivities(sum, share);
            bySteps[step] = bySteps.GetValueOrDefault(step) + share;
        }

        if (rates.Model.Network.Gas is not null)
        {
            AddClosedParts(block, space, bySteps, sum);
        }

        foreach (var (i, species) in block.Species.Index().Where(one => !rates.Capacities[one.Item].IsOne))
        {
            algebra.Of(rates.Capacities[species]).AddSensitivities(sum, -space.Slope(i, i).Real);
        }

        return sum;
    }

    // What a step of a gas adds to λ through T and M, which its closed coefficients hide, is proportional to its rate.
    private void AddClosedParts(
        ModeBlock block,
        Eigenspace space,
        Dictionary<int, double> open,
        Dictionary<int, double> sum
    )
    {
        budget.Spend(block.Steps.Sum(step => step.Slopes.Length + 20L));
        foreach (var (step, part) in block.Steps.Zip(block.Contributions(space).Parts))
        {
            if ((part / space.Value).Real - open.GetValueOrDefault(step.Index) is var rest && Math.Abs(rest) > 1e-3)
            {
                algebra.Of(rates.Rates[step.Index]).AddSensitivities(sum, rest);
            }
        }
    }

    // The block's steps, with only those slopes that the formulas have.
    private BlockStep[] StepsOf(ModeBlock block)
    {
        BlockStep Open(BlockStep step)
        {
            var own = rates.Rates[step.Index].Symbols().Select(rates.Model.IndexOf).ToArray();
            return step with { Slopes = Array.FindAll(step.Slopes, one => own.Contains(block.Species[one.Species])) };
        }

        return rates.Model.Network.Gas is null ? block.Steps
            : openSteps.TryGetValue(block, out var steps) ? steps
            : openSteps[block] = Array.ConvertAll(block.Steps, Open);
    }

    private Pencil PencilOf(ModeBlock block, Eigenspace space, int[] species)
    {
        var places = new int[block.Species.Length];
        Array.Fill(places, -1);
        var (columns, capacities) = (
            Array.ConvertAll(species, _ => new List<ColumnTerm>()),
            new List<ColumnTerm>[species.Length]
        );
        foreach (var (place, i) in species.Index())
        {
            places[i] = place;
            capacities[place] =
            [
                new(
                    algebra.Of(rates.Capacities[block.Species[i]]),
                    Array.ConvertAll(species, other => other == i ? 1.0 : 0)
                ),
            ];
        }

        budget.Spend(10L * block.Steps.Length);
        foreach (var step in StepsOf(block))
        {
            foreach (var (j, _) in step.Slopes)
            {
                if (places[j] >= 0)
                {
                    var direction = Array.ConvertAll(
                        species,
                        i => Array.Find(step.Change, one => one.Species == i).Amount
                    );
                    columns[places[j]]
                        .AddRange(Terms(step.Index, block.Species[j]).Select(term => new ColumnTerm(term, direction)));
                }
            }
        }

        budget.Spend(200L * columns.Sum(column => column.Count));
        var weights = Array.ConvertAll(
            species,
            i =>
                Array.ConvertAll(
                    species,
                    j => space.Dimension * space.Slope(i, j).Magnitude / Math.Abs(block.Volumes[i])
                )
        );
        return new(algebra, columns, capacities, weights, space.Value.Magnitude);
    }

    private Monomial[] Terms(int step, int species) =>
        known.TryGetValue((step, species), out var terms)
            ? terms
            : known[(step, species)] = slopes.Of(rates.Rates[step], rates.Model.Names[species]);
}
