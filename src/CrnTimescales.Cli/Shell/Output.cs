using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>The reader of standard output has gone, which is no error.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>
/// Where a result goes. A file is written beside its place and moved there by <see cref="Commit"/>, so it is never left
/// half done.
/// </summary>
internal sealed class Output : IDisposable
{
    private readonly Sink sink;
    private readonly Action? finish;
    private readonly Action? discard;

    private Output(Sink sink, Action? finish = null, Action? discard = null) =>
        (this.sink, this.finish, this.discard) = (sink, finish, discard);

    public Stream Stream => sink;

    public long BytesWritten => sink.BytesWritten;

    public static Output ToTerminal(Terminal terminal, Messages messages) =>
        new(
            new Sink(
                terminal.Output,
                "the output",
                isFirst =>
                {
                    messages.WipeProgress();
                    return isFirst || !terminal.IsOutputClosed();
                }
            )
        );

    /// <exception cref="InputException">The path is the input's, or cannot be written.</exception>
    public static Output ToFile(string path, params string?[] inputs) =>
        Attempt(
            $"'{path}'",
            () =>
            {
                var target = new FileInfo(Paths.Real(path));
                if (
                    inputs.Any(input => input is not null && Paths.AreSame(target.FullName, Paths.Real(input)))
                    && target is { Exists: true, Length: > 0 }
                )
                {
                    throw new InputException(
                        $"'{path}' is the input, which is never overwritten",
                        "choose another name for the output"
                    );
                }

                if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
                {
                    throw new InputException(
                        $"'{path}' is a folder",
                        "give the output's own name, such as " + Path.Join(path, "result.txt")
                    );
                }

                // A device or a pipe has no length, and must be written to and not replaced. An empty file has nothing
                // to lose.
                return File.Exists(path) && target is not { Exists: true, Length: > 0 }
                    ? InPlace(path)
                    : Beside(target, path);
            }
        );

    public void Write(string text) => sink.Write(Terminal.Utf8.GetBytes(text));

    /// <summary>Puts the result in its place. If nothing was written, a file is left alone.</summary>
    public void Commit()
    {
        if (sink.HasWritten && finish is not null)
        {
            Attempt(sink.Name, finish);
        }
    }

    public void Dispose() => discard?.Invoke();

    private static Output InPlace(string path)
    {
        var held = new MemoryStream();
        return new(
            new Sink(held, $"'{path}'"),
            () =>
            {
                using var file = new FileStream(
                    path,
                    FileMode.Open,
                    FileAccess.Write,
                    FileShare.ReadWrite,
                    bufferSize: 0
                );
                held.WriteTo(file);
            }
        );
    }

    private static Output Beside(FileInfo target, string path)
    {
        if (target is { Exists: true, IsReadOnly: true })
        {
            throw new UnauthorizedAccessException();
        }

        var scratch = new ScratchFile(target);
        return new(new Sink(scratch.Stream, $"'{path}'"), scratch.ReplaceTarget, scratch.Dispose);
    }

    private static void Attempt(string name, Action job) =>
        Attempt(
            name,
            () =>
            {
                job();
                return name;
            }
        );

    private static T Attempt<T>(string name, Func<T> job)
    {
        try
        {
            return job();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = failure switch
            {
                DirectoryNotFoundException or FileNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                ArgumentOutOfRangeException => "the file would be too large",
                _ => failure.Message.Split(" : ")[0].TrimEnd('.'),
            };
            throw new InputException($"{name} cannot be written: {cause}");
        }
    }

    /// <summary>A stream whose failures name the destination.</summary>
    private sealed class Sink(Stream stream, string name, Func<bool, bool>? mayWrite = null) : Stream
    {
        public string Name { get; } = name;

        public long BytesWritten { get; private set; }

        public bool HasWritten => BytesWritten > 0;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            if (count > 0 && mayWrite?.Invoke(!HasWritten) == false)
            {
                throw new OutputClosedException();
            }

            BytesWritten += count;
            Attempt(Name, () => stream.Write(buffer, offset, count));
        }

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
