using System.Runtime.ExceptionServices;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>Shares a kernel between cores. With one core, as in a browser, no other thread is used.</summary>
internal static class Cores
{
    /// <summary>The products that make it worth waking one more thread.</summary>
    public const long LeastWork = 24_000;

    private const int Most = 8;

    public static int For(long wanted) =>
        wanted > 1 && Threads.AreAvailable ? (int)Math.Min(wanted, Math.Min(Environment.ProcessorCount, Most)) : 1;

    /// <summary>Calls the work with each number below the count. Each call must take jobs until none is left.</summary>
    public static void Run(int count, Action<int> work)
    {
        if (count == 1)
        {
            work(0);
            return;
        }

        try
        {
            Parallel.For(0, count, work);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
