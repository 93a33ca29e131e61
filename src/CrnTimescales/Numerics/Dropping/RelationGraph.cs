using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>
/// The directed relation graph with error propagation (Lu and Law; Pepiot-Desjardins and Pitsch). The edge from A to B is
/// the share of A's turnover that needs B, and B matters to a target by the largest product of edges on a path from it.
/// That only orders the cuts: runs decide on them.
/// </summary>
internal sealed class RelationGraph
{
    private const int StatesOfARun = 48;

    private readonly Network network;
    private readonly ImmutableArray<string> targets;
    private readonly List<Process> processes;
    private readonly List<(int Process, double Amount)>[] turnover;
    private readonly ILookup<int, int> setFrom;
    private readonly int[] roots;
    private readonly Dictionary<Cut, double> weights = [];
    private readonly double[] movement;

    /// <param name="runs">Of one network, at any values.</param>
    /// <param name="targets">Species and definitions.</param>
    /// <param name="others">Species that are ranked as if they were targets too.</param>
    public RelationGraph(
        IReadOnlyList<ErrorMeasure> runs,
        ImmutableArray<string> targets,
        IEnumerable<string>? others = null
    )
    {
        var model = runs[0].Model;
        (network, this.targets, movement) = (model.Network, targets, new double[model.Names.Length]);
        var definitions = network.Definitions.ToDictionary(one => one.Name, one => one.Value);
        IEnumerable<int> Read(Expr formula) =>
            DependencyOrder.Reached([formula], definitions.GetValueOrDefault).Select(model.IndexOf).Where(i => i >= 0);
        roots = [.. targets.Concat(others ?? []).Select(Expr.Symbol).SelectMany(Read).Distinct()];
        setFrom = Reach
            .OfEvents(network)
            .SelectMany(pair => Read(pair.Formula), (pair, i) => (pair.Name, i))
            .ToLookup(pair => model.IndexOf(pair.Name), pair => pair.i);
        processes = [.. Processes(model)];
        turnover = [.. model.Names.Select(_ => new List<(int, double)>())];
        foreach (var (j, process) in processes.Index())
        {
            process.Change.ForEach(change => turnover[change.Species].Add((j, change.Amount)));
        }

        foreach (var run in runs)
        {
            Weigh(run);
        }
    }

    /// <summary>The species to drop or to hold, from the one that matters least.</summary>
    public List<Cut> Species()
    {
        var set = network.EventTargets();
        return
        [
            .. from one in network.Species.Index()
            where !targets.Contains(one.Item.Name) && !one.Item.IsStepwise
            let weight = weights.GetValueOrDefault(new(CutKind.Species, one.Item.Name))
            from kind in new[] { CutKind.Species, CutKind.Hold }
            where kind == CutKind.Species || !(set.Contains(one.Item.Name) || double.IsNaN(movement[one.Index]))
            orderby kind == CutKind.Hold ? weight * Math.Min(1, movement[one.Index]) : weight
            select new Cut(kind, one.Item.Name),
        ];
    }

    /// <summary>The reactions and their directions, from the one that matters least.</summary>
    public List<Cut> Steps() =>
        [
            .. network
                .Reactions.SelectMany(one => one.Steps.Select(step => step.Label).Prepend(one.Label).Distinct())
                .Select(label => new Cut(CutKind.Step, label))
                .OrderBy(weights.GetValueOrDefault),
        ];

    private static IEnumerable<Process> Processes(NumericModel model)
    {
        static Expr Rate(Step step) => Expr.Power(Expr.Eps, step.Order) * step.Rate;
        foreach (var reaction in model.Network.Reactions)
        {
            var steps = reaction.Steps;
            var change = steps[0]
                .Amounts.Select(one => (Species: model.IndexOf(one.Name), Amount: model.ValueOf(one.Amount)));
            yield return new(
                reaction,
                Rate(steps[0]),
                steps is [_, var back] ? Rate(back) : Expr.Zero,
                [.. change.Where(one => one.Species >= 0)]
            );
        }

        foreach (var (i, species) in model.Network.Species.Index())
        {
            foreach (var term in species.Equation is { IsZero: false } equation ? equation.Terms : [])
            {
                yield return new(null, term, Expr.Zero, [(i, 1)]);
            }
        }
    }

