using System.Xml;

namespace CrnTimescales.Sbml.Writing;

internal static class XmlWriting
{
    /// <summary>
    /// Opens an element, which closes when the result is disposed. Attributes without a value are left out.
    /// </summary>
    public static Closer Open(
        this XmlWriter xml,
        string name,
        params ReadOnlySpan<(string Name, string? Value)> attributes
    ) => xml.OpenIn(null, name, attributes);

    public static Closer OpenIn(
        this XmlWriter xml,
        string? space,
        string name,
        params ReadOnlySpan<(string Name, string? Value)> attributes
    )
    {
        xml.WriteStartElement(name, space);
        foreach (var (attribute, value) in attributes)
        {
            if (value is not null)
            {
                xml.WriteAttributeString(attribute, Legal(value));
            }
        }

        return new(xml);
    }

    public static void Leaf(
        this XmlWriter xml,
        string name,
        params ReadOnlySpan<(string Name, string? Value)> attributes
    ) => xml.Open(name, attributes).Dispose();

    /// <summary>Writes a list unless it is empty, which Version 1 forbids.</summary>
    public static void List<T>(this XmlWriter xml, string name, IEnumerable<T> items, Action<T> write)
    {
        if (items.ToList() is [_, ..] all)
        {
            using var list = xml.Open(name);
            all.ForEach(write);
        }
    }

    /// <summary>The text, with a replacement mark for each character that XML cannot hold.</summary>
    public static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter =>
                    !letter.IsBmp || XmlConvert.IsXmlChar((char)letter.Value) ? letter.ToString() : "\uFFFD"
                )
        );

    internal readonly struct Closer(XmlWriter xml) : IDisposable
    {
        public void Dispose() => xml.WriteEndElement();
    }
}
