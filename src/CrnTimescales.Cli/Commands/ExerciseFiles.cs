using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

/// <summary>
/// Where an exercise goes: for --output hbr.tex into hbr-question.tex and hbr-solution.tex, and otherwise as one
/// document to the stream. The files are opened at once, so that a bad path is found before the work.
/// </summary>
internal sealed class ExerciseFiles(CommandContext context)
{
    private readonly (string Path, Output File)[] files =
        context.OutputPath is { } path && !path.StartsWith("/dev/", StringComparison.Ordinal)
            ?
            [
                .. from part in (string[])["-question", "-solution"]
                let name = Path.ChangeExtension(path, null) + part + Path.GetExtension(path)
                select (name, context.OpenFile(name)),
            ]
            : [];

    public void Write(RateLawExercise exercise, FormatOption format)
    {
        if (files is not [var question, var solution])
        {
            format.Write(exercise.Both, context);
            return;
        }

        format.Write(exercise.Question, context, question.File.Stream, "-question");
        format.Write(exercise.Solution, context, solution.File.Stream, "-solution");
        context.Messages.Note($"the question is in '{question.Path}', and the solution in '{solution.Path}'");
    }
}