    private void Weigh(ErrorMeasure run)
    {
        var (model, builder) = (run.Model, new TapeBuilder(movement.Length));
        var nets = processes.ConvertAll(one => one.Forward - one.Backward);
        var slopes = builder.Jacobian([.. nets.Select(model.Compiler(builder, nets).Compile)], movement.Length);
        var directions = model.Compile([.. processes.SelectMany(one => new[] { one.Forward, one.Backward })]);

        var states = run.CrowdedStates(StatesOfARun);
        for (var i = 0; i < movement.Length; i++)
        {
            // A constant is taken to be positive.
            var moved =
                states.Select(one => Math.Abs(one.State[i] - model.Initial[i])).DefaultIfEmpty().Max() / run.Peak(i);
            movement[i] = Math.Max(movement[i], model.Initial[i] < 0 ? double.NaN : moved);
        }

        foreach (var (time, state) in states)
        {
            var (rates, slope) = (directions.Evaluate(time, state), slopes.Tape.Evaluate(time, state));
            double Net(int j) => rates[2 * j] - rates[(2 * j) + 1];

            // A process needs wholly what it changes, and what its law reads as far as its rate depends on that.
            IEnumerable<(int Species, double Rate)> Needs(int j) =>
                Enumerable
                    .Range(slopes.Starts[j], slopes.Starts[j + 1] - slopes.Starts[j])
                    .Select(k =>
                        (
                            Species: slopes.Columns[k],
                            Rate: Math.Min(Math.Abs(slope[k] * state[slopes.Columns[k]]), Math.Abs(Net(j)))
                        )
                    )
                    .Concat(processes[j].Change.Select(one => (one.Species, Rate: Math.Abs(Net(j)))))
                    .Reverse()
                    .DistinctBy(one => one.Species);
            var needs = processes.Select((_, j) => Needs(j).Where(one => one.Rate > 0).ToList()).ToList();
            var totals = Array.ConvertAll(
                turnover,
                terms =>
                    Math.Max(
                        terms.Sum(term => Math.Max(0, term.Amount * Net(term.Process))),
                        terms.Sum(term => Math.Max(0, -term.Amount * Net(term.Process)))
                    )
            );
            IEnumerable<(int, double)> Edges(int i) =>
                turnover[i]
                    .SelectMany(
                        term => needs[term.Process],
                        (term, need) => (need.Species, Rate: Math.Abs(term.Amount) * need.Rate)
                    )
                    .AggregateBy(need => need.Species, 0.0, (sum, need) => sum + need.Rate)
                    .Select(edge => (edge.Key, Math.Min(1, edge.Value / totals[i])))
                    .Concat(setFrom[i].Select(read => (read, 1.0)));

            // A target that is at rest, or has hardly begun, needs nothing yet.
            var matters = Paths(
                roots.Select(i =>
                    (
                        i,
                        setFrom.Contains(i)
                            ? 1
                            : Math.Min(1, totals[i] / Math.Abs(model.VolumeOf(i)) * time / run.Peak(i))
                    )
                ),
                Edges
            );
            for (var i = 0; i < matters.Length; i++)
            {
                Raise(CutKind.Species, model.Names[i], matters[i]);
            }

            foreach (var (j, process) in processes.Index().Where(one => one.Item.Reaction is not null))
            {
                var share = process
                    .Change.Where(one => totals[one.Species] > 0)
                    .Select(one => matters[one.Species] * Math.Abs(one.Amount) / totals[one.Species])
                    .DefaultIfEmpty()
                    .Max();
                Raise(CutKind.Step, process.Reaction!.Label, share * Math.Abs(Net(j)));
                foreach (var (k, step) in process.Reaction.Steps.Index())
                {
                    Raise(CutKind.Step, step.Label, share * Math.Abs(rates[(2 * j) + k]));
                }
            }
        }
    }

    /// <summary>Dijkstra's search, for the largest products.</summary>
    private double[] Paths(IEnumerable<(int, double)> starts, Func<int, IEnumerable<(int, double)>> edges)
    {
        var (best, queue) = (new double[movement.Length], new PriorityQueue<int, double>());
        void Offer(IEnumerable<(int Species, double Weight)> steps, double sofar)
        {
            foreach (var (species, weight) in steps.Where(step => sofar * step.Weight > best[step.Species]))
            {
                queue.Enqueue(species, -(best[species] = sofar * weight));
            }
        }

        for (Offer(starts, 1); queue.TryDequeue(out var next, out var priority);)
        {
            Offer(-priority < best[next] ? [] : edges(next), best[next]);
        }

        return best;
    }

    private void Raise(CutKind kind, string name, double weight)
    {
        if (weight > weights.GetValueOrDefault(new(kind, name)))
        {
            weights[new(kind, name)] = weight;
        }
    }

    /// <summary>A reaction, or a term of an equation.</summary>
    private sealed record Process(
        Reaction? Reaction,
        Expr Forward,
        Expr Backward,
        List<(int Species, double Amount)> Change
    );
}
