namespace CrnTimescales.Cli.Shell;

/// <summary>
/// Runs a job again whenever a file changes. It polls, which also sees an editor that saves by replacing the file.
/// </summary>
internal sealed class Watcher(string path, Terminal terminal, Messages messages)
{
    private const int PollMilliseconds = 100;

    /// <summary>Runs until Ctrl-C. The job is given a test of whether the file has changed again.</summary>
    public int Run(Func<Func<bool>, int> job)
    {
        if (!File.Exists(path))
        {
            return job(() => false);
        }

        for (var seen = State(); ;)
        {
            // The editor's problem matcher looks for these two notes.
            messages.ClearScreen();
            messages.Note($"reading {path}");
            job(() => State() != seen);
            messages.Note($"watching {path}; Ctrl-C stops");

            // A file that is being saved is read only once it has stayed the same for a moment.
            for (var (last, isSettled) = (seen, false); !isSettled;)
            {
                if (terminal.Interrupt.WaitHandle.WaitOne(PollMilliseconds) || terminal.IsOutputClosed())
                {
                    return ExitCode.Done;
                }

                var now = State();
                (isSettled, last) = (now is not null && now != seen && now == last, now);
                seen = isSettled ? now : seen;
            }
        }
    }

    private (DateTime Written, long Length)? State() =>
        new FileInfo(Paths.Real(path)) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : null;
}
