namespace CrnTimescales.Foundation;

/// <summary>Independent jobs on every core, with the same results and the same count of work as on one.</summary>
internal static class Sweep
{
    /// <summary>
    /// The results in the order of the jobs. Each job has a budget of its own, whose work is charged to this one when
    /// its result is taken. So what is worked out ahead of a reader who stops counts for nothing.
    /// </summary>
    public static IEnumerable<TResult> InOrder<TJob, TResult>(
        this Budget budget,
        IReadOnlyList<TJob> jobs,
        Func<TJob, Budget, TResult> work
    )
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(budget.Cancellation);
        var (next, isOver) = (-1, false);
        var results = jobs.Select(_ => new TaskCompletionSource<(TResult, long)>()).ToArray();
        (TResult, long) Do(int job)
        {
            var own = new Budget(budget.MaxTerms, OperatingSystem.IsBrowser() ? budget.Report : null, end.Token);
            own.Check();
            return (own.Lend(lent => work(jobs[job], lent)), own.Work);
        }

        void Work()
        {
            while (!Volatile.Read(ref isOver) && Interlocked.Increment(ref next) is var job && job < jobs.Count)
            {
                try
                {
                    results[job].SetResult(Do(job));
                }
                catch (Exception failure)
                {
                    results[job].SetException(failure);
                }
            }
        }

        var cores = Threads.AreAvailable ? Math.Min(Environment.ProcessorCount, jobs.Count) : 1;
        var workers = Enumerable.Range(0, cores > 1 ? cores : 0).Select(_ => Threads.Start(Work)).ToList();
        try
        {
            for (var job = 0; job < jobs.Count; job++)
            {
                var (result, spent) = workers.Count == 0 ? Do(job) : results[job].Task.GetAwaiter().GetResult();
                results[job] = null!;
                budget.Spend(spent);
                yield return result;
            }
        }
        finally
        {
            Volatile.Write(ref isOver, true);
            end.Cancel();
            workers.ForEach(worker => worker.Join());
        }
    }
}
