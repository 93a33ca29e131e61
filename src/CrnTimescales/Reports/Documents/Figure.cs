namespace CrnTimescales.Reports.Documents;

/// <summary>A section of pictures and remarks on them. Only HTML shows it; the other formats leave it out.</summary>
internal sealed record Gallery(ImmutableArray<Block> Blocks) : Block
{
    /// <summary>What those formats show in its place.</summary>
    public ImmutableArray<Block> WithoutSvg { get; init; } = [];
}

/// <summary>A picture in a <see cref="Gallery"/>.</summary>
/// <param name="Name">The name of its file when it is saved, without the extension.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Svg">The picture for a page or a slide.</param>
/// <param name="NarrowSvg">The same for a phone.</param>
internal sealed record Figure(string Name, Prose Caption, string Svg, string NarrowSvg) : Block
{
    /// <summary>
    /// The numbers from which the page's script draws it again, as JSON that is safe within a script element.
    /// </summary>
    public string? Data { get; init; }
}
