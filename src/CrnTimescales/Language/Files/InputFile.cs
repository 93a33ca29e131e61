using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Files;

/// <summary>The text of a file, and the way to the files that it names.</summary>
/// <param name="name">What diagnostics call it.</param>
/// <param name="text">All of it.</param>
/// <param name="files">The folder or archive that holds it, if there is one.</param>
/// <param name="path">Its place there.</param>
internal sealed class InputFile(string name, string text, FileSet? files = null, string path = "")
{
    private const char DosEndOfFile = '\u001A';

    public string Name => name;

    public string Text => text;

    public static string Decode(byte[] bytes) => TextDecoder.Decode(bytes).TrimEnd(DosEndOfFile);

    /// <summary>The file at a path that starts from this one's folder. The same path gives the same object.</summary>
    /// <exception cref="InputException">It is missing, or lies outside the model's own folder or archive.</exception>
    public InputFile Beside(string reference)
    {
        if (reference.Contains(':') || reference is ['/' or '\\', ..])
        {
            throw new InputException(
                $"'{reference}' is an address or an absolute path, and crn never follows one or uses the network",
                "put the file in the model's folder, and name it by a relative path"
            );
        }

        return files?.Open(FileSet.Resolve(path, reference) ?? throw files.Outside(reference))
            ?? throw new InputException(
                $"'{reference}' cannot be looked for: a text or a stream has no folder",
                "give the model by its path, or put all its files in one zip or COMBINE archive"
            );
    }
}
