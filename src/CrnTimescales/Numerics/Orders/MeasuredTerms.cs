using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Orders;

/// <summary>One term of a rate or of an equation, as a coefficient times powers of species.</summary>
/// <param name="Owner">The step's label, or the variable's name.</param>
/// <param name="Changes">What it adds to the equations of the species.</param>
/// <param name="Powers">Its factors that are species.</param>
/// <param name="LogCoefficient">
/// Of the rest, in amounts and at its largest. It is not finite for a term that is 0.
/// </param>
internal sealed record MeasuredTerm(
    string Owner,
    ImmutableArray<(int Row, double Size)> Changes,
    ImmutableArray<(int Species, int Power)> Powers,
    double LogCoefficient
)
{
    public bool IsOfEquation { get; init; }

    /// <summary>
    /// The place of the first term that is the same process in another equation, or its own. They must have one order,
    /// or what they conserve would be lost.
    /// </summary>
    public int Process { get; init; }
}

/// <summary>How large each species and each term of a model is in one run.</summary>
internal sealed class MeasuredTerms
{
    private const int TimesInADecade = 6;
    private const int EvenTimes = 48;
    private const double Nudge = 1e-6;
    private const int LargestStoichiometry = 4;

    private readonly NumericModel model;
    private readonly RateTerms written;
    private readonly List<double[]> states;
    private readonly List<Expr> formulas = [];
    private Tape? wholeTerms;

    /// <exception cref="LimitException">The solver fails at once.</exception>
    public MeasuredTerms(NumericModel model, double until)
    {
        var (network, run) = (model.Network, model.Pilot);
        (this.model, written) = (model, new(network, network.Eps, []));
        var first = Math.Min(Math.Pow(10, SampleTimes.Decade(run.FirstRate) - 1), until / 1e3);
        Times =
        [
            .. SampleTimes
                .Logarithmic(first, until, (int)Math.Min(TimesInADecade * Math.Log10(until / first), 200))
                .Union(SampleTimes.Even(until, EvenTimes))
                .Order()
                .TakeWhile(time => run.Reaches(time)),
        ];
        states = Times.Length > 1 ? [.. Times.Select(run.At)] : throw run.Stop!.ToException();
        var peaks = new double[model.Names.Length];
        states.ForEach(state => Vectors.Raise(peaks, state));
        Peaks = [.. peaks];
        Terms = Measure(network);
    }

    /// <summary>Those at which the run was read, from 0 on.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>The largest size of each species, the start included.</summary>
    public ImmutableArray<double> Peaks { get; }

    /// <summary>Those of the steps and then of the equations, as <see cref="RateTerms"/> lists them.</summary>
    public ImmutableArray<MeasuredTerm> Terms { get; }

    /// <summary>
    /// The peaks, with none above the largest amount at the start; or null if none is far above it. The peak of what
    /// piles up without end says only how long the run was.
    /// </summary>
    public ImmutableArray<double>? PeaksWithinTheStart()
    {
        var reacting = Enumerable
            .Range(0, Peaks.Length)
            .Where(i => model.Network.Species[i].Equation is null)
            .ToHashSet();
        var most = reacting.Select(i => model.Initial[i] * model.VolumeOf(i)).DefaultIfEmpty().Max();
        return most > 0 && reacting.Any(i => Peaks[i] * model.VolumeOf(i) > Modes.WideGap * most)
            ? [.. Peaks.Select((peak, i) => reacting.Contains(i) ? Math.Min(peak, most / model.VolumeOf(i)) : peak)]
            : null;
    }

    /// <summary>For each species, the derivative of each term by it at a time of the run, by differences.</summary>
    public double[][] Slopes(double time)
    {
        var (tape, state) = (wholeTerms ??= model.Compile(formulas), model.Pilot.At(time));
        var values = tape.Evaluate(time, state);
        double[] By(int species)
        {
            double[] moved = [.. state];
            var step =
                Nudge * Math.Max(Math.Abs(state[species]), Nudge * (Peaks[species] > 0 ? Peaks[species] : Peaks.Max()));
            moved[species] += step;
            return [.. tape.Evaluate(time, moved).Zip(values, (then, now) => (then - now) / step)];
        }

        return [.. Enumerable.Range(0, state.Length).Select(By)];
    }

    private static bool IsStoichiometric(Rational ratio) =>
        ratio.Abs().Numerator <= LargestStoichiometry && ratio.Denominator <= LargestStoichiometry;

    private ImmutableArray<(int Row, double Size)> ChangesOf(Step step) =>
        [
            .. from one in step.Amounts
            let row = model.IndexOf(one.Name)
            where row >= 0
            select (row, model.ValueOf(one.Amount) / model.VolumeOf(row)),
        ];

    private ImmutableArray<MeasuredTerm> Measure(Network network)
    {
        List<(string Owner, ImmutableArray<(int Row, double Size)> Changes, bool IsOfEquation, Expr Term)> all =
        [
            .. from step in network.Steps
            let changes = ChangesOf(step)
            from term in written.Of(step)
            select (step.Label, changes, false, term),
            .. from species in network.Species.Index()
            where species.Item.Equation is not null
            from term in written.Of(species.Item.Equation!)
            select (species.Item.Name, ImmutableArray.Create((species.Index, 1.0)), true, term),
        ];
        formulas.AddRange(all.Select(one => one.Term));
        var rests = all.ConvertAll(one => Expr.Product(one.Term.Factors.Where(f => written.PowerOf(f) is null)));
        var tape = model.Compile(rests);
        var values = Times.Zip(states, (time, state) => tape.Evaluate(time, state)).ToList();
        var processes = new Dictionary<string, List<int>>();
        int ProcessOf(int k)
        {
            var factors = all[k].Term.Factors.Where(factor => !factor.IsNumber).Select(factor => factor.GetHashCode());
            var key = string.Join(' ', factors.Order());
            var alike = processes.TryGetValue(key, out var known) ? known : processes[key] = [];
            alike.Add(k);

            // Two sources that are bare numbers have nothing to show that they are one process.
            return key.Length == 0
                ? k
                : alike.First(j => IsStoichiometric(all[j].Term.Coefficient / all[k].Term.Coefficient));
        }

        MeasuredTerm Measured(int k)
        {
            var (owner, changes, isOfEquation, term) = all[k];
            ImmutableArray<(int Species, int Power)> powers =
            [
                .. term
                    .Factors.Select(written.PowerOf)
                    .OfType<(string Name, int Power)>()
                    .Select(factor => (model.IndexOf(factor.Name), factor.Power)),
            ];

            // A law that saturates is largest where its species are, and not where its coefficient is.
            var isWeighed = written.Varies(rests[k]) && powers.All(factor => Peaks[factor.Species] > 0);
            double Weight(double[] state) =>
                isWeighed
                    ? powers.Aggregate(1.0, (p, f) => p * Math.Pow(state[f.Species] / Peaks[f.Species], f.Power))
                    : 1;
            var size = values
                .Zip(states, (value, state) => Math.Abs(value[k] * Weight(state)))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Max();
            return new(owner, changes, powers, Math.Log(size * (isOfEquation ? model.VolumeOf(changes[0].Row) : 1)))
            {
                IsOfEquation = isOfEquation,
                Process = isOfEquation && !term.Coefficient.IsZero ? ProcessOf(k) : k,
            };
        }

        return [.. Enumerable.Range(0, all.Count).Select(Measured)];
    }
}
