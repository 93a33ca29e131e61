using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales;

public sealed partial class ReactionNetwork
{
    /// <summary>Reads the text of a .crn, SBML, Chemkin or YAML file.</summary>
    /// <param name="text">The whole file.</param>
    /// <param name="fileName">What diagnostics call it.</param>
    /// <exception cref="InputException">It has errors. The exception lists them all.</exception>
    public static ReactionNetwork Parse(string text, string fileName = "network.crn")
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(fileName, new(), budget => NetworkFile.Read(text, fileName, false, budget), CancellationToken.None);
    }

    /// <summary>Reads a .crn, SBML, Chemkin or YAML file in any usual encoding, or a gzip, zip or COMBINE archive of one.</summary>
    /// <exception cref="InputException">It cannot be read, or has errors.</exception>
    public static ReactionNetwork Load(string path) => Load(path, new ReadOptions());

    /// <inheritdoc cref="Load(string)"/>
    public static ReactionNetwork Load(string path, ReadOptions options, CancellationToken cancellation = default) =>
        Read(path, options, budget => NetworkFile.Load(path, options, budget), cancellation);

    /// <summary>Reads a file from a stream, to its end. Diagnostics call it by the name that is given.</summary>
    /// <exception cref="InputException">It cannot be read, or has errors.</exception>
    public static ReactionNetwork Read(
        Stream input,
        string fileName,
        ReadOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(input);
        options ??= new();
        return Read(fileName, options, budget => NetworkFile.Read(input, fileName, options, budget), cancellation);
    }

    private static ReactionNetwork Read(
        string path,
        ReadOptions options,
        Func<Budget, ReadResult> read,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        (ReadResult, ImmutableArray<Notice>) Work(Job job)
        {
            var found = read(job.Budget);
            GasOptions.Remark(found.Network, options, job);
            return (found, job.Notices);
        }

        var ((network, warnings), notices) = Job.Run(options, Work, cancellation);
        var unpacked = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        return new(network, warnings, options.Name ?? Path.GetFileNameWithoutExtension(options.Entry ?? unpacked))
        {
            Notices = notices,
        };
    }
}
