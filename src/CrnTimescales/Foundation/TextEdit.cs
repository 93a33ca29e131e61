namespace CrnTimescales.Foundation;

/// <summary>A change to one line of a file.</summary>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">Where the change starts, from 1, in UTF-16 code units.</param>
/// <param name="Length">How many code units are removed there.</param>
/// <param name="NewText">What takes their place.</param>
public sealed record TextEdit(int Line, int Column, int Length, string NewText);
