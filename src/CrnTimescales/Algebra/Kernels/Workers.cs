using System.Runtime.ExceptionServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>Shares a kernel between cores. The caller works too, and never waits for a thread that has not begun, so a busy machine costs nothing.</summary>
internal sealed class Workers
{
    /// <summary>The products that make it worth waking one more thread.</summary>
    public const long LeastWork = 24_000;

    private const int Most = 8;

    private readonly object gate = new();
    private readonly Action<int> work;
    private int begun;
    private int running;
    private bool closed;
    private ExceptionDispatchInfo? failure;

    private Workers(Action<int> work) => this.work = work;

    public static int For(long wanted) => (int)Math.Clamp(wanted, 1, Math.Min(Environment.ProcessorCount, Most));

    /// <summary>Calls the work with 0, and perhaps at the same time with other numbers below the count. Each call must take jobs until none is left.</summary>
    public static void Run(int count, Action<int> work)
    {
        var workers = new Workers(work);
        for (var i = 1; i < count; i++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(_ => workers.Help(), null);
        }

        try
        {
            work(0);
        }
        finally
        {
            workers.Close();
        }

        workers.failure?.Throw();
    }

    private void Help()
    {
        int number;
        lock (gate)
        {
            if (closed)
            {
                return;
            }

            (number, running) = (++begun, running + 1);
        }

        try
        {
            work(number);
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        lock (gate)
        {
            running--;
            Monitor.Pulse(gate);
        }
    }

    private void Close()
    {
        lock (gate)
        {
            closed = true;
            while (running > 0)
            {
                Monitor.Wait(gate);
            }
        }
    }
}
