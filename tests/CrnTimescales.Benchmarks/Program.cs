using System.CommandLine;
using CrnTimescales.Benchmarks;

var root = new RootCommand("Measures CrnTimescales, beside a baseline where there is one.")
{
    BaselineBenchmark.Command(),
    GrowthBenchmark.Command(),
    KernelBenchmark.Command(),
    SolverBenchmark.Command(),
    RowBenchmark.Command(),
    TangleBenchmark.Command(),
    GasBenchmark.Command(),
    LawsBenchmark.Command(),
    BuildsBenchmark.Command(),
    ModelsBenchmark.Command(),
    RaceBenchmark.Command(),
    IgnitionBenchmark.Command(),
    SearchBenchmark.Command(),
    RangesBenchmark.Command(),
    TimescalesBenchmark.Command(),
    RegimesBenchmark.Command(),
    PlaygroundBenchmark.Command(),
    SuiteBenchmark.Command(),
};

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (RunFailedException failure)
{
    Console.Error.WriteLine($"error: {failure.Message}");
    return 1;
}
