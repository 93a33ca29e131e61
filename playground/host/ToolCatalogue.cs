using System.CommandLine;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Playground;

/// <summary>The commands, options, formats and examples, from the tool's own definitions.</summary>
internal sealed record ToolCatalogue(
    string Version,
    List<CommandInfo> Commands,
    IReadOnlyDictionary<string, string> Endings,
    List<Example> Examples
)
{
    public static ToolCatalogue Read()
    {
        var shared = new SharedOptions();
        var (common, unused) = (
            shared.All.Select(one => one.Name).ToHashSet(),
            new[] { shared.Timeout.Name, shared.Watch.Name }
        );
        CommandInfo Describe(Command command) =>
            new(
                command.Name,
                command.Description,
                [
                    .. from option in command.Options
                    where !option.Hidden && !unused.Contains(option.Name)
                    select OptionInfo.Of(option, common.Contains(option.Name)),
                ]
            );

        return new(
            typeof(ReactionNetwork).Assembly.GetName().Version!.ToString(3),
            [.. Exports.Commands.Subcommands.Select(Describe)],
            FileEndings.OfFormat,
            [.. ExampleLibrary.All]
        );
    }
}

internal sealed record CommandInfo(string Name, string? Description, List<OptionInfo> Options);

internal sealed record OptionInfo(
    string Name,
    string? Description,
    string Kind,
    string? Placeholder,
    string[] Choices,
    bool IsShared
)
{
    public static OptionInfo Of(Option option, bool isShared)
    {
        var choices = option.HelpName?.Split('|') is { Length: > 1 } several ? several : [];
        var kind = option.Arity.MaximumNumberOfValues switch
        {
            _ when option is Option<bool> => "switch",
            > 1 => "list",
            _ => choices.Length > 0 ? "choice" : "text",
        };
        return new(option.Name, option.Description, kind, option.HelpName, choices, isShared);
    }
}
