using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>
/// The modes of a model at a state: their eigenvalues alone, or with their species, causes and formulas.
/// </summary>
internal sealed class ModeFinder(StepRates rates)
{
    /// <summary>The most species that may all affect each other.</summary>
    public const int LargestBlock = 2000;

    private readonly NumericModel model = rates.Model;

    private Range Moving => Math.Min(rates.InstantModes, rates.Dimension)..rates.Dimension;

    /// <summary>Null unless the model is a gas.</summary>
    public double? TemperatureIn(double[] state) =>
        rates.Temperature is { } place ? state[place]
        : model.Network.HeldThirdBodies is { } held ? held.Temperature
        : model.Network.Gas is { } gas ? model.ValueOf(Expr.Symbol(gas.TemperatureIn(model.Network)))
        : null;

    /// <summary>The work of finding the eigenvalues once, at most. Their vectors take three times as much.</summary>
    /// <exception cref="LimitException">A block is too large.</exception>
    public double Cost()
    {
        var pattern = rates.Jacobian(rates.SlopesAt(0, [.. model.Initial]));
        Array.Fill(pattern.Values, 1);
        var sizes = Spectrum.Blocks(pattern).ConvertAll(block => (double)block.Length);
        return sizes.DefaultIfEmpty().Max() is > LargestBlock and var largest
            ? throw new LimitException(
                $"{Figures.Count((long)largest)} species all affect each other, and modes are found for at most "
                    + $"{Figures.Count(LargestBlock)}",
                "make some of them constant, or take a part of the model"
            )
            : sizes.Sum(size => size * size * size) + (200.0 * pattern.Values.Length) + 1;
    }

    public Modes Sample(double time, double[] state)
    {
        var jacobian = rates.Jacobian(rates.SlopesAt(time, state));
        var values = Spectrum.Of(jacobian, LargestBlock, model.Budget)!;
        return values.All(Complex.IsFinite) ? new(jacobian, time, values[Moving]) : throw Failure(time);
    }

    /// <param name="time">When.</param>
    /// <param name="state">Where.</param>
    /// <param name="forFormulas">Null seeks none.</param>
    public Snapshot At(double time, double[] state, Allowance? forFormulas)
    {
        var slopes = rates.SlopesAt(time, state);
        var (jacobian, bySpecies) = (rates.Jacobian(slopes), rates.Changes.Transpose());
        var found = new List<(ModeBlock Block, Eigenspace Space, Mode Mode)>();
        foreach (var species in Spectrum.Blocks(jacobian))
        {
            Array.Sort(species);
            var steps = species.SelectMany(i => bySpecies.Row(i), (_, entry) => entry.Key).Distinct().Order();
            var block = new ModeBlock(rates, slopes, jacobian, species, steps);
            var spaces = Eigenspaces.Of(Spectrum.Rows(jacobian, species), model.Budget) ?? throw Failure(time);
            var floor = 1e-15 * spaces.Max(space => space.Value.Magnitude);
            found.AddRange(
                spaces
                    .SelectMany(space =>
                        space.Value.Magnitude > floor ? space.Parts() : Enumerable.Repeat(space, space.Dimension)
                    )
                    .Select(space => (block, space, Describe(block, space, floor)))
            );
        }

        // The laws' eigenvalues are the smallest. A pair is counted twice, and then listed once.
        found =
        [
            .. found
                .OrderByDescending(one => one.Mode.Value.Magnitude)
                .ThenBy(one => one.Block.Species[0])
                .Take(Moving),
        ];
        found.RemoveAll(one => one.Mode.Value.Imaginary < 0);
        var formulas = new ModeFormulas(
            rates,
            time,
            state,
            forFormulas ?? default,
            found.Count(one => !one.Mode.IsNeutral)
        );
        var modes = new List<Mode>();
        foreach (var (block, space, mode) in found)
        {
            var last = modes.LastOrDefault();
            modes.Add(
                mode with
                {
                    Band = last is null
                        ? 1
                        : last.Band + (!last.IsNeutral && mode.Time >= Modes.WideGap * last.Time ? 1 : 0),
                    Grows = Modes.Grows(mode.Value, 0),
                    Formula =
                        mode.IsNeutral || forFormulas is null
                            ? null
                            : formulas.Of(block, space with { Value = mode.Value }),
                }
            );
        }

        var leaves = modes
            .Select(mode => mode.Formula?.Expression)
            .OfType<Expr>()
            .Nodes()
            .Where(node =>
                node.Kind is ExprKind.Symbol or ExprKind.Eps or ExprKind.Time && Numerals.Text(node.Name) is null
            );
        var growing = found.Where(one => model.Network.Gas is not null && Modes.Grows(one.Mode.Value, 0));
        return new(time, [.. modes], [.. leaves.Select(leaf => (leaf, formulas.ValueOf(leaf)))])
        {
            IsOutOfWork = formulas.IsOutOfWork,
            Temperature = TemperatureIn(state),
            Explosive = growing
                .OrderByDescending(one => one.Mode.Value.Real)
                .Select(one => ExplosiveMode.Of(one.Mode.Value, rates, one.Block, one.Space))
                .FirstOrDefault(),
        };
    }

    private Mode Describe(ModeBlock block, Eigenspace space, double floor)
    {
        model.Budget.Check();
        if (space.Value.Imaginary < 0 || space.Value.Magnitude <= floor)
        {
            return new(space.Value.Magnitude <= floor ? 0 : space.Value, [], []);
        }

        // The sum over the steps is the better value, since fast steps cancel in each of its terms.
        var (parts, gross) = block.Contributions(space);
        var value = parts.Aggregate(Complex.Zero, Complex.Add);
        if (!((value - space.Value).Magnitude < 0.2 * value.Magnitude && value.Magnitude > 1e-14 * gross))
        {
            return new(0, [], []);
        }

        var causes = parts
            .Select((part, s) => (Cause: rates.Causes[block.Steps[s].Index], Share: (part / value).Real))
            .Where(one => Math.Abs(one.Share) > 1e-2 * Mode.LeastShare)
            .AggregateBy(
                one => one.Cause,
                0.0,
                (sum, one) => sum + one.Share,
                ReferenceEqualityComparer.Instance as IEqualityComparer<Cause>
            );
        return new(
            space.Value.Imaginary == 0 ? value.Real : new Complex(value.Real, Math.Abs(value.Imaginary)),
            Mode.Largest(block.Species.Select((species, i) => (model.Names[species], space.Slope(i, i).Real))),
            Mode.Largest(causes.Select(one => (one.Key, one.Value)))
        )
        {
            IsDefective = space.IsDefective,
        };
    }

    private static LimitException Failure(double time) =>
        new(
            $"the eigenvalues of the Jacobian cannot be found at time {Figures.Precise(time)}",
            "choose other times with --at"
        );
}
