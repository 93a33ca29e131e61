using System.CommandLine;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>Explains a command line that cannot be run.</summary>
internal static class Usage
{
    /// <summary>The parser would take the next option for a value that was left out.</summary>
    public static void CheckValues(Command command, string[] arguments)
    {
        Option? Named(string word) =>
            command.Options.FirstOrDefault(option => option.Name == word || option.Aliases.Contains(word));
        foreach (var (word, next) in arguments.TakeWhile(word => word != "--").Zip(arguments.Skip(1)))
        {
            if (
                Named(word) is { Arity.MinimumNumberOfValues: > 0 } option
                && (next.StartsWith("--", StringComparison.Ordinal) || Named(next) is not null)
            )
            {
                throw new InputException(
                    $"{word} lacks its value: '{next}' follows it",
                    $"write {word} {option.HelpName}, or {option.Name}={next} if that is the value"
                );
            }
        }
    }

    public static void Check(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help =
            command.Subcommands.Count > 0
                ? "'crn --help' lists the commands"
                : $"'crn {command.Name} --help' lists the options";

        // An unknown option before the file would otherwise be taken for the file.
        var strays = command
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Where(word => word.StartsWith("--", StringComparison.Ordinal) && !File.Exists(word))
            .Concat(parsed.UnmatchedTokens);
        if (strays.FirstOrDefault() is { } stray)
        {
            throw stray.StartsWith('-')
                ? new InputException(
                    $"there is no option '{stray}' here",
                    Spelling.Suggest(
                        "--" + stray.TrimStart('-').Split('=')[0],
                        command.Options.Select(o => o.Name),
                        help
                    )
                )
            : command.Subcommands.Count > 0
                ? new InputException(
                    $"there is no command '{stray}'",
                    File.Exists(stray)
                        ? $"did you mean 'crn analyse {stray}'?"
                        : Spelling.Suggest(stray, command.Subcommands.Select(other => other.Name), help)
                )
            : new InputException(
                $"'{stray}' is one argument too many",
                "a command takes one file; a list has commas and no spaces, as in --fast R1,R2"
            );
        }

        if (parsed.Errors is [var first, ..])
        {
            throw command.Arguments.Any(argument =>
                argument.Arity.MinimumNumberOfValues > 0 && parsed.GetResult(argument) is not { Tokens.Count: > 0 }
            )
                ? new InputException("the file is missing", "for example: " + ((ToolCommand)command).Examples[0])
                : new InputException(char.ToLowerInvariant(first.Message[0]) + first.Message[1..].TrimEnd('.'), help);
        }
    }
}
