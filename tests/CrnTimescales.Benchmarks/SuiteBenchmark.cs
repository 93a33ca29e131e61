using System.CommandLine;
using System.Globalization;
using System.Xml.Linq;

namespace CrnTimescales.Benchmarks;

/// <summary>Runs the time courses of the SBML Test Suite against their published results.</summary>
internal static class SuiteBenchmark
{
    public static Command Command()
    {
        var (folder, every) = (Tally.FolderArgument(), Tally.EveryOption());
        var command = new Command("suite", "Runs the time courses of the SBML Test Suite.") { folder, every };
        command.SetAction(result =>
        {
            var tally = new Tally();
            foreach (var file in Tally.Models(result.GetRequiredValue(folder), "*-sbml-l*.xml", result.GetValue(every)))
            {
                var model = XElement.Load(file.FullName).Elements().First(element => element.Name.LocalName == "model");
                var elements = model.Descendants().ToLookup(element => element.Name.LocalName);
                var isFast = elements["reaction"].Any(reaction => IsSet(reaction, "fast"));
                tally.Count(isFast ? "With fast reactions" : "The others", file, () => Passes(file, elements, isFast));
            }

            tally.Print();
        });
        return command;
    }

    private static bool IsSet(XElement element, string name) => element.Attribute(name)?.Value is "true" or "1";

    private static double Number(string text) =>
        double.Parse(text.Replace("INF", "Infinity", StringComparison.OrdinalIgnoreCase), CultureInfo.InvariantCulture);

    private static bool Passes(FileInfo file, ILookup<string, XElement> elements, bool isFast)
    {
        IEnumerable<string[]> Cells(string pattern, params char[] separators) =>
            File.ReadLines(file.Directory!.GetFiles(pattern)[0].FullName)
                .Select(line =>
                    line.Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                )
                .Where(cells => cells.Length > 0);
        var network = ReactionNetwork.Load(file.FullName);
        var settings = Cells("*settings.txt", ':', ',').ToDictionary(cells => cells[0], cells => cells[1..]);
        var table = Cells("*results.csv", ',').Skip(1).Select(row => Array.ConvertAll(row, Number)).ToList();
        var names = settings["variables"];

        // A column holds a symbol's value in the model's own maths, and the suite asks for amounts or concentrations.
        var points = elements["compartment"]
            .Where(one => one.Attribute("spatialDimensions")?.Value == "0" && one.Attribute("size") is null)
            .Select(one => one.Attribute("id")?.Value);
        var sizes = (
            from species in elements["species"]
            let id = species.Attribute("id")?.Value
            let compartment = species.Attribute("compartment")?.Value
            let power = (settings["amount"].Contains(id) ? 1 : 0) - (IsSet(species, "hasOnlySubstanceUnits") ? 1 : 0)
            where names.Contains(id) && power != 0 && !points.Contains(compartment)
            select (id, compartment, power)
        ).ToDictionary(one => one.id!, one => (Compartment: one.compartment!, Power: one.power));
        var run = network.Simulate(
            new()
            {
                Until = table[^1][0],
                Steps = table.Count - 1,
                RelativeTolerance = 1e-9,
                Columns = [.. names.Union(sizes.Values.Select(size => size.Compartment))],
            }
        );
        var (absolute, relative) = (Number(settings["absolute"][0]), Number(settings["relative"][0]));
        bool IsRight(string name, int row, double expected)
        {
            var found =
                run[name][row]
                * (sizes.TryGetValue(name, out var size) ? Math.Pow(run[size.Compartment][row], size.Power) : 1);
            return found.Equals(expected) || Math.Abs(found - expected) <= absolute + (relative * Math.Abs(expected));
        }

        // At time 0 the suite gives the values before the fast reactions have acted.
        return run.Failure is { } failure
            ? throw failure
            : table
                .Index()
                .Skip(isFast ? 1 : 0)
                .All(row => names.Index().All(name => IsRight(name.Item, row.Index, row.Item[name.Index + 1])));
    }
}
