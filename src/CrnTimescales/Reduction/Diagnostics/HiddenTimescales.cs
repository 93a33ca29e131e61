using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>Decides whether a level's timescale is hidden, and finds what causes it.</summary>
internal sealed class HiddenTimescales(Level level, ReductionOptions options)
{
    private readonly GradedField graded = level.Graded;
    private readonly Level first = level.LevelsFromFirst.First();

    public Timescale Classify()
    {
        var order = level.Order!.Value;
        var direct = order == 1 ? level.FreeFlow(1) : Project(first.Chart.Restrict(graded.Field[order]));
        var differs = !level.Space.IsZero(level.FreeFlow(order).Minus(direct).Select(WithStillInputs));
        var isMasked =
            differs && graded.Variables.Budget.Try(Allowance.HiddenCauses, () => LumpsFixTheFlow(order)).Or(false);
        var timescale = new Timescale(order, differs && !isMasked)
        {
            Direct = direct,
            IsMaskedByScaling = isMasked,
            HasWrittenTerms = graded.Field[order].Concat(Actual(order)).Any(rate => !rate.IsZero),
        };
        if (timescale.IsHidden)
        {
            timescale = timescale with
            {
                Steps = graded.Variables.Budget.Try(Allowance.HiddenCauses, Dependencies).Or([]),
            };
        }

        return order == 2 && !(graded.Forcing?.Order <= order)
            ? graded.Variables.Budget.Try(Allowance.HiddenCauses, () => WithShares(timescale)).Or(timescale)
            : timescale;
    }

    /// <summary>What an input's own change drives is in plain sight.</summary>
    private RationalFunction WithStillInputs(RationalFunction rate) =>
        graded.Forcing is { } forcing
            ? graded.Variables.Substitute(
                rate,
                rate.Variables.Where(forcing.IsDerivative).ToDictionary(v => v, _ => graded.Ring.Zero)
            )
            : rate;

    /// <summary>
    /// The terms of one order in actual concentrations. F files a small species' part of them under a lower order.
    /// </summary>
    private ImmutableArray<RationalFunction> Actual(int order) =>
        [
            .. graded.System.Scales.Select(
                (scale, s) => order < scale ? graded.Ring.Zero : graded.Field[order - scale][s]
            ),
        ];

    /// <summary>
    /// A sum of species that all faster terms conserve changes at the written rates of this order. If such sums fix the
    /// state on the level, those rates are its flow. Each size of species has its own sums, and its own block of rows
    /// here.
    /// </summary>
    private bool LumpsFixTheFlow(int order)
    {
        var scales = graded.System.Scales.ToList();
        if (scales.TrueForAll(scale => scale == 0))
        {
            return false;
        }

        var rows = scales
            .Distinct()
            .SelectMany(size => scales.Index().Where(s => s.Item >= size).Select(s => (Size: size, Species: s.Index)))
            .ToList();
        var faster = Spans.Independent(
            from size in scales.Distinct()
            from lower in Enumerable.Range(0, Math.Max(0, order + size))
            let term = Actual(lower)
            from column in Spans.Of(
                [.. rows.Select(row => row.Size == size ? term[row.Species] : graded.Ring.Zero)],
                v => !graded.Variables.IsConstant(v)
            )
            select level.LevelsFromFirst.Aggregate(column, (vector, step) => step.Chart.Restrict(vector))
        );
        var tangent = level.Space.Jacobian([
            .. rows.Select(row => scales[row.Species] == row.Size ? level.Species(0)[row.Species] : graded.Ring.Zero),
        ]);
        var along = Enumerable.Range(0, tangent.ColumnCount).Select(tangent.Column);
        return Spans.Independent(faster.Concat(along), level.Space.IsZero).Count == faster.Count + tangent.ColumnCount;
    }

    private Timescale WithShares(Timescale timescale)
    {
        var steps = graded.System.Steps.ToList();
        Share ShareOf(ShareKind kind)
        {
            var flow = Project(Term(kind, j => graded.Field[j]));
            var behind =
                kind == ShareKind.Drift || level.Space.IsZero(flow)
                    ? []
                    : steps.FindAll(step => !level.Space.IsZero(Project(Term(kind, j => graded.Share(step, j)))));
            return new Share(kind, flow, [.. behind]);
        }

        bool Drives(Step step) =>
            !level.Space.IsZero(
                level
                    .LevelsFromFirst.Skip(1)
                    .Aggregate(
                        first.Manifold.Projections.Fast.Apply(first.Chart.Restrict(graded.Share(step, 1))),
                        (push, below) => below.Chart.Restrict(push)
                    )
            );
        return timescale with
        {
            Shares = [.. Enum.GetValues<ShareKind>().Select(ShareOf)],
            Drivers = timescale.IsHidden ? [.. steps.Where(Drives)] : [],
        };
    }

