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
/// Sets the stiff solver beside CVODE, and SciPy's LSODA and Radau. Each is timed at the loosest tolerance whose
/// measured error meets a target.
/// </summary>
internal static class SolverBenchmark
{
    private const int Outputs = 20;

    private static readonly CpuTimer Timer = new(Batch: 0.01, Spent: 1);

    private static readonly double[] Targets = [1e-4, 1e-7];
    private static readonly double[] Ladder = [.. Enumerable.Range(8, 41).Select(k => Math.Pow(10, -k / 4.0))];

    public static Command Command()
    {
        var python = new Option<string?>("--python")
        {
            Description = "A Python with SciPy, to time LSODA and Radau too.",
        };
        var cvode = new Option<bool>("--cvode")
        {
            Description = "Time CVODE too. It needs cc, and SUNDIALS 7 in the system or under $SUNDIALS.",
        };
        var only = new Option<string>("--only")
        {
            Description = "Only the problems whose names contain this.",
            DefaultValueFactory = _ => "",
        };
        var command = new Command("solver", "Times the stiff solver beside others, at equal measured error.")
        {
            python,
            cvode,
            only,
        };
        command.SetAction(result =>
        {
            Console.WriteLine("| Problem | Error | crn (ms) | CVODE (ms) | crn / CVODE | LSODA (ms) | Radau (ms) |");
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
            var ratios = Problems()
                .Where(problem => problem.Name.Contains(result.GetRequiredValue(only), StringComparison.Ordinal))
                .SelectMany(problem => Compare(problem, result.GetValue(python), result.GetValue(cvode)))
                .ToList();
            if (ratios.Count > 0)
            {
                Console.WriteLine(
                    $"\nGeometric mean of the ratios: {Math.Exp(ratios.Average(Math.Log)):F2}. Largest: {ratios.Max():F2}."
                );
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

    /// <summary>Prints a row for each target, and gives our time over CVODE's.</summary>
    private static IEnumerable<double> Compare(Problem problem, string? python, bool withCvode)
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
        double[] right = [.. reference.SelectMany(row => row)];
        bool Meets(IEnumerable<double> rows, double target) =>
            rows.Zip(right)
                .All(one => Math.Abs(one.First - one.Second) <= target * (Math.Abs(one.Second) + problem.Floor));
        var (start, rows) = (model.Initial.ToArray(), new double[right.Length]);
        bool SolveBy(Cvode rival, double relative) =>
            rival.Solve(start, times, relative, relative * problem.Floor, rows);

        var rivals = withCvode ? CvodeRival.Of(model) : [];
        var theirs = python is null ? [] : SciPy(python, problem, model, reference);

        // The JIT optimises only code that has been running for a while.
        Timer.Least([() => Solve(Targets[0])]);
        foreach (var target in Targets)
        {
            var own = Ladder.First(relative => Meets(Solve(relative).SelectMany(row => row), target));
            var seconds = Timer.Least([
                () => Solve(own),
                .. from rival in rivals
                from relative in Ladder.Where(relative => SolveBy(rival, relative) && Meets(rows, target)).Take(1)
                select (Action)(() => SolveBy(rival, relative)),
            ]);
            double? cvode = seconds.Length > 1 ? seconds[1..].Min() : null;
            string SciPyCell(string solver) =>
                theirs.TryGetValue((solver, target), out var time) ? Milliseconds(time)
                : python is null ? ""
                : "never";
            Console.WriteLine(
                $"| {problem.Name} | {Figures.Short(target)} | {Milliseconds(seconds[0])} "
                    + $"| {(cvode is { } best ? Milliseconds(best) : withCvode ? "never" : "")} "
                    + $"| {seconds[0] / cvode:F2} | {SciPyCell("LSODA")} | {SciPyCell("Radau")} |"
            );
            if (seconds[0] / cvode is { } ratio)
            {
                yield return ratio;
            }
        }
    }

    private static string Milliseconds(double seconds) =>
        (seconds * 1e3).ToString(
            seconds < 1e-3 ? "F3"
                : seconds < 1e-2 ? "F2"
                : "F1",
            CultureInfo.InvariantCulture
        );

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
