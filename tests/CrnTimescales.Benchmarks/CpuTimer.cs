namespace CrnTimescales.Benchmarks;

/// <summary>Times short jobs in this process by the CPU time that they take.</summary>
/// <param name="Batch">The least seconds of one batch of runs.</param>
/// <param name="Spent">The seconds of all the batches of one job.</param>
internal sealed record CpuTimer(double Batch, double Spent)
{
    /// <summary>
    /// The least time of many batches, which leaves out compilation and most of the machine's noise. The jobs take
    /// turns, so that the rest falls on all alike.
    /// </summary>
    public double[] Least(Action[] jobs)
    {
        var best = Array.ConvertAll(jobs, _ => double.PositiveInfinity);
        var repeats = Array.ConvertAll(jobs, _ => 1);
        for (
            var (turn, spent) = (0, 0.0);
            spent < Spent * jobs.Length || best.Contains(double.PositiveInfinity);
            turn = (turn + 1) % jobs.Length
        )
        {
            var start = Environment.CpuUsage.TotalTime;
            for (var k = 0; k < repeats[turn]; k++)
            {
                jobs[turn]();
            }

            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            (best[turn], spent, repeats[turn]) =
                seconds < Batch
                    ? (best[turn], spent, 2 * repeats[turn])
                    : (Math.Min(best[turn], seconds / repeats[turn]), spent + seconds, repeats[turn]);
        }

        return best;
    }
}
