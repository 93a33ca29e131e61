namespace CrnTimescales;

/// <summary>How a file is read.</summary>
public sealed class ReadOptions : WorkOptions
{
    /// <summary>Whether a model is read without its events.</summary>
    public bool IgnoreEvents { get; init; }

    /// <summary>
    /// The file to read in a zip or COMBINE archive, by its path there. Null takes the master file, or the only model.
    /// </summary>
    public string? Entry { get; init; }

    /// <summary>What reports call a network without a title. Null takes the file's name.</summary>
    public string? Name { get; init; }
}
