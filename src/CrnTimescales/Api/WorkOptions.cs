using CrnTimescales.Foundation;

namespace CrnTimescales;

/// <summary>
/// What all options share. Both receivers are called while the work goes on, perhaps on another thread.
/// </summary>
public class WorkOptions
{
    /// <summary>The most terms that a formula may have. The limits on work grow with it.</summary>
    public long MaxTerms { get; init; } = Budget.DefaultMaxTerms;

    /// <summary>
    /// Is told of each stage of the work, in a few words. In a browser it is told again and again, so that it can end
    /// the work from the only thread.
    /// </summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Gets each notice as it arises, even if the work then fails. A result lists them too.</summary>
    public IProgress<Notice>? Notices { get; init; }
}

/// <summary>Something that the user should be told beside a result.</summary>
/// <param name="Message">A clause without a full stop.</param>
/// <param name="IsWarning">Whether it casts doubt on the result.</param>
/// <param name="Remedy">What to try, if anything would help.</param>
public sealed record Notice(string Message, bool IsWarning, string? Remedy = null);
