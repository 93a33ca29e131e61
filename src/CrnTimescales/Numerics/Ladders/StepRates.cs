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

/// <summary>A model as M·x' = N·v(x), with a rate for each step and each equation, and the volumes in M.</summary>
internal sealed class StepRates
{
    /// <summary>Stands for infinity in the rates of infinitely fast reactions.</summary>
    public static readonly Rational Instantly = 123_456_789;

    private readonly TapeField slopes;
    private readonly SparseMatrix bySpecies;

    public StepRates(NumericModel model)
    {
        var (graded, species) = (model.Network.Graded, model.Network.Species);
        var parts = new List<(Cause Cause, GradedPart Part)>();
        foreach (var step in graded.Steps)
        {
            var (cause, speed) = (
                new Cause(step.Label, step),
                graded.IsSingularLimit && graded.Sizes.SpeedOf(step) == 0 ? Instantly : 1
            );
            parts.AddRange(graded.PartsOf(step).Select(part => (cause, part with { Rate = part.Rate * speed })));
        }

        foreach (var one in species.Where(one => one.Equation is not null))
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
                Column(one.Part.Change).Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToDouble()))
            )
        );
        InstantModes = graded.IsSingularLimit ? Rank(graded.Steps.Where(step => graded.Sizes.SpeedOf(step) == 0)) : 0;
        var builder = new TapeBuilder(species.Length);
        var compiler = model.Compiler(builder, Rates);
        (slopes, bySpecies) = (new(builder, [.. Rates.Select(compiler.Compile)], species.Length), Changes.Transpose());
    }

    public NumericModel Model { get; }

    /// <summary>For each rate. A step with symbolic yields has several rates.</summary>
    public ImmutableArray<Cause> Causes { get; }

    public ImmutableArray<Expr> Rates { get; }

    /// <summary>The columns of N, as rows.</summary>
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

    /// <summary>Each rate's derivatives by the species. The next call overwrites them.</summary>
    public SparseMatrix SlopesAt(double time, double[] state) => slopes.Jacobian(time, state, null);

    /// <summary>M⁻¹·N times those derivatives.</summary>
    public SparseMatrix Jacobian(SparseMatrix derivatives) =>
        SparseMatrix.FromRows(
            Volumes.Length,
            Volumes.Select(
                (volume, i) =>
                    bySpecies
                        .Row(i)
                        .SelectMany(
                            step => derivatives.Row(step.Key),
                            (step, by) => KeyValuePair.Create(by.Key, step.Value * by.Value / volume)
                        )
                        .AggregateBy(entry => entry.Key, 0.0, (sum, entry) => sum + entry.Value)
            )
        );

    private Dictionary<int, Rational> Column(ImmutableArray<Participant> change) =>
        change
            .Where(one => Model.IndexOf(one.Name) >= 0)
            .ToDictionary(one => Model.IndexOf(one.Name), one => one.Coefficient);
}
