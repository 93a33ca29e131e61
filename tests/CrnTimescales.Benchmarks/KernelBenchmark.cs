using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace CrnTimescales.Benchmarks;

/// <summary>Hands the kernels of the exact algebra to BenchmarkDotNet.</summary>
internal static class KernelBenchmark
{
    public static Command Command()
    {
        var filter = new Option<string>("--filter")
        {
            Description = "A pattern of names, such as *Divide*.",
            DefaultValueFactory = _ => "*",
        };
        var command = new Command("kernels", "Times the kernels of the exact algebra.") { filter };
        command.SetAction(result =>
        {
            var config = DefaultConfig
                .Instance.AddJob(BenchmarkDotNet.Jobs.Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
                .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
            var summaries = BenchmarkSwitcher
                .FromAssembly(typeof(KernelBenchmark).Assembly)
                .Run(["--filter", result.GetRequiredValue(filter)], config)
                .ToList();
            return
                summaries.Count > 0
                && summaries.All(summary =>
                    !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success)
                )
                ? 0
                : 1;
        });
        return command;
    }
}
