using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Search;

namespace CrnTimescales.Tests.Foundation;

public class BudgetTests
{
    private const string Enzyme = "E + S <-> C @ k1, k2\nC -> E + P @ k3 slow";

    [Fact]
    public void EvaluationsEndOnlyATrialThatCountsThem()
    {
        var budget = new Budget();
        bool Evaluate()
        {
            budget.SpendOnEvaluation(60);
            return true;
        }

        bool Twice() => budget.Try(new(10), Evaluate).IsFinished && budget.Try(new(10), Evaluate).IsFinished;
        Assert.True(budget.TryWithEvaluations(new(120), Twice).Value);
        Assert.Equal(120, budget.Work);
        Assert.Equal(Stop.OutOfWork, budget.TryWithEvaluations(new(100), Twice).Stop);
        Assert.True(Twice());
    }

    [Fact]
    public void AJobIsCutShortOnlyBeyondItsAllowance()
    {
        var budget = new Budget();
        Assert.Equal(100, budget.Try(new(100), () => Spend(budget, 100)).OrThrow());
        var cut = budget.Try(new(100), () => Spend(budget, 101));
        Assert.Equal((false, StopKind.Allowance, -1), (cut.IsFinished, cut.Stop?.Kind, cut.Or(-1)));
        Assert.Throws<LimitException>(() => cut.OrThrow());
    }

    [Fact]
    public void ARefusedChargeCostsTheEnclosingJobOnlyTheInnerAllowance()
    {
        var budget = new Budget();
        var outer = budget.Try(
            new(100),
            () => budget.Try(new(10), () => Spend(budget, 1000)).Or(0) + Spend(budget, 90)
        );
        Assert.Equal((90, 100), (outer.OrThrow(), budget.Work));
    }

    [Fact]
    public void AnAllowanceUnwindsPastJobsThatHaveNone()
    {
        var budget = new Budget();
        Assert.Equal(Stop.OutOfWork, budget.Try(new(10), () => Outcome.Of(() => Spend(budget, 11)).Or(0)).Stop);
    }

    [Fact]
    public void OnlyGrowingAllowancesFollowTheSizeLimit()
    {
        var larger = new Budget(3 * Budget.DefaultMaxTerms);
        Assert.Equal((30, 10), (larger.Units(new(10, Grows: true)), larger.Units(new(10))));
    }

    [Fact]
    public void EachFailureKeepsItsKindAndItsWords()
    {
        CrnException[] failures =
        [
            new LimitException("a", "b"),
            new UndecidedException("a", "b"),
            new NoReductionException("a", "b"),
        ];
        var stops = failures.Select(failure => Outcome.Of<int>(() => throw failure).Stop!).ToList();
        Assert.Equal([StopKind.Limit, StopKind.Undecided, StopKind.NoReduction], stops.Select(stop => stop.Kind));
        Assert.All(stops, stop => Assert.Equal(("a", "b"), (stop.Message, stop.Remedy)));
        Assert.Equal(failures.Select(failure => failure.GetType()), stops.Select(stop => stop.ToException().GetType()));
    }

    [Fact]
    public void CancellationsAndBadInputPassUnlessAskedForAndFaultsAlways()
    {
        var all = StopKind.Cancelled | StopKind.BadInput;
        Assert.Throws<OperationCanceledException>(() => Outcome.Of<int>(() => throw new OperationCanceledException()));
        Assert.Throws<InputException>(() =>
            Outcome.Of<int>(() => throw new InputException("a"), also: StopKind.Cancelled)
        );
        Assert.Throws<DivideByZeroException>(() => Outcome.Of<int>(() => throw new DivideByZeroException(), all));
        Assert.True(Outcome.Of<int>(() => throw new InputException("a"), all).Stop?.IsRefusal);
        Assert.False(Outcome.Of<int>(() => throw new OperationCanceledException(), all).Stop?.IsRefusal);
    }

    [Fact]
    public void AResultKeepsNoToken()
    {
        using var source = new CancellationTokenSource();
        var (budget, network) = (new Budget(cancellation: source.Token), CrnReader.Parse(Enzyme));
        Findings[] results =
        [
            Analyser.Analyse(network, new(), budget),
            SplitSearch.Run(network, budget).Splits[0].Findings,
        ];
        source.Cancel();
        Assert.True(budget.Work > 0);
        Assert.Throws<OperationCanceledException>(budget.Check);
        Assert.All(results, found => Assert.False(found.Graded!.Ring.Budget.Cancellation.CanBeCanceled));
    }

    private static int Spend(Budget budget, int units)
    {
        budget.Spend(units);
        return units;
    }
}
