using System.Text.Json;

namespace CrnTimescales.Tests.Playground;

/// <summary>Calls the engine of the bare page.</summary>
internal static class EngineCalls
{
    public static string Course(string name) => Repository.Read($"networks/course/{name}.crn");

    public static Task<JsonElement> Call(this Visit visit, string function, params object[] arguments) =>
        visit.Page.EvaluateFunctionAsync<JsonElement>(function, arguments);

    /// <summary>The outcome of a command line, whose files are given as text by their names.</summary>
    public static Task<JsonElement> Run(this Visit visit, string text, string line, bool view = false) =>
        visit.Call(
            """
            async (content, [command, ...args], view) => {
              const outcome = await engine.run({ command, args, view, file: { name: "network.crn", content } });
              const files = outcome.files.map(({ name, content }) => [name, new TextDecoder().decode(content)]);
              return { ...outcome, files: Object.fromEntries(files) };
            }
            """,
            text,
            line.Split(' '),
            view
        );

    /// <summary>The text at a path such as failure.kind, or null if there is none.</summary>
    public static string? At(this JsonElement element, string path)
    {
        foreach (var name in path.Split('.'))
        {
            if (element.ValueKind == JsonValueKind.Array)
            {
                element = element[int.Parse(name, System.Globalization.CultureInfo.InvariantCulture)];
            }
            else if (!element.TryGetProperty(name, out element))
            {
                return null;
            }
        }

        return element.ToString();
    }
}
