using System.CommandLine;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>The option --to of the commands that write a model.</summary>
internal static class TargetOption
{
    public static Option<string?> Create() =>
        Define.Choice(
            "--to",
            "The format to write [default: by the ending of --output]",
            "crn",
            "sbml",
            "python",
            "julia",
            "matlab",
            "c",
            "chemkin",
            "yaml"
        );

    public static ModelFormat Format(CommandContext context, Option<string?> target) =>
        (context.Get(target) ?? Path.GetExtension(context.OutputPath)?.ToLowerInvariant()) switch
        {
            "crn" or ".crn" => ModelFormat.Crn,
            "sbml" or ".sbml" or ".xml" => ModelFormat.Sbml,
            "python" or ".py" => ModelFormat.Python,
            "julia" or ".jl" => ModelFormat.Julia,
            "matlab" or ".m" => ModelFormat.Matlab,
            "c" or ".c" => ModelFormat.C,
            "chemkin" or ".inp" or ".ck" => ModelFormat.Chemkin,
            "yaml" or ".yaml" or ".yml" => ModelFormat.Yaml,
            _ => throw new InputException(
                "--to is missing",
                "add --to crn, sbml, python, julia, matlab or c, or for a gas chemkin or yaml"
            ),
        };
}
