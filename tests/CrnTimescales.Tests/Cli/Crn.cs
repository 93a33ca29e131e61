using System.Text;
using CrnTimescales.Cli;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Tests.Cli;

internal sealed record ToolResult(int Code, string Output, string Error);

/// <summary>Runs the tool in this process.</summary>
internal static class Crn
{
    public static ToolResult Run(params string[] arguments) => Pipe("", arguments);

    /// <summary>Gives the text as standard input, for the file "-".</summary>
    public static ToolResult Pipe(string input, params string[] arguments) =>
        Pipe(Encoding.UTF8.GetBytes(input), arguments);

    public static ToolResult Pipe(byte[] input, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var code = Tool.Run(arguments, new Terminal(new MemoryStream(input), output, error));
        return new(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
