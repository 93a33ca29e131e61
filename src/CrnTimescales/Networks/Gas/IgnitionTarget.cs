namespace CrnTimescales.Networks.Gas;

/// <summary>The target <c>ignition</c>: the time at which the temperature has risen by <see cref="Rise"/>.</summary>
/// <param name="Temperature">The variable, which is always among the targets that the rest of the work sees.</param>
/// <param name="JudgesTemperature">Whether the user has named it too, so that its course must be right.</param>
/// <param name="SetsEnd">Whether the run at each point ends after <see cref="Delays"/> of its own delays.</param>
internal sealed record IgnitionTarget(string Temperature, bool JudgesTemperature, bool SetsEnd)
{
    public const string Name = "ignition";

    /// <summary>In K.</summary>
    public const double Rise = 400;

    public const double Delays = 3;

    /// <summary>The targets as the user names them.</summary>
    public IEnumerable<string> Among(IEnumerable<string> targets) =>
        targets.Where(name => JudgesTemperature || name != Temperature).Prepend(Name);
}
