using System.Globalization;

namespace CrnTimescales.Foundation;

/// <summary>
/// What one job may spend, and where it says how far it is. Size and work are counts, not times,
/// so a job stops at the same place on every machine.
/// </summary>
internal sealed class Budget(
    long maxTerms = Budget.DefaultMaxTerms,
    Action<string>? progress = null,
    CancellationToken cancellation = default
)
{
    public const long DefaultMaxTerms = 2_000_000;

    private const int ChecksBetweenReports = 32;

    private Action<string>? progress = progress;
    private string lastStage = "working";
    private int checks;
    private Account account = new();

    /// <summary>The most terms that one polynomial may have.</summary>
    public long MaxTerms { get; } = maxTerms;

    public CancellationToken Cancellation { get; private set; } = cancellation;

    /// <summary>The work done so far, in the unit of <see cref="Allowance"/>.</summary>
    public long Work => Interlocked.Read(ref account.Work);

    public void Report(string stage) => progress?.Invoke(lastStage = stage);

    public void Check()
    {
        // A browser has no other thread that could cancel the work, so the receiver of progress is given the chance.
        if (OperatingSystem.IsBrowser() && ++checks % ChecksBetweenReports == 0)
        {
            progress?.Invoke(lastStage);
        }

        Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>A count that grows with the size that the user permits.</summary>
    public long Scaled(long count) => (long)Math.Min(long.MaxValue / 2, (double)count * MaxTerms / DefaultMaxTerms);

    public long Units(Allowance allowance) => allowance.Grows ? Scaled(allowance.Units) : allowance.Units;

    public void CheckTerms(long terms)
    {
        if (terms > MaxTerms)
        {
            throw new LimitException(
                string.Create(CultureInfo.InvariantCulture, $"a formula grew beyond {MaxTerms:N0} terms")
            );
        }
    }

    /// <summary>
    /// Charges work before it is done. Past an allowance, it unwinds to the <see cref="Try"/> that gave it.
    /// </summary>
    public void Spend(long units)
    {
        Check();
        if (Interlocked.Add(ref account.Work, units) > account.Limit)
        {
            throw new OutOfWorkException();
        }
    }

    /// <summary>
    /// Runs a job until it needs more than the allowance, as <see cref="Outcome.Of{T}"/> does without one.
    /// </summary>
    public Outcome<T> Try<T>(Allowance allowance, Func<T> job, StopKind also = StopKind.None)
    {
        var outer = account.Limit;
        account.Limit = Math.Min(outer, Work + Units(allowance));
        try
        {
            return Outcome.Of(job, also);
        }
        catch (OutOfWorkException)
        {
            // The refused charge was never worked off, and must not count against the enclosing allowance.
            Interlocked.Exchange(ref account.Work, Math.Min(Work, account.Limit));
            return Stop.OutOfWork;
        }
        finally
        {
            account.Limit = outer;
        }
    }

    /// <summary>
    /// As <see cref="Try"/>, but a cancellation does not end the job. It is for the little that makes a result of what
    /// has been found.
    /// </summary>
    public Outcome<T> TryUninterrupted<T>(Allowance allowance, Func<T> job)
    {
        (var token, Cancellation) = (Cancellation, CancellationToken.None);
        try
        {
            return Try(allowance, job);
        }
        finally
        {
            Cancellation = token;
        }
    }

    /// <summary>
    /// Charges the value of a formula in numbers. It counts only within <see cref="TryWithEvaluations"/>, and apart
    /// from other work, so that a job which finishes there finds what it would find elsewhere.
    /// </summary>
    public void SpendOnEvaluation(long units)
    {
        Check();
        if (account.EvaluationsLeft is not null && (account.EvaluationsLeft -= units) < 0)
        {
            throw new OutOfEvaluationsException();
        }
    }

    /// <summary>
    /// As <see cref="Try"/>, for one of many trials: its evaluations may take as much again, and no more.
    /// </summary>
    public Outcome<T> TryWithEvaluations<T>(Allowance allowance, Func<T> job, StopKind also = StopKind.None)
    {
        account.EvaluationsLeft = Units(allowance);
        try
        {
            return Try(allowance, job, also);
        }
        catch (OutOfEvaluationsException)
        {
            return Stop.OutOfWork;
        }
        finally
        {
            Interlocked.Add(ref account.Work, Units(allowance) - account.EvaluationsLeft!.Value);
            account.EvaluationsLeft = null;
        }
    }

    /// <summary>For a search that ends between its steps, and keeps what it has found.</summary>
    public Meter Start(Allowance allowance) => new(this, Work + Units(allowance));

    /// <summary>
    /// Runs a job whose result keeps its budget, as formulas do through their ring. The job spends this one's work and
    /// obeys its token. Once it has ended, only the size limit stays with the result.
    /// </summary>
    public T Lend<T>(Func<Budget, T> job)
    {
        var lent = new Budget(MaxTerms, progress, Cancellation) { account = account };
        try
        {
            return job(lent);
        }
        finally
        {
            (lent.account, lent.progress, lent.Cancellation) = (new(), null, CancellationToken.None);
        }
    }

    private sealed class Account
    {
        public long Work;
        public long Limit = long.MaxValue;
        public long? EvaluationsLeft;
    }

    private sealed class OutOfWorkException : Exception;

    private sealed class OutOfEvaluationsException : Exception;
}

/// <summary>Tells when the work that is charged to a budget has used up an allowance.</summary>
internal readonly struct Meter(Budget budget, long end)
{
    public bool IsSpent => budget.Work > end;
}
