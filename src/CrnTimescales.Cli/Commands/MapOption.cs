using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Commands;

/// <summary><c>--map A,B</c>, which takes the place of a command's own report.</summary>
internal sealed class MapOption
{
    public Option<string[]> Option { get; } =
        Define.List("--map", "A,B", "Give every chain that two independent small parameters have");

    public bool IsGiven(CommandContext context) => context.WasGiven(Option);

    /// <summary>Writes the map, and gives the exit code.</summary>
    /// <exception cref="InputException">One of the unused options was given.</exception>
    public int Run(
        CommandContext context,
        FormatOption format,
        PicturesOption pictures,
        Option[] unused,
        bool full = false,
        int? levels = null,
        int? depth = null
    )
    {
        if ((context.IsAuto ? "--auto" : Array.Find(unused, context.WasGiven)?.Name) is { } other)
        {
            throw new InputException(
                $"{other} does not go with --map, which gives the leading order of several chains",
                "leave it out; the map lists the --small with which 'crn analyse' takes each chain further"
            );
        }

        if (format.IsSympy(context))
        {
            throw new InputException(
                "a map is not written for SymPy",
                "give one of its regions' --small to 'crn analyse --format sympy', or choose --format json"
            );
        }

        var defaults = new ParameterMapOptions();
        var options = new ParameterMapOptions
        {
            Names = context.Items(Option),
            Levels = levels ?? defaults.Levels,
            Depth = depth ?? defaults.Depth,
            Full = full,
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
        var map = context.TargetNetwork.MapParameters(options, context.Cancellation);
        format.Write(map.Report, context);
        pictures.Save(map.Report, context);
        return context.Ending(map.Failure, map.WasCancelled);
    }
}
