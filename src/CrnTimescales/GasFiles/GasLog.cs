using CrnTimescales.Foundation;

namespace CrnTimescales.GasFiles;

/// <summary>The diagnostics of one mechanism, with only the first few warnings of a kind.</summary>
internal sealed class GasLog(Budget? budget)
{
    private readonly DiagnosticLog log = new(GasLimits.Errors, "mend these, and read the file again");
    private readonly Dictionary<string, int> warnings = [];
    private readonly HashSet<string> undeclared = [];

    public bool HasErrors => log.HasErrors;

    public ImmutableArray<Diagnostic> All => log.All;

    public void Add(Stretch at, GasProblem problem)
    {
        if (
            problem.IsError
            || (warnings[problem.Code] = warnings.GetValueOrDefault(problem.Code) + 1) <= GasLimits.WarningsOfAKind
        )
        {
            Add(problem.At(at));
        }
    }

    /// <summary>Reads one entry, and logs its refusal. A limit ends all reading.</summary>
    /// <returns>Whether it was read.</returns>
    public bool Try(Action read)
    {
        CheckTime();
        try
        {
            read();
            return true;
        }
        catch (InputException refusal) when (refusal.Diagnostics is [{ Code: not GasProblems.Limit } found])
        {
            Add(found);
            return false;
        }
    }

    public void CheckTime() => budget?.Check();

    public void ThrowIfErrors() => log.ThrowIfErrors();

    // A species that was left out of the list is one mistake, however many reactions name it.
    private void Add(Diagnostic found)
    {
        if (found.Code != GasProblems.Undeclared || undeclared.Add(found.Message))
        {
            log.Add(found);
        }
    }
}
