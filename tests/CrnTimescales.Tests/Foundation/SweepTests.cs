using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Foundation;

public class SweepTests
{
    private static readonly int[] Jobs = [.. Enumerable.Range(1, 200)];

    [Fact]
    public void ResultsComeInOrderAndOnlyThoseTakenAreCharged()
    {
        var budget = new Budget();
        var squares = budget.InOrder(
            Jobs,
            (job, own) =>
            {
                own.Spend(job);
                return job * job;
            }
        );

        Assert.Equal([1, 4, 9, 16], squares.Take(4));
        Assert.Equal(10, budget.Work);
    }

    [Fact]
    public void AFailureComesInItsTurn()
    {
        var seen = new List<int>();
        var results = new Budget().InOrder(Jobs, (job, _) => job < 3 ? job : throw new InputException($"job {job}"));

        Assert.Equal("job 3", Assert.Throws<InputException>(() => seen.AddRange(results)).Message);
        Assert.Equal([1, 2], seen);
    }

    [Fact]
    public void AJobThatIsNoLongerWantedIsCancelled()
    {
        static int EndlessButTheFirst(int job, Budget own)
        {
            if (job > 1)
            {
                own.Cancellation.WaitHandle.WaitOne();
                own.Check();
            }

            return job;
        }

        Assert.Equal(1, new Budget().InOrder(Jobs, EndlessButTheFirst).First());
    }
}
