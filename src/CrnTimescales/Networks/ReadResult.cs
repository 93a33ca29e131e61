using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>A file that was read without an error.</summary>
internal sealed record ReadResult(Network Network, ImmutableArray<Diagnostic> Warnings);
