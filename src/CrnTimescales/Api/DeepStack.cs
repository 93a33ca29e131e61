using System.Runtime.ExceptionServices;
using CrnTimescales.Foundation;

namespace CrnTimescales;

/// <summary>The readers' limits on nesting assume more stack than a caller's thread may have.</summary>
internal static class DeepStack
{
    /// <summary>For a job that uses what is for one thread at a time, as the ring of a result's formulas is.</summary>
    public static T Run<T>(object gate, Func<T> job)
    {
        lock (gate)
        {
            return Run(job);
        }
    }

    public static T Run<T>(Func<T> job)
    {
        if (!Threads.AreAvailable)
        {
            return job();
        }

        var (result, failure) = (default(T), (ExceptionDispatchInfo?)null);
        Threads.Start(Work).Join();
        failure?.Throw();
        return result!;

        void Work()
        {
            try
            {
                result = job();
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }
    }
}
