using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Numerics.Orders;

/// <summary>
/// Finds the orders of a model's species and terms from one run. Each grading that the sizes suggest is given to the
/// exact method, and is kept only if the run bears out every timescale of its chain.
/// </summary>
internal sealed class OrderFinder
{
    private const int MostGradings = 20;
    private const double LongerRun = 10;

    // Sizes that are far from whole orders seldom give a chain, so their gradings get a part of the work.
    private const int PartsIfUnclear = 3;

    private readonly NumericModel model;
    private readonly MeasuredTerms measured;
    private readonly FastBands bands;
    private readonly Meter meter;
    private readonly Meter unclearMeter;
    private readonly HashSet<(TropicalScaling, string)> tried = [];
    private FoundOrders? best;

    private OrderFinder(NumericModel model, double until)
    {
        (this.model, measured) = (model, new(model, until));
        bands = new(model, measured);
        (meter, unclearMeter) = (
            model.Budget.Start(Allowance.Gradings),
            model.Budget.Start(Allowance.Gradings / PartsIfUnclear)
        );
    }

    /// <summary>Those of the best grading so far. Another must have more.</summary>
    private int Timescales => best?.Rates.Length ?? 0;

    /// <summary>The orders with the most timescales that were found, or why there are none.</summary>
    /// <param name="model">The full model.</param>
    /// <param name="until">The end of the run.</param>
    /// <param name="mayRunLonger">
    /// Whether the end was read from the run, which may settle within its first layer.
    /// </param>
    public static Outcome<FoundOrders> Find(NumericModel model, double until, bool mayRunLonger = false)
    {
        var network = model.Network;
        Outcome<FoundOrders> Search()
        {
            GradedField.CheckSize(network);
            model.Budget.Report("looking for the orders of the species and the steps");
            var plain = network.WithoutChosenSpeeds();
            var own = ReferenceEquals(plain, network) ? model : new(plain, model.Budget);
            var finder = new OrderFinder(own, until);
            return (mayRunLonger && finder.bands.AreNone ? new(own, LongerRun * until) : finder).Best();
        }

        return network.IsSingularLimit
            ? None("the model is a limit of infinitely fast reactions, and other orders would make it another")
            : Outcome.Of(Search).Then(found => found);
    }

    /// <summary>Whether the exact method reduces a network with the work that one grading is given.</summary>
    public static bool HasFormulas(Network network, Budget budget) =>
        budget
            .TryWithEvaluations(Allowance.OneGrading, () => ChainOf(network, budget), also: StopKind.BadInput)
            .Value?.Levels.IsEmpty == false;

    private static Chain ChainOf(Network network, Budget budget)
    {
        var chain = ChainBuilder.Build(new GradedField(network, budget, carriesInputs: true), new());

        // A chain that has used up the allowance is not the one that an analysis would find.
        budget.Spend(1);
        return chain;
    }

    private static Stop None(string why) => new(StopKind.NoReduction, why);

    private Outcome<FoundOrders> Best()
    {
        if (bands.AreNone)
        {
            return None("no mode dies away clearly faster than the rest within the run");
        }

        foreach (var (scaling, grading) in Candidates().Take(MostGradings))
        {
            var check = new SpectrumCheck(model, scaling.Sizes);
            if (Try(scaling, grading, check) && grading.IsClear && !check.LeavesAGap)
            {
                break;
            }
        }

        return best is not null
            ? best with
            {
                Later = LaterTimescales(best.Network),
            }
            : None(
                unclearMeter.IsSpent
                    ? "the formulas under the orders that the sizes suggest need more work than the limit allows"
                    : "no orders that the sizes suggest give the timescales that the run has"
            );
    }