    /// <summary>
    /// A term of G2 on the first critical manifold, for the whole field or for one reaction's part of it.
    /// </summary>
    private ImmutableArray<RationalFunction> Term(ShareKind kind, Func<int, ImmutableArray<RationalFunction>> field)
    {
        var (species, phi1) = (graded.Field.Space, first.Manifold.Embedding(1));
        RationalFunction Directional(RationalFunction f, Func<RationalFunction, RationalFunction> then) =>
            RationalFunction.SumOfProducts(
                graded.Ring,
                species
                    .Free.Zip(phi1)
                    .Where(pair => !pair.Second.IsZero)
                    .Select(pair => (then(species.Derivative(f, pair.First)), pair.Second))
            );
        return kind switch
        {
            ShareKind.Drift => [.. phi1.Select(entry => -first.Space.LieDerivative(entry, first.Manifold.Flow(1)))],
            ShareKind.Direct => first.Chart.Restrict(field(2)),
            ShareKind.Coupling => [.. field(1).Select(f => Directional(f, first.Chart.Restrict))],
            _ =>
            [
                .. field(0)
                    .Select(f =>
                        new Rational(1, 2) * Directional(f, slope => Directional(slope, first.Chart.Restrict))
                    ),
            ],
        };
    }

    /// <summary>The auxiliary projections of all levels down to this one, applied in turn.</summary>
    private ImmutableArray<RationalFunction> Project(ImmutableArray<RationalFunction> onFirst) =>
        [
            .. level
                .LevelsFromFirst.Aggregate(
                    onFirst,
                    (vector, step) =>
                        step.Manifold.Projections.Slow.Apply(step == first ? vector : step.Chart.Restrict(vector))
                )
                .Select(level.Space.Simplify),
        ];

    /// <summary>
    /// A reaction matters if a constant that is its alone stands in the flow. One that has no such constant is given
    /// one, and the chain is found again.
    /// </summary>
    private ImmutableArray<Step> Dependencies()
    {
        var steps = graded.System.Steps.ToList();
        var constants = steps.ConvertAll(step =>
            graded
                .Expand(step.Kinetics.Expression)
                .Symbols()
                .Where(name => !graded.Species.Contains(graded.Variables.Find(name)!.Value))
                .ToList()
        );
        var own = constants.ConvertAll(names =>
            names.FindAll(name => constants.Count(others => others.Contains(name)) == 1)
        );
        var traced = own.Exists(names => names.Count == 0) ? WithMarkers(steps, own) ?? level : level;
        var variables = traced.Graded.Variables;
        IEnumerable<int> Within(IEnumerable<int> outer) =>
            variables.Plain(outer).SelectMany(v => Within(variables[v].RootOf?.Radicand.Variables ?? []).Append(v));
        var used = Within(traced.FreeFlow(traced.Order!.Value).SelectMany(rate => rate.Variables)).ToHashSet();
        return
        [
            .. steps.Where(
                (_, i) => own[i].Exists(name => variables.Find(name) is { } variable && used.Contains(variable))
            ),
        ];
    }

    private Level? WithMarkers(List<Step> steps, List<List<string>> own)
    {
        var (fresh, markers) = (graded.Network.FreshNames(), new List<Parameter>());
        Kinetics Marked(Step step)
        {
            var names = own[steps.FindIndex(other => other.Label == step.Label)];
            if (names.Count > 0)
            {
                return step.Kinetics;
            }

            names.Add(fresh.Take("marker"));
            markers.Add(new Parameter(names[0]));
            return step.Kinetics with { Expression = Expr.Symbol(names[0]) * step.Kinetics.Expression };
        }

        var reactions = graded
            .Network.Reactions.Select(r =>
                r with
                {
                    Forward = Marked(r.Steps[0]),
                    Backward = r.Backward is null ? null : Marked(r.Steps[1]),
                }
            )
            .ToList();
        var marked = graded.Network with
        {
            Reactions = [.. reactions],
            Parameters = [.. graded.Network.Parameters, .. markers],
            Charts = [],
        };
        var chain = ChainBuilder.Build(
            graded.For(marked),
            new ReductionOptions { Levels = level.Number, Depth = options.Depth }
        );
        return chain.Levels.FirstOrDefault(other =>
            other.Order == level.Order && other.Space.Dimension == level.Space.Dimension
        );
    }
}
