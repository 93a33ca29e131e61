using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Benchmarks;

/// <summary>
/// Sets the stiff solver beside SciPy's LSODA and Radau. Each is timed at the loosest tolerance whose measured error
/// meets a target.
/// </summary>
internal static class SolverBenchmark
{
    private const int Outputs = 20;

    private static readonly double[] Targets = [1e-4, 1e-7];
    private static readonly double[] Ladder = [.. Enumerable.Range(8, 41).Select(k => Math.Pow(10, -k / 4.0))];

    public static Command Command()
    {
        var python = new Option<string?>("--python")
        {
            Description = "A Python with SciPy. Without it, only our solver is timed.",
        };
        var only = new Option<string>("--only")
        {
            Description = "Only the problems whose names contain this.",
            DefaultValueFactory = _ => "",
        };
        var command = new Command("solver", "Times the stiff solver beside SciPy's, at equal measured error.")
        {
            python,
            only,
        };
        command.SetAction(result =>
        {
            Console.WriteLine("| Problem | Error | crn (ms) | LSODA (ms) | Radau (ms) | LSODA / crn | Radau / crn |");
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
            foreach (
                var problem in Problems()
                    .Where(problem => problem.Name.Contains(result.GetRequiredValue(only), StringComparison.Ordinal))
            )
            {
                Compare(problem, result.GetValue(python));
            }
        });
        return command;
    }

    private static IEnumerable<Problem> Problems()
    {
        static Network Stiff(string name) => CrnReader.Parse(ExampleLibrary.Find("stiff/" + name)!.Text);
        yield return new("hires", Stiff("hires"), SampleTimes.Even(321.8122, Outputs), 1e-4);
        yield return new("pollution", Stiff("pollution"), SampleTimes.Even(60, Outputs), 1e-10);
        yield return new("pyrolysis", Stiff("pyrolysis"), SampleTimes.Logarithmic(1e-6, 1e13, Outputs), 1e-24);
        yield return new("robertson", Stiff("robertson"), SampleTimes.Logarithmic(1e-5, 1e11, Outputs), 1e-14);
        foreach (var enzymes in new[] { 12, 100, 1000 })
        {
            yield return new(
                $"row of {(3 * enzymes) + 1} species",
                CrnReader.Parse(RowBenchmark.Row(enzymes)),
                SampleTimes.Even(400, Outputs),
                1e-6
            );
        }
    }

    private static void Compare(Problem problem, string? python)
    {
        var model = new NumericModel(problem.Network);
        var system = model.NewSystem();
        double[] times = [.. problem.Times];
        double[][] Solve(double relative)
        {
            var run = new Integrator(
                system,
                0,
                [.. model.Initial],
                times[^1],
                new(relative, relative * problem.Floor),
                model.Budget
            );
            return Array.ConvertAll(times, run.At);
        }

        var reference = Solve(1e-13);
        double Error(double relative) =>
            Solve(relative)
                .Zip(reference)
                .Max(row =>
                    row.First.Zip(row.Second, (got, right) => Math.Abs(got - right) / (Math.Abs(right) + problem.Floor))
                        .Max()
                );
        var theirs = python is null ? [] : SciPy(python, problem, model, reference);
        foreach (var target in Targets)
        {
            var relative = Ladder.First(relative => Error(relative) <= target);
            var ours = BestTime(() => Solve(relative));
            string Cell(string solver, double unit, string format) =>
                theirs.TryGetValue((solver, target), out var seconds)
                    ? (seconds / unit).ToString(format, CultureInfo.InvariantCulture)
                : python is null ? ""
                : "never";
            Console.WriteLine(
                $"| {problem.Name} | {Figures.Short(target)} | {ours * 1e3:F2} | {Cell("LSODA", 1e-3, "F2")} | "
                    + $"{Cell("Radau", 1e-3, "F1")} "
                    + $"| {Cell("LSODA", ours, "F1")} | {Cell("Radau", ours, "F0")} |"
            );
        }
    }

    /// <summary>
    /// The least CPU time of many runs, which leaves out compilation and most of the machine's noise.
    /// </summary>
    private static double BestTime(Action job)
    {
        var (best, spent) = (double.PositiveInfinity, 0.0);
        for (var repeats = 1; spent < 1.5;)
        {
            var start = Environment.CpuUsage.TotalTime;
            for (var k = 0; k < repeats; k++)
            {
                job();
            }

            // A batch must be long enough for the coarsest system clock.
            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            (best, spent, repeats) =
                seconds < 0.03
                    ? (best, spent, 2 * repeats)
                    : (Math.Min(best, seconds / repeats), spent + seconds, repeats);
        }

        return best;
    }

    private static Dictionary<(string Solver, double Target), double> SciPy(
        string python,
        Problem problem,
        NumericModel model,
        double[][] reference
    )
    {
        var steps = problem.Network.Steps.Select(step => new
        {
            constant = model.ValueOf(step.Kinetics.Expression) * Math.Pow(model.Eps, step.Order),
            reactants = step.From.SelectMany(reactant =>
                Enumerable.Repeat(model.IndexOf(reactant.Name), (int)reactant.Coefficient.Numerator)
            ),
            change = step.Change.Select(change =>
                new[] { model.IndexOf(change.Name), (int)change.Coefficient.Numerator }
            ),
        });
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(
                path,
                JsonSerializer.Serialize(
                    new
                    {
                        steps,
                        initial = model.Initial,
                        times = problem.Times,
                        floor = problem.Floor,
                        reference,
                        targets = Targets,
                        tolerances = Ladder,
                    }
                )
            );
            return Run.Of(python, Path.Combine(AppContext.BaseDirectory, "scipy_solvers.py"), path)
                .Head.Split('\n')
                .Select(line => line.Split(' '))
                .Where(words => words is ["LSODA" or "Radau", _, _, _])
                .ToDictionary(
                    words => (words[0], double.Parse(words[1], CultureInfo.InvariantCulture)),
                    words => double.Parse(words[2], CultureInfo.InvariantCulture)
                );
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>
    /// An error is relative to the value plus the floor, and every solver's absolute tolerance is the floor times its
    /// relative one.
    /// </summary>
    private sealed record Problem(string Name, Network Network, IEnumerable<double> Times, double Floor);
}