    /// <summary>Where something piles up, orders that fit the sizes of the start closely come first.</summary>
    private IEnumerable<(TropicalScaling Scaling, Grading Grading)> Candidates()
    {
        IEnumerable<(TropicalScaling, Grading)> At(ImmutableArray<double> sizes, Func<Grading, bool> isWanted)
        {
            var scaling = new TropicalScaling(model, measured.Terms, sizes);
            return scaling.Gradings().TakeWhile(isWanted).Where(bands.AreMadeBy).Select(grading => (scaling, grading));
        }

        var early = measured.PeaksWithinTheStart() is { } sizes ? At(sizes, grading => grading.IsClear) : [];
        return early.Concat(At(measured.Peaks, HasWorkLeft));
    }

    private int LaterTimescales(Network network)
    {
        int Count() =>
            Analyser.Analyse(network, new() { Order = 0, FibreOrder = 0 }, model.Budget).LaterTimescales.Count();
        return model.Budget.TryWithEvaluations(Allowance.OneGrading, Count, also: StopKind.BadInput).Or(0);
    }

    private bool HasWorkLeft(Grading grading) => !(grading.IsClear ? meter : unclearMeter).IsSpent;

    /// <summary>
    /// Whether it has become the best so far. If only its first timescales are borne out, it is tried again with the
    /// slower terms all of one order.
    /// </summary>
    private bool Try(TropicalScaling scaling, Grading grading, SpectrumCheck check)
    {
        if (!HasWorkLeft(grading) || !tried.Add((scaling, grading.Key(measured.Terms))))
        {
            return false;
        }

        var (network, rates, levels) = (
            scaling.Apply(grading),
            ImmutableArray<RateEvidence>.Empty,
            ImmutableArray<Level>.Empty
        );
        FoundOrders? Check()
        {
            levels = ChainOf(network, model.Budget).Levels;
            rates = levels is [{ Order: not null }, ..] && levels.Length >= Timescales ? check.Of(levels) : [];
            return rates.Length > levels.Length ? Describe(grading, network, levels, rates) : null;
        }

        var allowance = Allowance.OneGrading / (grading.IsClear ? 1 : PartsIfUnclear);
        var found = model.Budget.TryWithEvaluations(allowance, Check, also: StopKind.BadInput).Value;
        if (found is not null && Holds(levels))
        {
            best = found;
            return true;
        }

        if (rates.IsEmpty && (levels.IsEmpty || levels.Length >= Timescales) && !grading.IsClear)
        {
            bands.RuleOut(grading);
        }

        var kept = Math.Min(rates.Length, levels.Length - 1);
        if (kept > 0 && kept >= Timescales)
        {
            Try(scaling, grading.UpTo(levels[kept - 1].Order!.Value, measured.Terms), check);
        }

        return false;
    }

    private FoundOrders Describe(
        Grading grading,
        Network network,
        ImmutableArray<Level> levels,
        ImmutableArray<RateEvidence> rates
    )
    {
        var hidden = levels.Select(level => new HiddenTimescales(level, new()).Classify()).Where(one => one.IsHidden);
        return new(network, Math.Exp(-grading.LogRatio), measured.Times[^1], rates)
        {
            Hidden = [.. hidden.Select(timescale => timescale.Order)],
            Dimensions = [.. levels.Select(level => level.Space.Dimension - level.Graded.Totals.Length)],
        };
    }

    /// <summary>
    /// Rates are compared at a few times only, so the reduced models are run too, as an analysis runs them.
    /// </summary>
    private bool Holds(ImmutableArray<Level> levels)
    {
        var graded = new NumericModel(levels[0].Graded.Network, model.Budget);
        var numbers = NumericTimescales
            .Of(graded, [.. levels.Select(level => level.Space.Dimension)])
            ?.WithErrors(graded, levels, measured.Times[^1]);

        // No eigenvalue shows whether an input is as slow as the chain takes it to be.
        return levels[0].Graded.Forcing is null ? numbers?.Fit != Fit.Poor : numbers?.Fit is Fit.Good or Fit.Rough;
    }
}
