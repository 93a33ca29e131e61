using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>
/// What can set a mode: one direction of a reaction, or the equation of the variable that is its label.
/// </summary>
/// <param name="Label">As <c>--fast</c> takes it.</param>
/// <param name="Step">Null for an equation.</param>
internal sealed record Cause(string Label, Step? Step);

/// <summary>
/// A model as M·x' = N·v(x), with a rate for each step and each equation, and the volumes in M. A gas has only the
/// steps that can run in its mixture, and its temperature is changed by them as a species is.
/// </summary>
internal sealed class StepRates
{
    /// <summary>Stands for infinity in the rates of infinitely fast reactions.</summary>
    public static readonly Rational Instantly = 123_456_789;

    private readonly TapeField slopes;
    private readonly StepHeats? heats;
    private SparseMatrix bySpecies;
    private Tape? coefficients;

    public StepRates(NumericModel model)
    {
        var (graded, species) = (model.Network.Graded, model.Network.Species);
        var parts = new List<(Cause Cause, GradedPart Part)>();
        var gas = model.Network.Gas;
        heats = gas is { IsIsothermal: false } ? new(model, gas) : null;
        Absent = gas is null ? [] : [.. model.Names.Where(model.Absent.Members.Contains)];
        Step[] steps = [.. graded.Steps.Where(step => Absent.IsEmpty || !model.Absent.Vanishes(step.Rate))];
        foreach (var step in steps)
        {
            var (cause, speed) = (
                new Cause(step.Label, step),
                graded.IsSingularLimit && graded.Sizes.SpeedOf(step) == 0 ? Instantly : 1
            );
            parts.AddRange(graded.PartsOf(step).Select(part => (cause, part with { Rate = part.Rate * speed })));
        }

        foreach (var one in species.Where(one => one.Equation is not null && heats is null))
        {
            parts.Add((new(one.Name, null), new([new(one.Name, 1)], graded.EquationOf(one)!)));
        }

        Model = model;
        Causes = [.. parts.Select(one => one.Cause)];
        Rates = [.. parts.Select(one => one.Part.Rate)];
        Capacities = [.. species.Select(one => (one.Equation is null ? one.Volume : null) ?? Expr.One)];
        Volumes = [.. Capacities.Select(model.ValueOf)];
        Changes = SparseMatrix.FromRows(
            species.Length,
            parts.Select(one =>
                Column(one.Part.Change)
                    .Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToDouble()))
                    .Concat(heats is null ? [] : [new(heats.Place, 1)])
            )
        );
        Dimension = gas is null
            ? species.Length - model.Laws.RowCount
            : Rank(steps.DistinctBy(step => step.Reaction.Label));
        InstantModes = graded.IsSingularLimit ? Rank(graded.Steps.Where(step => graded.Sizes.SpeedOf(step) == 0)) : 0;
        var builder = new TapeBuilder(species.Length);
        var compiler = model.Compiler(builder, Rates);
        (slopes, bySpecies) = (new(builder, [.. Rates.Select(compiler.Compile)], species.Length), Changes.Transpose());
    }

    public NumericModel Model { get; }

    /// <summary>For each rate. A step with symbolic yields has several rates.</summary>
    public ImmutableArray<Cause> Causes { get; }

    public ImmutableArray<Expr> Rates { get; }

    /// <summary>The number of directions in which the state can move.</summary>
    public int Dimension { get; }

    /// <summary>The species of a gas that cannot form in its mixture.</summary>
    public ImmutableArray<string> Absent { get; }

    /// <summary>The place of a gas's temperature, if that is a variable.</summary>
    public int? Temperature => heats?.Place;

    /// <summary>The columns of N, as rows. A gas's are those at the state of the last <see cref="SlopesAt"/>.</summary>
    public SparseMatrix Changes { get; }

    /// <summary>The diagonal of M.</summary>
    public ImmutableArray<Expr> Capacities { get; }

    /// <summary>The same in numbers.</summary>
    public ImmutableArray<double> Volumes { get; }

    /// <summary>How many of the fastest modes are those of infinitely fast reactions.</summary>
    public int InstantModes { get; }

    /// <summary>The number of directions in which these steps move the species.</summary>
    public int Rank(IEnumerable<Step> steps) =>
        RationalMatrix.Independent([.. steps.Select(step => Column(step.Change))]).Length;

    /// <summary>A gas's rate coefficients and third bodies at a state. Any other model has none.</summary>
    public Dictionary<string, double> CoefficientsAt(double[] state)
    {
        List<string> names = Model.Network.Gas is null ? [] : [.. Rates.SelectMany(rate => rate.Symbols()).Distinct()];
        coefficients ??= Model.Compile([.. names.Select(Expr.Symbol)]);
        return names.Zip(coefficients.Evaluate(0, state)).ToDictionary();
    }

    /// <summary>Each rate's derivatives by the species. The next call overwrites them.</summary>
    public SparseMatrix SlopesAt(double time, double[] state)
    {
        if (heats is not null)
        {
            heats.Fill(Changes, state);
            bySpecies = Changes.Transpose();
        }

        return slopes.Jacobian(time, state, null);
    }

    /// <summary>M⁻¹·N times those derivatives.</summary>
    public SparseMatrix Jacobian(SparseMatrix derivatives)
    {
        var (sums, isUsed) = (new double[Volumes.Length], new bool[Volumes.Length]);
        KeyValuePair<int, double>[] Row(double volume, int i)
        {
            var used = new List<int>();
            foreach (var (step, amount) in bySpecies.Row(i))
            {
                for (var k = derivatives.Starts[step]; k < derivatives.Starts[step + 1]; k++)
                {
                    var j = derivatives.Columns[k];
                    if (!isUsed[j])
                    {
                        (isUsed[j], sums[j]) = (true, 0);
                        used.Add(j);
                    }

                    sums[j] += amount * derivatives.Values[k] / volume;
                }
            }

            used.ForEach(j => isUsed[j] = false);
            return [.. used.Select(j => KeyValuePair.Create(j, sums[j]))];
        }

        return SparseMatrix.FromRows(Volumes.Length, Volumes.Select(Row));
    }

    private Dictionary<int, Rational> Column(ImmutableArray<Participant> change) =>
        change
            .Where(one => Model.IndexOf(one.Name) >= 0)
            .ToDictionary(one => Model.IndexOf(one.Name), one => one.Coefficient);
}
