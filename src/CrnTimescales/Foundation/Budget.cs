using System.Globalization;

namespace CrnTimescales.Foundation;

/// <summary>
/// What one job may spend, and where it says how far it is. Size and work are counts, not times,
/// so a job stops at the same place on every machine.
/// </summary>
internal sealed class Budget(long maxTerms = Budget.DefaultMaxTerms, Action<string>? progress = null, CancellationToken cancellation = default)
{
    public const long DefaultMaxTerms = 2_000_000;

    private long work;
    private long workLimit = long.MaxValue;

    /// <summary>The most terms that one polynomial may have.</summary>
    public long MaxTerms { get; } = maxTerms;

    public CancellationToken Cancellation { get; private set; } = cancellation;

    /// <summary>The work done so far, in products of two terms.</summary>
    public long Work => Interlocked.Read(ref work);

    public void Report(string stage) => progress?.Invoke(stage);

    public void Check() => Cancellation.ThrowIfCancellationRequested();

    /// <summary>Lets a job that was interrupted write down what it has finished.</summary>
    public void WindDown() => Cancellation = CancellationToken.None;

    /// <summary>An allowance of work that grows with the size that the user permits.</summary>
    public long Scaled(long allowance) => (long)Math.Min(long.MaxValue / 2, (double)allowance * MaxTerms / DefaultMaxTerms);

    public void CheckTerms(long terms)
    {
        if (terms > MaxTerms)
        {
            throw new LimitException(string.Create(CultureInfo.InvariantCulture, $"a formula grew beyond {MaxTerms:N0} terms"));
        }
    }

    /// <summary>Charges work before it is done.</summary>
    public void Spend(long products)
    {
        Check();
        if (Interlocked.Add(ref work, products) > workLimit)
        {
            throw new LimitException("the formulas need more work than the limit allows");
        }
    }

    /// <summary>Runs a job that throws <see cref="LimitException"/> once it needs more than the allowance.</summary>
    public T Within<T>(long allowance, Func<T> job)
    {
        var (outer, start) = (workLimit, Work);
        workLimit = Math.Min(outer, start + Math.Min(allowance, long.MaxValue - start));
        try
        {
            return job();
        }
        catch (LimitException) when (Work > workLimit)
        {
            // The refused charge was never worked off, and must not count against the enclosing allowance.
            Interlocked.Exchange(ref work, workLimit);
            throw;
        }
        finally
        {
            workLimit = outer;
        }
    }

    /// <summary>Runs an optional job, and gives the fallback if it is too large.</summary>
    public T Attempt<T>(long allowance, Func<T> job, T fallback)
    {
        try
        {
            return Within(allowance, job);
        }
        catch (LimitException)
        {
            return fallback;
        }
    }
}
